namespace Acuity.Filters;

/// <summary>The Kalman filter, in square-root form. It is exact for a linear model, and refuses any other.</summary>
public sealed class KalmanFilter : IFilter
{
    // The tangent of a linear model is that model.
    private readonly ExtendedKalmanFilter linearizing = new();

    /// <inheritdoc/>
    public Forecast Forecast(StateSpaceModel model, StateEstimate estimate, int steps, Random random)
    {
        Require.That(
            LinearMatrices.Of(Require.NotNull(model)) is not null,
            "filter",
            $"is 'kalman', which needs a linear model. Use 'ekf', the extended Kalman filter, which linearises any other");
        return linearizing.Forecast(model, estimate, steps, random);
    }

    /// <inheritdoc/>
    public StateEstimate Analyze(Forecast forecast, IReadOnlyList<double> readings, IReadOnlyList<double> precisions, Random random) =>
        linearizing.Analyze(forecast, readings, precisions, random);

    /// <summary>Whether a filter gives the same numbers as this one on a linear model.</summary>
    internal static bool IsEquivalent(IFilter filter) => filter is KalmanFilter or ExtendedKalmanFilter or UnscentedFilter;
}
