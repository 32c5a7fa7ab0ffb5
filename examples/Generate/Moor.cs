using MathNet.Numerics.Distributions;

namespace Acuity.Generate;

/// <summary>A made-up moor with a lake: its outline, 200 days of water levels at twelve gauges, and one survey of its peat.</summary>
internal static class Moor
{
    private const int Days = 200;
    private const int Gauges = 12;
    private const int Samples = 60;

    // Places are drawn in km east and north of this corner.
    private const double South = 54.5;
    private const double West = -3.5;
    private const double KilometresPerDegree = 111.2;

    private static readonly (double X, double Y)[] Edge = [(0, 6), (9, 0), (24, 2), (30, 11), (26, 21), (12, 24), (2, 18), (0, 6)];
    private static readonly (double X, double Y)[] Lake = [(17, 12), (17, 17), (23, 16), (22, 11), (17, 12)];

    public static void Write(string folder, Random random)
    {
        Directory.CreateDirectory(folder);
        var outline = $"{{\"type\": \"Polygon\", \"coordinates\": [\n  {Ring(Edge)},\n  {Ring(Lake)}\n]}}\n";
        File.WriteAllText(Path.Combine(folder, "outline.geojson"), outline);

        var gauges = Places(Gauges, random);
        var names = gauges.Select((_, gauge) => Invariant($"G{gauge + 1}")).ToArray();
        File.WriteAllLines(Path.Combine(folder, "gauges.csv"), ["name,lat,lon", .. names.Zip(gauges, (name, at) => $"{name},{Row(at)}")]);

        var levels = Root(gauges, variance: 36, length: 25, nugget: 1);
        var means = (0.5 * Draw(levels, random)) + 40;
        string Day(int day) => Invariant($"{new DateOnly(2024, 1, 1).AddDays(day):yyyy-MM-dd},")
            + string.Join(',', (means + Draw(levels, random)).Select(level => Invariant($"{level:F1}")));
        var header = "date," + string.Join(',', names);
        File.WriteAllLines(Path.Combine(folder, "levels.csv"), [header, .. Enumerable.Range(0, Days).Select(Day)]);

        var samples = Places(Samples, random);
        var depths = Draw(Root(samples, variance: 900, length: 12, nugget: 25), random) + 150;
        var rows = samples.Select((at, sample) => Invariant($"P{sample + 1},{Row(at)},{depths[sample]:F0}"));
        File.WriteAllLines(Path.Combine(folder, "peat.csv"), ["name,lat,lon,depth", .. rows]);
    }

    private static double Latitude((double X, double Y) place) => South + (place.Y / KilometresPerDegree);

    private static double Longitude((double X, double Y) place) =>
        West + (place.X / KilometresPerDegree / Math.Cos(double.DegreesToRadians(South)));

    private static string Row((double X, double Y) place) => Invariant($"{Latitude(place):F4},{Longitude(place):F4}");

    private static string Ring((double X, double Y)[] corners) =>
        $"[{string.Join(", ", corners.Select(corner => Invariant($"[{Longitude(corner):F3}, {Latitude(corner):F3}]")))}]";

    /// <summary>Places in a box that lies inside the moor, and not in a box around the lake.</summary>
    private static (double X, double Y)[] Places(int count, Random random) =>
    [
        .. Enumerable.Range(0, int.MaxValue)
            .Select(_ => (X: 4 + (21 * random.NextDouble()), Y: 4 + (15 * random.NextDouble())))
            .Where(place => place is not { X: > 16 and < 24, Y: > 10 and < 18 })
            .Take(count),
    ];

    private static Matrix<double> Root((double X, double Y)[] places, double variance, double length, double nugget)
    {
        double Covariance(int i, int j) =>
            (variance * Math.Exp(-double.Hypot(places[i].X - places[j].X, places[i].Y - places[j].Y) / length)) + (i == j ? nugget : 0);
        return Matrix<double>.Build.Dense(places.Length, places.Length, Covariance).Cholesky().Factor;
    }

    private static Vector<double> Draw(Matrix<double> root, Random random) =>
        root * Vector<double>.Build.Dense(root.RowCount, _ => Normal.Sample(random, 0, 1));
}
