using ScottPlot;
using ScottPlot.TickGenerators;

namespace Acuity.Reporting;

/// <summary>Precisions as colours, one row a sensor. An unused sensor is white, and a column of nulls, with no design, is grey.</summary>
internal sealed record HeatMap(string[] Rows, string[] Columns, Func<int, int, double?> Precision)
{
    // Colours tell apart values over this range without a logarithm.
    private const double WidestLinear = 1e4;

    /// <summary>The height that is left to the caller, under the rows.</summary>
    public int Below { get; init; }

    public int Height => Math.Clamp(110 + (14 * Rows.Length), Below > 0 ? 170 : 260, 1000) + Below;

    public void Draw(Canvas canvas, string columnLabel, string rowLabel)
    {
        var precisions = Rows.Index().SelectMany(row => Columns.Select((_, column) => Precision(row.Index, column) ?? 0));
        if (precisions.Any(precision => precision > 0))
        {
            DrawCells(canvas, Scale.For(precisions, widestLinear: WidestLinear));
        }

        foreach (var (order, column) in Enumerable.Range(0, Columns.Length).Where(column => Precision(0, column) is null).Index())
        {
            var band = canvas.Plot.Add.Rectangle(column - 0.5, column + 0.5, 0.5 - Rows.Length, 0.5);
            band.FillColor = Color.FromHex("#D5D9DE");
            band.LineWidth = 0;
            band.LegendText = order == 0 ? "No design" : "";
        }

        var ticks = new NumericManual();
        var stride = (int)Math.Ceiling(Columns.Length * (14.0 + (8 * Columns.Max(name => name.Length))) / (canvas.Width - 230));
        for (var column = 0; column < Columns.Length; column += stride)
        {
            ticks.AddMajor(column, Columns[column]);
        }

        var axis = canvas.Plot.Axes.Bottom;
        axis.TickGenerator = ticks;
        axis.Min = -0.5;
        axis.Max = Columns.Length - 0.5;
        canvas.Plot.HideGrid();
        canvas.NameRows(Rows, Below);
        canvas.Label(columnLabel, rowLabel);
    }

    private void DrawCells(Canvas canvas, Scale scale)
    {
        var cells = new double[Rows.Length, Columns.Length];
        for (var column = 0; column < Columns.Length; column++)
        {
            for (var row = 0; row < Rows.Length; row++)
            {
                var precision = Precision(row, column) ?? 0;
                cells[row, column] = precision > 0 ? scale.Place(precision) : double.NaN;
            }
        }

        var map = canvas.Plot.Add.Heatmap(cells);
        map.Colormap = new ScottPlot.Colormaps.Viridis().Reversed();
        map.ManualRange = new ScottPlot.Range(scale.Low, scale.High);
        map.Rectangle = new CoordinateRect(-0.5, Columns.Length - 0.5, 0.5 - Rows.Length, 0.5);
        canvas.ColourBar(map, "Precision (white: unused)").Axis.TickGenerator = scale.Ticks();
    }
}
