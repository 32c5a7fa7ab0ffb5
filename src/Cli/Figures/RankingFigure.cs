using ScottPlot;

namespace Acuity.Cli;

/// <summary>Sensors from the best change down, each as a bar from the present ratio to the one that the change would give.</summary>
internal static class RankingFigure
{
    public static Figure? Of(string name, string title, (string Name, double Ratio)[] ranked, double present) =>
        ranked.Length == 0 ? null : new Figure(name, title, DesignFigures.HeightOf(ranked.Length + 2), canvas =>
        {
            const double Thickness = 0.7;
            var scale = Scale.For(ranked.Select(entry => entry.Ratio).Append(present).Append(1));
            var bars = ranked.Select((entry, row) => new Bar
            {
                Position = -row,
                ValueBase = scale.Place(present),
                Value = scale.Place(entry.Ratio),
                FillColor = Canvas.Blue,
                LineWidth = 0,
                Size = Thickness,
            });
            canvas.Plot.Add.Bars(bars.ToList()).Horizontal = true;
            canvas.Plot.Add.VerticalLine(scale.Place(present), color: Canvas.Grey).LegendText = "Now";
            canvas.Plot.Add.VerticalLine(scale.Place(1), color: Canvas.Orange).LegendText = "Bound";
            Canvas.Use(scale, canvas.Plot.Axes.Bottom);
            canvas.NameRows([.. ranked.Select(entry => entry.Name)]);
            canvas.Label("Posterior over the bound", "Sensor");
        });
}
