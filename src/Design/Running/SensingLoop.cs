using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Acuity.Design;

/// <summary>
/// The run-time loop, a step at a time: plan, read the sensors, assimilate, and again. A step that throws, or is cancelled, leaves
/// the loop as it was. One loop serves one thread at a time.
/// </summary>
public sealed class SensingLoop
{
    private readonly Scenario? scenario;
    private readonly IFilter filter;
    private readonly Func<WindowContext, DesignProblem> pose;
    private readonly IDesigner designer;
    private readonly LoopOptions options;
    private readonly Random? callersRandom;
    private LoopState state;

    // A caller's Random cannot be wound back, so the forecast that it went into is kept for a second attempt at its plan.
    private Forecast? unplanned;

    /// <summary>Creates a loop that draws from the caller's random numbers. Such a loop cannot be saved: see <c>Create</c>.</summary>
    /// <param name="scenario">The model, the first estimate and the filter.</param>
    /// <param name="pose">Gives each window's prior its bound, costs and caps.</param>
    /// <param name="designer">Designs each window.</param>
    /// <param name="random">The filter's source of randomness.</param>
    /// <param name="policy">What to do where the bound cannot be met.</param>
    public SensingLoop(
        Scenario scenario,
        Func<JointPrior, DesignProblem> pose,
        IDesigner designer,
        Random random,
        InfeasiblePolicy policy = InfeasiblePolicy.Relax)
        : this(scenario, Require.NotNull(scenario).Filter, window => pose(window.Forecast.Prior), designer, new() { Policy = policy })
    {
        ArgumentNullException.ThrowIfNull(pose);
        callersRandom = Require.NotNull(random);
    }

    private SensingLoop(
        Scenario? scenario, IFilter filter, Func<WindowContext, DesignProblem> pose, IDesigner designer, LoopOptions options)
    {
        this.scenario = scenario;
        this.filter = Require.NotNull(filter);
        this.pose = Require.NotNull(pose);
        this.designer = Require.NotNull(designer);
        this.options = Require.NotNull(options);
        Require.That(
            !HoldsADesign || options.Policy != InfeasiblePolicy.Skip,
            "`on-infeasible: skip`",
            $"reads nothing where the bound is missed, but a design that is held is read in every window");
        state = new LoopState(0, scenario?.Start);
    }

    private enum Phase
    {
        Forecast,
        Analysis,
    }

    /// <summary>The estimate after the last window that was assimilated.</summary>
    /// <exception cref="InvalidOperationException">The loop has no model, and has assimilated nothing yet.</exception>
    public StateEstimate Estimate => state.Estimate ?? throw new InvalidOperationException("Nothing has been assimilated yet.");

    /// <summary>The number of windows that have been assimilated.</summary>
    public int Cycles => state.Cycles;

    /// <summary>The window that is planned and not yet assimilated, if there is one.</summary>
    public WindowPlan? Pending => state.Pending;

    /// <summary>What the last readings achieved; null before the first, and after a restore.</summary>
    public Assimilation? LastAssimilation { get; private set; }

    /// <summary>Whether a window missed its bound under <see cref="InfeasiblePolicy.Stop"/>.</summary>
    public bool IsStopped => options.Policy == InfeasiblePolicy.Stop && Pending is { Design.MeetsBound: false };

    /// <summary>While the innovations stay high: that the filter is overconfident, and which setting to change. Otherwise null.</summary>
    public string? Warning => state.Innovations.Warning(filter);

    internal bool HoldsADesign => designer is HeldDesigner;

    internal bool PromisesAMean => designer is HeldDesigner { PromisesAMean: true };

    internal Scenario Scenario => scenario ?? throw new InvalidOperationException("The loop has no model. Give it a forecast, by PlanFor.");

    private ILogger Logger => options.Logger ?? NullLogger.Instance;

    private LoopIdentity Identity =>
        new(options.Seed, filter.GetType().Name, scenario?.Model.Dynamics.StateSize ?? 0, scenario?.Model.Devices.DeviceCount ?? 0);

    /// <summary>Creates a loop that forecasts with a model.</summary>
    /// <param name="scenario">The model, the first estimate and the filter.</param>
    /// <param name="pose">Gives each window's prior its bound, costs and caps.</param>
    /// <param name="designer">Designs each window.</param>
    /// <param name="options">The settings.</param>
    public static SensingLoop Create(Scenario scenario, Func<WindowContext, DesignProblem> pose, IDesigner designer, LoopOptions options) =>
        new(scenario, Require.NotNull(scenario).Filter, pose, designer, options);

