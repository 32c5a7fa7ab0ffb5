using Acuity.Numerics;
using Acuity.Pruning;

namespace Acuity.Benchmarks;

/// <summary>The best few and the fewest sensors on real readings, against greedy choice with swaps.</summary>
internal static class ChoiceComparison
{
    // A sensor's noise variance is this share of the stations' mean variance.
    public const double NoiseShare = 0.04;

    /// <summary>False if the script did better anywhere.</summary>
    public static bool Run(IEnumerable<string> files)
    {
        var neverWorse = true;
        var designer = new Designer(new InteriorPointBackend());
        Clock.Head("Readings", "K", "Variance over the script's", "Seconds", "Script's", "Pruned to, for the script's error", "Seconds");
        foreach (var file in files)
        {
            var rows = CompleteRows(file);
            var prior = Prior.FromReadings(rows);
            var noise = NoiseShare * Posterior.Variances(prior, new double[prior.SensorCount]).Average();
            var problem = new DesignProblem(prior, Bound.MeanVariance(1)) { MaxPrecisions = [1 / noise] };
            foreach (var count in ((int[])[5, 10, 20]).Where(count => count <= prior.SensorCount))
            {
                var (theirs, seconds) = new Script("greedy.py").Run(rows, noise, count);
                var best = new NetworkDesigner(designer).Design(problem with { Count = count });
                var pruned = new SearchPruning().Prune(problem.AtScale(theirs * (1 + 1e-9)), designer);
                neverWorse &= best.Scale <= theirs * (1 + 1e-9) && pruned.Count <= count;
                Clock.Row(
                    Path.GetFileName(Path.GetDirectoryName(file))!,
                    $"{count}",
                    $"{best.Scale / theirs:F4}",
                    $"{best.Elapsed.TotalSeconds:F2}",
                    $"{seconds:G2}",
                    $"{pruned.Count}",
                    $"{pruned.Design.Elapsed.TotalSeconds:F2}");
            }
        }

        var field = new DesignProblem(Workloads.SmoothField(100_000), Bound.MeanVariance(1)) { MaxPrecisions = [World.Cap], Count = 50 };
        var large = new NetworkDesigner(designer).Design(field);
        Console.WriteLine($"\nThe best 50 of 100,000: a mean variance of {large.Scale:G4}, in {large.Elapsed.TotalSeconds:F1} s.");
        return neverWorse;
    }

    public static Matrix<double> CompleteRows(string file)
    {
        var table = TableFile.Read(file, TableKind.Readings).Values;
        var complete = Lists.Where(table.RowCount, row => !table.Row(row).Exists(double.IsNaN));
        return Dense.Of(table).PickRows(complete).ToMatrix();
    }
}
