namespace Acuity.Tests.Filters;

public class KalmanTests
{
    private static readonly Matrix<double> Transition = Rows([1, 0.8], [-0.1, 0.9]);
    private static readonly Matrix<double> ProcessNoise = Rows([0.25, 0.1], [0.1, 0.5]);
    private static readonly Matrix<double> Sensors = Rows([1, 0], [0.5, 2]);
    private static readonly Matrix<double> Start = Rows([4, 2], [2, 3]);
    private static readonly StateSpaceModel Model = new(Dynamics.Linear(Transition, ProcessNoise), Devices.Linear(Sensors));

    [Fact]
    public void Ukf_ScalarOnes_GivesTwoThirds()
    {
        var model = new StateSpaceModel(Dynamics.Linear(Identity(1), Identity(1)), Devices.Identity(1));
        var estimate = Cycle(new UnscentedFilter(), model, Gaussian.Estimate(Values(0), Identity(1)), [3], [1]);
        Assert.Equal(2.0 / 3, estimate.Covariance()[0, 0], 1e-8);
        Assert.Equal(2, estimate.Mean[0], 1e-8);
    }

    [Theory]
    [InlineData(0.001, 2, 0)]
    [InlineData(1, 0, 0)]
    [InlineData(0.5, 0, 3)]
    public void Ukf_LinearModel_EqualsTheKalmanFilter(double alpha, double beta, double kappa) =>
        CheckAgainstKalman(new UnscentedFilter(new() { Alpha = alpha, Beta = beta, Kappa = kappa }), Start, 1e-8);

    [Fact]
    public void Kalman_AnyCovariance_EqualsTheTextbooksRecursion()
    {
        CheckAgainstKalman(new KalmanFilter(), Start, 1e-13);
        CheckAgainstKalman(new KalmanFilter(), Rows([4, 2], [2, 1]), 1e-13);
    }

    [Fact]
    public void Ekf_ByDifferencesWithNoiseThatIsNotAdditive_EqualsAUkfThatOnlyLinearises()
    {
        var model = new StateSpaceModel(Dynamics.Orbit(10, 3, 1e-10 * Identity(3)), Devices.Tracking([new("Quito", 0, 0)], 30));
        var start = Gaussian.Estimate(Values(7000, 10, 0, 0, 4.5, 6), 1e-6 * Identity(6));
        double[] precisions = [1e6, 1e9, 0, 1e6, 0, 1e9];

        var extended = new Scenario(model, start, new ExtendedKalmanFilter(), 2).Forecast(new Random(1));
        var unscented = new Scenario(model, start, new UnscentedFilter(new() { Alpha = 0.1 }), 2).Forecast(new Random(1));

        Near(Posterior.Covariance(unscented.Prior, precisions), Posterior.Covariance(extended.Prior, precisions), 1e-5);
        Near(unscented.MeasurementMean, extended.MeasurementMean, 1e-7);
    }

    [Fact]
    public void Ukf_SingularCovariance_EqualsTheKalmanFilter() => CheckAgainstKalman(new UnscentedFilter(), Rows([4, 2], [2, 1]), 1e-8);

    [Fact]
    public void EnsembleFilters_ManyMembers_ApproachTheKalmanFilter()
    {
        CheckAgainstKalman(new StochasticEnsembleFilter(new() { Members = 50_000 }), Start, 0.03);
        CheckAgainstKalman(new EnsembleTransformFilter(new() { Members = 50_000, Rotate = true }), Start, 0.03);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(40)]
    public void Etkf_AnyMembers_HasTheCovarianceThatTheDesignPromised(int members)
    {
        var filter = new EnsembleTransformFilter(
            new() { Members = members, Rotate = true, Estimator = new InflatedEstimator(new SampleEstimator(), 1.1) });
        var random = new Random(1);
        var forecast = filter.Forecast(Model, Gaussian.Estimate(Values(0, 1), Start), 2, random);
        var estimate = filter.Analyze(forecast, [1, 2, double.NaN, 4], [2, 1, 0, 3], random);
        Near(Posterior.Covariance(forecast.Prior, [2, 1, 0, 3]), estimate.Covariance(), 1e-10);
        Assert.Equal(0, estimate.Factor.RowSums().L2Norm(), 1e-12);
    }

