namespace Acuity.Design;

/// <summary>The problem of a local analysis: in each scenario, the variances that it leaves must have a ratio of at most 1.</summary>
internal sealed record LocalProblem(LocalScenario[] Scenarios, double[] Costs, double[] Caps) : PosedProblem(Costs, Caps)
{
    /// <summary>A ratio must exceed 1 by this share before a proof rests on it.</summary>
    public const double Rounding = 1e-9;

    // Rounding moves a variance by about this share, times the factor by which the readings have lowered its standard deviation.
    private const double RoundingPerReduction = 1e-15;

    public static LocalProblem Of(DesignProblem problem)
    {
        var count = problem.Prior.SensorCount;
        LocalScenario[] scenarios = [.. problem.Scenarios.Select(prior => new LocalScenario(problem, prior))];
        Require.That(
            scenarios.Max(scenario => scenario.Unread.Max()) < Limits.Magnitude,
            problem.Bound.Place,
            $"is more than {Limits.Magnitude} times tighter than the prior; check its units");
        var posed = new LocalProblem(scenarios, Lists.Of(count, problem.Cost), []) { Layout = problem.Layout };
        var variances = posed.Variances();
        return posed with { Caps = Lists.Of(count, sensor => variances[sensor] > 0 ? problem.MaxPrecision(sensor) : 0) };
    }

    /// <summary>For each sensor, the largest prior variance of what its device reads, in any scenario.</summary>
    public double[] Variances()
    {
        var largest = Scenarios.Select(scenario => scenario.SensorVariances).Aggregate((some, more) => [.. some.Zip(more, Math.Max)]);
        return Layout.HasTies ? Lists.Of(SensorCount, sensor => Layout.LargestTied(sensor, tied => largest[tied])) : largest;
    }

    public override double Ratio(Selection read) => Scenarios.Max(scenario => scenario.Ratio(read.Spread(SensorCount)));

    public override double BestRatio() => Ratio(Selection.Of(Caps));

    public override bool IsAttained(Selection read) => Ratio(read) < 1 - Rounding || Ratio(read.Finite()) <= 1;

    public override bool SurelyMeets(Selection read, double ratio) => ratio + RoundingError(ratio) <= 1;

    public override bool SurelyMisses(Selection read, double ratio) => ratio - RoundingError(ratio) > 1 + Rounding;

    public override Infeasibility? Obstacle()
    {
        var caps = Selection.Of(Caps);
        var atCaps = Worst(caps);
        if (!SurelyMisses(caps, atCaps.Ratio))
        {
            return null;
        }

        var perfect = Worst(Selection.Of(Array.ConvertAll(Caps, cap => cap > 0 ? double.PositiveInfinity : 0)));
        return new Infeasibility(atCaps.Ratio, Math.Min(atCaps.Ratio, perfect.Ratio), (perfect.Ratio < 1 ? atCaps : perfect).Uncovered());
    }

    public override int[] Uncovered(Selection read) => Worst(read).Uncovered();

    public override int FewestMore(Selection read) => 1;

    public override IEnumerable<LocalEffects> EffectsOf(Selection read)
    {
        var precisions = read.Spread(SensorCount);
        return Scenarios.Select(scenario => new LocalEffects(scenario, precisions));
    }

    private LocalEffects Worst(Selection read) => EffectsOf(read).MaxBy(effects => effects.Ratio)!;

    private double RoundingError(double ratio)
    {
        var error = RoundingPerReduction * Math.Sqrt(ratio * Scenarios.Max(scenario => scenario.RatioOf(scenario.Unread)));
        return error > Ratios.Undecided ? error : 0;
    }
}
