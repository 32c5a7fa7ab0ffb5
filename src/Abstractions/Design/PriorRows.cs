namespace Acuity.Abstractions;

/// <summary>The rows or members that a prior was estimated from. They are held, not copied.</summary>
/// <param name="States">One row a time or a member.</param>
/// <param name="Measurements">The same rows; in a history, the same matrix.</param>
internal sealed record PriorRows(Matrix<double> States, Matrix<double> Measurements)
{
    /// <summary>Whether the rows are times, which may have gaps and drift, and not members.</summary>
    public bool IsHistory { get; init; }

    /// <summary>Whether a gap in a history counted as a zero anomaly.</summary>
    public bool CountsGapsAsZero { get; init; }
}
