using System.Text.Json;
using MathNet.Numerics.Distributions;

namespace Acuity.Benchmarks;

/// <summary>Problems that each take 20 s or more, in a different part of the work. Each is written as files, for the tool.</summary>
/// <param name="folder">Where the files go.</param>
/// <param name="share">A factor on the size of every problem.</param>
internal sealed class LargeCases(string folder, double share = 1)
{
    private const double Side = 100;

    private readonly Random random = new(1);

    public static IReadOnlyList<string> Names { get; } =
        ["large-survey", "standing-failures", "sketched-field", "twin-runs", "many-installed", "orbit-infeasible", "orbit-fewest"];

    /// <summary>Cases that have a checked design long before they end.</summary>
    public static IReadOnlyList<string> WithEarlyDesigns { get; } = ["schedule", "on-off", "local-analysis"];

    /// <summary>Writes a case, and gives the tool's arguments for it.</summary>
    public string[] Write(string name) => name switch
    {
        "large-survey" => LargeSurvey(),
        "standing-failures" => StandingFailures(),
        "sketched-field" => Field(Size(20_000), installed: 0, variance: 0.35, count: null),
        "twin-runs" => TwinRuns(),
        "many-installed" => Field(Size(2900), Size(2000), variance: 0.15, count: 10),
        "schedule" => Problem(new Ring(Size(200), random).Scheduled(Size(200))),
        "on-off" => Problem(new Ring(Size(100), random).Scheduled(Size(200), isOnOff: true)),
        "local-analysis" => LocalAnalysis(),
        "orbit-infeasible" => Orbit(Size(400), scale: 1e-6),
        _ => [.. Orbit(Size(1500), scale: 1), "--prune", "exact"],
    };

    private static T[] Repeated<T>(int times, params T[] items) => [.. Enumerable.Repeat(items, times).SelectMany(each => each)];

    private int Size(int whole) => (int)(share * whole);

    private double Uniform(double least, double most) => double.Lerp(least, most, random.NextDouble());

    /// <summary>A kernel is fitted to thousands of samples.</summary>
    private string[] LargeSurvey()
    {
        (double East, double North, double Phase) Wave(int _) =>
            (Normal.Sample(random, 0, 0.1), Normal.Sample(random, 0, 0.1), Uniform(0, Math.Tau));
        var waves = Enumerable.Range(0, 200).Select(Wave).ToArray();
        double Value(double x, double y) =>
            (waves.Sum(wave => Math.Cos((x * wave.East) + (y * wave.North) + wave.Phase)) / 10) + Normal.Sample(random, 0, 0.2);
        var survey = WritePlaces("survey", Size(5000), Value);
        return ["design", "--survey", survey, "--candidates", WritePlaces("new", 200), "--rms", "0.3", "--noise", "0.1", "--count", "5"];
    }

    /// <summary>A ring with advection and diffusion, whose bound must survive the loss of any sensor.</summary>
    private string[] StandingFailures()
    {
        var size = Size(200);
        var states = Enumerable.Range(0, size).ToArray();
        double Carried(int from, int to) => ((to - from + size) % size) switch
        {
            0 => 0.55,
            1 => 0.3,
            var shift => shift == size - 1 ? 0.13 : 0,
        };
        var model = new
        {
            name = "linear",
            transition = states.Select(to => states.Select(from => Carried(from, to))),
            sensorMatrix = states.Select(sensor => states.Select(state => sensor == state ? 1 : 0)),
            processNoise = states.Select(_ => Uniform(0.05, 0.15)),
        };
        var prior = new { kind = "model", model, filter = new { name = "ukf" }, mean = new double[size], covariance = 1 };
        return Problem(new { prior, standing = true, failures = 1, bound = new { variance = 0.25 }, sensors = new { maxPrecision = 25 } });
    }

    /// <summary>A standing network on Lorenz-96, which is tuned and checked on twin runs.</summary>
    private string[] TwinRuns()
    {
        var model = new { name = "lorenz96", size = Size(60), substeps = 2 };
        var filter = new { name = "etkf", members = Size(100), inflation = 1.03 };
        var prior = new { kind = "model", model, filter, mean = Normal.Samples(random, 2, 3).Take(model.size), covariance = 1 };
        return Problem(new { prior, standing = true, bound = new { meanVariance = 0.1 }, sensors = new { maxPrecision = 10 } });
    }

    /// <summary>The first window of an LETKF on Lorenz-96.</summary>
    private string[] LocalAnalysis()
    {
        var model = new { name = "lorenz96", size = (int)(Size(500_000) * share * share) };
        var filter = new { name = "letkf", members = 20, localization = 4 };
        var prior = new { kind = "model", model, filter, mean = Normal.Samples(random, 2, 3).Take(model.size), covariance = 0.1 };
        return Problem(new { prior, bound = new { variance = 0.1 }, sensors = new { maxPrecision = 25 } });
    }

    private string[] Field(int places, int installed, double variance, int? count)
    {
        var kernel = new { name = "exponential", variance = 1, length = 20, nugget = 0.05 };
        var prior = new { kind = "field", sites = WritePlaces("place", places), kernel };
        var inPlace = Enumerable.Range(1, installed).ToDictionary(k => Invariant($"place{k}"), _ => 25);
        var sensors = new { maxPrecision = 25, installed = installed > 0 ? inPlace : null };
        return Problem(new { prior, bound = new { variance }, sensors, count });
    }

    /// <summary>A satellite that three stations track, over a window of many steps.</summary>
    private string[] Orbit(int steps, double scale)
    {
        var stations = Enumerable.Range(1, 3)
            .Select(k => new { name = Invariant($"S{k}"), latitude = Uniform(-50, 50), longitude = Uniform(-60, 60) });
        var model = new { name = "orbit", timeStep = 10, processNoise = 1e-16, stations };
        double[] mean = [26560, 0, 0, 0, 2.222, 3.173];
        double[] covariance = [.. Repeated(3, 4.0), .. Repeated(3, 1e-6)];
        double[] variance = [.. Repeated(3, 0.01), .. Repeated(3, 2.5e-9)];
        var prior = new { kind = "model", model, filter = new { name = "ukf" }, steps, mean, covariance };
        var sensors = new { cost = Repeated(3, 1e-2, 1e-11, 1e-11), maxPrecision = Repeated(3, 2500, 4e10, 4e10) };
        return Problem(new { prior, bound = new { variance, scale }, sensors });
    }

    private string[] Problem(object problem)
    {
        var path = Path.Combine(folder, "problem.json");
        File.WriteAllText(path, JsonSerializer.Serialize(problem));
        return ["design", path];
    }

    private string WritePlaces(string name, int count, Func<double, double, double>? value = null)
    {
        string Row(int k)
        {
            var x = Uniform(0, Side);
            var y = Uniform(0, Side);
            return Invariant($"{name}{k},{x:F4},{y:F4}") + (value is null ? "" : Invariant($",{value(x, y):F4}"));
        }

        var path = Path.Combine(folder, $"{name}.csv");
        File.WriteAllLines(path, Enumerable.Range(1, count).Select(Row).Prepend(value is null ? "name,x,y" : "name,x,y,value"));
        return path;
    }
}
