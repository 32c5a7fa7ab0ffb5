using System.Text.Json;
using System.Text.Json.Nodes;
using Acuity.Filters;
using Acuity.Models;
using Acuity.Numerics;

namespace Acuity.Benchmarks;

/// <summary>The LETKF with a design in each cycle: the tool beside a NumPy prototype, and the library on a ring and on grids.</summary>
/// <param name="tool">The tool's executable.</param>
/// <param name="reference">The folder with the prototype and its problems. Without it, the tool is timed alone.</param>
internal sealed class LocalTrial(string tool, string? reference)
{
    private const int Cycles = 20;
    private const int Members = 20;
    private const double Inflation = 1.05;
    private const double Limit = 0.1;
    private const double Cap = 25;

    // The model runs so many steps alone, which puts the starting mean on its attractor.
    private const int SpinUp = 1000;

    // The tool draws other random numbers than the prototype, so its cost and its true error may differ by these shares.
    private const double CostAgreement = 0.05;
    private const double ErrorAgreement = 0.1;

    private const int GridSide = 100;
    private const int GridCycles = 5;
    private const double GridLimit = 0.2;

    /// <summary>True if the tool agrees with the prototype, and the analysed members meet the bound in every cycle.</summary>
    public bool Run()
    {
        using var workspace = new Workspace();
        Clock.Head("States", "Cycles", "Tool, s", "MB", "Prototype, s", "MB", "Times as fast", "Cost over its", "True error over its");
        var agreed = AsAProcess(1000, Cycles, workspace) & AsAProcess(10_000, Cycles, workspace) & AsAProcess(1_000_000, 2, workspace);
        Scaling();

        Clock.Head("Model", "Sensors", "A cycle, s", "Iterations", "Cost over equal precisions", "Members' ratio", "Largest gap");
        var ring = ProblemFile.Load(Write(10_000, workspace)).Scenario!;
        agreed &= InTheLibrary("Lorenz-96, 10,000 states", ring, Cycles, Limit);
        agreed &= InTheLibrary("A grid of 100 × 100", Grid(1), GridCycles, GridLimit);
        return agreed & InTheLibrary("The same", Grid(2), GridCycles, GridLimit);
    }

    private static string Write(int size, Workspace workspace)
    {
        var state = Normals.Standard(size, 1, new Random(0));
        var mean = new Dense(1, size);
        Dynamics.Lorenz96(size, substeps: SpinUp).Propagate(0, state.Values, [], mean.Values);
        var filter = new { name = "letkf", members = Members, localization = 4, inflation = Inflation, seed = 1 };
        var model = new { name = "lorenz96", size };
        var prior = new { kind = "model", model, mean = workspace.Save(mean), covariance = Limit, filter };
        var problem = new { prior, bound = new { variance = Limit }, sensors = new { maxPrecision = Cap } };
        File.WriteAllText(workspace.PathOf("problem.json"), JsonSerializer.Serialize(problem));
        return workspace.PathOf("problem.json");
    }

    /// <summary>A tracer that is stirred by noise, and then spreads and drifts. Its sensors stand so many cells apart.</summary>
    private static Scenario Grid(int spacing)
    {
        const int Size = GridSide * GridSide;
        const int Smoothings = 6;
        static double[] Smoothed(double[] field)
        {
            double At(int x, int y) => field[(Math.Clamp(x, 0, GridSide - 1) * GridSide) + Math.Clamp(y, 0, GridSide - 1)];
            double Mixed(int x, int y) => (At(x, y) + (2 * At(x - 1, y)) + At(x + 1, y) + At(x, y - 1) + At(x, y + 1)) / 6;
            return Lists.Of(Size, cell => Mixed(cell / GridSide, cell % GridSide));
        }

        static double[] Step(int step, double[] state, double[] noise) =>
            Enumerable.Range(0, Smoothings).Aggregate(Lists.Of(Size, cell => state[cell] + noise[cell]), (field, _) => Smoothed(field));
        var cells = Matrix<double>.Build.Dense(Size, 2, (cell, axis) => axis == 0 ? cell / GridSide : cell % GridSide);
        var read = Lists.Where(Size, cell => cells[cell, 0] % spacing == 0 && cells[cell, 1] % spacing == 0);
        var identity = Matrix<double>.Build.DiagonalIdentity(Size);
        var model = new StateSpaceModel(Dynamics.From(Size, Step, 3 * identity), Devices.From(read.Length, state => state.Pick(read)))
        {
            StateCoordinates = cells,
            DeviceCoordinates = Dense.Of(cells).PickRows(read).ToMatrix(),
        };
        var estimator = new InflatedEstimator(new SampleEstimator(), Inflation);
        var filter = new LocalEnsembleTransformFilter(new() { Members = Members, Localization = 2, Estimator = estimator });
        return new Scenario(model, Gaussian.Estimate(Vector<double>.Build.Dense(Size), identity), filter);
    }

