using MathNet.Numerics.Distributions;

namespace Acuity.Generate;

/// <summary>
/// Two years of daily temperatures at made-up stations: a season, weather that fades with distance and time, and a few gaps.
/// </summary>
internal static class Valley
{
    private const int Days = 730;
    private const double Persistence = 0.6;

    private static readonly string[] Names =
    [
        "Alder", "Birch", "Cedar", "Dogwood", "Elm", "Fir", "Gorse", "Hazel", "Ivy", "Juniper", "Larch", "Maple",
        "Nettle", "Oak", "Pine", "Quince", "Rowan", "Spruce", "Thorn", "Walnut", "Yew", "Aspen", "Beech", "Holly",
    ];

    public static void Write(string folder, Random random)
    {
        var places = Names
            .Select((_, i) => (
                Latitude: 46 + (0.3 * ((i / 6) + (0.8 * random.NextDouble()))),
                Longitude: 7 + (0.45 * ((i % 6) + (0.8 * random.NextDouble())))))
            .ToArray();
        File.WriteAllLines(
            Path.Combine(folder, "stations.csv"),
            ["name,lat,lon", .. places.Select((place, i) => Invariant($"{Names[i]},{place.Latitude:F3},{place.Longitude:F3}"))]);

        var root = Matrix<double>.Build.Dense(Names.Length, Names.Length, (i, j) =>
        {
            var reach = double.Hypot(places[i].Latitude - places[j].Latitude, 0.69 * (places[i].Longitude - places[j].Longitude)) / 0.7;
            return (9 * (1 + reach) * Math.Exp(-reach)) + (i == j ? 0.04 : 0);
        }).Cholesky().Factor;
        var weather = Vector<double>.Build.Dense(Names.Length);
        List<string> lines = ["date," + string.Join(',', Names)];
        for (var day = 0; day < Days; day++)
        {
            var shock = root * Vector<double>.Build.Dense(Names.Length, _ => Normal.Sample(random, 0, 1));
            weather = (Persistence * weather) + (Math.Sqrt(1 - (Persistence * Persistence)) * shock);
            var season = 9 - (8 * Math.Cos(Math.Tau * (day - 15) / 365));
            var cells = weather.Select(anomaly => random.NextDouble() < 0.002 ? "" : Invariant($"{season + anomaly:F1}"));
            lines.Add(Invariant($"{new DateOnly(2021, 1, 1).AddDays(day):yyyy-MM-dd},{string.Join(',', cells)}"));
        }

        File.WriteAllLines(Path.Combine(folder, "readings.csv"), lines);
    }
}
