using Acuity.Numerics;

namespace Acuity.Benchmarks;

/// <summary>On the world whose truth is known: how near a fitted kernel comes to it, and what shrinking towards one gains.</summary>
internal static class KernelRecovery
{
    private const int Seeds = 12;
    private const int Rows = 500;
    private const int ShrunkStations = 100;
    private const int ShrunkSensors = 30;

    private static readonly int[] ShortHistories = [20, 60, 500];
    private static readonly int[] Sizes = [10, 25, 50, 100, 200, 400];

    public static void Run()
    {
        Clock.Head("Stations", "True shape", "Length", "Its error", "Nugget's share", "Its error");
        foreach (var stations in Sizes)
        {
            var kernels = Lists.Of(Seeds, seed => new World(stations, seed).FittedKernel(Rows));
            double Share(Kernel kernel) => kernel.Nugget / kernel.Sill;
            Clock.Row(
                $"{stations}",
                $"{kernels.Count(kernel => kernel.Shape == KernelShape.Matern32)} of {Seeds}",
                $"{Clock.Median(kernels.Select(kernel => kernel.Length)):F3}",
                $"{Clock.Median(kernels.Select(kernel => Math.Abs(kernel.Length - World.Range))):F3}",
                $"{Clock.Median(kernels.Select(Share)):F3}",
                $"{Clock.Median(kernels.Select(kernel => Math.Abs(Share(kernel) - World.NuggetOfNewPlaces))):F3}");
        }

        Clock.Head("Rows", "True variance under kernel shrinkage, over that under none", "Over that under auto");
        foreach (var rows in ShortHistories)
        {
            var errors = Lists.Of(Seeds, seed => Shrunk(new World(ShrunkStations, seed), rows));
            double Over(int other) => errors.Average(error => error[0] / error[other]);
            Clock.Row($"{rows}", $"{Over(1):F2}", $"{Over(2):F2}");
        }
    }

    /// <summary>The true mean variance of some fixed sensors, with shrinkage towards a kernel, none, and towards the diagonal.</summary>
    private static double[] Shrunk(World world, int count)
    {
        var rows = world.Rows(count);
        var precisions = Lists.Of(ShrunkStations, station => station < ShrunkSensors ? World.Cap : 0);
        CovarianceOptions[] ways = [new() { TowardsKernel = true }, new(), new() { Shrinkage = null }];
        return Array.ConvertAll(ways, way => world.TrueVariances(Prior.FromStations(rows, world.Places, null, way), precisions).Average());
    }
}
