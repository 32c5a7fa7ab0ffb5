using System.Text.Json.Nodes;
using Acuity.Numerics;

namespace Acuity.Benchmarks;

/// <summary>The tool as a fresh process, adding 20 places of a grid to 100 stations, beside greedy choice on the whole kernel.</summary>
internal static class GridTrial
{
    private const int Stations = 100;
    private const int Rows = 1000;
    private const int Count = 20;

    // The whole covariance of more places than this is not worth its memory to the greedy baseline.
    private const int MostForGreedy = 11_000;

    private const double LeastGain = 0.99;

    private static readonly int[] PlacesAlongASide = [30, 53, 100, 220];

    /// <returns>Whether the tool always did about as well as greedy choice, or better.</returns>
    public static bool Run(string tool)
    {
        var folder = Directory.CreateTempSubdirectory("acuity").FullName;
        try
        {
            var options = Write(new World(Stations, seed: 1), folder);
            Clock.Head("Places", "Process, s", "Peak, GB", "Greedy choice alone, s", "Variance removed, over greedy choice's");
            return PlacesAlongASide.Select(side => Design(tool, options, side, folder)).ToList().TrueForAll(isAsGood => isAsGood);
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static string[] Write(World world, string folder)
    {
        string Saved(string name, IEnumerable<string> lines)
        {
            File.WriteAllLines(Path.Combine(folder, name), lines);
            return Path.Combine(folder, name);
        }

        var names = Lists.Of(Stations, station => Invariant($"s{station}"));
        var rows = world.Rows(Rows).EnumerateRows().Select(row => string.Join(',', row.Select(value => Invariant($"{value:F4}"))));
        var places = names.Select((name, k) => Invariant($"{name},{world.Places.X[k]},{world.Places.Y[k]}"));
        return
        [
            "--readings", Saved("rows.csv", rows.Prepend(string.Join(',', names))),
            "--stations", Saved("stations.csv", places.Prepend("name,x,y")),
            "--region", Saved("square.geojson", ["""{"type": "Polygon", "coordinates": [[[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]]]}"""]),
            "--installed", "all", "--max-precision", Invariant($"{World.Cap}"), "--count", Invariant($"{Count}"), "--json",
        ];
    }

    private static bool Design(string tool, string[] options, int side, string folder)
    {
        var usage = Usage.Of([tool, "design", .. options, "--grid", Invariant($"{1.0 / side}")], folder);
        var answer = JsonNode.Parse(usage.Output)!;
        var sensors = answer["sensors"]!.AsArray();
        double? seconds = null;
        double? gain = null;
        if (sensors.Count <= MostForGreedy)
        {
            var places = new Coordinates([.. sensors.Select(at => (double)at!["x"]!)], [.. sensors.Select(at => (double)at!["y"]!)], false);
            var found = answer["kernel"]!;
            var shape = (KernelShape)Array.IndexOf(Kernel.Names, (string)found["name"]!);
            var kernel = new Kernel(shape, (double)found["variance"]!, (double)found["length"]!, (double)found["nugget"]!);
            var chosen = Lists.Where(sensors.Count, sensor => sensor >= Stations && (double)sensors[sensor]!["precision"]! > 0);
            var greedy = 0.0;
            seconds = Clock.Once(() => greedy = Removed(kernel, places, (_, gains) => Vectors.IndexOfMax(gains)));
            gain = Removed(kernel, places, (step, _) => chosen[step]) / greedy;
        }

        Clock.Row($"{side * side:N0}", $"{usage.Seconds:F1}", $"{usage.Megabytes / 1000:F2}", $"{seconds:F1}", $"{gain:F3}");
        return !(gain < LeastGain);
    }

    /// <summary>The summed variance that some new sensors remove, by updates of the whole covariance.</summary>
    /// <param name="kernel">The kernel.</param>
    /// <param name="places">The stations, which are read, and then the grid.</param>
    /// <param name="choose">Gives the sensor of a step, from what each would remove.</param>
    private static double Removed(Kernel kernel, Coordinates places, Func<int, double[], int> choose)
    {
        const double VagueLevel = 1000;
        var covariance = KernelMatrix.OfStations(kernel, places);
        covariance.AddToColumns(VagueLevel, Lists.Of(covariance.Rows, _ => 1.0));
        void Read(int[] sensors)
        {
            var explained = covariance.PickColumns(sensors);
            var innovation = explained.PickRows(sensors);
            innovation.AddToDiagonal(1 / World.Cap);
            Triangular.SolveRightTransposed(KernelMatrix.Factor(innovation), explained);
            Product.Multiply(-1, explained, explained.T, 1, covariance);
        }

        Read(Lists.Indices(Stations));
        var before = covariance.Diagonal().Sum();
        HashSet<int> taken = [.. Lists.Indices(Stations)];
        for (var step = 0; step < Count; step++)
        {
            var squares = covariance.SquaredColumnNorms();
            double Gain(int place) => taken.Contains(place) ? 0 : squares[place] / (covariance[place, place] + (1 / World.Cap));
            var sensor = choose(step, Lists.Of(squares.Length, Gain));
            taken.Add(sensor);
            Read([sensor]);
        }

        return before - covariance.Diagonal().Sum();
    }
}
