namespace Acuity.Models;

/// <summary>A tracking station.</summary>
/// <param name="Name">The start of its three devices' names.</param>
/// <param name="Latitude">Degrees north.</param>
/// <param name="Longitude">Degrees east.</param>
public sealed record GroundStation(string Name, double Latitude, double Longitude);

/// <summary>Range, azimuth and elevation. A station sees nothing below its horizon, which at −90° hides nothing.</summary>
internal sealed class Tracking : IMeasurementModel, IMayBeHidden
{
    public const double NoHorizon = -90;

    private const double EarthRadius = 6378.137;
    private const double EarthRotation = 7.292115e-5;

    private static readonly string[] Quantities = ["range", "azimuth", "elevation"];

    private readonly GroundStation[] stations;
    private readonly double secondsPerStep;
    private readonly double lowestElevation;

    public Tracking(IReadOnlyList<GroundStation> stations, double secondsPerStep, double horizon)
    {
        Require.That(stations.Count > 0, "stations", $"is empty");
        foreach (var station in stations)
        {
            Require.Between(station.Latitude, -90, 90, $"stations, the latitude of {station.Name}");
            Require.Between(station.Longitude, -360, 360, $"stations, the longitude of {station.Name}");
        }

        this.stations = [.. stations];
        this.secondsPerStep = Require.Positive(secondsPerStep, "timeStep");
        lowestElevation = double.DegreesToRadians(Require.Between(horizon, NoHorizon, 90, "horizon"));
        Names = [.. from station in stations from quantity in Quantities select $"{station.Name} {quantity}"];
        Angles = [.. Enumerable.Range(0, stations.Count).Select(station => (3 * station) + 1)];
    }

    public int DeviceCount => 3 * stations.Length;

    public IReadOnlyList<int> Angles { get; }

    public IReadOnlyList<string> Names { get; }

    public bool Sees(int device, ReadOnlySpan<double> readings) => !(readings[(device / 3 * 3) + 2] < lowestElevation);

    public void Measure(int step, ReadOnlySpan<double> state, Span<double> readings)
    {
        for (var i = 0; i < stations.Length; i++)
        {
            var (sinLatitude, cosLatitude) = Math.SinCos(double.DegreesToRadians(stations[i].Latitude));
            var longitude = double.DegreesToRadians(stations[i].Longitude) + (EarthRotation * secondsPerStep * step);
            var (sinLongitude, cosLongitude) = Math.SinCos(longitude);
            var outward = (cosLongitude * state[0]) + (sinLongitude * state[1]);
            var east = (cosLongitude * state[1]) - (sinLongitude * state[0]);
            var north = (cosLatitude * state[2]) - (sinLatitude * outward);
            var up = (cosLatitude * outward) + (sinLatitude * state[2]) - EarthRadius;
            var level = double.Hypot(east, north);
            readings[3 * i] = double.Hypot(level, up);
            readings[(3 * i) + 1] = Math.Atan2(east, north);
            readings[(3 * i) + 2] = Math.Atan2(up, level);
        }
    }
}
