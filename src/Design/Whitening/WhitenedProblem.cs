namespace Acuity.Design;

/// <summary>The problem of one update: the whitened posterior of each scenario must have a ratio of at most 1.</summary>
internal sealed record WhitenedProblem(WhitenedScenario[] Scenarios, double[] Costs, double[] Caps) : PosedProblem(Costs, Caps)
{
    // A sensor whose signal costs more than this would overflow the sums, and is of no use.
    private const double DearestSignal = 1e300;

    // The scatter of three replicas is a poor estimate of the error, so it is taken this many times.
    private const double Caution = 8;

    // From this signal-to-noise ratio on, the rounding of a sensor's direction would pass for information.
    private const double ExtremeSignalToNoise = 1e17;

    // A choice among sites does not tune precisions, so it needs few digits of what a nearly perfect sensor leaves at its own place.
    private const double LeastNoiseInAChoice = 1e-9;

    // Of very many devices, only so many with the most leverage are tried as the one that is lost.
    private const int MostLossesAtTheCaps = 256;

    public Criterion Criterion => Scenarios[0].Criterion;

    /// <summary>Whether the prior of one target alone shows that some sensor is needed.</summary>
    public bool IsClearlyAboveTheBound => Scenarios.Any(scenario => scenario.LargestVariance > 1 + Ratios.Undecided);

    public static WhitenedProblem Of(DesignProblem problem)
    {
        problem.Check();
        WhitenedScenario[] scenarios = [.. problem.Scenarios.Select(prior => Whitening.Whiten(problem, prior))];
        var count = problem.Prior.SensorCount;
        var whitened = new WhitenedProblem(scenarios, Lists.Of(count, problem.Cost), Lists.Of(count, problem.MaxPrecision))
        {
            Layout = problem.Layout,
            FallibleDevices = problem.Failures > 0 ? problem.Layout.DeviceCount : 0,
        };
        return whitened.WithoutUselessSensors();
    }

    /// <summary>How far a value may be off by rounding, given its values on the replicas.</summary>
    public static double RoundingError(double value, IEnumerable<double> ofReplicas)
    {
        var doubt = Caution * ofReplicas.Max(replica => Math.Abs(replica - value));
        return doubt <= Ratios.Undecided * value ? 0 : doubt;
    }

    /// <summary>The largest prior variance of a device in any scenario. Times a precision, it is a signal-to-noise ratio.</summary>
    public double Variance(int sensor) => Layout.HasTies ? Layout.LargestTied(sensor, OwnVariance) : OwnVariance(sensor);

    public override double Ratio(Selection read) => Worst(read).Ratio;

    public override double BestRatio() => WorstAt(Caps).Ratio;

    public override bool IsAttained(Selection read) => Feasibility.IsAttained(this, read);

    public override bool SurelyMisses(Selection read, double ratio) => RoundingError(read, ratio) <= Math.Max(0, ratio - 1);

    public override Infeasibility? Obstacle() => Feasibility.Obstacle(this);

    public override int[] Uncovered(Selection read) => Feasibility.Uncovered(Worst(read));

    public override int FewestMore(Selection read) => Scenarios.Max(scenario => Effects.DirectionsToRemove(scenario.Exactly(read)));

    public override IEnumerable<IEffects> EffectsOf(Selection read) =>
        Scenarios.Select(scenario => new Effects(scenario.Given(read, LeastNoiseInAChoice)));

    public override RunningEffects? Running(double[] highest)
    {
        bool KeepsDigits(int sensor) => highest[sensor] * Variance(sensor) * CovarianceUpdate.LeastShare <= 1;
        var suits = Scenarios is [{ Criterion: Criterion.Worst, SuitsCovariance: true }] && FallibleDevices == 0 && !Layout.HasTies;
        return suits && Enumerable.Range(0, highest.Length).All(KeepsDigits) ? new RunningEffects(Scenarios[0]) : null;
    }

    /// <summary>The ratio, well enough to guide a search.</summary>
    public override double Estimate(Selection read) =>
        Outcomes(read).Max(outcome => Scenarios.Max(scenario => scenario.Given(outcome.Left).Ratio));

    /// <summary>The direct check: the posterior in the scenario, and after the loss, where it is worst.</summary>
    public FactorUpdate Worst(Selection read) => WorstOf(Outcomes(read).Select(outcome => outcome.Left));