    /// <summary>Creates a loop without a model, to which each forecast is given by <see cref="PlanFor"/>.</summary>
    /// <param name="filter">The filter, of which only the analysis is used.</param>
    /// <param name="pose">Gives each window's prior its bound, costs and caps.</param>
    /// <param name="designer">Designs each window.</param>
    /// <param name="options">The settings.</param>
    public static SensingLoop Create(IFilter filter, Func<WindowContext, DesignProblem> pose, IDesigner designer, LoopOptions options) =>
        new(null, filter, pose, designer, options);

    /// <summary>Creates a loop that follows a schedule, or a network with mixed rates. Each window is one step.</summary>
    /// <param name="problem">The problem, whose first scenario brings the model and the filter.</param>
    /// <param name="design">Its design. No sensor is read above its cap. No window can be planned past a schedule's end.</param>
    /// <param name="options">The settings.</param>
    /// <exception cref="InputException">The problem has no filter or nothing to follow, or the design does not fit it.</exception>
    public static SensingLoop Following(DesignProblem problem, SensorDesign design, LoopOptions options)
    {
        ArgumentNullException.ThrowIfNull(design);
        ArgumentNullException.ThrowIfNull(options);
        var timetable = Timetable.Of(problem) ?? throw new InputException(
            "problem", "has neither a schedule nor mixed rates. To hold one design in every window, give the loop a HeldDesigner");
        var scenario = ErrorModel.Of(problem).RunningFilter
            ?? throw new InputException("prior", "has no filter to run. Make it from a scenario, and not from matrices");
        problem.Check();
        ProblemChecks.CheckPrecisions(problem.Prior, design.Precisions);
        DesignProblem Pose(WindowContext window)
        {
            var prior = window.Forecast.Prior;
            Require.That(prior.Steps == 1, "steps", $"is {prior.Steps}, but a schedule is followed one step at a time");
            return timetable.Holding(design.Precisions, timetable.Schedule.StepAfter(window.Cycle - 1), prior);
        }

        // Each step's caps are its precisions, so the design that is held is every sensor at its cap.
        var atCaps = design with { Precisions = Lists.Of(problem.Prior.DeviceCount, _ => double.MaxValue) };
        return Create(scenario with { Steps = 1 }, Pose, new HeldDesigner(atCaps), options);
    }

    /// <summary>Forecasts the next window and designs for it. Until readings are assimilated, it returns the same plan.</summary>
    public WindowPlan Plan(CancellationToken cancellation = default) => Pending ?? PlanSteps(Scenario.Steps, cancellation);

    /// <summary>The same for a window of another length. It replaces a pending plan of a different length.</summary>
    public WindowPlan PlanSteps(int steps, CancellationToken cancellation = default) =>
        Pending?.Forecast.Prior.Steps == steps ? Pending : PlanDriven(steps, [], cancellation);

    /// <summary>Plans the next window of a linear model that has known inputs. It replaces any pending plan.</summary>
    /// <param name="inputs">One for each input, step by step. Each is held over the step that leads to that step's readings.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    public WindowPlan PlanWithInputs(IReadOnlyList<double> inputs, CancellationToken cancellation = default) =>
        PlanDriven(Scenario.Steps, [.. Require.NotNull(inputs)], cancellation);

    /// <summary>Designs for a forecast that was made elsewhere. It replaces any pending plan.</summary>
    public WindowPlan PlanFor(Forecast forecast, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(forecast);
        var prior = forecast.Prior.WithOwnVariancesAsColumns();
        Require.Size(Require.Finite(forecast.StateMean, "the forecast's state").Count, prior.StateCount, "the forecast's state", "values");
        var expected = Require.Finite(forecast.MeasurementMean, "the forecast's readings");
        Require.Size(expected.Count, prior.SensorCount, "the forecast's readings", "values");

        // Only what a checkpoint keeps of a prior may have a say in the design.
        return Plan(forecast with { Prior = prior.WithFactors(prior.StateFactor, prior.MeasurementFactor) }, [], cancellation);
    }

