namespace Acuity.Design;

/// <summary>The variances that a local analysis leaves, as in the LETKF. Each state has an update of its own.</summary>
/// <param name="Size">The number of states, or of sensors if those are more.</param>
internal sealed record LocalAnalysisModel(int Size) : ErrorModel
{
    private const string Subject = "a local analysis";
    private const string OnlyVariances = "updates each state by itself, and so tells of variances alone";

    // The effects of all single changes take about so many evaluations.
    private const double EvaluationsForEffects = 3;

    public override ErrorTerms Terms => new() { Solver = LocalOptimizer.Name, Proven = "of the local analysis: its posterior" };

    private bool IsSmall => Size <= Limits.LocalSites;

    private string TooLarge => Invariant($"under {Subject} takes up to {Limits.LocalSites:N0} states and sensors, not {Size:N0}");

    public static LocalAnalysisModel Of(JointPrior prior) => new(Math.Max(prior.StateCount, prior.SensorCount));

    public override InputException? Refusal(Ability ability) => ability switch
    {
        Ability.Covariances => new("prior", $"is for {Subject}, which {OnlyVariances}"),
        Ability.BackEnds => new("prior", $"is for {Subject}, and so is solved by {LocalOptimizer.Name}, with no back end and no SDP"),
        Ability.Pruning when !IsSmall => new("`prune`", TooLarge),
        Ability.Ranking or Ability.Substitutes when !IsSmall => new("prior", $"trying each change {TooLarge}"),
        _ => null,
    };

    public override void Check(DesignProblem problem)
    {
        const string Instead = "or taper the covariances instead, as 'etkf' does";
        Require.That(problem.Scenarios.All(prior => Own(prior) is LocalAnalysisModel), "scenarios", $"must all be for {Subject}, or none");
        Require.That(
            !problem.Bound.IsMatrix,
            problem.Bound.Place,
            $"limits a matrix, but {Subject} {OnlyVariances}. Give a variance or a meanVariance, {Instead}");
        Require.That(problem.Targets?.Weights is null, "targets.weights", $"combine states, but {Subject} {OnlyVariances}");
        Require.That(
            problem.NoiseFloor?.Covariance is null, NoiseFloor.Place, $"is a covariance, but {Subject} takes only independent errors");
        Require.That(problem.Failures == 0, "failures", $"are not planned for under {Subject}. Leave them out, {Instead}");
        Require.That(IsSmall || problem.Count is null, "count", $"{TooLarge}");
        Require.That(IsSmall || problem.Instruments.Count == 0, "instruments", $"a purchase {TooLarge}");
    }

    public override PosedProblem Pose(DesignProblem problem)
    {
        problem.Check();
        Check(problem);
        return LocalProblem.Of(problem);
    }

    public override double[] TargetVariances(DesignProblem problem, JointPrior prior, Selection read) =>
        ScenarioOf(problem, prior).Variances(read.Spread(prior.SensorCount));

    public override Dense Covariance(JointPrior prior, Selection read) => throw Refusal(Ability.Covariances)!;

    public override LocalGain SparseGain(DesignProblem problem, JointPrior prior, Selection read) => new(ScenarioOf(problem, prior), read);

    public override double Work(DesignProblem problem, int sensors) => EvaluationsForEffects * WorkToCheck(problem, sensors);

    public override double WorkToCheck(DesignProblem problem, int sensors)
    {
        Check(problem);
        return problem.TargetCount * LocalScenario.WorkOf(problem.Prior) / Speed;
    }

    public override Optimum Cheapest(PosedProblem posed, double[] installed, IReadOnlyList<int> losses, BackendCalls calls) =>
        new LocalOptimizer((LocalProblem)posed, installed, calls).Cheapest();

    private LocalScenario ScenarioOf(DesignProblem problem, JointPrior prior)
    {
        Check(problem);
        return new LocalScenario(problem, prior);
    }
}
