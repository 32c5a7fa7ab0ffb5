using Acuity.Filters;
using Acuity.Models;

namespace Acuity.Benchmarks;

/// <summary>The time of one cycle of the loop, and its memory over many.</summary>
internal static class LoopTrial
{
    public static void Run()
    {
        const int States = 40;
        const int Cycles = 300;
        const int ManyWindows = 100_000;
        var start = Gaussian.Estimate(Vector<double>.Build.Dense(States, i => 8 * Math.Sin(i)), Matrix<double>.Build.DenseIdentity(States));
        var noise = 0.05 * Matrix<double>.Build.DenseIdentity(States);
        var lorenz = new StateSpaceModel(Dynamics.Lorenz96(States, processNoise: noise), Devices.Identity(States));
        Clock.Head("A cycle on Lorenz-96, 40 states, variance 0.3", "ms");
        foreach (var isDirect in (bool[])[true, false])
        {
            ISdpBackend backend = isDirect ? new InteriorPointBackend() : new OnlySdp();
            var loop = Loop(new Scenario(lorenz, start, new EnsembleTransformFilter()), backend);
            Drive(loop, Cycles / 3);
            Clock.Row(isDirect ? "Direct form" : "As an SDP", $"{1000 * Clock.Once(() => Drive(loop, Cycles)) / Cycles:F2}");
        }

        var one = Matrix<double>.Build.DenseIdentity(1);
        var walk = new Scenario(
            new(Dynamics.Linear(one, one), Devices.Identity(1)), Gaussian.Estimate(one.Column(0), one), new UnscentedFilter());
        var longLoop = Loop(walk, new InteriorPointBackend());
        Drive(longLoop, ManyWindows / 10);
        var before = GC.GetTotalMemory(forceFullCollection: true);
        Drive(longLoop, ManyWindows);
        var growth = GC.GetTotalMemory(forceFullCollection: true) - before;
        Console.WriteLine($"\nLive memory grows by {growth / 1e3:F0} kB over {longLoop.Cycles:N0} windows.");
    }

    private static SensingLoop Loop(Scenario scenario, ISdpBackend backend) =>
        new(scenario, prior => new(prior, Bound.Variance(0.3)) { MaxPrecisions = [World.Cap] }, new Designer(backend), new Random(1));

    private static void Drive(SensingLoop loop, int cycles)
    {
        for (var cycle = 0; cycle < cycles; cycle++)
        {
            loop.Assimilate([.. loop.Plan().Forecast.MeasurementMean]);
        }
    }

    /// <summary>The same back end without its capability for variances.</summary>
    private sealed class OnlySdp : ISdpBackend
    {
        private readonly InteriorPointBackend inner = new();

        public string Name => inner.Name;

        public double Tolerance => inner.Tolerance;

        public bool UsesWarmStart => false;

        public SdpSolution Solve(SdpProblem problem, SdpRequest? request = null, CancellationToken cancellation = default) =>
            inner.Solve(problem, request, cancellation);
    }
}
