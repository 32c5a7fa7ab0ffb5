using ScottPlot;
using Box = System.Drawing.RectangleF;
using Coordinates = Acuity.Abstractions.Coordinates;

namespace Acuity.Cli;

/// <summary>Kept and dropped stations, with a degree of longitude as short as it is at their latitude.</summary>
internal sealed class StationMap
{
    // The map is this much larger than the stations need, and keeps an extent around a single station.
    private const double Surround = 1.2;
    private const double LeastDegreesPerPixel = 1e-5;

    private const int MostNamed = 40;

    private readonly Canvas canvas;
    private readonly Place[] places;

    // The plotting area in pixels, the degrees at its middle, and the degrees in one pixel.
    private readonly (double X, double Y) size;
    private readonly (double X, double Y) middle;
    private readonly (double X, double Y) perPixel;

    private StationMap(Canvas canvas, Place[] places, bool isGeographic)
    {
        this.canvas = canvas;
        this.places = places;
        canvas.LabelMap(isGeographic);
        var west = places.Min(place => place.X);
        var east = places.Max(place => place.X);
        var south = places.Min(place => place.Y);
        var north = places.Max(place => place.Y);
        size = (canvas.Width - 90.0, canvas.Height - 100.0);
        middle = ((west + east) / 2, (south + north) / 2);
        var shortening = isGeographic ? Canvas.Shortening(middle.Y) : 1;
        var degrees = Surround * Math.Max(LeastDegreesPerPixel, Math.Max((east - west) * shortening / size.X, (north - south) / size.Y));
        perPixel = (degrees / shortening, degrees);
    }

    public static Figure Of(Coordinates coordinates, JointPrior prior, SensorDesign design, OrderForm? order)
    {
        var used = design.UsedSensors.Select(prior.DeviceOf).ToHashSet();
        Place[] places = [.. Enumerable.Range(0, prior.DeviceCount)
            .Select(device => new Place(prior.SensorName(device), coordinates.X[device], coordinates.Y[device], used.Contains(device))
                {
                    Purchase = order?.LineAt(device) is { } line ? Invariant($": {line.Instrument.Name}, {line.Price:G6}") : "",
                })
            .Where(place => double.IsFinite(place.X + place.Y))];
        var title = order is null ? "Kept and dropped stations" : $"What to buy where, for {order.Total} in all";
        return new("stations", title, 520, canvas => new StationMap(canvas, places, coordinates.IsGeographic).Draw());
    }

    private void Draw()
    {
        var points = places.ToLookup(place => place.IsKept, place => (place.X, place.Y));
        canvas.Series("Dropped", Canvas.Grey, points[false], line: 0, 7, MarkerShape.OpenCircle);
        canvas.Series("Kept", Canvas.Blue, points[true], line: 0, 11);
        var reachX = perPixel.X * size.X / 2;
        var reachY = perPixel.Y * size.Y / 2;
        canvas.Plot.Axes.SetLimits(middle.X - reachX, middle.X + reachX, middle.Y - reachY, middle.Y + reachY);

        // In a crowd, the name of a kept station may cover dropped ones.
        var taken = places.Where(place => place.IsKept).Select(Marker).ToList();
        var dropped = places.Where(place => !place.IsKept).Select(Marker).ToList();
        foreach (var place in places.Where(place => place.IsKept || places.Length <= MostNamed).OrderBy(place => !place.IsKept))
        {
            if ((Name(place, [.. taken, .. dropped]) ?? (place.IsKept ? Name(place, taken) : null)) is { } box)
            {
                taken.Add(box);
            }
        }
    }

    /// <summary>Puts a name beside its station, and gives the room it takes; null where it would cover something.</summary>
    private Box? Name(Place place, List<Box> taken)
    {
        var text = canvas.Short(place.Name) + Terminal.Printable(place.Purchase);
        var length = (text.Any(char.IsLower) ? 6.5f : 7.5f) * text.Length;
        (float Left, float Rise)[] spots =
            [(8, 0), (-8 - length, 0), (-length / 2, 13), (-length / 2, -13), (0, 13), (-length, 13), (0, -13), (-length, -13)];
        foreach (var (left, rise) in spots)
        {
            var box = BoxAt(place, left, rise, length);
            if (Math.Max(-box.Left, box.Right) < size.X / 2 && !taken.Exists(box.IntersectsWith))
            {
                var label = canvas.Plot.Add.Text(text, place.X, place.Y);
                (label.LabelAlignment, label.OffsetX) = rise != 0 ? (Alignment.MiddleCenter, left + (length / 2))
                    : left > 0 ? (Alignment.MiddleLeft, left)
                    : (Alignment.MiddleRight, left + length);
                label.OffsetY = -rise;
                label.LabelFontSize = 11;
                label.LabelFontName = Canvas.FontFor([text]);
                label.LabelFontColor = place.IsKept ? Colors.Black : Canvas.Grey;
                label.LabelBackgroundColor = Colors.White;
                return box;
            }
        }

        return null;
    }

    private Box Marker(Place place) => BoxAt(place, -5, 0, 10);

    /// <summary>A line of text's room beside a station, in pixels from the middle of the map.</summary>
    private Box BoxAt(Place place, float left, float rise, float length) =>
        new((float)((place.X - middle.X) / perPixel.X) + left, (float)((place.Y - middle.Y) / perPixel.Y) + rise - 6, length, 12);

    private sealed record Place(string Name, double X, double Y, bool IsKept)
    {
        public string Purchase { get; init; } = "";
    }
}
