namespace Acuity.Design;

/// <summary>One design's calls to a back end. Each starts from the last, and no answer is used before it is found well formed.</summary>
internal sealed class BackendCalls(ISdpBackend backend, LmiForm form, IProgress<SdpProgress>? progress, SolveContext context)
{
    // A solve that was cut off within this error still shows what a working set lacks.
    private const double NearEnough = 1e-3;

    // Null too once the direct form has led nowhere.
    private IVarianceBackend? direct = backend.Capability<IVarianceBackend>();

    /// <summary>Solutions of similar problems, with the weights that predict this one's; the nearest last.</summary>
    public IReadOnlyList<(double Weight, Proposal Proposal)> Similar { get; set; } = [];

    /// <summary>The latest solution.</summary>
    public Proposal? Latest => Similar.Count > 0 ? Similar[^1].Proposal : null;

    /// <summary>The share of the cost by which an optimal design may exceed its lower bound.</summary>
    public required double GapTolerance { get; init; }

    public required ProgressReporter Reporter { get; init; }

    public SolveContext Context => context;

    public IProgress<SdpProgress>? Progress => progress;

    public LmiForm LmiForm => form;

    public double Tolerance => backend.Tolerance;

    public bool IsStopped => context.IsStopped;

    public int Iterations { get; private set; }

    public SdpStatus? LastStatus { get; private set; }

    /// <summary>See <see cref="SensorDesign.Form"/>.</summary>
    public string Form { get; private set; } = "";

    /// <summary>Whether the last solve came near enough to its optimum to show what a working set lacks.</summary>
    public bool EndedNear { get; private set; }

    public bool IsDirect(WhitenedProblem problem) =>
        direct is not null && form == LmiForm.Reduced && problem.Criterion != Criterion.Spectral
        && (!problem.Layout.HasTies || direct is IHeedsTies);

    /// <summary>The back end's answer; null if it is useless. The distance is from the latest solution, as a share of the cost.</summary>
    public Proposal? Solve(Subproblem subproblem, double accuracy, double distance)
    {
        var proposal = IsDirect(subproblem.Problem) ? SolveDirectly(subproblem, accuracy, distance) : SolveAsSdp(subproblem, accuracy);
        if (proposal is not null)
        {
            Similar = [(1, proposal)];
        }

        return proposal;
    }

    /// <summary>The back end's answer to a standing network in the direct form; null where it has none.</summary>
    public VariancePoint? SolveSteadyState(SteadyStateProblem problem, double[] start, double accuracy, TiedVariables? ties)
    {
        if (backend.Capability<ISteadyStateBackend>() is not { } capable || (ties is not null && capable is not IHeedsTies))
        {
            return null;
        }

        Form = "direct";
        var request = new VarianceRequest(new VariancePoint(start, []), 1, accuracy) { Progress = progress, Ties = ties };
        var solution = Recorded(capable.SolveSteadyState(problem, request, context.Stop));
        var point = ExactlyTied(solution.Point, ties);
        return point.Precisions.Count == start.Length && point.Precisions.All(double.IsFinite) ? point : null;
    }

    /// <summary>The back end's point; null where it claims that there is none.</summary>
    public SdpPoint? Solve(SdpProblem sdp, SdpRequest request, TiedVariables? ties)
    {
        Form = "sdp";
        var solution = backend.Solve(TiedSdp.Of(sdp, ties), TiedSdp.Of(request, ties) with { Progress = progress }, context.Stop);
        ExtensionChecks.Check(solution?.Point?.Primal is not null, backend, "no point");
        Record(solution!.Status, solution.Iterations, solution.Quality);
        return solution.Status is SdpStatus.PrimalInfeasible or SdpStatus.DualInfeasible ? null : TiedSdp.Untied(solution.Point, ties);
    }

    /// <summary>Counts a solve that an error model has made by a method of its own.</summary>
    public void RecordOwnSolve(SdpStatus status, int iterations)
    {
        Form = "direct";
        Record(status, iterations, default);
    }

    /// <summary>Tied precisions may have drifted apart by rounding.</summary>
    private static VariancePoint ExactlyTied(VariancePoint point, TiedVariables? ties) =>
        point with { Precisions = ties?.Averaged(point.Precisions) ?? point.Precisions };

    /// <summary>A warm start that leads nowhere is followed by a cold one, and that by the SDP.</summary>
    private Proposal? SolveDirectly(Subproblem subproblem, double accuracy, double distance)
    {
        var formulation = new DirectFormulation(subproblem);
        var problem = formulation.ToProblem(direct!);
        Proposal?[] starts = Latest is null ? [null] : [Latest, null];
        var ties = subproblem.Problem.Layout.TiesAmong(subproblem.Sensors);
        Form = "direct";
        foreach (var start in starts)
        {
            var request = formulation.Request(start, distance, accuracy) with { Progress = progress, Ties = ties };
            var solution = Recorded(direct!.SolveVariances(problem, request, context.Stop));
            if (solution.Status != SdpStatus.Stalled)
            {
                return formulation.Read(ExactlyTied(solution.Point, ties));
            }
        }

        direct = null;
        return SolveAsSdp(subproblem.On(subproblem.Sensors, needsBasis: true), accuracy);
    }

    private Proposal? SolveAsSdp(Subproblem subproblem, double accuracy)
    {
        var formulation = new SdpFormulation(subproblem, form);
        var sdp = formulation.ToSdp();
        var request = new SdpRequest
        {
            Tolerance = accuracy,
            InteriorPoint = formulation.InteriorPoint,
            WarmStart = backend.UsesWarmStart ? formulation.WarmStart(Similar) : null,
        };
        var ties = subproblem.Problem.Layout.TiesAmong(subproblem.Sensors);
        return Solve(sdp, request, ties) is { } point ? formulation.Read(sdp, point, accuracy) : null;
    }

    private VarianceSolution Recorded(VarianceSolution? solution)
    {
        ExtensionChecks.Check(solution?.Point is { Precisions: not null, Multipliers: not null }, backend, "no point");
        Record(solution!.Status, solution.Iterations, solution.Quality);
        return solution;
    }

    private void Record(SdpStatus status, int iterations, SdpProgress quality)
    {
        Iterations += iterations;
        LastStatus = status;
        EndedNear = status is SdpStatus.Optimal or SdpStatus.Inaccurate
            || (status == SdpStatus.IterationLimit && quality.Error < NearEnough);
    }
}
