namespace Acuity.Abstractions;

/// <summary>A filter. It holds settings only: estimates and randomness are passed in, so one instance serves many runs at once.</summary>
public interface IFilter
{
    /// <summary>Carries an estimate through a window in which the state is propagated, then read, <paramref name="steps"/> times.</summary>
    Forecast Forecast(StateSpaceModel model, StateEstimate estimate, int steps, Random random);

    /// <summary>Corrects a forecast by readings.</summary>
    /// <param name="forecast">The forecast that the design was made for.</param>
    /// <param name="readings">One for each sensor, step by step. Those with precision 0 are ignored, and may be NaN.</param>
    /// <param name="precisions">One over the noise variance of each reading; 0 for none.</param>
    /// <param name="random">The only source of randomness.</param>
    StateEstimate Analyze(Forecast forecast, IReadOnlyList<double> readings, IReadOnlyList<double> precisions, Random random);
}
