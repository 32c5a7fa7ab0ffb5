using ScottPlot;
using Coordinates = Acuity.Abstractions.Coordinates;

namespace Acuity.Reporting;

/// <summary>The error in every cell of a grid, or at every place of a field, under the sensors that leave it.</summary>
internal sealed class GridMap
{
    // The map is painted on this many pixels a side for each of the canvas's width. Each takes the cell that covers it.
    private const double PixelsPerPoint = 1.4;

    // A grid of more cells than this in which few share a coordinate is a curved one.
    private const int FewCells = 120;

    // The pixels around the plotting area, from top to bottom and from side to side.
    private const int Margins = 110;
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

    /// <summary>Paints each place as a square with a side in degrees of latitude or units of y. Later squares cover earlier ones.</summary>
    public GridMap(Coordinates places, double side)
        : this(places)
    {
        var middle = Shortening(north.Pick(cells).Average());
        widening = latitude => middle / Shortening(latitude);
        columns = Side.Around(east.Pick(cells), side / middle);
        rows = Side.Around(north.Pick(cells), side);
    }

    /// <summary>The height of the map over its width, on the ground.</summary>
    private double Shape => rows.Length / columns.Length / Shortening((rows.Low + rows.High) / 2);

    /// <summary>The height, for a figure's width, at which a km is about as long upwards as sideways.</summary>
    public int HeightAt(int width) => (int)Math.Clamp(Margins + ((width - SideMargins) * Shape), 240, 640);

    /// <summary>Draws each cell's standard deviation, or a blank for NaN, and then the sensors in use.</summary>
    public void Draw(Canvas canvas, IReadOnlyList<double> deviations, ColourScale scale, SensorMarks[] marks)
    {
        var heat = canvas.Plot.Add.Heatmap(Paint(deviations, (int)(PixelsPerPoint * canvas.Width)));
        heat.Colormap = scale.Colormap;
        heat.ManualRange = scale.GetRange();
        heat.Rectangle = new CoordinateRect(columns.Low, columns.High, rows.Low, rows.High);
        scale.AddBar(canvas);
        foreach (var alike in marks)
        {
            var points = alike.Sites.Intersect(cells).Select(cell => (east[cell], north[cell])).ToArray();
            var size = (alike.AreInstalled ? 4 : 8) + (canvas.IsNarrow ? 0 : 2);
            var colour = alike.AreInstalled ? Colors.Black : Canvas.Orange;
            canvas.Series("", Colors.White, points, line: 0, marker: size + 3, alike.Shape.Filled);
            canvas.Series(canvas.Short(alike.Legend), colour, points, line: 0, marker: size, alike.Shape.Filled);
        }

        // A map that is too tall for its figure gets room at its sides, and keeps its shape.
        var fitting = columns.Length * Shape * (canvas.Width - SideMargins) / (canvas.Height - Margins);
        var room = Math.Max(0, fitting - columns.Length) / 2;
        canvas.Plot.Axes.SetLimits(columns.Low - room, columns.High + room, rows.Low, rows.High);
        canvas.Plot.HideGrid();
        canvas.LabelMap(isGeographic);
    }

    private double Shortening(double latitude) => isGeographic ? Canvas.Shortening(latitude) : 1;

    private double[,] Paint(IReadOnlyList<double> deviations, int side)
    {
        var pixels = new double[side, side];
        for (var row = 0; row < side; row++)
        {
            for (var column = 0; column < side; column++)
            {
                pixels[row, column] = double.NaN;
            }
        }

        foreach (var cell in cells.Where(cell => !double.IsNaN(deviations[cell])))
        {
            foreach (var row in rows.Pixels(north[cell], 1, side))
            {
                foreach (var column in columns.Pixels(east[cell], widening(north[cell]), side))
                {
                    pixels[side - 1 - row, column] = deviations[cell];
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
            var isCurved = 2 * distinct.Length > cells && cells > FewCells;
            var step = isCurved ? (distinct[^1] - distinct[0]) / Math.Sqrt(cells) : steps[steps.Length / 2];
            return new Side(distinct[0] - (step / 2), distinct[^1] + (step / 2), step);
        }

        public static Side Around(IReadOnlyList<double> centres, double step) => new(centres.Min() - step, centres.Max() + step, step);

        public IEnumerable<int> Pixels(double centre, double steps, int side)
        {
            var first = Math.Clamp((int)((centre - (steps * Step / 2) - Low) / Length * side), 0, side - 1);
            var last = Math.Clamp((int)((centre + (steps * Step / 2) - Low) / Length * side), first, side - 1);
            return Enumerable.Range(first, last - first + 1);
        }
    }
}
