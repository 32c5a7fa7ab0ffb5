namespace Acuity.Design;

/// <summary>
/// One update of a field with too many places for a whole covariance. Its factors are a Nyström approximation, which messages call a
/// sketch: exact in the rows and columns of the inducing points, while every other place gets the rest of its variance as its own.
/// </summary>
/// <param name="InducingPoints">The indices of those places.</param>
internal sealed record NystromModel(int[] InducingPoints) : OneUpdateModel, IApproximation
{
    public override ErrorTerms Terms => new()
    {
        RankingCaveat = Invariant($"Among more than {Limits.WholePlaces:N0} places, the figure for each further sensor is an estimate."),
    };

    public override InputException? Refusal(Ability ability) => ability is Ability.OneUpdate or Ability.Proofs
        ? new("places", Invariant($"are over {Limits.WholePlaces:N0}, too many for an SDP or a whole covariance. ")
            + "The Planner and the command 'design' need neither")
        : null;

    public override void Check(DesignProblem problem) => Require.That(
        !problem.Bound.IsMatrix && problem.Targets?.Weights is null,
        problem.Bound.IsMatrix ? problem.Bound.Place : "targets.weights",
        $"needs the whole covariance, which is held for up to {Limits.WholePlaces:N0} places. Take fewer, or bound their variances");

    public DesignValidator ExactCheck(DesignProblem problem, SolveContext context) => new NystromValidator(new(problem, context));

    /// <summary>Every variance is exact as long as only inducing points are read, so the sensors in use are taken as those.</summary>
    public override DesignProblem ExactAt(DesignProblem problem, IReadOnlyList<double> precisions)
    {
        problem.Check();
        ProblemChecks.CheckPrecisions(problem.Prior, precisions);
        var sensors = Selection.Of(precisions).Sensors;
        return base.ExactAt(Rebuilt(problem, (field, _) => field.Stations.Union(sensors)), precisions);
    }

    public override DesignProblem ForSearch(DesignProblem problem, IEnumerable<int> sensors) =>
        Rebuilt(problem, (_, model) => model.InducingPoints.Union(sensors));

    /// <summary>The problem with other inducing points in each approximated scenario, whose factors then count as its covariance.</summary>
    private static DesignProblem Rebuilt(DesignProblem problem, Func<FieldSource, NystromModel, IEnumerable<int>> points) =>
        problem.WithPriors(prior => prior.Source is FieldSource { ErrorModel: NystromModel model } field
            ? model.Rebuilt(prior, field with { ErrorModel = null }, [.. points(field, model)])
            : prior);

    private JointPrior Rebuilt(JointPrior approximation, FieldSource field, int[] pivots)
    {
        Require.That(
            (long)field.Count * (pivots.Length - field.Stations.Length) <= Limits.Cells,
            "places",
            $"are {field.Count:N0}, too many to be checked under {pivots.Length:N0} sensors. Take a coarser grid, or a looser bound");

        // A factor needs a column, even where nothing is read.
        var prior = pivots.SequenceEqual(InducingPoints) ? approximation : FieldPrior.Build(field, pivots.Length > 0 ? pivots : [0]);
        var named = prior with { Source = field, StateNames = approximation.StateNames, SensorNames = approximation.SensorNames };
        return VagueLevel.Like(named, approximation);
    }
}
