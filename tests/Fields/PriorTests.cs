using Acuity.Numerics;

namespace Acuity.Tests.Fields;

/// <summary>The priors of fields, against ordinary kriging by the textbook.</summary>
public class PriorTests
{
    private static readonly Kernel Rough = new(KernelShape.Exponential, 2, 0.4, 0.1);

    [Theory]
    [InlineData(KernelShape.Exponential, 0.1)]
    [InlineData(KernelShape.Matern32, 0)]
    [InlineData(KernelShape.Matern52, 0.05)]
    public void FromKernel_UnknownMean_IsOrdinaryKrigingAtAnyLevel(KernelShape shape, double nugget) => ForAll(5, random =>
    {
        var kernel = new Kernel(shape, 2, 0.4, nugget);
        var places = Kriging.Scattered(random, 30);
        var read = Lists.Indices(random.Next(1, 12));
        var readings = Lists.Of(30, _ => 1e6 + random.NextDouble());
        var problem = new DesignProblem(Prior.FromKernel(kernel, places), Bound.Variance(1));
        var precisions = Lists.Of(30, place => place < read.Length ? 50.0 : 0);
        var estimate = new Estimator(problem, precisions).Estimate(readings);

        var (weights, variances) = Kriging.Ordinary(kernel, places, read, noise: 0.02);
        var expected = weights * Values(readings.Pick(read));
        Assert.All(Lists.Indices(30), place =>
        {
            Assert.Equal(expected[place], estimate.Values[place], 1e-5);
            Near(variances[place], Math.Pow(estimate.Deviations[place], 2), 2e-5);
        });
        Near(variances.Max(), SensorNetwork.Of(problem).With(precisions).Ratio, 2e-5);
    });

    [Fact]
    public void FromKernel_KnownMean_IsTheKernelItself()
    {
        var places = Kriging.Scattered(new Random(1), 12);
        var prior = Prior.FromKernel(Rough, places, mean: 7);
        Near(Kriging.Covariance(Rough, places), Posterior.Covariance(prior, new double[12]), 1e-9);
        Assert.Equal(Enumerable.Repeat(7.0, 12), prior.StateMeans);
    }

    [Fact]
    public void Estimate_UnknownMeanAndNoReading_IsBlank()
    {
        var problem = new DesignProblem(Prior.FromKernel(Rough, Kriging.Scattered(new Random(1), 2)), Bound.Variance(1));
        var estimate = new Estimator(problem, [1, 0]).Estimate([double.NaN, 3]);
        Assert.All(estimate.Values.Concat(estimate.Deviations), value => Assert.True(double.IsNaN(value)));
    }

    [Theory]
    [InlineData(179.2, 10)]
    [InlineData(-30, 89.2)]
    public void FromKernel_AcrossTheDateLineOrAPole_MeasuresArcs(double west, double south)
    {
        var random = new Random(1);
        var longitudes = Lists.Of(15, _ => Math.IEEERemainder(west + ((south > 80 ? 360 : 1.6) * random.NextDouble()), 360));
        var places = new Coordinates(longitudes, Lists.Of(15, _ => south + (0.8 * random.NextDouble())), IsGeographic: true);
        var kernel = new Kernel(KernelShape.Matern32, 1, 60, 0.1);
        Near(Kriging.Covariance(kernel, places), Posterior.Covariance(Prior.FromKernel(kernel, places, 0), new double[15]), 1e-6);
    }

    [Fact]
    public void FromKernel_OnePointUnderTwoNames_HasOneValue()
    {
        var places = new Coordinates([180, -180, 10, 70, 0], [5, 5, 90, 90, 0], IsGeographic: true);
        var problem = new DesignProblem(Prior.FromKernel(new(KernelShape.Exponential, 1, 500, 0.5), places), Bound.Variance(1));
        var assessment = new Planner().Assess(problem with { Installed = [1e8, 0, 1e8, 0, 0] });
        Assert.All(assessment.Deviations.Take(4), deviation => Assert.InRange(deviation, 0, 2e-4));
        Assert.Equal("At one and the same place: m1 and m2, m3 and m4. They have the same value.", Assert.Single(assessment.Warnings));
    }

    [Fact]
    public void FromKernel_SmoothAndAsLongAsTheGlobe_IsRefused()
    {
        var equator = new Coordinates(Lists.Of(36, k => 10.0 * k), new double[36], IsGeographic: true);
        Refused(() => Prior.FromKernel(new(KernelShape.Matern52, 1, 20_000, 0), equator), "kernel", "round the globe");
    }

    [Fact]
    public void FromStations_NewPlaces_AreKrigedFromTheStations()
    {
        var random = new Random(2);
        var places = Kriging.Scattered(random, 14);
        var stations = Lists.Indices(8);
        var rows = Kriging.Rows(random, Rough, places.Pick(stations), 50) + 3;
        var prior = Prior.FromStations(rows, places, Rough, new CovarianceOptions());

        var history = Prior.FromReadings(rows);
        var (weights, _) = Kriging.Ordinary(Rough, places, stations);
        var missed = Identity(14) - weights.Append(Matrix<double>.Build.Dense(14, 6));
        var expected = (weights * Posterior.Covariance(history, new double[8]) * weights.Transpose())
            + (missed * Kriging.Covariance(Rough, places) * missed.Transpose());
        Near(expected, Posterior.Covariance(prior, new double[14]), 1e-8);
        Near(weights * Values([.. history.StateMeans!]), Values([.. prior.StateMeans!]), 1e-8);
    }

