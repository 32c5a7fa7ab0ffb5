namespace Acuity.Reporting;

/// <summary>The report of a comparison of filters.</summary>
internal static class FilterReport
{
    public static Report Build(FilterComparison comparison) =>
        new("compare", comparison.Status.ExitCode(), comparison.ToString(), comparison.Json())
        {
            Subject = comparison.File?.Description,
            IsQualified = comparison.Filters.Any(each => each.Reason is not null),
            Notes = [.. comparison.Notes()],
            Sheets = [comparison.Sheet()],
            Data = comparison.Data(),
            Page = (report, _) => Page.Of(report, FilterFigures.All(comparison)),
        };
}
