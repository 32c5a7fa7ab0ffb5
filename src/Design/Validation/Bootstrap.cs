namespace Acuity.Design;

/// <summary>
/// The bootstrap of a whole way of designing. The rows are treated as the truth. On each resample of them the estimate and the choice of
/// sensors are made again, and the true ratio of the result is worked out exactly.
/// </summary>
/// <remarks>Each series number gives other resamples, so that a result can be confirmed on resamples that did not choose it.</remarks>
internal sealed class Bootstrap(TestData data, CalibrationOptions options, int series)
{
    // The resampled priors are kept between rounds while they hold no more values than this in all.
    private const double MostKeptValues = 6e7;

    private readonly Func<DesignProblem, SensorDesign> design = options.Redesign!;
    private readonly int firstStream = series * options.Resamples;
    private readonly JointPrior[]?[] kept = new JointPrior[options.Resamples][];
    private readonly IReadOnlyList<double>?[] starts = new IReadOnlyList<double>?[options.Resamples];
    private readonly JointPrior[] truths = data.WithRows((rows, prior) => rows.Unshrunk(prior));
    private readonly double understatement = data.Rows.Max(rows => Autocorrelation.Understatement(rows.States, rows.BlockLength));

    /// <summary>
    /// One draw of a design's true ratio for each resample: the ratio that the design claims, times the factor by which that
    /// resample's own design fell short of its claim. The resamples' true ratios themselves would not do. Where installed sensors or
    /// whole instruments leave room under the bound, every resample makes the same choice, and those ratios hardly scatter.
    /// </summary>
    /// <param name="tightening">The factor on the bound for which each design is made.</param>
    /// <param name="found">The design for all the rows. Its sensors stand in where a resample has no design.</param>
    /// <returns>Ratios to the original bound, or to the multiple of it that a budget or a count promises.</returns>
    public double[] TrueRatios(double tightening, SensorDesign found)
    {
        var claim = Posterior.Ratio(data.Problem, found.Precisions) / (found.Scale ?? 1);
        return Lists.Of(kept.Length, resample => claim * Optimism(resample, tightening, found));
    }

    /// <summary>The true ratio of the design for one resample, over the ratio that this resample claims for it.</summary>
    private double Optimism(int resample, double tightening, SensorDesign fallback)
    {
        data.Context.ThrowIfStopped();
        var bound = tightening < 1 ? Invariant($", with the bound tightened to {tightening:G3} of itself") : "";
        data.Context.Progress?.Report(Invariant($"testing on resample {resample + 1} of {kept.Length}{bound}"));
        var priors = Priors(resample);
        var resampled = data.Problem with { Prior = priors[0], OtherScenarios = priors[1..] };
        var posed = resampled.Scaled(tightening) with { WarmStart = starts[resample] ?? fallback.Precisions };
        var found = ExtensionChecks.Design(design(posed), posed, design);
        data.Context.ThrowIfStopped();
        starts[resample] = found.MeetsBound ? found.Precisions : null;

        var precisions = found.MeetsBound ? found.Precisions : fallback.Precisions;
        var truth = Enumerable.Range(0, priors.Length).Max(k => TrueRatio(k, priors[k], precisions));
        var claim = Posterior.Ratio(resampled, precisions);
        var optimism = claim > 0 ? truth / claim : 1;
        return optimism > 1 ? Math.Pow(optimism, understatement) : optimism;
    }

    private double TrueRatio(int scenario, JointPrior trained, IReadOnlyList<double> precisions)
    {
        var errorRatio = new ErrorRatio(data.Problem, truths[scenario]);
        return TestData.Outcomes(data.Problem, precisions)
            .Max(read => errorRatio.Ratio(new TrainedFilter(data.Problem, trained, read, errorRatio.IsMatrix).Against(truths[scenario])));
    }

    private JointPrior[] Priors(int resample)
    {
        if (kept[resample] is { } known)
        {
            return known;
        }

        var random = Seeds.Derive(data.Context.Seed, firstStream + resample);
        var priors = data.WithRows((rows, prior) => rows.Estimate(rows.Resample(random), prior));
        var values = priors.Sum(prior => (double)(prior.StateCount + prior.SensorCount) * prior.StateFactor.ColumnCount);
        kept[resample] = values * kept.Length <= MostKeptValues ? priors : null;
        return priors;
    }
}