    [Fact]
    public void FromStations_ADeadOrStuckStation_CountsAsANewPlace()
    {
        var random = new Random(3);
        var places = Kriging.Scattered(random, 9);
        var rows = Kriging.Rows(random, Rough, places, 40).RemoveColumn(8);
        rows.SetColumn(1, Lists.Of(40, _ => double.NaN));
        rows.SetColumn(4, new double[40]);
        var prior = Prior.FromStations(rows, places);

        int[] order = [0, 2, 3, 5, 6, 7, 1, 4, 8];
        var without = Prior.FromStations(rows.RemoveColumn(4).RemoveColumn(1), places.Pick(order));
        Near(Values([.. Posterior.Variances(without, new double[9])]), Values(Posterior.Variances(prior, new double[9]).Pick(order)), 1e-8);
    }

    [Fact]
    public void FromSurvey_ItsPlaces_AreInstalledAtTheCap()
    {
        var places = Kriging.Scattered(new Random(1), 6);
        var problem = new DesignProblem(Prior.FromSurvey([1, 2, 4], places, Rough), Bound.Variance(1));
        var capped = problem with { MaxPrecisions = [25], Installed = [0, 4, 0, 0, 0, 0] };
        Assert.Equal([25, 4, 25, 0, 0, 0], Lists.Of(6, capped.InstalledPrecision));

        var exact = Kriging.Ordinary(Rough, places, [0, 1, 2]).Variances;
        Assert.All(new Planner().Assess(problem).Deviations.Zip(exact), pair => Assert.Equal(pair.Second, pair.First * pair.First, 1e-5));
    }

    [Fact]
    public void Prior_OfWhatNoFieldCanBeMade_IsRefused()
    {
        var random = new Random(1);
        var places = Kriging.Scattered(random, 12);
        Refused(() => Prior.FromStations(random.Noise(30, 4), places), "readings", "4 places, too few", "at least 5");
        Refused(() => Prior.FromSurvey(Lists.Of(9, k => 1.0 * k), places), "survey", "9 places, too few", "at least 10");
        Refused(() => Prior.FromSurvey(Lists.Of(11, _ => 0.1), places), "the same values at every place");
        Refused(() => Prior.FromStations(random.Noise(30, 6), places.Pick([0, 0, 1, 1, 2, 2, 3])), "3 places, too few");
        Refused(() => Prior.FromStations(random.Noise(30, 13), places), "13 stations", "only 12 places");
        Refused(() => Prior.FromKernel(Rough, new([0, 0], [0, 91], IsGeographic: true)), "latitude 2");
        Refused(() => Prior.FromKernel(Rough, new([0, double.NaN], [0, 0], IsGeographic: false)), "x 2");
        Refused(() => Prior.FromKernel(Rough, new(new double[50_001], new double[50_001], false)), "limit of 50,000");
        Refused(() => Prior.FromReadings(random.Noise(30, 6), null, new() { TowardsKernel = true }), "places of the stations");
        Refused(() => new Kernel(KernelShape.Exponential, 0, 1, 0), "above 0");
        Refused(() => new Planner().Answer(new DesignProblem(Prior.FromKernel(Rough, places), Bound.FractionOfPrior(0.5))), "unknown");
    }

    /// <summary>The search's shortcuts: the level kept apart, and the sums of squares without the posterior.</summary>
    [Theory]
    [InlineData(null, 0)]
    [InlineData(null, 5)]
    [InlineData(1.0, 5)]
    public void Given_AField_AgreesWithTheFactors(double? mean, int sensors)
    {
        var prior = Prior.FromKernel(Rough, Kriging.Scattered(new Random(1), 90), mean);
        var problem = new DesignProblem(prior, Bound.MeanVariance(0.3))
        {
            Targets = Targets.Of(Enumerable.Range(3, 80)),
            NoiseFloor = NoiseFloor.Independent(0.01),
        };
        AssertAgreement(WhitenedProblem.Of(problem).Scenarios[0], new Selection(Lists.Indices(sensors), Lists.Of(sensors, k => 1.0 + k)));
    }

    internal static void AssertAgreement(WhitenedScenario scenario, Selection read)
    {
        var (quick, exact) = (Assert.IsType<CovarianceUpdate>(scenario.Given(read)), scenario.Exactly(read));
        Near(Values(exact.TargetVariances), Values(quick.TargetVariances), 1e-10);
        Near(Values(exact.SensorVariances), Values(quick.SensorVariances), 1e-10);
        Near(Values(exact.TotalGains), Values(quick.TotalGains), 1e-9);
        Near(exact.Cross([1, 7]).ToMatrix(), quick.Cross([1, 7]).ToMatrix(), 1e-9);
    }
}
