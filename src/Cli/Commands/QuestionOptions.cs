namespace Acuity.Cli;

/// <summary>The options that shape the question. Each replaces what a problem file says.</summary>
internal sealed class QuestionOptions
{
    private readonly ValueOption cap = new("--max-precision", "U", "A cap on every sensor's precision.");
    private readonly ValueOption noise = new("--noise", "S", "In place of --max-precision: the noise std of the best sensor on offer.");
    private readonly ValueOption floor = new("--noise-floor", "V", "The variance of an error in every reading that no precision removes.");
    private readonly ValueOption budget = new("--budget", "B", "Spend at most this, for the best accuracy.");
    private readonly ValueOption count = new("--count", "K", "Use at most K new sites, each at its cap, for the best accuracy.");
    private readonly ValueOption failures = new("--failures", "0|1", "1: the bound holds after the loss of any one sensor.");
    private readonly ValueOption spacing = new("--min-spacing", "D", "The least distance between sites, in km or the units of x.");
    private readonly RepeatedOption targets = new("--targets", "A,B", "The states that the bound applies to.");

    private readonly RepeatedOption installed = new(
        "--installed",
        "A,B=P",
        "The sensors that are in place, each at its cap or at the precision P. 'all' is every station with a history.");

    private readonly RepeatedOption instruments = new(
        "--instrument", "NAME:STD:PRICE", "An instrument that can be bought, with its noise std. May be repeated.");

    public IEnumerable<Symbol> Symbols => [cap, noise, floor, targets, installed, budget, count, instruments, failures, spacing];

    /// <summary>The items of an option that may be repeated, or be a list with commas. A name may itself hold a comma.</summary>
    public static IEnumerable<T> Items<T>(Invocation call, Option<string[]> option, Func<string, IEnumerable<T>> find)
    {
        return (call.Get(option) ?? []).SelectMany(Find);

        IEnumerable<T> Find(string text)
        {
            try
            {
                return [.. find(text)];
            }
            catch (InputException) when (text.Contains(',', StringComparison.Ordinal))
            {
                return text.Split(',', StringSplitOptions.RemoveEmptyEntries).SelectMany(find);
            }
        }
    }

    public bool SeeksAccuracy(Invocation call) => call.Has(budget) || call.Has(count);

    public DesignProblem Apply(Invocation call, ProblemFile file)
    {
        Require.That(!call.Has(cap) || !call.Has(noise), noise.Name, $"is in place of --max-precision, so give only one of them");
        var problem = file.Problem;
        var most = call.Number(cap, 0, double.PositiveInfinity)
            ?? (ProblemOptions.Deviation(call, noise) is { } least ? 1 / least / least : null);
        problem = problem with
        {
            MaxPrecisions = most is null ? problem.MaxPrecisions : [most.Value],
            NoiseFloor = call.Number(floor, 0, Limits.Magnitude) is { } variance ? NoiseFloor.Independent(variance) : problem.NoiseFloor,
            Targets = call.Has(targets) ? ReadTargets(call, file) : problem.Targets,
            Budget = call.Number(budget, 0, Limits.Magnitude) ?? problem.Budget,
            Count = call.Count(count, 1, int.MaxValue) ?? problem.Count,
            Failures = call.Count(failures, 0, 1) ?? problem.Failures,
            Instruments = call.Has(instruments) ? [.. call.Get(instruments)!.Select(ReadInstrument)] : problem.Instruments,
            Sites = ReadSites(call, problem),
        };
        if (call.Has(installed))
        {
            problem = problem with { Installed = ReadInstalled(call, file, problem) };
        }

        problem.Check();
        return problem;
    }

    private Targets ReadTargets(Invocation call, ProblemFile file)
    {
        Require.That(
            file.Problem.Bound.Values.Count == 1, targets.Name, $"needs a bound of one number. Give the targets in the problem file");
        return Targets.Of(Items(call, targets, name => file.FindStates(name, targets.Name)).Distinct());
    }

    private Instrument ReadInstrument(string text)
    {
        var parts = text.Split(':');
        Require.That(parts.Length == 3, instruments.Name, $"must be NAME:STD:PRICE, such as basic:0.5:700, but is {Wording.Quote(text)}");
        var deviation = Require.Positive(Invocation.Number(parts[1], instruments.Name, 0, Limits.Magnitude), instruments.Name);
        return new Instrument(parts[0], deviation, Invocation.Number(parts[2], instruments.Name, 0, Limits.Magnitude));
    }

    private double[] ReadInstalled(Invocation call, ProblemFile file, DesignProblem problem)
    {
        IEnumerable<(int Sensor, double Precision)> Find(string text)
        {
            var at = text.LastIndexOf('=');
            double? given = at < 0 ? null : Invocation.Number(text[(at + 1)..], installed.Name, 0, Limits.Magnitude);
            return file.FindSensors(at < 0 ? text : text[..at], installed.Name)
                .Select(sensor => (sensor, given ?? problem.MaxPrecision(sensor)));
        }

        var precisions = new double[problem.Prior.SensorCount];
        foreach (var (sensor, precision) in Items(call, installed, Find))
        {
            var name = problem.NameOf(sensor);
            Require.That(double.IsFinite(precision), installed.Name, $"needs a precision, as in {name}=4, or a cap from --noise");
            precisions[sensor] = precision;
        }

        return precisions;
    }

    private Sites ReadSites(Invocation call, DesignProblem problem)
    {
        Require.That(!call.Has(spacing) || problem.Sites.Coordinates is not null, spacing.Name, $"needs --stations");
        return problem.Sites with { MinSpacing = call.Number(spacing, 0, Limits.Magnitude) ?? problem.Sites.MinSpacing };
    }
}
