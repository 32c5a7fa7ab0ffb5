namespace Acuity.Design;

/// <summary>One scenario with its targets divided by the bound, which then reads: the criterion of their posterior is at most 1.</summary>
/// <param name="observables">The sensors and the whitened targets. Only for <see cref="Criterion.Worst"/> are those the user's.</param>
/// <param name="criterion">How the posterior is judged.</param>
/// <param name="named">The user's own targets, each over the deviation that the bound allows it. Default: the whitened ones.</param>
internal sealed class WhitenedScenario(Observables observables, Criterion criterion = Criterion.Worst, Observables? named = null)
{
    // A variance is a difference on the covariance. Up to this size of the prior's, the difference keeps twelve digits.
    private const double LargestSubtractedVariance = 1e4;

    // Beyond these, an evaluation may lose more than twelve digits even on the factors, and is checked on replicas.
    private const double LargestSafeVariance = 1e6;
    private const double LargestSafeSignalToNoise = 1e10;
    private const int ReplicaCount = 3;
    private const double MostReplicaValues = 1e7;

    public Observables Observables => observables;

    public Criterion Criterion => criterion;

    public Observables Named => named ?? observables;

    public Quantities Sensors => observables.Sensors;

    public Quantities Targets => observables.Targets;

    public int[] AllTargets => field ??= Lists.Indices(Targets.Count);

    /// <summary>As few columns as give the same sum of variances as the targets, under any readings.</summary>
    public Dense NarrowTargets => KeptNarrowTargets.Value;

    public SquaredCross SquaredCross => field ??= new SquaredCross(observables);

    public double LargestVariance { get; } = Enumerable.Range(0, observables.Targets.Count).Max(observables.Targets.Variance);

    /// <summary>The ratio with no sensor, for a bound on variances.</summary>
    public double LargestPriorRatio => KeptPriorRatio.Value;

    /// <summary>Where each target is a multiple of the sensor with its index: those multiples. Otherwise null.</summary>
    public double[]? TargetsOverSensors { get; } =
        observables.Sensors.Factor.IsSameView(observables.Targets.Factor) && observables.Sensors is { Own: null }
            && !observables.Sensors.Scales.Contains(0)
            ? observables.Targets.Scales
            : null;

    /// <summary>Whether the search may work on covariances, which is cheaper here and accurate enough.</summary>
    public bool SuitsCovariance => KeepsDigitsOnCovariances && observables.SuitsCovariance && !Sensors.HasLevel;

    /// <summary>Copies that differ by rounding only. How far their results scatter shows how far this one's can be trusted.</summary>
    public WhitenedScenario[] Replicas =>
        field ??= InheritedReplicas?.Invoke() ?? Lists.Of(ReplicaCount, Perturbed);

    /// <summary>Where this scenario was worked out from a delicate one: the same work on that one's replicas.</summary>
    private Func<WhitenedScenario[]>? InheritedReplicas { get; init; }

    /// <summary>A vague level costs no digits on covariances, where it is kept apart, and only a fixed few on the factors.</summary>
    private double LargestBesideTheLevel { get; } =
        Enumerable.Range(0, observables.Targets.Count).Max(observables.Targets.VarianceBesideTheLevel);

    private Boxed<Dense> KeptNarrowTargets =>
        field ??= new(Targets.Count > observables.Dimension ? Targets.Narrow(AllTargets, _ => 1) : Targets.Pick(AllTargets));

    private Boxed<double> KeptPriorRatio =>
        field ??= new(criterion == Criterion.Total ? AllTargets.Sum(Targets.Variance) : LargestVariance);

    private bool KeepsDigitsOnCovariances => criterion != Criterion.Spectral && LargestBesideTheLevel <= LargestSubtractedVariance;

    /// <summary>The posterior by the cheapest representation that is accurate enough to guide a search.</summary>
    /// <param name="read">The readings.</param>
    /// <param name="leastNoise">The least share of a sensor's variance that its noise may be on covariances.</param>
    public Update Given(Selection read, double leastNoise = CovarianceUpdate.LeastShare)
    {
        var isCheaper = observables.SuitsCovariance || (observables.SuitsColumns && read.Sensors.Length <= observables.Dimension);
        var onCovariances = isCheaper && KeepsDigitsOnCovariances ? CovarianceUpdate.TryCreate(this, read, leastNoise) : null;
        return onCovariances ?? (Update)Exactly(read);
    }

    /// <summary>The posterior from the factors, which has the last word.</summary>
    public FactorUpdate Exactly(Selection read) => new(this, read);

    public bool NeedsReplicas(Selection read)
    {
        var finite = read.Finite();
        var signalToNoise = finite.Sensors.Select((sensor, k) => finite.Precisions[k] * Sensors.VarianceBesideTheLevel(sensor)).Sum();
        var isExtreme = LargestBesideTheLevel > LargestSafeVariance || signalToNoise > LargestSafeSignalToNoise;
        var isDelicate = isExtreme || InheritedReplicas is not null;
        return isDelicate && (double)observables.Dimension * (Sensors.Count + Targets.Count) <= MostReplicaValues;
    }

    /// <summary>This scenario with its bound multiplied by <paramref name="factor"/>.</summary>
    public WhitenedScenario Loosened(double factor)
    {
        var scale = 1 / Math.Sqrt(factor);
        Observables Loosen(Observables some) => some with { Targets = some.Targets.Scaled(_ => scale) };
        return factor == 1 ? this : Changed(Loosen, Loosen(Named), isDelicate: false);
    }

    /// <summary>This scenario where some sensors read nothing.</summary>
    public WhitenedScenario Without(Func<int, bool> isLost) =>
        Changed(some => some with { Sensors = some.Sensors.Scaled(sensor => isLost(sensor) ? 0 : 1) }, Named, isDelicate: false);

    /// <summary>What is left to do once some sensors are read. Only its search is of use, since it names no targets.</summary>
    public WhitenedScenario Conditioned(Selection read) => Changed(some => some.Conditioned(read), Named, NeedsReplicas(read));

    /// <summary>This scenario without the limits on single variances that the prior meets already.</summary>
    public WhitenedScenario WithoutMetLimits()
    {
        double Kept(int target) => Ratios.Snap(Targets.Variance(target)) > 1 ? 1 : 0;
        return criterion == Criterion.Worst
            ? Changed(some => some with { Targets = some.Targets.Scaled(Kept) }, Named, isDelicate: false)
            : this;
    }

    private WhitenedScenario Perturbed(int replica) => new(observables.Perturbed(replica), criterion, Named);

    private WhitenedScenario Changed(Func<Observables, Observables> change, Observables newNamed, bool isDelicate)
    {
        WhitenedScenario[] ChangedReplicas() =>
            Array.ConvertAll(Replicas, replica => new WhitenedScenario(change(replica.Observables), criterion, newNamed));
        var inheritsReplicas = isDelicate || InheritedReplicas is not null;
        return new(change(observables), criterion, newNamed) { InheritedReplicas = inheritsReplicas ? ChangedReplicas : null };
    }
}
