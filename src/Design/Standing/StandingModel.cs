namespace Acuity.Design;

/// <summary>The steady-state error of a filter whose sensors are read at every step. The prior's factors only give the sizes.</summary>
internal abstract record StandingModel : ErrorModel
{
    // A Riccati equation has this fixed work, and takes about so many products of matrices, as do the gradients of all sensors.
    private const double Overhead = 1e-4;
    private const double ProductsForTheSteadyState = 100;
    private const double ProductsForGradients = 40;

    public override ErrorTerms Terms => new()
    {
        Setting = Provenance.Standing,
        MetUnaided = "the error stays within the bound by itself",
        Unaided = "With no sensor",
        Unbounded = ("let the error settle", "never settle"),
    };

    public override InputException? Refusal(Ability ability) => ability == Ability.OneUpdate
        ? new("standing", "is about a filter that runs on, and has no meaning for one update by itself")
        : null;

    public override void Check(DesignProblem problem)
    {
        var isAlike = problem.Scenarios.All(prior => Own(prior) is StandingModel);
        Require.That(isAlike, "scenarios", $"must all be of a standing network, or all of one update");
        Require.That(
            problem.Bound.Kind != BoundKind.FractionOfPrior,
            "bound.fractionOfPrior",
            $"has no meaning for a standing network, whose prior depends on its own sensors. Give a covariance or a variance");
    }

    public override PosedProblem Pose(DesignProblem problem)
    {
        problem.Check();
        return FilterProblem.Of(problem, [.. problem.Scenarios.Select(prior => ScenarioOf(problem, prior))]);
    }

    public override double[] TargetVariances(DesignProblem problem, JointPrior prior, Selection read) =>
        ScenarioOf(problem, prior).Given(read).OfTargets().Diagonal();

    public override Dense Covariance(JointPrior prior, Selection read) =>
        ScenarioOf(new DesignProblem(prior, Bound.Unstated), prior).Given(read).OfTargets();

    public override double Work(DesignProblem problem, int sensors)
    {
        var prior = problem.Prior;
        double states = prior.StateCount + (problem.NoiseFloor is null ? 0 : prior.SensorCount);
        var work = states * states * ((ProductsForTheSteadyState * states) + (ProductsForGradients * prior.SensorCount));
        return Overhead + (work / Speed);
    }

    /// <summary>This model under a problem's targets and noise floor.</summary>
    protected abstract FilterScenario Scenario(DesignProblem problem, JointPrior prior);

    /// <summary>Each scenario has dynamics of its own.</summary>
    private static FilterScenario ScenarioOf(DesignProblem problem, JointPrior prior) =>
        ((StandingModel)Own(prior)!).Scenario(problem, prior);
}