    /// <summary>The members' ratio is their largest variance over the bound, in any cycle. No formula of the design enters it.</summary>
    private static bool InTheLibrary(string name, Scenario scenario, int cycles, double limit)
    {
        DesignProblem Pose(WindowContext window) => new(window.Forecast.Prior, Bound.Variance(limit)) { MaxPrecisions = [Cap] };
        var loop = SensingLoop.Create(scenario, Pose, new Designer(new InteriorPointBackend()), new LoopOptions());
        using var run = TwinExperiment.Run(loop, cycles, new Random(1)).GetEnumerator();
        List<(SensorDesign Design, CycleReport Report, double Ratio)> done = [];
        var seconds = Clock.Once(() =>
        {
            while (done.Count < cycles)
            {
                var design = loop.Plan().Design;
                run.MoveNext();
                done.Add((design, run.Current, Math.Pow(loop.Estimate.Deviations().Maximum(), 2) / limit));
            }
        });
        Clock.Row(
            name,
            $"{scenario.Model.Devices.DeviceCount:N0}",
            $"{seconds / cycles:F2}",
            $"{done.Average(cycle => cycle.Design.Iterations):F0}",
            $"{done.Sum(cycle => cycle.Report.Cost) / done.Sum(cycle => cycle.Report.EqualPrecisionCost):F2}",
            $"1 − {1 - done.Max(cycle => cycle.Ratio):0e0}",
            $"{done.Max(cycle => cycle.Design.Gap):0e0}");
        return done.TrueForAll(cycle => cycle.Ratio <= 1 && cycle.Design.Status == DesignStatus.Optimal);
    }

    /// <summary>The two sizes take turns, so that a slow spell of the machine meets both. Each figure is a median.</summary>
    private void Scaling()
    {
        const int Repeats = 3;
        using Workspace ofTheSmall = new(), ofTheLarge = new();
        var small = Write(10_000, ofTheSmall);
        var large = Write(100_000, ofTheLarge);
        var runs = Lists.Of(Repeats, _ => (Small: Run(small, Cycles, ofTheSmall), Large: Run(large, Cycles, ofTheLarge)));
        var ofFew = Clock.Median(runs.Select(run => run.Small.Seconds));
        var ofMany = Clock.Median(runs.Select(run => run.Large.Seconds));
        Clock.Head("10,000 states, s", "100,000 states, s", "Times as long", "MB");
        Clock.Row($"{ofFew:F1}", $"{ofMany:F1}", $"{ofMany / ofFew:F1}", $"{runs.Max(run => run.Large.Megabytes):F0}");
    }

    private Usage Run(string path, int cycles, Workspace workspace) =>
        Usage.Of([tool, "run", path, "--cycles", Invariant($"{cycles}"), "--json"], workspace.Folder);

    private bool AsAProcess(int size, int cycles, Workspace workspace)
    {
        var given = Path.Combine(reference ?? "", "scale", Invariant($"l96-{size}.json"));
        var isCompared = reference is not null && File.Exists(given);
        var path = isCompared ? given : Write(size, workspace);
        var own = Run(path, cycles, workspace);
        var json = JsonNode.Parse(own.Output)!;
        var isMet = (int)json["feasibleCycles"]! == cycles;
        string[] cells = [$"{size:N0}", $"{cycles}", $"{own.Seconds:F1}", $"{own.Megabytes:F0}"];
        if (!isCompared)
        {
            Clock.Row([.. cells, "", "", "", "", ""]);
            return isMet;
        }

        var script = Path.Combine(reference!, "prototypes", "letkf.py");
        string[] prototype = [.. Script.Interpreter, script, Invariant($"{size}"), $"{cycles}", "1"];
        var other = Enumerable.Range(1, 2)
            .Select(threads => Usage.Of(["env", $"OPENBLAS_NUM_THREADS={threads}", .. prototype], workspace.Folder))
            .MinBy(run => run.Seconds)!;
        double OverIts(string name) => (double)json[name]! / (double)JsonNode.Parse(other.Output)![name]!;
        var cost = OverIts("meanCost");
        var error = OverIts("meanError");
        var speed = other.Seconds / own.Seconds;
        Clock.Row([.. cells, $"{other.Seconds:F1}", $"{other.Megabytes:F0}", $"{speed:F1}", $"{cost:F3}", $"{error:F3}"]);
        return isMet && Math.Abs(cost - 1) <= CostAgreement && Math.Abs(error - 1) <= ErrorAgreement;
    }
}
