namespace Acuity.Tests.Filters;

public class WindowTests
{
    private static readonly StateEstimate Scalar = Gaussian.Estimate(Values(1), Identity(1));

    [Fact]
    public void SigmaPoints_OfACovariance_ReproduceItFromTheCholeskyColumns()
    {
        var (options, covariance) = (new UnscentedOptions { Alpha = 0.5 }, Rows([4, 2], [2, 3]));
        var points = new SigmaPointGenerator(options).Generate(Gaussian.Estimate(Values(0, 0), covariance), [], new Random(1));
        Near(Math.Sqrt(0.5) * covariance.Cholesky().Factor, points.SubMatrix(0, 2, 1, 2).PointwiseAbs());
        Near(covariance, Posterior.Covariance(new UnscentedEstimator(options).Estimate(new(points, points, 1)).Prior, [0, 0]));
    }

    [Theory]
    [InlineData(0.001, 2)]
    [InlineData(1, 2)]
    [InlineData(1, 0)]
    public void Unscented_SquareOfANormal_HasTheStandardWeightsMoments(double alpha, double beta)
    {
        // For x ~ N(1, 1) and κ = 0, the standard weights give x² the mean 2 and the variance 4 + β.
        var model = new StateSpaceModel(Dynamics.From(1, x => [x[0] * x[0]]), Devices.Identity(1));
        var forecast = new UnscentedFilter(new() { Alpha = alpha, Beta = beta }).Forecast(model, Scalar, 1, new Random(1));
        Near(2, forecast.StateMean[0], 1e-8);
        Near(4 + beta, Posterior.Variances(forecast.Prior, [0])[0], 1e-8);
    }

    [Fact]
    public void Unscented_WeightsThatCouldBeIndefinite_AreRefused() => Refused(
        () => new UnscentedFilter(new() { Alpha = 1, Beta = -3 }).Forecast(
            new(Dynamics.Linear(Identity(1)), Devices.Identity(1)), Scalar, 1, new Random(1)),
        "beta");

    [Fact]
    public void Forecast_TimeVaryingModelWithMultiplicativeNoise_SeesEachStep()
    {
        var dynamics = Dynamics.From(1, (step, x, noise) => [x[0] * (step + noise[0])], Rows([0.01]));
        var model = new StateSpaceModel(dynamics, Devices.From(1, (step, x) => [x[0] + (100 * step)]));
        var forecast = new UnscentedFilter().Forecast(model, Gaussian.Estimate(Values(1), Rows([0])) with { Step = 2 }, 2, new Random(1));
        Near(Values(302, 406), forecast.MeasurementMean, 1e-8);
        Near((0.01 * 9) + (0.01 * 4), Posterior.Variances(forecast.Prior, [0, 0])[0], 1e-6);
        Assert.Equal(4, forecast.Step);
    }

    [Fact]
    public void Forecast_ModelReturnsNaN_NamesTheMemberAndTheStep()
    {
        var model =
            new StateSpaceModel(Dynamics.From(1, (step, x, _) => [step == 1 && x[0] != 1 ? double.NaN : x[0]], null), Devices.Identity(1));
        Refused(() => new UnscentedFilter().Forecast(model, Scalar, 3, new Random(1)), "member 2, step 2", "NaN");
    }

    [Fact]
    public void Forecast_AnyNumberOfThreads_GivesTheSameResult()
    {
        var model = new StateSpaceModel(Dynamics.Lorenz96(12, substeps: 5, processNoise: Identity(12)), Devices.Sigmoid(12));
        JointPrior With(int threads) => new StochasticEnsembleFilter(new() { Members = 300, Window = new() { MaxThreads = threads } })
            .Forecast(model, Gaussian.Estimate(Vector<double>.Build.Dense(12, 2), Identity(12)), 3, new Random(1)).Prior;
        Assert.Equal(With(1).MeasurementFactor, With(7).MeasurementFactor);
    }

    [Fact]
    public void Forecast_CentredOnTheMeanState_TakesAnomaliesFromItsReading()
    {
        var model = new StateSpaceModel(Dynamics.Linear(Identity(1)), Devices.From(1, x => [x[0] * x[0]]));
        var members = new StateEstimate(Values(1), Rows([-1, 0, 1]) / Math.Sqrt(2)) { IsEnsemble = true };
        var forecast =
            new StochasticEnsembleFilter(new() { Window = new() { CenterOnMeanState = true } }).Forecast(model, members, 1, new Random(1));
        Assert.Equal(1, forecast.MeasurementMean[0], 1e-12);
        Near((1 + 0 + 9) / 2.0, Math.Pow(forecast.Prior.MeasurementFactor.FrobeniusNorm(), 2), 1e-12);
    }

    [Fact]
    public void Decorators_InflationAndLocalisation_ScaleAndTaperTheCovariance()
    {
        var (points, places) = (new Random(1).Noise(4, 5), Rows([0], [1], [2], [3]));
        Forecast Estimate(ICovarianceEstimator estimator) => estimator.Estimate(new(points, points, 1));
        var plain = Estimate(new SampleEstimator()).Prior;
        var decorated = Estimate(new InflatedEstimator(new LocalizedEstimator(new SampleEstimator(), places, places, 1), 2));
        var taper = Matrix<double>.Build.Dense(4, 4, (i, j) => Math.Abs(i - j) switch { 0 => 1, 1 => 5.0 / 24, _ => 0 });
        Near(
            4 * plain.StateFactor.TransposeAndMultiply(plain.StateFactor).PointwiseMultiply(taper),
            decorated.Prior.StateFactor.TransposeAndMultiply(decorated.Prior.MeasurementFactor));
        Near(2 * plain.StateFactor, decorated.Anomalies.StateFactor);
    }
}
