namespace Acuity.Cli;

/// <summary>The options that say where the stations are, and that add places with no history.</summary>
internal sealed class FieldOptions
{
    private readonly ValueOption stations = new(
        "--stations", "FILE", "A table of name with lat and lon, or x and y, for a map, a spacing, a kernel or a localisation.");

    private readonly ValueOption candidates = new(
        "--candidates", "FILE", "Further places, with no history: such a table, or GeoJSON points. Each is a target and a candidate.");

    private readonly ValueOption region = new("--region", "FILE", "GeoJSON polygons, to be filled with a --grid of such places.");
    private readonly ValueOption grid = new("--grid", "D", "Its spacing, in km or the units of x.");

    private readonly ValueOption survey = new(
        "--survey", "FILE", "In place of --readings: a table of places with one value each. They count as installed.");

    private readonly ValueOption kernel = new(
        "--kernel",
        "NAME:VARIANCE:LENGTH:NUGGET",
        "Use this kernel, and fit none: exponential, matern32 or matern52. With no readings, it is the whole prior.");

    private readonly ValueOption localization = new(
        "--localization", "D", "For an ensemble with --stations: taper its covariances with distance, to 0 at twice this half-width.");

    private readonly SwitchOption localAnalysis = new(
        "--local-analysis", "With --localization: design for a filter that tapers the precisions instead, as an LETKF does.");

    public IEnumerable<Symbol> Symbols => [stations, candidates, region, grid, survey, kernel, localization, localAnalysis];

    /// <summary>Whether these options can make a prior by themselves.</summary>
    public bool GiveAPrior(Invocation call) => call.Has(survey) || call.Has(kernel);

    public PlaceOptions Read(Invocation call) => new()
    {
        Stations = call.Get(stations),
        Candidates = call.Get(candidates),
        Region = call.Get(region),
        Grid = call.Positive(grid),
        Survey = call.Get(survey),
        Kernel = call.Get(kernel) is { } text ? ReadKernel(text) : null,
        Localization = call.Positive(localization),
        LocalAnalysis = call.Get(localAnalysis),
    };

    private Kernel ReadKernel(string text)
    {
        var parts = text.Split(':');
        var form = $"{kernel.HelpName}, such as exponential:1:50:0.1";
        Require.That(parts.Length == 4, kernel.Name, $"must be {form}, but is {Wording.Quote(text)}");
        var shape = Array.FindIndex(Kernel.Names, name => name.Equals(parts[0].Trim(), StringComparison.OrdinalIgnoreCase));
        Require.That(shape >= 0, kernel.Name, $"{Wording.Quote(parts[0])} is not known. {Wording.Suggest(parts[0], Kernel.Names)}");
        double Part(int index, string name) => Invocation.Number(parts[index], $"{kernel.Name}, its {name}", 0, Limits.Magnitude);
        return new Kernel((KernelShape)shape, Part(1, "variance"), Part(2, "length"), Part(3, "nugget"));
    }
}
