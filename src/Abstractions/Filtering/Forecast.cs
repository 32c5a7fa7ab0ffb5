namespace Acuity.Abstractions;

/// <summary>What a filter expects of a window before any reading.</summary>
/// <param name="StateMean">The expected state.</param>
/// <param name="MeasurementMean">The expected readings, step by step.</param>
/// <param name="Prior">The covariances that both the design and the analysis use.</param>
public sealed record Forecast(Vector<double> StateMean, Vector<double> MeasurementMean, JointPrior Prior)
{
    /// <summary>The members' own anomalies over √(N−1). They differ from <see cref="Prior"/> only where that is localised.</summary>
    public JointPrior Anomalies { get => field ?? Prior; init; }

    /// <summary>The window's last step.</summary>
    public int Step { get; init; }

    /// <summary>The indices of the states that are angles.</summary>
    public IReadOnlyList<int> StateAngles { get; init; } = [];

    /// <summary>The indices of the sensors that read angles.</summary>
    public IReadOnlyList<int> SensorAngles { get; init; } = [];
}
