using Acuity.Numerics;

namespace Acuity.Benchmarks;

/// <summary>Designs on a smooth field whose every point is a state and a candidate, once each, for every kind of bound.</summary>
internal static class ScaleTrial
{
    /// <summary>False if a design was not proven optimal.</summary>
    public static bool Run(int[] sizes)
    {
        var proven = true;
        Clock.Head("Points", "Bound", "Status", "Sensors used", "Seconds", "Peak memory so far, MB");
        foreach (var points in sizes)
        {
            var prior = Workloads.SmoothField(points);
            var eleventh = SymmetricEigen.Decompose(Product.Gram(Dense.Of(prior.StateFactor))).Values[^11];
            (string Name, Bound Bound)[] bounds =
            [
                ("the 11th eigenvalue times I", Bound.Covariance(eleventh)), ("0.9 of the prior", Bound.FractionOfPrior(0.9)),
                ("mean variance 0.3", Bound.MeanVariance(0.3)), ("each variance 0.5", Bound.Variance(0.5)),
            ];
            foreach (var (name, bound) in bounds)
            {
                var design = new Designer(new InteriorPointBackend()).Design(new(prior, bound));
                using var process = Process.GetCurrentProcess();
                Clock.Row(
                    $"{points:N0}",
                    name,
                    $"{design.Status}",
                    $"{design.UsedSensors.Count}",
                    $"{design.Elapsed.TotalSeconds:G2}",
                    $"{process.PeakWorkingSet64 / 1e6:F0}");
                proven &= design.Status == DesignStatus.Optimal;
            }
        }

        return proven;
    }
}
