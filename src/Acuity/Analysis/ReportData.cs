namespace Acuity;

/// <summary>What a buyer wants to know beside an answer. An answer without a design has none of it.</summary>
/// <param name="Answer">The answer, with its error through time where it has a history.</param>
internal sealed record ReportData(Answer Answer)
{
    public Alternatives? Alternatives { get; init; }

    /// <summary>The chosen sites, the most missed first. Some are left out if the time ran out, and all are on twin runs.</summary>
    public IReadOnlyList<SiteWorth> Sites { get; init; } = [];
}
