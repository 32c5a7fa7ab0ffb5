namespace Acuity.Benchmarks;

/// <summary>What gaps do to a design's cost under each rule, and how long the likelihood takes.</summary>
internal static class GapTrial
{
    private const int Seeds = 10;

    public static void Run()
    {
        Clock.Head("Stations × rows", "20% of readings lost", "Cost over that on complete rows: likelihood", "zero");
        foreach (var (stations, rows) in new[] { (40, 365), (40, 2000), (150, 1000) })
        {
            foreach (var inOutages in new[] { false, true })
            {
                Clock.Row(
                    $"{stations} × {rows:N0}",
                    inOutages ? "in long outages" : "at random",
                    Range(stations, rows, inOutages, GapRule.Likelihood),
                    Range(stations, rows, inOutages, GapRule.Zero));
            }
        }

        var world = new World(1000, seed: 1);
        var complete = world.Rows(5000);
        Clock.Head("1,000 stations × 5,000 rows, 10% gaps", "Seconds to the prior");
        var patterns = new[] { ("at random", world.WithRandomGaps(complete, 0.1)), ("in outages", world.WithOutages(complete, 0.1)) };
        foreach (var (name, readings) in patterns)
        {
            Clock.Row(name, $"{Clock.Once(() => Prior.FromReadings(readings)):F1}");
        }
    }

    private static string Range(int stations, int rows, bool inOutages, GapRule rule)
    {
        double Cost(Matrix<double> readings) => new Designer(new InteriorPointBackend())
            .Design(new(Prior.FromReadings(readings, null, new() { Gaps = rule }), Bound.Variance(0.3)) { MaxPrecisions = [World.Cap] })
            .Cost;
        var ratios = Enumerable.Range(1, Seeds).Select(seed =>
        {
            var world = new World(stations, seed);
            var complete = world.Rows(rows);
            return Cost(inOutages ? world.WithOutages(complete, 0.2) : world.WithRandomGaps(complete, 0.2)) / Cost(complete);
        }).ToArray();
        return $"{ratios.Min():F2} to {ratios.Max():F2}";
    }
}
