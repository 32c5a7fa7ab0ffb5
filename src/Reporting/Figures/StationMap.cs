using ScottPlot;
using Box = System.Drawing.RectangleF;
using Coordinates = Acuity.Abstractions.Coordinates;

namespace Acuity.Reporting;

/// <summary>Stations as dots that grow with their error, with a degree of longitude as short as it is at their latitude.</summary>
internal sealed class StationMap(Coordinates places, JointPrior prior, SensorMarks[] marks)
{
    // The map is this much larger than the stations need, and keeps an extent around a single station.
    private const double Surround = 1.15;
    private const double LeastDegreesPerPixel = 1e-5;

    // The pixels around the plotting area from side to side, more of them with a colour bar, and from top to bottom.
    private const int SideMargins = 90;
    private const int BarMargin = 50;
    private const int Margins = 100;

    private const int MostNamed = 40;

    // The sizes of a dot at no error and at the largest, and of the shape around a sensor.
    private const float LeastDot = 4;
    private const float LargestDot = 12;
    private const float SensorMark = 17;

    private readonly int[] known = Lists.Where(places.X.Count, places.IsKnown);

    /// <summary>The height, for a figure's width, that the stations about fill.</summary>
    public int HeightAt(int width)
    {
        var side = width - SideMargins - BarMargin;
        var rows = (places.Y.Pick(known).Max() - places.Y.Pick(known).Min()) / View.Of(places, known, side, side).PerPixel.Y;
        return (int)Math.Clamp(Margins + (Surround * Surround * rows), 320, 560);
    }

    /// <summary>Draws the stations and the sensors. The errors give the dots their colours, if they are those of the stations.</summary>
    public void Draw(Canvas canvas, TargetErrors errors, ColourScale scale)
    {
        var deviations = errors.CanBeMapped ? errors.AtSites : null;
        var view = View.Of(places, known, canvas.Width - SideMargins - (deviations is null ? 0 : BarMargin), canvas.Height - Margins);
        var coloured = Array.FindAll(known, site => deviations is not null && double.IsFinite(deviations[site]));
        canvas.Series("", Canvas.Grey, Points(known.Except(coloured)), line: 0, marker: 5);
        foreach (var site in coloured)
        {
            var share = scale.Share(deviations![site]);
            var size = float.Lerp(LeastDot, LargestDot, (float)share);
            canvas.Plot.Add.Marker(places.X[site], places.Y[site], MarkerShape.FilledCircle, size + 1, Colors.DimGray);
            canvas.Plot.Add.Marker(places.X[site], places.Y[site], MarkerShape.FilledCircle, size, scale.Colormap.GetColor(share));
        }

        foreach (var alike in marks)
        {
            canvas.Series(canvas.Short(alike.Legend), Colors.Black, Points(alike.Sites), line: 0, SensorMark, alike.Shape.Open);
        }

        if (deviations is not null)
        {
            canvas.Series("Above the bound", Canvas.Orange, Points(errors.MissedSites), line: 0, SensorMark, MarkerShape.Eks);
            scale.AddBar(canvas);
        }

        canvas.LabelMap(places.IsGeographic);
        view.Apply(canvas);
        NameStations(canvas, view, deviations);
    }

    private IEnumerable<(double X, double Y)> Points(IEnumerable<int> sites) =>
        sites.Where(places.IsKnown).Select(site => (places.X[site], places.Y[site]));

    /// <summary>Sensors are named first, and then the stations of the largest errors. In a crowd, a sensor's name may cover dots.</summary>
    private void NameStations(Canvas canvas, View view, double[]? deviations)
    {
        Box Marker(int site) => view.BoxAt(places.X[site], places.Y[site], -6, 0, 12);
        int[] inUse = [.. marks.OrderBy(alike => alike.AreInstalled).SelectMany(alike => alike.Sites).Where(places.IsKnown)];
        var others = known.Except(inUse).Descending(site => deviations?[site] ?? 0);
        var taken = inUse.Select(Marker).ToList();
        var dots = Array.ConvertAll(others, Marker);
        foreach (var site in inUse.Take(MostNamed).Concat(known.Length <= MostNamed ? others : []))
        {
            var isInUse = inUse.Contains(site);
            var name = canvas.Short(prior.SensorName(site));
            var spot = FreeSpot(view, site, name, [.. taken, .. dots]) ?? (isInUse ? FreeSpot(view, site, name, taken) : null);
            if (spot is { } free)
            {
                var label = canvas.Plot.Add.Text(name, places.X[site], places.Y[site]);
                label.LabelAlignment = Alignment.MiddleCenter;
                label.OffsetX = free.Left + (LengthOf(name) / 2);
                label.OffsetY = -free.Rise;
                label.LabelFontSize = 11;
                label.LabelBold = isInUse;
                label.LabelFontName = Canvas.FontFor([name]);
                label.LabelFontColor = isInUse ? Colors.Black : Colors.DimGray;
                taken.Add(view.BoxAt(places.X[site], places.Y[site], free.Left, free.Rise, LengthOf(name)));
            }
        }
    }

    /// <summary>About how many pixels a name takes.</summary>
    private static float LengthOf(string name) => (name.Any(char.IsLower) ? 7 : 8) * name.Length;

    /// <summary>Where a name can stand beside its station, in pixels from it. Null where it would cover something.</summary>
    private (float Left, float Rise)? FreeSpot(View view, int site, string name, List<Box> taken)
    {
        var length = LengthOf(name);
        (float Left, float Rise)[] spots =
            [(10, 0), (-10 - length, 0), (-length / 2, 16), (-length / 2, -16), (0, 16), (-length, 16), (0, -16), (-length, -16)];
        foreach (var (left, rise) in spots)
        {
            var box = view.BoxAt(places.X[site], places.Y[site], left, rise, length);
            if (view.Holds(box) && !taken.Exists(box.IntersectsWith))
            {
                return (left, rise);
            }
        }

        return null;
    }

    /// <summary>The plotting area in pixels, the degrees at its middle, and the degrees in one pixel.</summary>
    private sealed record View((double X, double Y) Size, (double X, double Y) Middle, (double X, double Y) PerPixel)
    {
        public static View Of(Coordinates places, int[] known, double width, double height)
        {
            var x = places.X.Pick(known);
            var y = places.Y.Pick(known);
            var middle = (X: (x.Min() + x.Max()) / 2, Y: (y.Min() + y.Max()) / 2);
            var shortening = places.IsGeographic ? Canvas.Shortening(middle.Y) : 1;
            var fitting = Math.Max((x.Max() - x.Min()) * shortening / width, (y.Max() - y.Min()) / height);
            var degrees = Surround * Math.Max(LeastDegreesPerPixel, fitting);
            return new View((width, height), middle, (degrees / shortening, degrees));
        }

        public void Apply(Canvas canvas)
        {
            var reachX = PerPixel.X * Size.X / 2;
            var reachY = PerPixel.Y * Size.Y / 2;
            canvas.Plot.Axes.SetLimits(Middle.X - reachX, Middle.X + reachX, Middle.Y - reachY, Middle.Y + reachY);
        }

        public bool Holds(Box box) => Math.Max(-box.Left, box.Right) < Size.X / 2 && Math.Max(-box.Top, box.Bottom) < Size.Y / 2;

        /// <summary>A line of text's room beside a point, in pixels from the middle of the map.</summary>
        public Box BoxAt(double x, double y, float left, float rise, float length) =>
            new((float)((x - Middle.X) / PerPixel.X) + left, (float)((y - Middle.Y) / PerPixel.Y) + rise - 6, length, 12);
    }
}
