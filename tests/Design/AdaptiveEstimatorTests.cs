using Acuity.Numerics;

namespace Acuity.Tests.Design;

public class AdaptiveEstimatorTests
{
    private const int Stations = 6;

    private static readonly double[] Precisions = [16, 0, 9, 0, 4, 0];

    [Fact]
    public void Follow_WithNoLimit_IsTheKalmanEstimateUnderAnyGaps() => ForAll(12, random =>
    {
        var world = new World(Stations, random.Next());
        var prior = Prior.FromReadings(world.Rows(200), null, new() { Shrinkage = random.Next(2) * 0.2 });
        var floors = new[] { null, NoiseFloor.Independent(0.1), NoiseFloor.Correlated(0.1 * random.Definite(Stations)) };
        var targets = new[] { null, Targets.Of([4, 1]), Targets.Weighted(random.Noise(2, Stations)) };
        var problem = new DesignProblem(prior, Bound.Unstated) { NoiseFloor = floors[random.Next(3)], Targets = targets[random.Next(3)] };
        var rows = world.WithRandomGaps(world.Rows(30), 0.3).ToRowArrays();
        var plain = Array.ConvertAll(rows, new Estimator(problem, Precisions).Estimate);

        var followed = Estimator.Follow(problem, Adapted(Adaptation.Unlimited(Stations)), rows).ToList();

        Near(Rows([.. plain.Select(row => row.Values.ToArray())]), Rows([.. followed.Select(row => row.Values.ToArray())]), 1e-9);
    });

    [Fact]
    public void Follow_ARowOfOrdinarySurprise_HasTheKalmanDeviationsAlsoAfterAGap()
    {
        var problem = new DesignProblem(Prior.FromReadings(new World(Stations, seed: 1).Rows(200)), Bound.Unstated);
        var innovation = Math.Sqrt(Posterior.Variances(problem.Prior, new double[Stations])[0] + (1 / Precisions[0]));
        double[] row = [problem.Prior.StateMeans![0] + innovation, 0, double.NaN, 0, double.NaN, 0];

        var followed = Estimator.Follow(problem, Adapted(Adaptation.Unlimited(Stations)), [row]).Single();

        Near(Values([.. new Estimator(problem, Precisions).Estimate(row).Deviations]), Values([.. followed.Deviations]), 1e-9);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0)]
    public void Follow_AStationThatHasLeftTheOthers_StaysWithinTheLimitOfItsReading(double limit)
    {
        var problem = NearlyAlike();
        double[] row = [0, 0, 5, 0, 0, 0];
        var deviation = 1 / Math.Sqrt(Precisions[2]);

        var followed = Estimator.Follow(problem, Adapted(new(Lists.Of(Stations, _ => limit), 1)), [row]).Single();

        Assert.InRange(new Estimator(problem, Precisions).Estimate(row).Values[2], 0, 2);
        Near(5 - (limit * deviation), followed.Values[2], 1e-9);
        Near(deviation * Math.Sqrt(1 + limit), followed.Deviations[2], 1e-9);
    }

    [Fact]
    public void Follow_AWeightedTarget_IsTheSameSumOfTheLimitedStations()
    {
        var design = Adapted(new(Lists.Of(Stations, _ => 1.0), 1));
        var weights = new Random(1).Noise(1, Stations);
        double[] row = [0, 0, 5, 0, -3, 0];
        var stations = Estimator.Follow(NearlyAlike(), design, [row]).Single().Values;

        var sum = Estimator.Follow(NearlyAlike() with { Targets = Targets.Weighted(weights) }, design, [row]).Single().Values[0];

        Near(weights.Row(0) * Values([.. stations]), sum, 1e-9);
    }

    [Fact]
    public void Follow_SurprisingRows_WidenTheIntervalsAtOnceAndForAWhileAfter()
    {
        double[] calm = [0.1, 0, -0.2, 0, 0.4, 0];
        double[] wild = [3, 0, -3, 0, 3, 0];
        double[][] rows = [calm, wild, calm, .. Enumerable.Repeat(calm, 300)];

        var deviations = Estimator.Follow(NearlyAlike(), Adapted(Adaptation.Unlimited(Stations)), rows).Select(row => row.Deviations[1]);

        var (before, during, after, longAfter) = (deviations.First(), deviations.ElementAt(1), deviations.ElementAt(2), deviations.Last());
        Assert.True(during > 3 * before && during > after && after > 1.1 * before && longAfter < before);
    }

    [Fact]
    public void LimitsFor_ARoughSensor_AddUnderThreePercentWhereTheCovarianceIsRight()
    {
        const double Allowed = 0.3;
        var problem = NearlyAlike() with { Bound = Bound.Variance(Allowed) };
        double[] noises = [0.1, 1, 3, 10, 100, 10_000];

        var limits = OwnSensors.LimitsFor(problem, Array.ConvertAll(noises, noise => 1 / (Allowed * noise)), 1);

        Assert.Equal([1, 1], limits[..2], (expected, found) => Math.Abs(expected - found) < 1e-9);
        Assert.All(Enumerable.Range(2, 4), sensor =>
        {
            // The residual has the variance R − V. Beyond k of its deviations, the mean square is 2(1 + k²)Q(k) − 2kφ(k) of that.
            var k = limits[sensor] * Math.Sqrt(noises[sensor] / (noises[sensor] - 1));
            var normal = new MathNet.Numerics.Distributions.Normal();
            var beyond = (2 * (1 + (k * k)) * normal.CumulativeDistribution(-k)) - (2 * k * normal.Density(k));
            Assert.InRange(beyond * (noises[sensor] - 1), 0, 0.03);
        });
    }

    private static SensorDesign Adapted(Adaptation adaptation) =>
        new() { Status = DesignStatus.Feasible, Precisions = Precisions, Ratio = 1, Adaptation = adaptation };

    /// <summary>Stations that have always moved together.</summary>
    private static DesignProblem NearlyAlike()
    {
        var random = new Random(3);
        var shared = random.Noise(300, 1) * Matrix<double>.Build.Dense(1, Stations, 1);
        return new DesignProblem(Prior.FromReadings(shared + (0.1 * random.Noise(300, Stations))), Bound.Unstated);
    }
}
