namespace Acuity.Design;

/// <summary>The convex program of a local analysis: the least cᵀx with h(x) ≥ 1 and 0 ≤ x ≤ u.</summary>
internal sealed class LocalProgram
{
    // A limit with a value above this is far from binding, and its multiplier would only weaken a lower bound.
    private const double FarFromBinding = 2;

    private readonly LocalProblem problem;

    /// <param name="problem">The problem.</param>
    /// <param name="given">The precisions that are there anyway.</param>
    /// <param name="open">The sensors that may get more, each at a cost above 0.</param>
    public LocalProgram(LocalProblem problem, double[] given, int[] open)
    {
        this.problem = problem;
        var variances = new LocalVariances(problem, given, open);
        Limits = LocalLimits.Of(variances, problem.Scenarios[0].Criterion);
        Costs = new double[variances.VariableCount];
        Room = new double[variances.VariableCount];
        foreach (var sensor in open.Where(sensor => variances.VariableOf(sensor) >= 0))
        {
            Costs[variances.VariableOf(sensor)] += problem.Costs[sensor];
            Room[variances.VariableOf(sensor)] = problem.Caps[sensor] - given[sensor];
        }
    }

    public LocalLimits Limits { get; }

    /// <summary>c.</summary>
    public double[] Costs { get; }

    /// <summary>u, which may be infinite.</summary>
    public double[] Room { get; }

    public double CostOf(ReadOnlySpan<double> added) => Vectors.Dot(Costs, added);

    /// <summary>The same spending on each variable, so little that no sensor's signal-to-noise ratio exceeds a given one.</summary>
    public double[] Faint(double signalToNoise)
    {
        var variances = problem.Variances();
        var open = Lists.Where(variances.Length, sensor => Limits.Variances.VariableOf(sensor) >= 0);
        var spending = signalToNoise * open.Min(sensor => problem.Costs[sensor] / variances[sensor]);
        return Array.ConvertAll(Costs, cost => spending / cost);
    }

    /// <summary>
    /// The least cost under the tangent planes at the point that was last evaluated, summed with some multipliers. Each h lies below its
    /// plane, so this is a true lower bound for any multipliers that are not negative.
    /// </summary>
    public double LowerBound(ReadOnlySpan<double> added, ReadOnlySpan<double> multipliers)
    {
        var weights = new double[Limits.Count];
        var shortfall = 0.0;
        for (var limit = 0; limit < weights.Length; limit++)
        {
            weights[limit] = Limits.Values[limit] < FarFromBinding ? multipliers[limit] : 0;
            shortfall += weights[limit] * (1 - Limits.Values[limit]);
        }

        var gains = Limits.TransposedTimes(weights);
        var cut = new Cut(gains, shortfall + Vectors.Dot(gains, added));
        return cut.Cheapest(Costs, Room, Lists.Indices(gains.Length)).Cost;
    }
}
