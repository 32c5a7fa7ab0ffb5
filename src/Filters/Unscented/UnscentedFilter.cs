namespace Acuity.Filters;

/// <summary>The unscented Kalman filter, in square-root form. It uses no randomness.</summary>
/// <param name="options">The settings, or null for the defaults.</param>
public sealed class UnscentedFilter(UnscentedOptions? options = null) : IFilter
{
    private readonly Window window = new(new SigmaPointGenerator(options), new UnscentedEstimator(options), options?.Window);

    /// <summary>How far the sigma points spread.</summary>
    internal double Alpha { get; } = (options ?? new()).Alpha;

    /// <inheritdoc/>
    public Forecast Forecast(StateSpaceModel model, StateEstimate estimate, int steps, Random random) =>
        window.Forecast(model, estimate, steps, random);

    /// <inheritdoc/>
    public StateEstimate Analyze(Forecast forecast, IReadOnlyList<double> readings, IReadOnlyList<double> precisions, Random random) =>
        new Analysis(forecast, readings, precisions).ToEstimate();
}
