namespace Acuity.Cli;

/// <summary>Where a command's problem comes from: a problem file, a table of readings, an ensemble, a survey or a kernel.</summary>
internal sealed class ProblemOptions
{
    // A deviation whose square, and one over that, stay within the limit on magnitudes.
    private const double LeastDeviation = 1e-50;

    private readonly Argument<string?> problem = new("PROBLEM") { Description = "A problem file (JSON).", Arity = ArgumentArity.ZeroOrOne };

    private readonly RepeatedOption readings = new(
        "--readings",
        "FILE",
        "In place of a problem file: a table of readings. Repeat it for several scenarios or, with --join, for stations.");

    private readonly ValueOption states = new(
        "--states", "FILE", "In place of a problem file: an ensemble, with one row a member and one column a state.");

    private readonly ValueOption measurements = new(
        "--measurements", "FILE", "With --states: what each sensor would read of those members, without noise.");

    private readonly ValueOption deviation = new(
        "--std", "S", "Without a problem file: the standard deviation to which every place must be known.");

    private readonly ValueOption rms = new("--rms", "R", "In place of --std: the root mean square over the places.");

    private readonly SwitchOption standing = new(
        "--standing", "With a model: one network that is read at every step, under which the running filter settles within the bound.");

    private readonly QuestionOptions question = new();
    private readonly FieldOptions places = new();
    private readonly ReadingOptions reading = new();

    public IEnumerable<Symbol> Symbols =>
        [problem, readings, states, measurements, deviation, rms, standing, .. question.Symbols, .. places.Symbols, .. reading.Symbols];

    private bool NeedsBound { get; init; } = true;

    /// <summary>For a command that has a meaning without a bound.</summary>
    public static ProblemOptions WithoutNeedOfABound() => new() { NeedsBound = false };

    public static double? Deviation(Invocation call, Option<string> option) => call.Number(option, LeastDeviation, 1 / LeastDeviation);

    /// <summary>A stray path is a problem file that the parser took for the value of an option.</summary>
    public ProblemFile Load(Invocation call, string? strayPath = null)
    {
        var path = call.Get(problem) ?? strayPath;
        var tables = call.Get(readings) ?? [];
        Require.That(path?.StartsWith("--", StringComparison.Ordinal) != true, path ?? "", $"is not an option of this command");
        RequireOnePrior(call, path, tables);

        var options = reading.Read(call) with { Places = places.Read(call) };
        var bound = Bound(call, path);
        var file = (path, tables) switch
        {
            (not null, _) => ProblemFile.Load(path, options),
            _ when call.Get(states) is { } members => ProblemFile.FromEnsemble(members, call.Get(measurements)!, bound, options),
            (_, []) => ProblemFile.FromPlaces(bound, options),
            _ => ProblemFile.FromHistories(tables, bound, options),
        };
        call.Terminal.Progress.Report("working on the problem");
        if (file.History is null)
        {
            reading.RefuseThoseOfAHistory(call);
        }

        call.Inputs.AddRange(file.Files);
        call.Warn(file.Warnings);
        if (call.Get(standing))
        {
            file = file.AsStanding();
        }

        ScheduleChecks.CheckThatRatesApply(file.Problem, $"{path}, {ScheduleChecks.Every}");
        return file with { Problem = question.Apply(call, file) };
    }

    private void RequireOnePrior(Invocation call, string? path, string[] tables)
    {
        const string Place = "the command";
        var hasFiles = path is not null || tables.Length > 0;
        Require.That(path is null || tables.Length == 0, Place, $"needs either a problem file or --readings, not both");
        Require.That(call.Has(states) == call.Has(measurements), Place, $"needs both --states and --measurements, for an ensemble");
        Require.That(!(hasFiles && call.Has(states)), states.Name, $"is in place of a problem file or --readings, so give only one");
        Require.That(
            hasFiles || call.Has(states) || places.GiveAPrior(call),
            Place,
            $"needs either a problem file or --readings, or --states, or else --survey or --kernel");
    }

    private Bound Bound(Invocation call, string? problemPath)
    {
        var hasFile = problemPath is not null;
        var given = Array.FindAll([deviation, rms], call.Has);
        Require.That(
            given.Length == 0 || !hasFile,
            given.FirstOrDefault()?.Name ?? "",
            $"goes with --readings, --states, --survey or --kernel, and not with a problem file");
        Require.That(given.Length < 2, rms.Name, $"is in place of --std, so give only one of them");
        Require.That(
            given.Length > 0 || hasFile || !NeedsBound || question.SeeksAccuracy(call),
            deviation.Name,
            $"is needed without a problem file, or else --rms, --count or --budget");
        if (Deviation(call, deviation) is { } each)
        {
            return Abstractions.Bound.Variance(each * each);
        }

        return Deviation(call, rms) is { } mean ? Abstractions.Bound.MeanVariance(mean * mean) : Abstractions.Bound.Unstated;
    }
}
