using System.Diagnostics.CodeAnalysis;
using Acuity.Backends.InteriorPoint;
using Acuity.Filters;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Acuity;

/// <summary>
/// Answers every question about a problem: the cheapest precisions, the fewest sensors, the best for a count or a budget, the
/// cheapest purchase, and what each is worth on new data. It is safe to share between threads.
/// </summary>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in their first parameter, which is never optional.")]
public sealed partial class Planner
{
    private readonly ISdpBackend backend;
    private readonly DesignOptions settings;

    /// <summary>Creates a planner on the interior-point back end.</summary>
    public Planner()
        : this(new InteriorPointBackend())
    {
    }

    /// <summary>Creates a planner on any back end.</summary>
    /// <param name="backend">The solver.</param>
    /// <param name="options">The settings of each design, or null for the defaults.</param>
    public Planner(ISdpBackend backend, DesignOptions? options = null)
    {
        this.backend = Require.NotNull(backend);
        settings = CheckedOptions.OrDefault(options);
    }

    /// <summary>Answers the question that a problem file asks. An infeasible problem is an answer, not an exception.</summary>
    /// <param name="file">The problem. The warnings from its reading become the answer's first.</param>
    /// <param name="options">What else is asked, or null for nothing.</param>
    /// <param name="cancellation">
    /// Stops the work with an <see cref="OperationCanceledException"/> or, under <see cref="DesignOptions.KeepsBestWhenCancelled"/>,
    /// as the time limit does.
    /// </param>
    /// <exception cref="InputException">The problem is malformed, or asks for things that do not go together.</exception>
    public Answer Answer(ProblemFile file, PlanOptions? options = null, CancellationToken cancellation = default) =>
        Serve(options ?? new(), context => Answer(Source.Of(file), options ?? new(), context), cancellation);

    /// <summary>The same for a problem that was made in code.</summary>
    public Answer Answer(DesignProblem problem, PlanOptions? options = null, CancellationToken cancellation = default) =>
        Serve(options ?? new(), context => Answer(Source.Of(problem), options ?? new(), context), cancellation);

    /// <summary>The same, with the time limit on the loading too. That covers a kernel's fit and the prior, but no reading.</summary>
    /// <param name="load">Loads the problem, on the calling thread.</param>
    /// <param name="options">What else is asked, or null for nothing.</param>
    /// <param name="cancellation">As for a problem that is loaded already. Cancelling the loading always throws.</param>
    /// <exception cref="InputException">A file is missing or malformed, or asks for things that do not go together.</exception>
    /// <exception cref="TimeoutException">The time ran out before there was a problem to answer.</exception>
    public Answer LoadAndAnswer(Func<ProblemFile> load, PlanOptions? options = null, CancellationToken cancellation = default) =>
        LoadAndAnswer(Require.NotNull(load), options ?? new(), _ => options?.Pruning, cancellation);

    /// <summary>Scores a network, and ranks the sensors by what adding or removing each would do.</summary>
    /// <param name="file">The problem.</param>
    /// <param name="design">
    /// The network, beside what is installed. Its noise floor and shrinkage are used where the problem states none, and one
    /// that was made as a standing network is scored as one.
    /// </param>
    /// <exception cref="InputException">The problem is malformed, or the design is not of its size.</exception>
    public Assessment Assess(ProblemFile file, SensorDesign? design = null) => Assess(() => Deployment.AsMade(file, design, "scored"));

    /// <summary>The same for a problem that was made in code.</summary>
    public Assessment Assess(DesignProblem problem, SensorDesign? design = null) =>
        Assess(() => new Deployment(Source.Of(problem), design));

