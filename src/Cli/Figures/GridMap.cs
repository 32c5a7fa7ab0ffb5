using Acuity.Numerics;
using ScottPlot;
using Coordinates = Acuity.Abstractions.Coordinates;

namespace Acuity.Cli;

/// <summary>The error in every cell of a grid, or at every place of a field, under the sensors that leave it.</summary>
internal sealed class GridMap
{
    /// <summary>What the legend calls the sensors that were there before.</summary>
    public const string Installed = "Installed";

    // The map is painted on at most this many pixels a side, each of which takes the cell that covers it.
    private const int MostPixels = 1200;

    // The usual width of the plotting area, and the pixels around it from top to bottom and from side to side.
    private const int Width = 700;
    private const int Margins = 130;
    private const int SideMargins = 160;

    private readonly int[] cells;
    private readonly IReadOnlyList<double> east;
    private readonly IReadOnlyList<double> north;
    private readonly bool isGeographic;
    private readonly Side columns;
    private readonly Side rows;

    // How many times a cell is as wide as the step of the columns, by its latitude or y.
    private readonly Func<double, double> widening = _ => 1;

    /// <summary>For the cells of a grid with even steps along its own axes.</summary>
    public GridMap(Coordinates places)
    {
        cells = Lists.Where(places.X.Count, places.IsKnown);
        east = places.X;
        north = places.Y;
        isGeographic = places.IsGeographic;
        columns = Side.Of(cells.Select(cell => east[cell]), cells.Length);
        rows = Side.Of(cells.Select(cell => north[cell]), cells.Length);
    }

    /// <summary>For any places, each of which is painted as a square.</summary>
    /// <param name="places">The places. A later one covers an earlier one.</param>
    /// <param name="side">The side of a square, in degrees of latitude or in the units of y.</param>
    public GridMap(Coordinates places, double side)
    {
        cells = Lists.Indices(places.X.Count);
        east = places.X;
        north = places.Y;
        isGeographic = places.IsGeographic;
        var middle = Shortening(north.Average());
        widening = latitude => middle / Shortening(latitude);
        columns = Side.Around(east, side / middle);
        rows = Side.Around(north, side);
    }

    /// <summary>A height at which a km is about as long upwards as sideways.</summary>
    public int Height => (int)Math.Clamp(Margins + (Width * Shape), 280, 640);

    /// <summary>The height of the map over its width, on the ground.</summary>
    private double Shape => rows.Length / columns.Length / Shortening((rows.Low + rows.High) / 2);

    /// <param name="canvas">Where to draw.</param>
    /// <param name="deviations">The standard deviation in each cell, or NaN to leave it blank.</param>
    /// <param name="largest">The deviation at the top of the colour bar.</param>
    /// <param name="sensors">The cells in use, by what the legend calls them.</param>
    public void Draw(Canvas canvas, IReadOnlyList<double> deviations, double largest, ILookup<string, int> sensors)
    {
        var heat = canvas.Plot.Add.Heatmap(Paint(deviations));
        heat.Colormap = new ScottPlot.Colormaps.Viridis();
        heat.ManualRange = new ScottPlot.Range(0, Math.Max(double.Epsilon, largest));
        heat.Rectangle = new CoordinateRect(columns.Low, columns.High, rows.Low, rows.High);
        var bar = canvas.Plot.Add.ColorBar(heat);
        bar.Label = "Remaining std";
        bar.Width = 14;
        bar.LabelStyle.FontSize = 13;
        bar.LabelStyle.Bold = false;

        Color[] colours = [Canvas.Orange, Colors.Magenta, Canvas.Blue, Canvas.Green, Canvas.Grey];
        void Mark(string legend, Color colour, int size, MarkerShape shape)
        {
            var points = sensors[legend].Intersect(cells).Select(cell => (east[cell], north[cell])).ToArray();
            canvas.Series("", Colors.White, points, line: 0, marker: size + 3, shape);
            canvas.Series(legend, colour, points, line: 0, marker: size, shape);
        }

        Mark(Installed, Colors.Black, canvas.IsNarrow ? 4 : 6, MarkerShape.FilledCircle);
        foreach (var (kind, alike) in sensors.Where(alike => alike.Key != Installed).Index())
        {
            Mark(alike.Key, colours[kind % colours.Length], canvas.IsNarrow ? 7 : 10, MarkerShape.FilledDiamond);
        }

        // A map that is too tall for its figure gets room at its sides, and keeps its shape.
        var fitting = columns.Length * Shape * (canvas.Width - SideMargins) / (canvas.Height - Margins);
        var room = Math.Max(0, fitting - columns.Length) / 2;
        canvas.Plot.Axes.SetLimits(columns.Low - room, columns.High + room, rows.Low, rows.High);
        canvas.Plot.Axes.Right.MinimumSize = 0;
        canvas.Plot.HideGrid();
        canvas.LabelMap(isGeographic);
    }

    private double Shortening(double latitude) => isGeographic ? Canvas.Shortening(latitude) : 1;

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

        foreach (var cell in cells.Where(cell => !double.IsNaN(deviations[cell])))
        {
            foreach (var row in rows.Pixels(north[cell], 1))
            {
                foreach (var column in columns.Pixels(east[cell], widening(north[cell])))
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

        public static Side Around(IReadOnlyList<double> centres, double step) => new(centres.Min() - step, centres.Max() + step, step);

        public IEnumerable<int> Pixels(double centre, double steps)
        {
            var first = Math.Clamp((int)((centre - (steps * Step / 2) - Low) / Length * MostPixels), 0, MostPixels - 1);
            var last = Math.Clamp((int)((centre + (steps * Step / 2) - Low) / Length * MostPixels), first, MostPixels - 1);
            return Enumerable.Range(first, last - first + 1);
        }
    }
}