    [Fact]
    public void Ukf_StackedWindow_SmoothsAndThenCarriesOnFromTheLastStep()
    {
        IFilter stacked = new UnscentedFilter(new() { Window = new() { Stacked = true } }), plain = new UnscentedFilter();
        var start = Gaussian.Estimate(Values(0, 1), Start);
        var readings = new double[] { 1, 2, 3, 4 };
        var precisions = new double[] { 0, 0, 1, 1 };
        var smoothed = Cycle(stacked, Model, start, readings, precisions);
        var filtered = Cycle(plain, Model, start, readings, precisions);
        Assert.True(smoothed.Covariance()[0, 0] < 0.5 * Cycle(plain, Model, start, [1, 2], [0, 0]).Covariance()[0, 0]);
        Near(
            Cycle(plain, Model, filtered, readings, precisions).Mean,
            Cycle(stacked, Model, smoothed, readings, precisions).Mean.SubVector(2, 2),
            1e-8);
    }

    [Fact]
    public void Filters_AnglesAcrossTheSeam_MeetHalfWay()
    {
        static double Wrap(double angle) => Math.IEEERemainder(angle, Math.Tau);
        var model = new StateSpaceModel(
            Dynamics.From(1, (_, x, _) => [Wrap(x[0])], null, angles: [0]), Devices.From(1, (_, x) => [Wrap(x[0])], angles: [0]));
        var start = Gaussian.Estimate(Values(double.DegreesToRadians(179)), Rows([0.01]));
        double Result(IFilter filter) =>
            double.RadiansToDegrees(Cycle(filter, model, start, [double.DegreesToRadians(-177)], [100]).Mean[0]);
        Assert.Equal(-179, Result(new UnscentedFilter()), 1e-6);
        Assert.Equal(-179, Result(new UnscentedFilter(new() { Alpha = 1 })), 1e-9);
        Assert.Equal(-179, Result(new StochasticEnsembleFilter(new() { Members = 20_000 })), 0.1);
    }

    [Fact]
    public void Analyze_NaNReadingThatIsUsed_IsRefused() =>
        Refused(() =>
            Cycle(new UnscentedFilter(), Model, Gaussian.Estimate(Values(0, 1), Start), [1, double.NaN], [1, 1]), "readings, value 2");

    private static StateEstimate Cycle(
        IFilter filter, StateSpaceModel model, StateEstimate estimate, double[] readings, double[] precisions)
    {
        var random = new Random(estimate.Step + 1);
        return filter.Analyze(
            filter.Forecast(model, estimate, readings.Length / model.Devices.DeviceCount, random), readings, precisions, random);
    }

    /// <summary>Two windows of two steps, against the textbook filter that takes one reading at a time.</summary>
    private static void CheckAgainstKalman(IFilter filter, Matrix<double> covariance, double relative)
    {
        double[] readings = [1.5, 4, 2, 5.5], precisions = [2, 0, 0.5, 3];
        var (mean, estimate) = (Values(0, 1), Gaussian.Estimate(Values(0, 1), covariance));
        for (var window = 0; window < 2; window++)
        {
            estimate = Cycle(filter, Model, estimate, readings, precisions);
            for (var sensor = 0; sensor < 4; sensor++)
            {
                (mean, covariance) = sensor % 2 == 0
                    ? (Transition * mean, (Transition * covariance * Transition.Transpose()) + ProcessNoise)
                    : (mean, covariance);
                var row = Sensors.Row(sensor % 2);
                var gain = covariance * row / ((row * covariance * row) + (1 / precisions[sensor]));
                (mean, covariance) =
                    (mean + (gain * (readings[sensor] - (row * mean))), covariance - (gain.OuterProduct(row) * covariance));
            }

            Near(mean, estimate.Mean, relative);
            Near(covariance, estimate.Covariance(), relative);
        }
    }
}
