namespace Acuity.Design;

/// <summary>
/// One design's calls to a back end. Each starts from the last, and no answer is used before it is found to be well formed.
/// </summary>
/// <param name="backend">The solver.</param>
/// <param name="similar">Solutions of similar problems, with the weights that predict this one's; the nearest last.</param>
/// <param name="progress">Told of the iterations.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class SdpCalls(
    ISdpBackend backend,
    IReadOnlyList<(double Weight, Anchor Anchor)> similar,
    IProgress<SdpProgress>? progress,
    CancellationToken cancellation)
{
    public double Tolerance => backend.Tolerance;

    public CancellationToken Cancellation => cancellation;

    public int Iterations { get; private set; }

    public SdpStatus? LastStatus { get; private set; }

    /// <summary>Whether the last solve came near enough to its optimum to show what a working set lacks.</summary>
    public bool EndedNear { get; private set; }

    /// <summary>The latest solution.</summary>
    public Anchor? Anchor => similar.Count > 0 ? similar[^1].Anchor : null;

    /// <summary>The back end's strengths and cut, or null where its answer is of no use.</summary>
    public (double[] Strengths, Cut Cut)? Solve(Formulation formulation, double accuracy)
    {
        cancellation.ThrowIfCancellationRequested();
        var sdp = formulation.ToSdp();
        var request = new SdpRequest
        {
            Tolerance = accuracy,
            InteriorPoint = formulation.InteriorPoint,
            WarmStart = backend.UsesWarmStart ? formulation.WarmStart(similar) : null,
            Progress = progress,
        };
        var solution = backend.Solve(sdp, request, cancellation);
        cancellation.ThrowIfCancellationRequested();
        (Iterations, LastStatus) = (Iterations + solution.Iterations, solution.Status);
        EndedNear = LastStatus is SdpStatus.Optimal or SdpStatus.Inaccurate
            || (LastStatus == SdpStatus.IterationLimit && solution.Quality.Error < 1e-3);
        if (!IsWellFormed(sdp, solution))
        {
            return null;
        }

        var (strengths, certificate) = (formulation.Strengths(solution.Point), formulation.Certify(solution.Point, accuracy));
        similar = [(1, new Anchor(formulation.Span.Spread(strengths), certificate, solution.Point.Hint))];
        var cut = certificate.ToCut(formulation.Span.Problem);
        return (strengths, double.IsFinite(cut.Demand) ? cut : cut with { Demand = 0 });
    }

    private static bool IsWellFormed(SdpProblem sdp, SdpSolution solution) =>
        solution.Status is not (SdpStatus.PrimalInfeasible or SdpStatus.DualInfeasible)
        && solution.Point.Primal.Count == sdp.Cost.Count
        && Require.FirstUnusable(solution.Point.Primal.ToArray()) < 0
        && solution.Point.Dual.Count == sdp.Blocks.Count
        && solution.Point.Dual.Zip(sdp.Blocks).All(pair =>
            pair.First.RowCount == pair.Second.Size
            && pair.First.ColumnCount == (pair.Second.Kind == BlockKind.Linear ? 1 : pair.Second.Size)
            && Require.FirstUnusable(Dense.Of(pair.First).Values) < 0);
}
