using ScottPlot;

namespace Acuity.Reporting;

/// <summary>Sensors from the best change down, each as a bar from the present score to the one that the change would give.</summary>
internal static class RankingFigure
{
    public static IEnumerable<Figure> All(Assessment assessment) =>
        new[] { Of("add", "added", assessment, assessment.Additions), Of("remove", "removed", assessment, assessment.Removals) }
            .OfType<Figure>();

    private static Figure? Of(string name, string change, Assessment assessment, IReadOnlyList<SensorChange> ranking)
    {
        var ranked = assessment.Text.Leaders(ranking.Where(each => double.IsFinite(each.Ratio + assessment.Ratio)));
        var title = $"The {assessment.Text.Measure} with each sensor {change}";
        if (ranked.Length == 0)
        {
            return null;
        }

        var now = Caption.Number(assessment.Text.Score(assessment.Ratio));
        return new Figure(name, title, Canvas.HeightOf(ranked.Length + 2), canvas => Draw(canvas, assessment, ranked))
        {
            Text = $"It is {now} now. The least is {Caption.Number(ranked[0].Score)}, with {ranked[0].Name} {change}.",
        };
    }

    private static void Draw(Canvas canvas, Assessment assessment, (string Name, double Score)[] ranked)
    {
        var text = assessment.Text;
        var present = text.Score(assessment.Ratio);
        var scale = Scale.For(ranked.Select(entry => entry.Score).Append(present).Append(text.HasBound ? 1 : present));
        var bars = ranked.Select((entry, row) => new Bar
        {
            Position = -row,
            ValueBase = scale.Place(present),
            Value = scale.Place(entry.Score),
            FillColor = Canvas.Blue,
            LineWidth = 0,
            Size = Canvas.BarThickness,
        });
        canvas.Plot.Add.Bars(bars.ToList()).Horizontal = true;
        canvas.Plot.Add.VerticalLine(scale.Place(present), color: Canvas.Grey).LegendText = "Now";
        if (text.HasBound)
        {
            canvas.Plot.Add.VerticalLine(scale.Place(1), color: Canvas.Orange, pattern: LinePattern.DenselyDashed).LegendText = "Bound";
        }

        Canvas.Use(scale, canvas.Plot.Axes.Bottom);
        canvas.NameRows([.. ranked.Select(entry => entry.Name)]);
        canvas.Label(text.HasBound ? "Posterior over the bound" : text.Measure, "Sensor");
    }
}
