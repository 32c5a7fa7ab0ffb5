namespace Acuity.Design;

/// <summary>The error of a filter that runs from step to step. The prior's factors only give the sizes.</summary>
internal abstract record FilterModel : ErrorModel
{
    private const string Advice = "Give a covariance or a variance";

    public override ErrorTerms Terms => new()
    {
        MetUnaided = "the error stays within the bound by itself",
        Unaided = "With no sensor",
        Unbounded = ("let the error settle", "never settle"),
    };

    public override void Check(DesignProblem problem) => Require.That(
        problem.Bound.Kind != BoundKind.FractionOfPrior,
        "bound.fractionOfPrior",
        $"has no meaning for {(Schedule is null ? "a standing network" : "a schedule")}, whose prior depends on its own sensors. {Advice}");

    public override double[] TargetVariances(DesignProblem problem, JointPrior prior, Selection read) =>
        ScenarioOf(problem, prior).Given(read).TargetVariances();

    public override Dense Covariance(JointPrior prior, Selection read) =>
        ScenarioOf(new DesignProblem(prior, Bound.Unstated), prior).Given(read).OfTargets();

    protected static FilterScenario[] ScenariosOf(DesignProblem problem) =>
        [.. problem.Scenarios.Select(prior => ScenarioOf(problem, prior))];

    /// <summary>This model under a problem's targets and noise floor.</summary>
    protected abstract FilterScenario Scenario(DesignProblem problem, JointPrior prior);

    /// <summary>Each scenario has dynamics of its own.</summary>
    private static FilterScenario ScenarioOf(DesignProblem problem, JointPrior prior) =>
        ((FilterModel)Own(prior)!.For(problem)).Scenario(problem, prior);
}
