namespace Acuity.Abstractions;

/// <summary>A way to meet a bound with fewer sensors, at a higher cost.</summary>
public interface IPruningStrategy
{
    /// <summary>Designs, then removes sensors.</summary>
    /// <param name="problem">The problem, with every candidate sensor.</param>
    /// <param name="designer">Designs for each set of sensors that is tried.</param>
    /// <param name="options">The constraints, or null for none.</param>
    /// <param name="progress">Told of each step of the history as it is made.</param>
    /// <param name="cancellation">Ends the work with the best set so far. It throws only if there is no design yet.</param>
    PrunedDesign Prune(
        DesignProblem problem,
        IDesigner designer,
        PruningOptions? options = null,
        IProgress<PruningStep>? progress = null,
        CancellationToken cancellation = default);
}

/// <summary>Constraints that every pruning strategy obeys.</summary>
public sealed record PruningOptions
{
    /// <summary>The indices of sensors that stay, and count, even if they end up idle. Default: none.</summary>
    public IReadOnlyList<int> Keep { get; init; } = [];

    /// <summary>The largest rise in cost, as a share of the unpruned cost: 0.5 allows half as much again. Default: no limit.</summary>
    public double MaxCostRise
    {
        get;
        init => field = Require.Between(value, 0, double.PositiveInfinity, "the rise in cost");
    } = double.PositiveInfinity;

    /// <summary>Whether a device goes at all its steps at once, and devices are what is counted. Default: false.</summary>
    public bool WholeDevices { get; init; }
}
