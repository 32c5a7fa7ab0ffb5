namespace Acuity.Tests.Design;

public class PropertyTests
{
    private const double Agreement = 3e-6;

    [Fact]
    public void Posterior_AnyPrecisions_EqualsTheKalmanFormula() => ForAll(60, random =>
    {
        var problem = Problems.Any(random);
        double[] precisions = [.. Enumerable.Range(0, problem.Prior.SensorCount).Select(_ => Math.Max(0, (6 * random.NextDouble()) - 2))];
        Near(Problems.KalmanPosterior(problem.Prior, precisions), Posterior.Covariance(problem.Prior, precisions), 1e-9);
        Near(Problems.TextbookRatio(problem, precisions), Posterior.Ratio(problem, precisions), 1e-8);
    });

    [Theory]
    [InlineData("interior-point")]
    [InlineData("admm")]
    public void Design_AnyFeasibleProblem_IsOptimalAndJustMeetsTheBound(string backend) => ForAll(80, random =>
    {
        var problem = Problems.Any(random);
        var design = new Designer(Backend(backend)).Design(problem);
        Assert.Equal(DesignStatus.Optimal, design.Status);
        Assert.InRange(Problems.TextbookRatio(problem, design.Precisions), 0.999, 1 + 1e-10);
    });

    [Fact]
    public void Design_BothFormulations_Agree() => ForAll(40, random =>
    {
        var (states, sensors) = (random.Next(1, 6), random.Next(5, 11));
        var problem = Problems.Feasible(
            random, Problems.Kinds[random.Next(2)], states, sensors, sensors + random.Next(1, 5), capped: random.Next(2) == 0);
        var printed = new Designer(new InteriorPointBackend(), new() { Form = LmiForm.Paper }).Design(problem);
        Near(Exact.Design(problem).Cost, printed.Cost, Agreement);
    });

    [Fact]
    public void Design_OtherUnits_CostsTheSame() => ForAll(40, random =>
    {
        var problem = Problems.Any(random);
        var (prior, bound) = (problem.Prior, problem.Bound);
        double[] Units(int count) => [.. Enumerable.Range(0, count).Select(_ => Math.Pow(10, random.Next(-7, 8)))];
        var (ofStates, ofSensors) = (Units(prior.StateCount), Units(prior.SensorCount));
        var states = bound.Kind == BoundKind.MeanVariance
            ? ofStates[0] * Identity(prior.StateCount)
            : Matrix<double>.Build.DenseOfDiagonalArray(ofStates);
        var scaledBound = bound.Kind switch
        {
            BoundKind.Covariance => Bound.Covariance(states * bound.Matrix * states),
            BoundKind.Variance => Bound.Variance(bound.Values.Select((limit, j) => limit * ofStates[j] * ofStates[j])),
            BoundKind.MeanVariance => Bound.MeanVariance(bound.Values[0] * ofStates[0] * ofStates[0]),
            _ => bound,
        };
        var scaled = new DesignProblem(
            new JointPrior(states * prior.StateFactor, Matrix<double>.Build.DenseOfDiagonalArray(ofSensors) * prior.MeasurementFactor),
            scaledBound with { Scale = bound.Scale })
        {
            Costs = [.. ofSensors.Select((unit, i) => problem.Cost(i) * unit * unit)],
            MaxPrecisions = [.. ofSensors.Select((unit, i) => problem.MaxPrecision(i) / (unit * unit))],
        };
        Near(Exact.Design(problem).Cost, Exact.Design(scaled).Cost, Agreement);
    });

    [Fact]
    public void Design_SensorsInAnotherOrder_CostsTheSame() => ForAll(40, random =>
    {
        var problem = Problems.Any(random);
        Near(
            Exact.Design(problem).Cost,
            Exact.Design(Pick(problem, [.. Enumerable.Range(0, problem.Prior.SensorCount).OrderBy(_ => random.Next())])).Cost,
            Agreement);
    });

    [Fact]
    public void Design_DuplicatedSensorWithoutACap_CostsTheSame() => ForAll(40, random =>
    {
        var problem = Problems.Any(random) with { MaxPrecisions = [double.PositiveInfinity] };
        var design = Exact.Design(problem);
        Near(
            design.Cost,
            Exact.Design(Pick(problem, [.. Enumerable.Range(0, problem.Prior.SensorCount), design.UsedSensors[0]])).Cost,
            Agreement);
    });

    [Fact]
    public void Design_LooserBound_NeverCostsMore() => ForAll(40, random =>
    {
        var problem = Problems.Any(random);
        var looser = Exact.Design(problem.AtScale(problem.Bound.Scale * (1 + random.NextDouble())));
        Assert.InRange(looser.Cost, 0, Exact.Design(problem).Cost * (1 + Agreement));
    });

    [Fact]
    public void Design_ManySensors_MatchesTheSdpWithAllOfThem() => ForAll(8, random =>
    {
        var problem = Problems.Feasible(random, Problems.Kinds[random.Next(4)], 15, 150, 18, capped: random.Next(2) == 0);
        var design = Exact.Design(problem);
        Assert.Equal(DesignStatus.Optimal, design.Status);
        Near(
            new InteriorPointBackend().Solve(Designer.Export(problem), new() { Tolerance = 1e-9 }).Quality.PrimalObjective,
            design.Cost,
            1e-5);
    });

    private static DesignProblem Pick(DesignProblem problem, int[] sensors) =>
        new(
            new JointPrior(
                problem.Prior.StateFactor, Matrix<double>.Build.DenseOfRowVectors(sensors.Select(problem.Prior.MeasurementFactor.Row))),
            problem.Bound)
        {
            Costs = [.. sensors.Select(problem.Cost)],
            MaxPrecisions = [.. sensors.Select(problem.MaxPrecision)],
        };
}