    /// <summary>Poses and designs the pending window again, on the same forecast.</summary>
    /// <param name="unavailable">The indices of sensors that have dropped out of this window, beside any given before.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InvalidOperationException">No window is planned.</exception>
    public WindowPlan Replan(IEnumerable<int> unavailable, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(unavailable);
        var forecast = Pending?.Forecast ?? throw new InvalidOperationException("Call Plan before Replan.");
        var lost = unavailable.Select(sensor => Require.Between(sensor, 0, forecast.Prior.SensorCount - 1, "the index of a sensor"));
        return Plan(forecast, [.. state.Unavailable.Union(lost)], cancellation);
    }

    /// <summary>Corrects the planned window's forecast by readings at the planned precisions.</summary>
    /// <param name="readings">
    /// One for each sensor, step by step. NaN is a reading that was not taken, or did not arrive. One that was not planned has no
    /// precision, so it is not used, and is listed in <see cref="Assimilation.Ignored"/>.
    /// </param>
    /// <exception cref="InvalidOperationException">No window is planned, or the loop has stopped.</exception>
    public StateEstimate Assimilate(IReadOnlyList<double> readings) => Assimilate(readings, Pending?.Precisions ?? []);

    /// <summary>Corrects the planned window's forecast by readings as they really came, planned or not.</summary>
    /// <param name="readings">One for each sensor, step by step, with NaN for none.</param>
    /// <param name="precisions">The precision of each reading, without the problem's noise floor.</param>
    /// <exception cref="InvalidOperationException">No window is planned, or the loop has stopped.</exception>
    public StateEstimate Assimilate(IReadOnlyList<double> readings, IReadOnlyList<double> precisions)
    {
        ArgumentNullException.ThrowIfNull(readings);
        ArgumentNullException.ThrowIfNull(precisions);
        if (Pending is not { } plan || IsStopped)
        {
            throw new InvalidOperationException(
                IsStopped ? "The loop has stopped at an infeasible window." : "Call Plan before Assimilate.");
        }

        Require.Size(readings.Count, plan.Precisions.Count, "readings", "values");
        ProblemChecks.CheckPrecisions(plan.Forecast.Prior, precisions);
        Require.That(precisions.All(double.IsFinite), "precisions", $"must be finite");
        Require.That(
            readings.Zip(precisions).All(read => read.Second == 0 || !double.IsInfinity(read.First)), "readings", $"must be finite or NaN");

        using var activity = Telemetry.Source.StartActivity("acuity.assimilate")?.SetTag("acuity.cycle", plan.Cycle);
        var outcome = new Assimilation(plan, readings, precisions);
        var estimate = outcome.Analyze(filter, RandomFor(Phase.Analysis));
        LoopTelemetry.Assimilated(outcome, Logger);
        var innovations = state.Innovations.After(outcome);
        if (!state.Innovations.StaysHigh && innovations.Warning(filter) is { } warning)
        {
            LoopTelemetry.Overconfident(plan.Cycle, warning, Logger);
        }

        state = new LoopState(plan.Cycle, estimate) { LastPrecisions = plan.Precisions, Innovations = innovations };
        LastAssimilation = outcome;
        return estimate;
    }

