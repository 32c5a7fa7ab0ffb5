namespace Acuity.Design;

/// <summary>The steady-state error of a filter whose sensors are read at every step.</summary>
internal abstract record StandingModel : FilterModel
{
    // A Riccati equation has this fixed work, and takes about so many products of matrices, as do the gradients of all sensors.
    private const double Overhead = 1e-4;
    private const double ProductsForTheSteadyState = 100;
    private const double ProductsForGradients = 40;

    public override ErrorTerms Terms => base.Terms with { Setting = Provenance.Standing };

    public override InputException? Refusal(Ability ability) => ability == Ability.OneUpdate
        ? new("standing", "is about a filter that runs on, and has no meaning for one update by itself")
        : null;

    public override void Check(DesignProblem problem)
    {
        var isAlike = problem.Scenarios.All(prior => Own(prior) is StandingModel);
        Require.That(isAlike, "scenarios", $"must all be of a standing network, or all of one update");
        base.Check(problem);
    }

    public override PosedProblem Pose(DesignProblem problem)
    {
        problem.Check();
        return FilterProblem.Of(problem, ScenariosOf(problem));
    }

    public override double Work(DesignProblem problem, int sensors)
    {
        var prior = problem.Prior;
        double states = prior.StateCount + (problem.NoiseFloor is null ? 0 : prior.SensorCount);
        var work = states * states * ((ProductsForTheSteadyState * states) + (ProductsForGradients * prior.SensorCount));
        return Overhead + (work / Speed);
    }
}