    /// <summary>
    /// Turns a table of new readings into every target's estimate and standard deviation. For a standing network or a schedule,
    /// the model's filter runs through the rows, and takes its inputs from the columns of their names.
    /// </summary>
    /// <param name="file">The problem.</param>
    /// <param name="readings">The table's path. Its columns bind to the sensors by name. Null to map a survey from its own values.</param>
    /// <param name="design">The network, as for <see cref="Assess(ProblemFile, SensorDesign)"/>.</param>
    /// <param name="scenario">Where there are several scenarios: the index, from 0, of the one that holds now.</param>
    /// <exception cref="InputException">The table is missing or malformed, or the network has no sensor.</exception>
    public Estimates Estimate(ProblemFile file, string? readings, SensorDesign? design = null, int? scenario = null)
    {
        var estimates = new Estimates(file, Deployment.AsMade(file, design, "used"), readings, scenario);
        Log(estimates.Warnings);
        return estimates;
    }

    /// <summary>
    /// Designs under each of some filters, and tells what it claims to cost, its true error, and its cost at equal true accuracy. A filter
    /// that cannot take the problem is a result with a reason, not an exception.
    /// </summary>
    /// <param name="file">A problem with a model. Its seed is that of every filter.</param>
    /// <param name="filters">The filters with their names: your own, or those of <see cref="ProblemFile.FindFilter"/>.</param>
    /// <param name="options">The confidence, the seed, any pruning, and a time limit for each filter; or null for the defaults.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">The problem has no model, several scenarios, or no bound that is the same for all.</exception>
    public FilterComparison CompareFilters(
        ProblemFile file,
        IEnumerable<KeyValuePair<string, IFilter>> filters,
        PlanOptions? options = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(file);
        ArgumentNullException.ThrowIfNull(filters);
        var trial = new FilterTrial(file.Problem, file.Scenario, backend, settings) { Seed = file.Seed, TestMembers = file.TestMembers };
        return Compare(trial, file, filters, options ?? new(), cancellation);
    }

    /// <summary>The same for a problem that was made in code from a scenario. The seed of the options is that of every filter.</summary>
    public FilterComparison CompareFilters(
        DesignProblem problem,
        Scenario scenario,
        IEnumerable<KeyValuePair<string, IFilter>> filters,
        PlanOptions? options = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(filters);
        var trial = new FilterTrial(problem, Require.NotNull(scenario), backend, settings) { Seed = options?.Seed ?? 0 };
        return Compare(trial, null, filters, options ?? new(), cancellation);
    }

    /// <summary>A designer for a <see cref="SensingLoop"/> that takes any question, and prunes if asked to. It searches briefly.</summary>
    /// <param name="options">What else is asked of each window, or null for nothing. The time limit is for each.</param>
    /// <exception cref="InputException">The options ask for a proof, a validation or a calibration.</exception>
    public IDesigner ForLoop(PlanOptions? options = null)
    {
        options ??= new PlanOptions();
        Require.That(options.Prune != PruningMethod.Exact, "`prune: exact`", $"proves a count, for which a window has no time. Use search");
        Require.That(!options.Validate && !options.Calibrate, "a loop", $"is neither validated nor calibrated. A twin run tells its error");
        return new LoopDesigner(this, options);
    }

    /// <summary>Loads a problem within a time limit of its own, for work in which each design then has one.</summary>
    internal static ProblemFile Load(Func<ProblemFile> load, PlanOptions options, CancellationToken cancellation)
    {
        using var context = new SolveContext(options.TimeLimit, keepsBest: false, cancellation);
        return Loaded(load, context, cancellation);
    }

    /// <summary>For a caller whose constraints on pruning name the problem's sensors.</summary>
    internal Answer LoadAndAnswer(
        Func<ProblemFile> load, PlanOptions options, Func<ProblemFile, PruningOptions?> constraints, CancellationToken cancellation)
    {
        Answer Work(SolveContext context)
        {
            var file = Loaded(load, context, cancellation);
            return Answer(Source.Of(file), options with { Pruning = constraints(file) }, context);
        }

        return Serve(options, Work, cancellation);
    }

