namespace Acuity.Design;

/// <summary>A history's rows or an ensemble's members as a test set, for cross-validation and the bootstrap.</summary>
internal sealed class SampleRows(SampleSource source) : ITestSet
{
    public const int FoldCount = 5;

    private const int LeastBatchRows = 4;

    private JointPrior[]? folds;
    private (double, KernelUse?, Localization?) foldMethod;
    private int? blockLength;

    public int Samples => source.States.RowCount;

    public bool IsHistory => source.Gaps is not null;

    /// <summary>The time of each row, where this is a history that has them in ascending order.</summary>
    public IReadOnlyList<DateTime>? Times => source.RowNames?.Times is { } times && RowNames.AreAscending(times) ? times : null;

    public Dense States => Dense.Of(source.States);

    public string Description => Invariant($"{Samples:N0} rows in {FoldCount} contiguous folds");

    /// <summary>The number of successive rows that must stay together in a resample.</summary>
    public int BlockLength => blockLength ??= Autocorrelation.BlockLength(States);

    public void CheckMatches(JointPrior prior)
    {
        Require.Size(source.States.ColumnCount, prior.StateCount, "states", "columns");
        var fits = source.Measurements.RowCount == Samples && source.Measurements.ColumnCount == prior.SensorCount;
        Require.That(fits, "measurements", $"do not match the prior");
    }

    /// <summary>The prior that some of the rows give, estimated as another one was, and with its names.</summary>
    public JointPrior Estimate(int[] rows, JointPrior like)
    {
        var prior = source.Pick(rows).Estimate(like.Steps, like.Shrinkage);
        if (like.Source.KernelUse is { Weight: not null } towardsKernel)
        {
            prior = KernelShrinking.Again(prior, towardsKernel);
        }

        prior = like.Source.Localization?.Apply(prior) ?? prior;
        var named = prior with { StateNames = like.StateNames, SensorNames = like.SensorNames, UnknownStates = like.UnknownStates };

        // Many such priors are kept at once, and none is resampled in turn, so they let go of their rows.
        return named with { Source = new PriorSource { KernelUse = prior.Source.KernelUse, Localization = like.Source.Localization } };
    }

    /// <summary>The prior that all the rows give without shrinkage or localisation.</summary>
    public JointPrior Unshrunk(JointPrior prior) => prior.IsShrunk || prior.Source.Localization is not null
        ? Estimate(Lists.Indices(Samples), prior with { Shrinkage = 0, Source = new PriorSource() })
        : prior;

    /// <summary>The circular block bootstrap: as many rows again, in blocks from random places, with the first after the last.</summary>
    public int[] Resample(Random random)
    {
        var rows = new int[Samples];
        for (var k = 0; k < rows.Length; k++)
        {
            rows[k] = k % BlockLength == 0 ? random.Next(Samples) : (rows[k - 1] + 1) % Samples;
        }

        return rows;
    }

    public IEnumerable<ErrorSums> Batches(
        DesignProblem problem, JointPrior prior, Selection read, bool asMatrix, SolveContext context)
    {
        var perFold = Math.Clamp(Samples / FoldCount / LeastBatchRows, 1, ITestSet.BatchCount / FoldCount);
        return HeldOut(problem, prior, read, asMatrix, perFold, context);
    }

    /// <summary>Each fifth of the rows in turn, in so many batches, is estimated with the mean and the gain of the other four.</summary>
    public IEnumerable<ErrorSums> HeldOut(
        DesignProblem problem, JointPrior prior, Selection read, bool asMatrix, int perFold, SolveContext context)
    {
        var readings = Dense.Of(source.Measurements).PickColumns(read.Sensors);
        foreach (var (fold, trained) in Folds(prior, context).Index())
        {
            // A column with no training value has no mean, which makes it a gap in the test too.
            var filter = new TrainedFilter(problem, trained, read, asMatrix);
            for (var batch = fold * perFold; batch < (fold + 1) * perFold; batch++)
            {
                context.ThrowIfStopped();
                var first = Edge(batch, FoldCount * perFold);
                var count = Edge(batch + 1, FoldCount * perFold) - first;
                yield return filter.Test(
                    States.RowRange(first, count).Transpose().AddToColumns(-1, trained.StateMeans!.ToArray()),
                    readings.RowRange(first, count).Transpose().AddToColumns(-1, trained.MeasurementMeans!.Pick(read.Sensors)));
            }
        }
    }

    /// <summary>The first row of one of some equal parts.</summary>
    public int Edge(int part, int parts) => (int)((long)part * Samples / parts);

    /// <summary>The share of some sensors' readings, in some successive rows, that are gaps.</summary>
    public double GapShare(IReadOnlyList<int> sensors, int firstRow, int rows)
    {
        var readings = Dense.Of(source.Measurements);
        var gaps = sensors.Sum(sensor => readings.Column(sensor).Slice(firstRow, rows).Count(double.NaN));
        return gaps == 0 ? 0 : (double)gaps / rows / sensors.Count;
    }

    /// <summary>For each fifth of the rows, the prior that the other four give.</summary>
    public JointPrior[] Folds(JointPrior prior, SolveContext context)
    {
        if (folds is not null && foldMethod == (prior.Shrinkage, prior.Source.KernelUse, prior.Source.Localization))
        {
            return folds;
        }

        var trained = Lists.Of(FoldCount, fold =>
        {
            context.ThrowIfStopped();
            return Estimate(Lists.Where(Samples, row => row < Edge(fold, FoldCount) || row >= Edge(fold + 1, FoldCount)), prior);
        });
        foldMethod = (prior.Shrinkage, prior.Source.KernelUse, prior.Source.Localization);
        folds = trained;
        return trained;
    }
}
