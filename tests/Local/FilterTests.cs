using System.Text.Json;
using Acuity.Numerics;

namespace Acuity.Tests.Local;

public class FilterTests
{
    [Fact]
    public void Neighbours_AnyPlaces_AreThoseWithinTwoHalfWidths() => ForAll(30, random =>
    {
        var axes = random.Next(1, 4);
        var unit = Math.Pow(10, random.Next(-9, 10));
        var states = unit * ((2 * Letkf.Scattered(random, 40, axes)) - 0.5);
        var devices = unit * Letkf.Scattered(random, 50, axes);
        devices[0, 0] *= random.Next(2) == 0 ? 1e12 : 1;
        var halfWidth = unit * 0.3 * random.NextDouble();

        var local = new DomainLocalization(states, devices, halfWidth);

        foreach (var state in Lists.Indices(40))
        {
            var tapers = Lists.Of(50, device => Letkf.Taper((states.Row(state) - devices.Row(device)).L2Norm() / halfWidth));
            var near = Lists.Where(50, device => tapers[device] >= 1e-10);
            Assert.Equal(near, local.Neighbours(state).ToArray());
            Assert.All(tapers.Pick(near).Zip(local.Tapers(state).ToArray()), pair => Assert.Equal(pair.First, pair.Second, 1e-12));
        }
    });

    [Fact]
    public void Analyze_AnyReadings_IsTheTextbooksLetkf() => ForAll(12, random =>
    {
        var window = new WindowOptions { Stacked = random.Next(2) == 0 };
        var filter = new LocalEnsembleTransformFilter(new() { Members = random.Next(3, 12), Localization = 2.2, Window = window });
        var forecast = Letkf.Lorenz(20, filter, steps: random.Next(1, 3)).Forecast(random);
        var prior = forecast.Prior;
        var precisions = Lists.Of(prior.SensorCount, _ => random.Next(3) * 4.0);
        var innovations = random.Noise(prior.SensorCount, 1).Column(0);

        var estimate = filter.Analyze(forecast, [.. forecast.MeasurementMean + innovations], precisions, random);

        foreach (var state in Lists.Indices(prior.StateCount))
        {
            var covariance = Letkf.InEnsembleSpace(prior, state, precisions);
            var weights = covariance * prior.MeasurementFactor.Transpose() * Letkf.Precisions(prior, state, precisions) * innovations;
            var eigen = covariance.Evd(Symmetricity.Symmetric);
            var root = eigen.EigenVectors * eigen.D.PointwiseSqrt() * eigen.EigenVectors.Transpose();
            Assert.Equal(forecast.StateMean[state] + (prior.StateFactor.Row(state) * weights), estimate.Mean[state], 1e-11);
            Near(prior.StateFactor.Row(state) * root, estimate.Factor.Row(state), 1e-10);
        }
    });

    [Theory]
    [InlineData(null, false)]
    [InlineData(1e9, false)]
    [InlineData(1e9, true)]
    public void Analyze_WithoutLocalisation_EqualsTheEtkf(double? halfWidth, bool isCentredOnTheMeanState)
    {
        StateEstimate Analysed(Func<EnsembleOptions, IFilter> create, double? localization)
        {
            var window = new WindowOptions { CenterOnMeanState = isCentredOnTheMeanState };
            var filter = create(new() { Members = 8, Localization = localization, PosteriorInflation = 1.1, Window = window });
            var scenario = Letkf.Lorenz(12, filter);
            var forecast = (scenario with { Model = scenario.Model with { Devices = Devices.Sigmoid(12) } }).Forecast(new Random(1));
            return filter.Analyze(forecast, Lists.Of(12, _ => 0.5), Lists.Of(12, sensor => 30.0 * (sensor % 3)), new Random(2));
        }

        var global = Analysed(options => new EnsembleTransformFilter(options), null);
        var local = Analysed(options => new LocalEnsembleTransformFilter(options), halfWidth);

        Near(global.Mean, local.Mean);
        Near(global.Factor, local.Factor);
    }

    [Fact]
    public void Forecast_EtkfWithAHalfWidth_TapersTheCovarianceByTheModelsCoordinates()
    {
        var ring = LocalizedEstimator.Ring(10);
        var plain = Letkf.Lorenz(10, new EnsembleTransformFilter(new() { Members = 5 })).Forecast(new Random(1)).Prior.StateFactor;
        var expected = (plain * plain.Transpose()).MapIndexed((i, j, value) => value * Letkf.Taper((ring.Row(i) - ring.Row(j)).L2Norm()));

        var forecast = Letkf.Lorenz(10, new EnsembleTransformFilter(new() { Members = 5, Localization = 1 })).Forecast(new Random(1));

        Near(expected, forecast.Prior.StateFactor * forecast.Prior.MeasurementFactor.Transpose());
        Assert.Equal(plain, forecast.Anomalies.StateFactor);
    }

    [Fact]
    public void Forecast_NoNumberOfMembers_TakesAtMost41() => Assert.Equal(
        41, Letkf.Lorenz(100, new LocalEnsembleTransformFilter(new() { Localization = 2 })).Forecast(new Random(1)).Prior.SampleCount);

    [Fact]
    public void Filter_WithWhatItCannotLocalise_SaysWhy()
    {
        var filter = new LocalEnsembleTransformFilter(new() { Members = 5, Localization = 2 });
        var scenario = Letkf.Lorenz(8, filter);
        var local = scenario.Forecast(new Random(1));
        var global = Letkf.Lorenz(8, new EnsembleTransformFilter()).Forecast(new Random(1));
        Forecast On(StateSpaceModel model) => (scenario with { Model = model }).Forecast(new Random(1));

        Refused(() => On(scenario.Model with { DeviceCoordinates = null }), "coordinates of its states and of its devices");
        Refused(() => On(scenario.Model with { StateCoordinates = LocalizedEstimator.Ring(4) }), "has 4 rows, but 8 are needed");
        Refused(() => On(scenario.Model with { DeviceCoordinates = Letkf.Line(8) }), "is 8 × 1, but must be 8 × 2");
        Refused(() => filter.Analyze(global, new double[8], new double[8], new Random(1)), "Prior.ForLocalAnalysis");
        Refused(() => new EnsembleTransformFilter().Analyze(local, new double[8], new double[8], new Random(1)), "only the LETKF");
        Refused(() => new DomainLocalization(Letkf.Line(20_000), Letkf.Line(20_000), 1e6), "pairs of a state and a sensor");
    }

    [Fact]
    public void StateEstimate_ALargeDiagonalFactor_IsWrittenAsItsDiagonalAndReadBack()
    {
        var start = Letkf.Lorenz(1001, new KalmanFilter()).Start;

        var json = JsonSerializer.Serialize(start);
        var read = JsonSerializer.Deserialize<StateEstimate>(json)!;

        Assert.Contains("\"Factor\":[],", json);
        Assert.Equal(start.Factor, read.Factor);
    }
}
