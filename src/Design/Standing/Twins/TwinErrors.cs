using System.Collections.Concurrent;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Acuity.Design;

/// <summary>The true error over the bound, as a mean over some runs of so many windows each. Infinite if the filter broke down.</summary>
internal sealed record MeasuredRatio(double Ratio, double StandardError, int Runs, int Length)
{
    /// <summary>The error in the second half of the runs, over that in the first.</summary>
    public double Drift { get; init; } = 1;

    /// <summary>Whether the filter broke down, or its error was far above its usual size for a long stretch of some run.</summary>
    public bool HasLostTrack { get; init; }

    /// <summary>How far above the measured ratio the long-run one may lie, at a given confidence.</summary>
    public double Margin(double confidence) => StudentT.InvCDF(0, 1, Runs - 1, confidence) * StandardError;

    public Validation ToValidation() => double.IsInfinity(Ratio)
        ? new Validation { Samples = Runs * Length, Note = "The filter broke down in a twin run." }
        : new Validation
        {
            Ratio = Ratio,
            Lower = Math.Max(0, Ratio - Margin(ErrorRatio.EachEnd)),
            Upper = Ratio + Margin(ErrorRatio.EachEnd),
            Samples = Runs * Length,
            Note = Invariant($"That is a mean over {Runs} fresh twin runs of {Length:N0} windows, after the first ")
                + Invariant($"{Twin.BurnIn} of each. Single windows lie above it."),
        };
}

/// <summary>The true error of some twin runs: for each half of each run, the mean of e eᵀ over its windows.</summary>
internal sealed class TwinErrors
{
    // A search comes back to the same precisions, and a check is read several times. So a request keeps results of up to this size.
    private const double MostKeptValues = 1e7;

    // The filter has lost track where the error in half a run is this many times the lower quartile of all halves.
    private const double LostRatio = 3;

    private readonly Halves[] runs;
    private readonly TwinRun source;

    private TwinErrors(TwinRun source)
    {
        this.source = source;
        runs = source.Each(windows => Halves.Of(windows.Select(window => window.Error), source.Length)) ?? [];
        Covariance = runs.Length > 0 ? Mean(AllHalves) : null;
    }

    /// <summary>The mean of e eᵀ over all runs; null if the filter broke down in any.</summary>
    public Dense? Covariance { get; }

    private IEnumerable<Dense> AllHalves => runs.SelectMany(run => (Dense[])[run.First, run.Second]);

    public static TwinErrors Of(DesignProblem problem, TwinRunModel model, double[] precisions)
    {
        var kept = SolveContext.Cached<ConcurrentDictionary<Key, TwinErrors>>(model.Filtered);
        return kept.GetOrAdd(new Key(model, problem.NoiseFloor, Selection.Of(precisions)), _ =>
        {
            var errors = new TwinErrors(new TwinRun(problem, model, precisions));
            if ((kept.Count + 1) * 2.0 * errors.source.Count * Math.Pow(problem.Prior.StateCount, 2) > MostKeptValues)
            {
                kept.Clear();
            }

            return errors;
        });
    }

    /// <summary>The ratio, with the scatter of the runs along the direction where it is worst.</summary>
    public MeasuredRatio Measure(FilterTargets targets)
    {
        if (Covariance is not { } covariance)
        {
            return new MeasuredRatio(double.PositiveInfinity, 0, source.Count, source.Length) { HasLostTrack = true };
        }

        var totals = AllHalves.Select(half => FilterTargets.Variances(targets.Whitened, half).Sum()).ToArray();
        var worst = targets.Limited(covariance).Worst();
        double Along(Dense moments) => FilterTargets.Variances(worst, moments).Sum();
        var first = Array.ConvertAll(runs, run => Along(run.First));
        var second = Array.ConvertAll(runs, run => Along(run.Second));
        var standardError = first.Zip(second, (early, late) => (early + late) / 2).StandardDeviation() / Math.Sqrt(runs.Length);
        return new MeasuredRatio(targets.Ratio(covariance), standardError, source.Count, source.Length)
        {
            Drift = first.Sum() > 0 ? second.Sum() / first.Sum() : 1,
            HasLostTrack = totals.Max() > LostRatio * totals.LowerQuartile(),
        };
    }

    public static Dense Mean(IEnumerable<Dense> matrices)
    {
        Dense[] all = [.. matrices];
        var mean = new Dense(all[0].Rows, all[0].Columns);
        foreach (var matrix in all)
        {
            Vectors.Add(1.0 / all.Length, matrix.Values, mean.Values);
        }

        return mean;
    }

    /// <summary>The mean of e eᵀ.</summary>
    public static Dense Moments(IReadOnlyList<double[]> errors) =>
        Product.Outer(new Dense([.. errors.SelectMany(error => error)], errors[0].Length, errors.Count)).Scale(1.0 / errors.Count);

    private sealed record Key(TwinRunModel Runs, NoiseFloor? Floor, Selection Precisions);

    private sealed record Halves(Dense First, Dense Second)
    {
        public static Halves Of(IEnumerable<double[]> errors, int length)
        {
            Dense[] halves = [.. errors.Chunk(length / 2).Select(Moments)];
            return new Halves(halves[0], halves[1]);
        }
    }
}