    /// <summary>The same for every allowed sensor at the given caps.</summary>
    public FactorUpdate WorstAt(double[] caps)
    {
        var all = Selection.Of(caps);
        if (FallibleDevices == 0 || all.Sensors.Length <= MostLossesAtTheCaps)
        {
            return Worst(all);
        }

        var whole = WorstOf([all]);
        var gains = whole.GainsAbove(whole.Ratio);
        var suspects = all.Sensors.Descending(sensor => gains[sensor]).Take(MostLossesAtTheCaps / 8);
        return WorstOf(suspects.Select(lost => all.Where(sensor => DeviceOf(sensor) != DeviceOf(lost))).Prepend(all));
    }

    /// <summary>How far the ratio of the direct check may be off by rounding. It is 0 unless the prior is extremely vague.</summary>
    public double RoundingError(Selection read, double ratio)
    {
        if (!Scenarios.Any(scenario => scenario.NeedsReplicas(read)))
        {
            return 0;
        }

        return RoundingError(ratio, Replicas().Select(replica => replica.Worst(read).Ratio));
    }

    public override bool SurelyMeets(Selection read, double ratio)
    {
        if (!(ratio <= 1) || !Scenarios.Any(scenario => scenario.NeedsReplicas(read)))
        {
            return ratio <= 1;
        }

        // At an extreme precision, the rounding between two equal sensors can pass for information, and make the pair seem better than
        // perfect. So the bound must also hold with such sensors taken as perfect, where that rounding is ignored.
        bool IsExtreme(int k) => read.Precisions[k] * Variance(read.Sensors[k]) > ExtremeSignalToNoise;
        var perfected = Lists.Of(read.Sensors.Length, k => IsExtreme(k) ? double.PositiveInfinity : read.Precisions[k]);
        return ratio + RoundingError(read, ratio) <= 1 && Feasibility.IsAttained(this, read with { Precisions = perfected });
    }

    /// <summary>Copies of this problem with the data moved by rounding. Their scatter shows how far a figure can be trusted.</summary>
    public IEnumerable<WhitenedProblem> Replicas() =>
        Scenarios[0].Replicas.Select((_, k) => this with { Scenarios = Array.ConvertAll(Scenarios, scenario => scenario.Replicas[k]) });

    /// <summary>What is left to decide once some precisions are in place: they are in the prior, and are taken off the caps.</summary>
    public WhitenedProblem Conditioned(Selection read)
    {
        if (read.Sensors.Length == 0)
        {
            return this;
        }

        double[] caps = [.. Caps];
        foreach (var (k, sensor) in read.Sensors.Index())
        {
            caps[sensor] = caps[sensor] > read.Precisions[k] ? caps[sensor] - read.Precisions[k] : 0;
        }

        var scenarios = Array.ConvertAll(Scenarios, scenario => scenario.Conditioned(read));
        return (this with { Scenarios = scenarios, Caps = caps }).WithoutUselessSensors();
    }

    /// <summary>The problem of what to add to the installed sensors, with one more scenario for the loss of each of some devices.</summary>
    public WhitenedProblem Remainder(double[] installed, IEnumerable<int> losses)
    {
        var read = Selection.Of(installed);
        var rest = Conditioned(read);
        List<WhitenedScenario> scenarios = [.. rest.Scenarios];
        foreach (var device in losses)
        {
            bool IsLost(int sensor) => DeviceOf(sensor) == device;
            var left = read.Sensors.Any(IsLost) ? Conditioned(read.Where(sensor => !IsLost(sensor))) : rest;
            scenarios.AddRange(left.Scenarios.Select(scenario => scenario.Without(IsLost)));
        }

        return rest with { Scenarios = [.. scenarios], FallibleDevices = 0 };
    }

    private double OwnVariance(int sensor)
    {
        var largest = 0.0;
        foreach (var scenario in Scenarios)
        {
            largest = Math.Max(largest, scenario.Sensors.Variance(sensor));
        }

        return largest;
    }

    private FactorUpdate WorstOf(IEnumerable<Selection> selections) =>
        selections.SelectMany(read => Scenarios.Select(scenario => scenario.Exactly(read))).MaxBy(update => update.Ratio)!;

    private WhitenedProblem WithoutUselessSensors() =>
        this with { Caps = Lists.Of(SensorCount, sensor => Costs[sensor] / Variance(sensor) < DearestSignal ? Caps[sensor] : 0) };
}
