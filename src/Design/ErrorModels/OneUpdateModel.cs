namespace Acuity.Design;

/// <summary>The error after one Kalman update of the prior.</summary>
internal record OneUpdateModel : ErrorModel
{
    // The fixed work of one evaluation, and the work for each sensor and target, in seconds.
    private const double Overhead = 2e-5;
    private const double PerQuantity = 6e-8;

    // An eigenvalue problem takes about this many times its size cubed, and one eigenvalue of an update this many times its size.
    private const double Eigensolve = 250;
    private const double Bisection = 600;

    // Near the bound, about this share of the limits on variances are exceeded, and no more than so many are looked at.
    private const double ExceededShare = 0.04;
    private const int MostExceeded = 400;

    // On a covariance, the fall in a sum of variances takes as much work as that in so many variances for each sensor in use.
    private const int VariancesForASum = 8;

    // On single columns, an evaluation takes so many products of places by sensors by sensors. Reading a matrix from memory takes as long
    // as multiplying it by so many columns.
    private const double ProductsOnColumns = 4;
    private const double ColumnsPerProduct = 60;

    public override PosedProblem Pose(DesignProblem problem)
    {
        Demand(Ability.OneUpdate);
        return WhitenedProblem.Of(Prepared(problem));
    }

    public override DesignProblem Prepared(DesignProblem problem) => VagueLevel.ForDesigns(problem);

    public override DesignProblem ExactAt(DesignProblem problem, IReadOnlyList<double> precisions) =>
        VagueLevel.ForReadings(problem, precisions);

    public override double[] TargetVariances(DesignProblem problem, JointPrior prior, Selection read) =>
        new WhitenedScenario(Whitening.Observe(prior, problem.Targets, problem.NoiseFloor)).Exactly(read).TargetVariances;

    public override Dense Covariance(JointPrior prior, Selection read)
    {
        Demand(Ability.OneUpdate);
        var exact = ExactAt(new DesignProblem(prior, Bound.Unstated), read.Spread(prior.SensorCount)).Prior;
        var update = new WhitenedScenario(Whitening.Observe(exact.WithOwnVariancesAsColumns())).Exactly(read);
        return Product.Gram(update.Residual(update.Scenario.AllTargets));
    }

    public override Optimum Cheapest(PosedProblem posed, double[] installed, IReadOnlyList<int> losses, BackendCalls calls) =>
        new Presolve(calls, calls.Reporter).Solve(((WhitenedProblem)posed).Remainder(installed, losses));

    public override SdpProblem Export(PosedProblem posed, double[] installed, LmiForm form)
    {
        var rest = ((WhitenedProblem)posed).Remainder(installed, Lists.Indices(posed.FallibleDevices));
        Require.That(rest.Allowed().Length > 0, "sensors", $"none is allowed and varies, so there is no SDP to write");
        var subproblem = new Subproblem(rest, rest.Allowed(), Array.ConvertAll(rest.Scenarios, WorkingSets.Limited), needsBasis: true);
        return TiedSdp.Of(new SdpFormulation(subproblem, form).ToSdp(userCost: true), rest.Layout.TiesAmong(subproblem.Sensors));
    }

    public override double Work(DesignProblem problem, int sensors)
    {
        var prior = problem.Prior;
        double candidates = prior.SensorCount;
        double targets = problem.TargetCount;
        var dimension = Math.Min(prior.StateFactor.ColumnCount, candidates + targets);
        var exceeded = Math.Min(ExceededShare * targets, MostExceeded);
        var isMatrix = problem.Bound.IsMatrix;
        if (prior.Hints.SuitsColumns && !isMatrix && sensors <= dimension)
        {
            var ofTargets = problem.Bound.Kind == BoundKind.Variance ? exceeded * (sensors + dimension) : 0;
            var columnWork = (ProductsOnColumns * sensors * (sensors + ColumnsPerProduct)) + (ColumnsPerProduct * dimension) + ofTargets;
            return Overhead + (PerQuantity * (candidates + targets)) + (candidates * columnWork / Speed);
        }

        var isSquare = !isMatrix && dimension >= Math.Max(candidates, targets) / 2;
        var ofASum = Math.Min(targets, isSquare ? VariancesForASum * sensors : dimension);
        var directions = problem.Bound.Kind == BoundKind.Variance ? exceeded : ofASum;
        var rows = (candidates * directions) + ((candidates + targets) * (isSquare ? sensors : dimension));
        var work = rows * (isSquare ? sensors + VariancesForASum : dimension);
        var spectral = isMatrix ? directions * ((Eigensolve * directions * directions) + (Bisection * candidates)) : 0;
        return Overhead + (PerQuantity * (candidates + targets)) + ((work + spectral) / Speed);
    }
}
