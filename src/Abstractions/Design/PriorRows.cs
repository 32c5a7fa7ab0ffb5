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

/// <summary>What a file calls the rows of a history.</summary>
/// <param name="Times">The time of each, where the file has times that are understood.</param>
/// <param name="Labels">The label of each, where it has any.</param>
internal sealed record RowNames(IReadOnlyList<DateTime>? Times, IReadOnlyList<string>? Labels);
