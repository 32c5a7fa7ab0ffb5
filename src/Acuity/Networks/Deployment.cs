namespace Acuity;

/// <summary>A network in place: the installed sensors and those of a design, under the assumptions that it was made with.</summary>
internal sealed class Deployment
{
    // Two floors, or two weights, that differ by less than this share are the same.
    private const double Rounding = 1e-9;

    private readonly List<string> warnings;

    public Deployment(Source source, SensorDesign? design)
    {
        warnings = [.. source.Warnings];
        var problem = source.Problem;
        if (design is not null)
        {
            ProblemChecks.CheckPrecisions(problem.Prior, design.Precisions);
        }

        if (design?.MadeFor is { HasKernel: true } withKernel && withKernel.Fingerprint?.HasThePriorsOf(problem) == false)
        {
            warnings.Add(problem.Prior.Kernel is null
                ? "The design was made with a kernel, but this problem has none. Give `candidates` or `shrinkage: kernel` again."
                : "The design was made with another kernel, or for other places or readings. Those that are given here are used.");
        }

        var isForOneUpdate = design?.MadeFor?.Setting is not null && ErrorModel.Of(problem).Terms.Setting is null;
        OneUpdateWarning = isForOneUpdate ? "The design was made for a filter that runs on, but these figures are of one update." : null;
        Precisions = Lists.Of(problem.Prior.SensorCount, i => Math.Max(design?.Precisions[i] ?? 0, problem.InstalledPrecision(i)));
        if (design?.MadeFor is { Setting: Provenance.Standing } standing && HasOtherRates(standing, problem))
        {
            warnings.Add("The design was made for other rates than this problem's sensors.every. Those that are given here are used.");
        }

        Adaptation = design?.Adaptation;
        Problem = design?.MadeFor is { } madeFor ? WithFloorOf(madeFor, WithShrinkageOf(madeFor, source)) : problem;
    }

    public DesignProblem Problem { get; }

    public double[] Precisions { get; }

    public int[] Used => field ??= Selection.Of(Precisions).Sensors;

    /// <summary>The number of sensors in use, as a user counts them. In a schedule, those are the devices.</summary>
    public int Sensors => Problem.Prior.Source.Schedule is null
        ? Problem.Layout.Firsts(Used).Length
        : Used.DistinctBy(Problem.Layout.DeviceOf).Count();

    public Adaptation? Adaptation { get; }

    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>For whoever uses a standing network without its filter.</summary>
    public string? OneUpdateWarning { get; }

    /// <summary>A standing network is taken as one, unless the problem has a schedule. The verb says what is done with it.</summary>
    public static Deployment AsMade(ProblemFile file, SensorDesign? design, string verb)
    {
        var source = Source.Of(file);
        var wasStanding = design?.MadeFor?.Setting == Provenance.Standing;
        var isOfAWindow = file.Scenario is not null && file.Problem.Prior.Source.Schedule is null;
        var standing = wasStanding && isOfAWindow ? file.AsStanding().Problem : file.Problem;
        if (ReferenceEquals(standing, file.Problem))
        {
            return new Deployment(source, design);
        }

        string[] warnings = [.. source.Warnings, $"The design was made as a standing network, and is {verb} as one here too."];
        var byDevice = design! with { Precisions = [.. design.Precisions.Take(standing.Prior.SensorCount)] };
        return new Deployment(source with { Problem = standing, Warnings = warnings }, byDevice);
    }

    private static bool HasOtherRates(Provenance madeFor, DesignProblem problem)
    {
        int Given(int channel) => Math.Max(1, problem.EveryOf(problem.Layout.DeviceOf(channel)));
        int Saved(int channel) => Math.Max(1, madeFor.Rates.ElementAtOrDefault(channel));
        return Lists.Indices(problem.Prior.DeviceCount).Any(channel => Saved(channel) != Given(channel));
    }

    private static bool AreSame(double first, double second) => Math.Abs(first - second) <= Rounding * Math.Abs(first);

    private static bool AreSame(NoiseFloor? first, NoiseFloor? second, int sensors)
    {
        var areAlike = Lists.Indices(sensors).All(sensor => AreSame(first?.Variance(sensor) ?? 0, second?.Variance(sensor) ?? 0));
        return areAlike && Equals(first?.Covariance, second?.Covariance);
    }

    private static string Describe(NoiseFloor? floor) => floor switch
    {
        null => "no noise floor",
        { Covariance: null, Variances: [var variance] } => Invariant($"a noise floor of {variance:G6}"),
        _ => "a noise floor of its own",
    };

    private DesignProblem WithFloorOf(Provenance madeFor, DesignProblem problem)
    {
        if (madeFor.Fingerprint is null)
        {
            if (problem.NoiseFloor is null)
            {
                warnings.Add("The design's file does not say whether it was made with a noise floor. If it was, give `noise-floor` again.");
            }

            return problem;
        }

        if (AreSame(madeFor.NoiseFloor, problem.NoiseFloor, problem.Prior.SensorCount))
        {
            return problem;
        }

        if (problem.NoiseFloor is not null)
        {
            warnings.Add($"The design was made with {Describe(madeFor.NoiseFloor)}, but the one that is given here differs, and is used.");
            return problem;
        }

        warnings.Add($"The design was made with {Describe(madeFor.NoiseFloor)}, which is used here too.");
        return problem with { NoiseFloor = madeFor.NoiseFloor };
    }

    private DesignProblem WithShrinkageOf(Provenance madeFor, Source source)
    {
        var problem = source.Problem;
        var priors = problem.Scenarios;
        var weights = Lists.Of(priors.Count, k => madeFor.Shrinkage[Math.Min(k, madeFor.Shrinkage.Count - 1)]);
        if (priors.Zip(weights).All(pair => AreSame(pair.First.Shrinkage, pair.Second)))
        {
            return problem;
        }

        static string Listed(IEnumerable<double> values) => Wording.List(values.Select(value => Invariant($"{value:G3}")));
        var made = $"The design was made with a shrinkage of {Listed(weights)}";
        if (source.File?.StatesShrinkage == true || priors.Any(prior => !prior.Source.CanBeShrunk || prior.IsShrunk))
        {
            warnings.Add($"{made}, but this problem has one of {Listed(priors.Select(prior => prior.Shrinkage))}, which is used.");
            return problem;
        }

        warnings.Add($"{made}, which is used here too.");
        JointPrior[] shrunk = [.. priors.Zip(weights, DiagonalShrinkage.ShrunkCopy)];
        return problem with { Prior = shrunk[0], OtherScenarios = shrunk[1..] };
    }
}