    /// <summary>Writes a checkpoint, whole or not at all. A plan may be pending.</summary>
    /// <exception cref="InvalidOperationException">
    /// The loop draws from the caller's <see cref="Random"/>, which cannot be saved.
    /// </exception>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public void Save(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        RequireOwnRandomness();
        AtomicFile.WriteAll(new OutputFile(path, file => Checkpoint.Write(file, Identity, state)));
    }

    /// <summary>Resumes a saved loop of the same model, filter and seed. It then gives the numbers that loop would have.</summary>
    /// <exception cref="InvalidOperationException">The loop draws from the caller's <see cref="Random"/>.</exception>
    /// <exception cref="InputException">The file is missing, damaged, or of another loop.</exception>
    public void Restore(string path) => Restore(Require.NotNull(path), () => File.ReadAllBytes(path));

    /// <summary>What <see cref="Save"/> would write.</summary>
    internal byte[] ToCheckpoint()
    {
        using var memory = new MemoryStream();
        Checkpoint.Write(memory, Identity, state);
        return memory.ToArray();
    }

    internal void Restore(string place, Func<byte[]> checkpoint)
    {
        RequireOwnRandomness();
        state = Checkpoint.Read(place, checkpoint, Identity, Pose);
        unplanned = null;
        LastAssimilation = null;
    }

    private void RequireOwnRandomness()
    {
        if (callersRandom is not null)
        {
            throw new InvalidOperationException("The state of a Random cannot be saved. Make the loop with SensingLoop.Create and a seed.");
        }
    }

    private Random RandomFor(Phase phase) => callersRandom ?? Seeds.Derive(options.Seed, (2L * Cycles) + (int)phase);

    private WindowPlan PlanDriven(int steps, double[] inputs, CancellationToken cancellation)
    {
        InputEffect.Check(Scenario.Model, steps, inputs);
        if (unplanned?.Prior.Steps != steps)
        {
            using var context = SolveContext.Cancellable(callersRandom is null ? cancellation : CancellationToken.None);
            unplanned = (Scenario with { Start = Estimate, Steps = steps }).Forecast(RandomFor(Phase.Forecast));
        }

        return Plan(InputEffect.Added(unplanned, Scenario.Model, inputs), [], cancellation);
    }

    private WindowPlan Plan(Forecast forecast, int[] unavailable, CancellationToken cancellation)
    {
        using var activity = Telemetry.Source.StartActivity("acuity.plan")?.SetTag("acuity.cycle", Cycles + 1);

        // The design and its check share one cache. What cancellation does is for the designer to say.
        using var context = SolveContext.Cancellable(CancellationToken.None);
        var problem = Pose(new WindowContext(Cycles + 1, forecast), unavailable);
        var design = Design(problem, cancellation);
        var fallback = design.MeetsBound || design.IsCutShort ? null : Fallback(problem, cancellation);
        var taken = fallback ?? design;
        var ratio = design.MeetsBound && designer is (Designer or HeldDesigner)
            ? design.Ratio
            : Posterior.Ratio(problem.Scaled(design.Scale ?? 1), taken.Precisions);
        ExtensionChecks.Check(!design.MeetsBound || ratio <= 1, designer, "a design that does not meet the bound, as if it did");

        var plan = new WindowPlan(Cycles + 1, forecast, problem, design, taken.Precisions, ratio) { Fallback = fallback };
        LoopTelemetry.Planned(plan, Logger);
        if (Cycles == 0 && Pending is null && Localization.TooFewMembersWarning(forecast.Prior) is { } warning)
        {
            LoopTelemetry.TooFewMembers(Logger, warning);
        }

        state = state with { Pending = plan, Unavailable = unavailable };
        unplanned = null;
        return plan;
    }

    /// <summary>The caller's problem, once it is found to be about the prior that the filter will use.</summary>
    private DesignProblem Pose(WindowContext window, int[] unavailable)
    {
        const string Place = "the posed problem";
        var problem = pose(window) ?? throw new InputException(Place, "is null");
        var posed = problem.Prior;
        var own = window.Forecast.Prior;

        // Another number of states over the same readings can only be derived quantities, for which a global update holds too.
        var isOwn = posed.MeasurementFactor.Equals(own.MeasurementFactor)
            && (posed.Source.Localization as DomainLocalization) == (own.Source.Localization as DomainLocalization)
            && (posed.StateCount != own.StateCount || posed.StateFactor.Equals(own.StateFactor));
        Require.That(
            isOwn,
            Place,
            $"has another prior than the forecast, so the filter would miss its plan. Keep the prior, and set Targets or NoiseFloor");
        if (unavailable.Length == 0)
        {
            return problem;
        }

        // A device drops out with all its channels.
        problem.Check();
        var lost = problem.Layout.WithTied(unavailable);
        double[] Without(Func<int, double> value) => Lists.Of(own.SensorCount, sensor => lost.Contains(sensor) ? 0 : value(sensor));
        return problem with { MaxPrecisions = Without(problem.MaxPrecision), Installed = Without(problem.InstalledPrecision) };
    }

    private SensorDesign Design(DesignProblem problem, CancellationToken cancellation)
    {
        var last = state.LastPrecisions?.Count == problem.Prior.SensorCount ? state.LastPrecisions : null;
        var design = designer.Design(problem with { WarmStart = problem.WarmStart ?? last }, null, cancellation);
        return ExtensionChecks.Design(design, problem, designer);
    }

    /// <summary>What to read where a window misses its bound; null for only what is installed.</summary>
    private SensorDesign? Fallback(DesignProblem problem, CancellationToken cancellation) => options.Policy switch
    {
        InfeasiblePolicy.Relax when designer is HeldDesigner held => held.In(problem),
        InfeasiblePolicy.Relax => Relaxation.Of(problem, relaxed => Design(relaxed, cancellation)),
        _ => null,
    };
}
