using ScottPlot;

namespace Acuity.Cli;

/// <summary>Kept and dropped stations, with a degree of longitude as short as it is at their latitude.</summary>
internal static class StationMap
{
    public static Figure Of(Stations stations, JointPrior prior, SensorDesign design) => new("stations", "Kept and dropped stations", 520, canvas =>
    {
        var used = design.UsedSensors.Select(prior.SensorName).ToHashSet();
        var places = stations.Places.Select(place => (place.Name, X: place.Longitude, Y: place.Latitude, IsKept: used.Contains(place.Name))).ToArray();
        canvas.Series("Dropped", Canvas.Grey, places.Where(place => !place.IsKept).Select(place => (place.X, place.Y)), line: 0, 7, MarkerShape.OpenCircle);
        canvas.Series("Kept", Canvas.Blue, places.Where(place => place.IsKept).Select(place => (place.X, place.Y)), line: 0, 11);

        var (west, east, south, north) = (places.Min(place => place.X), places.Max(place => place.X), places.Min(place => place.Y), places.Max(place => place.Y));
        var (width, height) = (canvas.Width - 90.0, canvas.Height - 100.0);
        var shortening = Math.Max(0.05, Math.Cos(double.DegreesToRadians((south + north) / 2)));
        var perPixel = 1.2 * Math.Max(1e-5, Math.Max((east - west) * shortening / width, (north - south) / height));
        var (middleX, middleY) = ((west + east) / 2, (south + north) / 2);
        canvas.Plot.Axes.SetLimits(middleX - (perPixel * width / 2 / shortening), middleX + (perPixel * width / 2 / shortening), middleY - (perPixel * height / 2), middleY + (perPixel * height / 2));
        canvas.Label("Longitude (degrees east)", "Latitude (degrees north)");

        // Kept stations are named first. A name goes beside its station, or is left out where it would cover something.
        System.Drawing.RectangleF Box(double x, double y, double left, double length) =>
            new((float)(((x - middleX) * shortening / perPixel) + left), (float)((y - middleY) / perPixel) - 6, (float)length, 12);
        var taken = places.Select(place => Box(place.X, place.Y, -5, 10)).ToList();
        foreach (var (name, x, y, isKept) in places.Where(place => place.IsKept || places.Length <= 40).OrderBy(place => !place.IsKept))
        {
            var text = canvas.Short(name);
            var length = (text.Any(char.IsLower) ? 6.5 : 7.5) * text.Length;
            (double Left, double Rise)[] spots = [(8, 0), (-8 - length, 0), (-length / 2, 13), (-length / 2, -13), (0, 13), (-length, 13), (0, -13), (-length, -13)];
            foreach (var (left, rise) in spots.Where(spot => Box(x, y + (spot.Rise * perPixel), spot.Left, length) is var box
                && Math.Max(-box.Left, box.Right) < width / 2 && !taken.Exists(box.IntersectsWith)).Take(1))
            {
                taken.Add(Box(x, y + (rise * perPixel), left, length));
                var label = canvas.Plot.Add.Text(text, x, y);
                (label.LabelAlignment, label.OffsetX, label.OffsetY) = left < -length
                    ? (Alignment.MiddleRight, -8, 0)
                    : (rise == 0 ? Alignment.MiddleLeft : Alignment.MiddleCenter, (float)(rise == 0 ? left : left + (length / 2)), (float)-rise);
                (label.LabelFontSize, label.LabelFontName, label.LabelFontColor) = (11, Canvas.FontFor([text]), isKept ? Colors.Black : Canvas.Grey);
            }
        }
    });
}
