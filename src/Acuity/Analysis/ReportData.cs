namespace Acuity;

/// <summary>What a report shows beside the answer: alternatives, the error through time, and the worth of each site.</summary>
internal sealed record ReportData(Answer Answer)
{
    public Alternatives? Alternatives { get; init; }

    /// <summary>For a schedule or mixed rates, unless the time ran out. Otherwise null.</summary>
    public ScheduleComparison? ScheduleComparison { get; init; }

    /// <summary>The chosen sites, the most missed first. Some are left out if the time ran out, and all are on twin runs.</summary>
    public IReadOnlyList<SiteWorth> Sites { get; init; } = [];
}
