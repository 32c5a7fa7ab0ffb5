using ScottPlot;

namespace Acuity.Reporting;

/// <summary>The figures of a comparison of filters, with one row a filter.</summary>
internal static class FilterFigures
{
    // The pixels that a row takes beyond those of a list of names, and those of the legend.
    private const int RowHeight = 16;
    private const int LegendHeight = 30;

    public static IEnumerable<Figure> All(FilterComparison comparison)
    {
        FilterResult[] designed = [.. comparison.Filters.Where(each => each.Cost is not null)];
        FilterResult[] measured = [.. designed.Where(each => each.TrueRatio is not null)];
        if (designed.Length > 0)
        {
            var claimed = Caption.Range(designed.Select(each => each.Cost!.Value));
            var calibrated = Caption.Range(designed.Select(each => each.CalibratedCost).OfType<double>());
            yield return new("cost", "What each filter costs", HeightOf(designed), canvas => DrawCosts(canvas, designed))
            {
                Text = $"The claimed cost {claimed}. The cost at equal true accuracy {calibrated}.",
            };
        }

        if (measured.Length > 0)
        {
            yield return new("errors", "The true error at the claimed cost", HeightOf(measured), canvas => DrawErrors(canvas, measured))
            {
                Text = $"The true error over the bound {Caption.Range(measured.Select(each => each.TrueRatio!.Value))}.",
            };
        }
    }

    private static int HeightOf(FilterResult[] filters) => Canvas.HeightOf(filters.Length) + (RowHeight * filters.Length) + LegendHeight;

    private static void DrawCosts(Canvas canvas, FilterResult[] filters)
    {
        var scale = Scale.For(filters.SelectMany(each => new[] { each.Cost, each.CalibratedCost }).OfType<double>());
        canvas.Series("Claimed", Canvas.Orange, Points(filters, scale, each => each.Cost), line: 0, 12, MarkerShape.OpenSquare);
        canvas.Series("At equal true accuracy", Canvas.Blue, Points(filters, scale, each => each.CalibratedCost), line: 0, 9);
        Finish(canvas, filters, scale, "Cost");
    }

    private static void DrawErrors(Canvas canvas, FilterResult[] filters)
    {
        var scale = Scale.For(filters.Select(each => each.TrueRatio!.Value).Append(1));
        canvas.HorizontalBars(scale, filters.Select(each => each.TrueRatio!.Value));
        canvas.Plot.Add.VerticalLine(scale.Place(1), color: Canvas.Orange, pattern: LinePattern.DenselyDashed).LegendText = "Bound";
        Finish(canvas, filters, scale, "True error over the bound");
    }

    private static IEnumerable<(double, double)> Points(FilterResult[] filters, Scale scale, Func<FilterResult, double?> value) =>
        filters.Index().Where(row => value(row.Item) is not null).Select(row => (scale.Place(value(row.Item)!.Value), -1.0 * row.Index));

    private static void Finish(Canvas canvas, FilterResult[] filters, Scale scale, string quantity)
    {
        Canvas.Use(scale, canvas.Plot.Axes.Bottom);
        canvas.NameRows([.. filters.Select(each => each.Filter)]);
        canvas.Label(quantity, "Filter");
    }
}
