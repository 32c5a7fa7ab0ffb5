namespace Acuity.Design;

/// <summary>
/// Finds the cheapest precisions that meet a bound, or the best accuracy for a budget. It takes nothing on the back end's word,
/// and is safe to share between threads.
/// </summary>
/// <param name="backend">The solver.</param>
/// <param name="options">The settings, or null for the defaults.</param>
public sealed class Designer(ISdpBackend backend, DesignOptions? options = null) : IDesigner
{
    private readonly ISdpBackend backend = Require.NotNull(backend);
    private readonly DesignOptions options = CheckedOptions.OrDefault(options);

    internal Microsoft.Extensions.Logging.ILogger? Logger => options.Logger;

    private double Tolerance => options.ToleranceFor(backend);

    /// <summary>The whole problem as one SDP whose optimum is the least cost, for another solver.</summary>
    /// <exception cref="InputException">The problem has no such SDP: it is infeasible, or does not suit the form.</exception>
    public static SdpProblem Export(DesignProblem problem, LmiForm form = LmiForm.Reduced)
    {
        ErrorModel.Of(problem).Demand(Ability.BackEnds);
        RefuseChoices(problem);
        Require.That(problem.Budget is null, "budget", $"is met by a search over several SDPs, so there is no one SDP to write");
        var posed = Posterior.Pose(problem);
        var installed = Lists.Of(posed.SensorCount, problem.InstalledPrecision);
        var open = posed.Improvable(installed);
        Require.That(open.Length > 0, "sensors", $"none is allowed and varies, so there is no SDP to write");
        Require.Between(open.Length, 1, Limits.SdpVariables, "the number of sensors in an exported SDP");
        if (posed.Obstacle() is { } why)
        {
            throw new InputException("bound", "is out of reach, so there is no SDP to write. " + Feasibility.Explain(why, problem));
        }

        return ErrorModel.Of(problem).Export(posed, installed, form);
    }

    /// <inheritdoc/>
    public SensorDesign Design(DesignProblem problem, IProgress<SdpProgress>? progress = null, CancellationToken cancellation = default) =>
        Design(problem, new SweepPredictor(), progress, cancellation);

    /// <summary>
    /// A design for each of the scales, which replace the bound's own, computed as it is asked for. The points share the
    /// whitening, and each starts from those before it. An infeasible point is a result like any other.
    /// </summary>
    public IEnumerable<SensorDesign> Sweep(DesignProblem problem, IEnumerable<double> scales, CancellationToken cancellation = default)
    {
        RefuseChoices(problem);
        ArgumentNullException.ThrowIfNull(scales);
        Require.That(problem.Budget is null, "budget", $"fixes the scale of the bound, so a sweep of that scale has no meaning");
        return Points();

        IEnumerable<SensorDesign> Points()
        {
            var predictor = new SweepPredictor();
            var cache = SolveContext.Current?.Cache ?? new SolveCache();
            foreach (var scale in scales)
            {
                cancellation.ThrowIfCancellationRequested();
                yield return Design(problem.AtScale(scale), predictor, null, cancellation, cache);
            }
        }
    }

    /// <summary>Runs one design within the time limit, and records it. It starts from the designs that the predictor has seen.</summary>
    internal SensorDesign Design(
        DesignProblem problem,
        SweepPredictor predictor,
        IProgress<SdpProgress>? progress,
        CancellationToken cancellation,
        SolveCache? cache = null)
    {
        RefuseChoices(problem);
        SensorDesign Timed()
        {
            using var context = new SolveContext(options.TimeLimit, options.KeepsBestWhenCancelled, cancellation);
            context.Cache = cache ?? context.Cache;
            context.ThrowIfDiscarded();
            ErrorModel.Of(problem).ReserveTimeToCheck(problem, context);
            SensorDesign Work() => ErrorModel.Of(problem).Tune(problem, context) ?? Solve(problem, predictor, progress, context);
            var design = DesignCheck.UnlessCutShort(problem, context, Work);
            context.ThrowIfDiscarded();
            return design with { Elapsed = context.Elapsed };
        }

        return Telemetry.AsOneDesign(Timed, design => design, options.Logger);
    }

    private static void RefuseChoices(DesignProblem problem)
    {
        problem.Check();
        ErrorModel.Of(problem).Demand(Ability.UnvalidatedChoice);
        const string NeedsASearch = "a search, not by one SDP. The Planner and the command 'design' make that search";
        Require.That(problem.Instruments.Count == 0, "instruments", $"are chosen by {NeedsASearch}");
        Require.That(problem.OnOff is null, ScheduleChecks.OnOff, $"is met by {NeedsASearch}");
        Require.That(problem.Count is null, "count", $"is met by {NeedsASearch}");
        Require.That(
            !problem.Sites.HasRules,
            "sites",
            $"a spacing or a group limits which sites are used, and so goes with instruments, `count` or `prune: search`");
    }

    private SensorDesign Solve(DesignProblem problem, SweepPredictor predictor, IProgress<SdpProgress>? progress, SolveContext context)
    {
        var model = ErrorModel.Of(problem);
        BackendCalls Calls(DesignProblem posed) => new(backend, options.Form, progress, context)
        {
            GapTolerance = Tolerance,
            Reporter = new ProgressReporter(options.Progress, options.ProgressDelay, context),
            Similar = Starts(posed, predictor),
        };
        SensorDesign Cheapest(DesignProblem posed)
        {
            var calls = Calls(posed);
            var design = new DesignRun(posed, calls).Run();
            context.ThrowIfDiscarded();

            // Scenarios for losses differ from one problem to the next, and their duals with them.
            predictor.Add(posed, design.MeetsBound && design.Cost > 0 && posed.Failures == 0 ? calls.Latest : null);
            return design;
        }

        var found = problem.Budget is null
            ? Cheapest(problem)
            : model.MostAccurate(problem, Calls(problem), Cheapest) ?? new BudgetSearch(problem, Cheapest, Tolerance, context).Run();
        return found with { Backend = model.Terms.Solver ?? backend.Name };
    }

    private IReadOnlyList<(double Weight, Proposal Proposal)> Starts(DesignProblem problem, SweepPredictor predictor)
    {
        var predicted = options.WarmStarts ? predictor.Predict(problem) : [];
        if (predicted.Count > 0 || !options.WarmStarts || problem.WarmStart is not { } totals)
        {
            return predicted;
        }

        ProblemChecks.CheckPrecisions(problem.Prior, totals);
        var added = Lists.Of(
            totals.Count, sensor => Math.Min(totals[sensor], problem.MaxPrecision(sensor)) - problem.InstalledPrecision(sensor));
        var start = Selection.Of(problem.Layout.Averaged(added)).Finite();
        return start.Sensors.Length == 0 ? [] : [(1, new Proposal(start, []))];
    }
}
