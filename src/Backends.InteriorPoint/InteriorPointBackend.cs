namespace Acuity.Backends.InteriorPoint;

/// <summary>
/// An infeasible primal-dual interior-point method: the HKM direction with Mehrotra's predictor-corrector.
/// It uses <see cref="SdpRequest.InteriorPoint"/>, and ignores a warm start, which lies too near the boundary to help.
/// Limits on variances it solves directly, and there it does start warm. A standing network it solves directly under any bound.
/// </summary>
/// <param name="options">The settings, or null for the defaults.</param>
public sealed class InteriorPointBackend(InteriorPointOptions? options = null)
    : ISdpBackend, IVarianceBackend, ISteadyStateBackend, IHeedsTies
{
    internal const string Key = "interior-point";

    private readonly InteriorPointOptions options = CheckedOptions.OrDefault(options);

    /// <inheritdoc/>
    public string Name => Key;

    /// <inheritdoc/>
    public double Tolerance => options.Tolerance;

    /// <inheritdoc/>
    public bool UsesWarmStart => false;

    /// <inheritdoc/>
    public bool HeedsFloors => true;

    /// <inheritdoc/>
    public SdpSolution Solve(SdpProblem problem, SdpRequest? request = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        var stopping = new Stopping(request?.Tolerance ?? Tolerance, options.MaxIterations, options.TimeLimit, cancellation);
        return new PathFollower(new Iterate(problem, request?.InteriorPoint), stopping, request?.Progress).Run();
    }

    /// <inheritdoc/>
    public VarianceSolution SolveVariances(VarianceProblem problem, VarianceRequest request, CancellationToken cancellation = default)
    {
        var count = CheckedCount(Require.NotNull(problem).Costs, problem.Caps, request);
        foreach (var (sensors, targets, limits) in problem.Blocks)
        {
            Require.Size(sensors.ColumnCount, count, "a block", "sensors");
            Require.Size(targets.RowCount, sensors.RowCount, "a block's targets", "rows");
            Require.Size(limits.Count == 1 ? targets.ColumnCount : limits.Count, targets.ColumnCount, "a block", "limits");
        }

        var constraints = new Constraints([.. problem.Blocks.Select(block => new BlockState(block))], problem.Caps);
        return Follow(new VarianceIterate(problem.Costs, constraints, [], request), request, cancellation);
    }

    /// <inheritdoc/>
    public VarianceSolution SolveSteadyState(SteadyStateProblem problem, VarianceRequest request, CancellationToken cancellation = default)
    {
        var count = CheckedCount(Require.NotNull(problem).Costs, problem.Caps, request);
        var areAlike = problem.Blocks.DistinctBy(block => block.Criterion).Count() == 1;
        var haveTheSensors = problem.Blocks.All(block => block.Sensors.ColumnCount >= count);
        Require.That(areAlike && haveTheSensors, "blocks", $"must share one criterion, and each have a sensor for every cost");
        RiccatiState[] states = [.. problem.Blocks.Select(block => new RiccatiState(RiccatiBlock.Of(block), count))];
        var areMatrices = problem.Blocks[0].Criterion == Criterion.Spectral;
        ILimits[] variances = areMatrices ? [] : [.. states.Select(state => new SteadyStateVariances(state))];
        MatrixLimit[] matrices = areMatrices ? [.. states.Select(state => new MatrixLimit(state))] : [];
        var iterate = new VarianceIterate(problem.Costs, new Constraints(variances, problem.Caps), matrices, request);
        return Follow(iterate, request, cancellation);
    }

    private static int CheckedCount(IReadOnlyList<double> costs, IReadOnlyList<double> caps, VarianceRequest request)
    {
        Require.Size(caps.Count, costs.Count, "caps", "values");
        Require.Size(Require.NotNull(request).Start.Precisions.Count, costs.Count, "the start", "precisions");
        return costs.Count;
    }

    private VarianceSolution Follow(VarianceIterate iterate, VarianceRequest request, CancellationToken cancellation)
    {
        var stopping = new Stopping(request.Tolerance, options.MaxIterations, options.TimeLimit, cancellation);
        return new VarianceFollower(iterate, stopping, request.Progress).Run();
    }
}