    /// <summary>A checked design for each scale of the bound, each within the time limit. Cancellation leaves out the rest.</summary>
    internal IEnumerable<SensorDesign> Sweep(
        DesignProblem problem, IEnumerable<double> scales, PlanOptions options, CancellationToken cancellation)
    {
        Require.That(!problem.SeeksAccuracy, "sweep", $"varies the scale of the bound, which a budget or a count would fix");
        var cache = new SolveCache();
        var earlier = new SweepPredictor();
        SensorDesign DesignAt(double scale, SolveContext context)
        {
            context.Cache = cache;
            var question = Question.Of(problem.AtScale(scale), options);
            return new Request(question, options, backend, settings, context) { Sweep = earlier }.Decide(Thoroughness.Full, null).Design;
        }

        var begun = scales.TakeWhile((_, index) => index == 0 || !cancellation.IsCancellationRequested);
        return begun.Select(scale => Serve(options, context => DesignAt(scale, context), design => design, cancellation));
    }

    [LoggerMessage(4, LogLevel.Warning, "{Warning}")]
    private static partial void LogWarning(ILogger logger, string warning);

    private static ProblemFile Loaded(Func<ProblemFile> load, SolveContext context, CancellationToken cancellation)
    {
        try
        {
            return load();
        }
        catch (OperationCanceledException) when (context.IsStopped && !cancellation.IsCancellationRequested)
        {
            throw new TimeoutException($"{context.Cause}, while the prior was being built, before any design was checked.");
        }
    }

    private Answer Answer(Source source, PlanOptions options, SolveContext context) =>
        new Request(Question.Of(source.Problem, options), options, backend, settings, context).Answer(source);

    private Answer Serve(PlanOptions options, Func<SolveContext, Answer> work, CancellationToken cancellation)
    {
        var answer = Serve(options, work, answer => answer.Design, cancellation);
        Log(answer.Warnings);
        return answer;
    }

    /// <summary>Every request has one context, is recorded as one design, and ends in the same way when it is cancelled.</summary>
    private T Serve<T>(PlanOptions options, Func<SolveContext, T> work, Func<T, SensorDesign> designOf, CancellationToken cancellation)
    {
        T Work()
        {
            using var context = new SolveContext(options.TimeLimit, settings.KeepsBestWhenCancelled, cancellation)
            {
                Seed = options.Seed,
                Progress = options.Progress,
            };
            context.ThrowIfDiscarded();
            var result = work(context);
            context.ThrowIfDiscarded();
            return result;
        }

        return Telemetry.AsOneDesign(Work, designOf, settings.Logger);
    }

    private FilterComparison Compare(
        FilterTrial trial,
        ProblemFile? file,
        IEnumerable<KeyValuePair<string, IFilter>> filters,
        PlanOptions options,
        CancellationToken cancellation)
    {
        var listed = filters.ToList();
        Require.That(listed.Count > 0, "`filters`", $"is empty");
        Require.Names(listed.ConvertAll(each => each.Key), listed.Count, "`filters`");
        Require.That(options.Validator is null, nameof(options.Validator), $"is of one filter, but a comparison makes one for each");
        options.Check();
        var results = listed.ConvertAll(each => trial.Run(each.Key, Require.NotNull(each.Value), options, cancellation));
        var comparison = new FilterComparison(results, options.Confidence) { File = file };
        Log(comparison.Warnings);
        return comparison;
    }

    private Assessment Assess(Func<Deployment> deploy)
    {
        using var context = SolveContext.Cancellable(CancellationToken.None);
        var assessment = new Assessment(deploy());
        Log(assessment.Warnings);
        return assessment;
    }

    private void Log(IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
        {
            LogWarning(settings.Logger ?? NullLogger.Instance, warning);
        }
    }

    private sealed class LoopDesigner(Planner planner, PlanOptions options) : IDesigner
    {
        public SensorDesign Design(DesignProblem problem, IProgress<SdpProgress>? progress, CancellationToken cancellation)
        {
            var question = Question.Of(problem, options);
            SensorDesign Work(SolveContext context) =>
                new Request(question, options, planner.backend, planner.settings, context).Decide(Thoroughness.Window, progress).Design;
            return planner.Serve(options, Work, design => design, cancellation);
        }
    }
}
