using Acuity.Filters;

namespace Acuity;

/// <summary>A loop on a file's model, which holds a design, or else designs each window.</summary>
internal sealed class LoopRequest
{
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

    /// <summary>For a standing problem: the network to hold. Null where each window has a design of its own.</summary>
    public Answer? DesignOnce(CancellationToken cancellation) =>
        ErrorModel.Of(File.Problem).Has(Ability.OneUpdate) ? null : planner.Answer(File, options, cancellation);

    /// <summary>The loop, with the warnings. Without a seed it draws from one stream of the file's seed, and cannot be saved.</summary>
    public (SensingLoop Loop, IReadOnlyList<string> Warnings) Open(SensorDesign? held, int? seed = null)
    {
        var deployment = new Deployment(Source.Of(File), held);
        var problem = deployment.Problem;
        var designer = held is null ? planner.ForLoop(options) : new HeldDesigner(held);
        DesignProblem Pose(JointPrior prior) => problem with { Prior = prior };
        var loop = seed is { } own
            ? SensingLoop.Create(Scenario, window => Pose(window.Forecast.Prior), designer, new() { Seed = own, Policy = Policy })
            : new SensingLoop(Scenario, Pose, designer, new Random(File.Seed), Policy);
        var broken = held is null ? null : DesignCheck.BrokenRule(problem, deployment.Precisions);
        var warning = $"The design does not obey this problem's rules. {broken} No sensor is read above its cap.";
        return (loop, broken is null ? deployment.Warnings : [.. deployment.Warnings, warning]);
    }
}
