namespace Acuity.Design;

/// <summary>One prior under a local analysis, with a problem's targets, bound and noise floor.</summary>
internal sealed class LocalScenario
{
    // Targets are shared out between the threads in parts of so many.
    private const int TargetsPerPart = 128;

    // An analysis takes as long as so many multiplications in a product, and so many more for each pair of sensors and each member.
    private const double WorkPerTarget = 1e4;
    private const double WorkPerPair = 4;

    private readonly NoiseFloor? floor;

    public LocalScenario(DesignProblem problem, JointPrior prior)
    {
        Prior = prior;
        Localization = (DomainLocalization)prior.Source.Localization!;
        floor = problem.NoiseFloor;
        States = problem.Targets?.States is { } chosen ? [.. chosen] : Lists.Indices(prior.StateCount);
        Criterion = problem.Bound.Kind == BoundKind.MeanVariance ? Criterion.Total : Criterion.Worst;
        var terms = Criterion == Criterion.Total ? Whitening.KnownTargets(problem, prior) : 1;
        Weights = Lists.Of(States.Length, target => 1 / problem.Bound.ScaledValue(target) / terms);
        SensorVariances = Dense.Of(prior.MeasurementFactor).SquaredRowNorms();
        Unread = Dense.Of(prior.StateFactor).SquaredRowNorms().Pick(States);
        Vectors.Multiply(Weights, Unread);
        Work = WorkOf(prior);
    }

    public JointPrior Prior { get; }

    public DomainLocalization Localization { get; }

    public Criterion Criterion { get; }

    /// <summary>The state of each target.</summary>
    public int[] States { get; }

    /// <summary>Times these, the targets' variances are whitened: the largest, or their sum, is to be at most 1.</summary>
    public double[] Weights { get; }

    /// <summary>The whitened variance of each target with no sensor.</summary>
    public double[] Unread { get; }

    /// <summary>The prior variance of what each sensor reads.</summary>
    public double[] SensorVariances { get; }

    /// <summary>About the multiplications that the analysis of one target takes.</summary>
    public double Work { get; }

    /// <summary>The same for any prior that is for a local analysis.</summary>
    public static double WorkOf(JointPrior prior)
    {
        var nearby = prior.Steps * ((DomainLocalization)prior.Source.Localization!).MeanNeighbours;
        return WorkPerTarget + (WorkPerPair * nearby * nearby * prior.StateFactor.ColumnCount);
    }

    public double Floor(int sensor) => floor?.Variance(sensor) ?? 0;

    public double RatioOf(double[] whitened) => Ratios.Snap(Criterion == Criterion.Total ? whitened.Sum() : whitened.Max());

    /// <summary>The posterior variance of each target, in the user's units.</summary>
    public double[] Variances(double[] precisions)
    {
        var variances = new double[States.Length];
        InParts((update, first, end) =>
        {
            for (var target = first; target < end; target++)
            {
                variances[target] = update.VarianceOf(States[target], precisions);
            }
        });
        return variances;
    }

    public double[] Whitened(double[] precisions)
    {
        var variances = Variances(precisions);
        Vectors.Multiply(Weights, variances);
        return variances;
    }

    /// <summary>The ratio alone. No reading raises a variance, so the largest is sought only where the prior's is larger still.</summary>
    public double Ratio(double[] precisions)
    {
        if (Criterion == Criterion.Total)
        {
            return RatioOf(Whitened(precisions));
        }

        var largest = new double[States.Length];
        var known = Unread.Length > TargetsPerPart ? LargestInASample(precisions) : 0;
        InParts((update, first, end) =>
        {
            for (var target = first; target < end; target++)
            {
                largest[target] = Unread[target] > known ? Weights[target] * update.VarianceOf(States[target], precisions) : known;
            }
        });
        return RatioOf(largest);
    }

    /// <summary>Works through the targets on several threads. Each part has an update of its own, its first target and its end.</summary>
    public void InParts(Action<LocalUpdate, int, int> work) =>
        Workers.For((States.Length + TargetsPerPart - 1) / TargetsPerPart, parallel: true, 0, (_, part) =>
        {
            var first = part * TargetsPerPart;
            var end = Math.Min(States.Length, first + TargetsPerPart);
            SolveContext.ThrowIfAbandoned(Work * (end - first));
            work(new LocalUpdate(this), first, end);
        });

    private double LargestInASample(double[] precisions)
    {
        var update = new LocalUpdate(this);
        return Lists.Evenly(States.Length, TargetsPerPart).Max(target => Weights[target] * update.VarianceOf(States[target], precisions));
    }
}
