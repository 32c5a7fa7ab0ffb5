namespace Acuity.Numerics;

/// <summary>A capability of a back end: it solves limits on a settled posterior as the smooth problem that they are.</summary>
internal interface ISteadyStateBackend
{
    /// <summary>Under a matrix limit, the point's multipliers are the entries of a matrix, column by column.</summary>
    VarianceSolution SolveSteadyState(SteadyStateProblem problem, VarianceRequest request, CancellationToken cancellation);
}

/// <summary>Minimise cᵀx with 0 ≤ x ≤ u, where the posterior of every block settles within its limit.</summary>
internal sealed record SteadyStateProblem(double[] Costs, double[] Caps, RiccatiBlock[] Blocks);

/// <summary>The limit that the criterion of TᵀP T is at most 1.</summary>
/// <param name="System">Its first sensors have the precisions x. Any others are in place, at a precision of 1.</param>
/// <param name="Targets">The columns of T.</param>
/// <param name="Criterion">How TᵀP T is judged.</param>
internal sealed record RiccatiBlock(LinearSystem System, Dense Targets, Criterion Criterion)
{
    public int MultiplierCount => Criterion switch
    {
        Criterion.Total => 1,
        Criterion.Worst => Targets.Columns,
        _ => Targets.Columns * Targets.Columns,
    };

    /// <summary>See <see cref="SteadyState.Of"/>.</summary>
    public SteadyState? SteadyStateAt(double[] precisions, SteadyState? near, double roughness)
    {
        var all = Lists.Of(System.Sensors.Columns, sensor => sensor < precisions.Length ? precisions[sensor] : 1);
        return SteadyState.Of(System, all, near, roughness);
    }
}
