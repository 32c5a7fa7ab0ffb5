using ScottPlot;
using Coordinates = Acuity.Abstractions.Coordinates;

namespace Acuity.Cli;

/// <summary>The chosen cells of a grid, over the error that remains in every cell.</summary>
internal sealed class GridMap
{
    // The map is painted on at most this many pixels a side, each of which takes the cell that covers it.
    private const int MostPixels = 1200;

    private readonly int[] cells;
    private readonly double[] east;
    private readonly IReadOnlyList<double> north;
    private readonly bool isGeographic;
    private readonly Side columns;
    private readonly Side rows;

    private GridMap(Coordinates places)
    {
        cells = [.. Enumerable.Range(0, places.X.Count).Where(cell => double.IsFinite(places.X[cell] + places.Y[cell]))];
        east = [.. places.X];
        north = places.Y;
        isGeographic = places.IsGeographic;
        columns = Side.Of(cells.Select(cell => east[cell]), cells.Length);
        rows = Side.Of(cells.Select(cell => north[cell]), cells.Length);
    }

    public static Figure Of(Coordinates places, IReadOnlyList<double> deviations, IReadOnlyList<int> chosen, OrderForm? order)
    {
        const int Width = 700;
        const int Margins = 130;
        var map = new GridMap(places);
        var height = Math.Clamp(Margins + (int)(Width * map.rows.Length / map.columns.Length), 280, 640);
        var total = order is null ? "" : Invariant($", for {order.Total:G6} in all");
        return new Figure(
            "map", $"Chosen cells{total}, over the error that remains", height, canvas => map.Draw(canvas, deviations, chosen, order));
    }

    private void Draw(Canvas canvas, IReadOnlyList<double> deviations, IReadOnlyList<int> chosen, OrderForm? order)
    {
        var heat = canvas.Plot.Add.Heatmap(Paint(deviations));
        heat.Colormap = new ScottPlot.Colormaps.Viridis();
        heat.ManualRange = new ScottPlot.Range(0, Math.Max(double.Epsilon, deviations.Max()));
        heat.Rectangle = new CoordinateRect(columns.Low, columns.High, rows.Low, rows.High);
        var bar = canvas.Plot.Add.ColorBar(heat);
        bar.Label = "Remaining std";
        bar.Width = 14;
        bar.LabelStyle.FontSize = 13;
        bar.LabelStyle.Bold = false;

        Color[] colours = [Canvas.Orange, Colors.Black, Canvas.Blue, Colors.Magenta, Canvas.Green, Canvas.Grey];
        foreach (var (kind, alike) in chosen.Intersect(cells).GroupBy(cell => order?.LineAt(cell)?.Instrument).Index())
        {
            var points = alike.Select(cell => (east[cell], north[cell])).ToArray();
            var unbought = order is null ? "Chosen" : "Installed";
            var legend = alike.Key is { } bought ? Invariant($"{canvas.Short(bought.Name)}, {bought.Price:G6} each") : unbought;
            canvas.Series("", Colors.White, points, line: 0, marker: canvas.IsNarrow ? 7 : 10);
            canvas.Series(legend, colours[kind % colours.Length], points, line: 0, marker: canvas.IsNarrow ? 5 : 7);
        }
        canvas.Plot.Axes.SetLimits(columns.Low, columns.High, rows.Low, rows.High);
        canvas.Plot.Axes.Right.MinimumSize = 0;
        canvas.Plot.HideGrid();
        canvas.LabelMap(isGeographic);
    }

    private double[,] Paint(IReadOnlyList<double> deviations)
    {
        var pixels = new double[MostPixels, MostPixels];
        for (var row = 0; row < MostPixels; row++)
        {
            for (var column = 0; column < MostPixels; column++)
            {
                pixels[row, column] = double.NaN;
            }
        }

        foreach (var cell in cells)
        {
            foreach (var row in rows.Pixels(north[cell]))
            {
                foreach (var column in columns.Pixels(east[cell]))
                {
                    pixels[MostPixels - 1 - row, column] = deviations[cell];
                }
            }
        }

        return pixels;
    }

    /// <summary>The extent of the grid along one axis, and the width of a cell.</summary>
    private sealed record Side(double Low, double High, double Step)
    {
        public double Length => High - Low;

        public static Side Of(IEnumerable<double> centres, int cells)
        {
            double[] distinct = [.. centres.Distinct().Order()];
            double[] steps = [.. distinct.Zip(distinct.Skip(1), (before, after) => after - before).DefaultIfEmpty(1).Order()];

            // On a curved grid no two cells share a coordinate, and a cell is as wide as on a square one of that many.
            var isCurved = 2 * distinct.Length > cells && cells > MostPixels / 10;
            var step = isCurved ? (distinct[^1] - distinct[0]) / Math.Sqrt(cells) : steps[steps.Length / 2];
            return new Side(distinct[0] - (step / 2), distinct[^1] + (step / 2), step);
        }

        public IEnumerable<int> Pixels(double centre)
        {
            var first = Math.Clamp((int)((centre - (Step / 2) - Low) / Length * MostPixels), 0, MostPixels - 1);
            var last = Math.Clamp((int)((centre + (Step / 2) - Low) / Length * MostPixels), first, MostPixels - 1);
            return Enumerable.Range(first, last - first + 1);
        }
    }
}
