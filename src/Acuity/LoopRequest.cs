using Acuity.Filters;

namespace Acuity;

/// <summary>A loop on a file's model, which holds a design, or else designs each window.</summary>
internal sealed class LoopRequest
{
    private const int UsualCycles = 100;

    private readonly Planner planner;
    private readonly PlanOptions options;

    public LoopRequest(Planner planner, ProblemFile file, PlanOptions options, InfeasiblePolicy policy)
    {
        Require.That(file.Scenario is not null, "prior.kind", $"must be 'model' to be run: the other priors cannot forecast");
        Require.That(file.Problem.OtherScenarios.Count == 0, "scenarios", $"cannot be run: a loop follows one model");
        this.planner = planner;
        this.options = options;
        File = file;
        Scenario = file.Scenario!;
        Policy = policy;
    }

    public ProblemFile File { get; }

    public Scenario Scenario { get; }

    public InfeasiblePolicy Policy { get; }

    /// <summary>For a standing problem or a schedule: the design to hold. Null where each window has a design of its own.</summary>
    public Answer? DesignOnce(CancellationToken cancellation) =>
        ErrorModel.Of(File.Problem).Has(Ability.OneUpdate) ? null : planner.Answer(File, options, cancellation);

    /// <summary>The number of windows of a twin experiment. By default, a schedule that does not repeat is run to its end.</summary>
    public int Cycles(int? asked)
    {
        if (File.Problem.Prior.Source.Schedule is not { IsPeriodic: false } schedule)
        {
            return asked ?? UsualCycles;
        }

        var steps = schedule.Steps;
        Require.That(!(asked > steps), "`cycles`", $"is {asked}, but the schedule ends at step {steps}, and does not repeat");
        return asked ?? steps;
    }

    /// <summary>The loop, with the warnings. Without a seed it may draw from one stream of the file's seed, and cannot be saved.</summary>
    public (SensingLoop Loop, IReadOnlyList<string> Warnings) Open(SensorDesign? held, int? seed = null)
    {
        var deployment = new Deployment(Source.Of(File), held);
        var problem = deployment.Problem;
        var broken = held is null ? null : DesignCheck.BrokenRule(problem, deployment.Precisions);
        var first = problem.Prior.Source.Schedule?.From;
        string?[] warnings =
        [
            .. deployment.Warnings,
            broken is null ? null : $"The design does not obey this problem's rules. {broken} No sensor is read above its cap.",
            first > 1
                ? Invariant($"The bound begins at step {first}. Earlier steps have no limit, so they have a ratio of 0, and count as met.")
                : null,
        ];
        return (Loop(problem, held, seed), [.. warnings.OfType<string>()]);
    }

    private SensingLoop Loop(DesignProblem problem, SensorDesign? held, int? seed)
    {
        var settings = new LoopOptions { Seed = seed ?? File.Seed, Policy = Policy };
        if (Timetable.Of(problem) is not null)
        {
            return SensingLoop.Following(problem, held!, settings);
        }

        var designer = held is null ? planner.ForLoop(options) : new HeldDesigner(held);
        DesignProblem Pose(JointPrior prior) => problem with { Prior = prior, Every = [0] };
        return seed is null
            ? new SensingLoop(Scenario, Pose, designer, new Random(File.Seed), Policy)
            : SensingLoop.Create(Scenario, window => Pose(window.Forecast.Prior), designer, settings);
    }
}
