namespace Acuity.Abstractions;

/// <summary>Where each device is. Both values are NaN for a device whose place is not known.</summary>
/// <param name="X">The longitude in degrees east, or x.</param>
/// <param name="Y">The latitude in degrees north, or y.</param>
/// <param name="IsGeographic">Whether they are longitude and latitude.</param>
public sealed record Coordinates(IReadOnlyList<double> X, IReadOnlyList<double> Y, bool IsGeographic)
{
    internal const double EarthRadius = 6371;
    internal const double MostLatitude = 90;
    internal const double MostLongitude = 360;

    /// <summary>The distance between two devices: in km along a sphere of 6,371 km, or in the units of x.</summary>
    public double Distance(int first, int second)
    {
        if (!IsGeographic)
        {
            return double.Hypot(X[first] - X[second], Y[first] - Y[second]);
        }

        // The haversine formula, which keeps its digits at short distances.
        var north = Math.Sin(double.DegreesToRadians(Y[first] - Y[second]) / 2);
        var east = Math.Sin(double.DegreesToRadians(X[first] - X[second]) / 2);
        var shortening = Math.Cos(double.DegreesToRadians(Y[first])) * Math.Cos(double.DegreesToRadians(Y[second]));
        var haversine = (north * north) + (shortening * east * east);
        return 2 * EarthRadius * Math.Asin(Math.Sqrt(Math.Min(1, haversine)));
    }

    /// <summary>The unit of a distance, as it follows a number.</summary>
    internal string Unit => IsGeographic ? " km" : "";

    internal static bool IsOnTheGlobe(double longitude, double latitude) =>
        Math.Abs(longitude) <= MostLongitude && Math.Abs(latitude) <= MostLatitude;

    internal bool IsKnown(int device) => double.IsFinite(X[device] + Y[device]);

    internal Coordinates Pick(IReadOnlyList<int> devices) =>
        new([.. devices.Select(device => X[device])], [.. devices.Select(device => Y[device])], IsGeographic);
}
