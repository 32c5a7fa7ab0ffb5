using StudentT = MathNet.Numerics.Distributions.StudentT;

namespace Acuity.Design;

/// <summary>Estimates a design's true ratio, by the bootstrap for rows of samples and on fresh members for models.</summary>
internal sealed class TrueError(TestData data, CalibrationOptions options, int series)
{
    // Fresh members will later check the promise. Their figure and this one both have an error, and their difference has √2 times it.
    private static readonly double RoomForConfirmation = Math.Sqrt(2);

    private readonly Bootstrap? bootstrap = data.Rows.Any() ? new Bootstrap(data, options, series) : null;

    /// <summary>Validates a design for a tightened bound. The promise is the true ratio's quantile at the confidence.</summary>
    public (Validation Validation, double Promise) Expect(double tightening, SensorDesign found)
    {
        var scale = found.Scale ?? 1;
        var measured = data.Measure(found.Precisions, scale);
        var promise = measured.Ratio!.Value;
        if (data.TestSets.Any(testSet => testSet is FreshMembers))
        {
            var fresh = bootstrap is null ? measured : data.Measure(found.Precisions, scale, testSet => testSet is FreshMembers);
            var share = Student(options.Confidence) * RoomForConfirmation / Student(ErrorRatio.EachEnd);
            promise = Math.Max(promise, double.Lerp(fresh.Ratio!.Value, fresh.Upper!.Value, share));
        }

        if (bootstrap is null)
        {
            return (measured, promise);
        }

        // Cross-validation misses the overfitting of the sensors' choice, and the bootstrap misses a drift, so the higher figure stands.
        var ratios = bootstrap.TrueRatios(tightening, found);
        var ratio = Math.Max(measured.Ratio.Value, LogNormal.PredictionLimit(ratios, 0.5));
        var block = data.Rows.Max(rows => rows.BlockLength);
        var blocks = block > 1 ? Invariant($" in blocks of {block}") : "";
        var validation = new Validation
        {
            Ratio = ratio,
            Lower = Math.Min(ratio, LogNormal.PredictionLimit(ratios, 1 - ErrorRatio.EachEnd)),
            Upper = Math.Max(LogNormal.PredictionLimit(ratios, ErrorRatio.EachEnd), ratio == measured.Ratio ? measured.Upper!.Value : 0),
            Samples = data.Samples,
            Note = Invariant($"From {ratios.Length} resamples of the {data.Samples:N0} rows{blocks}, each designed for anew, ")
                + "and from held-out rows.",
        };
        return (validation, Math.Max(promise, LogNormal.PredictionLimit(ratios, options.Confidence)));
    }

    private static double Student(double chance) => StudentT.InvCDF(0, 1, ITestSet.BatchCount - 1, chance);
}
