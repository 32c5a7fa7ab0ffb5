namespace Acuity.Design;

/// <summary>Measures a design's error in each period of its histories.</summary>
/// <param name="data">The problem and its rows.</param>
/// <param name="design">A design that meets the bound.</param>
/// <param name="seed">Seeds the test of what chance would do.</param>
internal sealed class PeriodTest(TestData data, SensorDesign design, int seed)
{
    // A period is made of many blocks, or of fewer where their sums would hold more than so many values.
    private const int MostBlocksPerPeriod = 12;
    private const int LeastBlocksPerPeriod = 6;
    private const double MostValues = 1e7;

    // A fold of so many rows is one period. With four times the rows it has twice the periods, up to a limit.
    private const int RowsOfOnePeriod = 18;
    private const int MostPeriodsPerFold = 4;

    // A history of many years gets more periods, so that none is longer than a season, as long as each keeps so many rows.
    private const int DaysOfASeason = 92;
    private const int LeastRowsOfASeason = 30;
    private const int MostSeasonsPerFold = 40;

    // A validation often reports the same held-out error as the periods do. A relative difference below this is rounding.
    private const double Rounding = 1e-6;

    private readonly DesignProblem problem = data.Problem;

    /// <summary>Null where no scenario is a history.</summary>
    /// <param name="validation">The design's validation, if it has one.</param>
    public ErrorThroughTime? Run(Validation? validation)
    {
        var histories = Lists.Where(problem.Scenarios.Count, scenario => RowsOf(scenario) is not null);
        if (histories.Length == 0)
        {
            return null;
        }

        var hasTrend = histories.Any(scenario => Autocorrelation.Drift(RowsOf(scenario)!.States) is not null);
        if (histories.Select(Objection).FirstOrDefault(objection => objection is not null) is { } why)
        {
            return new ErrorThroughTime([], hasTrend) { Objection = why };
        }

        try
        {
            var measured = Array.ConvertAll(histories, Measure);

            // The sensors were chosen on all rows, which flatters every period. Only a validation has tested that choice.
            var expected = histories.Length == problem.Scenarios.Count ? validation?.Ratio * (design.Scale ?? 1) : null;
            var overall = measured.Max(history => history.Overall);
            double? lift = expected is null || !(overall > 0) ? null : LiftTo(expected.Value, overall);
            var lifted = measured.SelectMany(history => history.Periods).Select(each => each with { Scale = each.Scale * (lift ?? 1) });
            return new ErrorThroughTime([.. lifted], hasTrend) { Lift = lift, Overall = overall * (lift ?? 1) };
        }
        catch (OperationCanceledException) when (data.Cancellation.IsCancellationRequested)
        {
            return new ErrorThroughTime([], hasTrend) { Objection = "The time limit left no time to measure it." };
        }
    }

    private static double LiftTo(double expected, double overall) => expected > overall * (1 + Rounding) ? expected / overall : 1;

    private static int PeriodsPerFold(int rows, long leastRows, IReadOnlyList<DateTime>? times)
    {
        var rowsPerFold = rows / SampleRows.FoldCount;
        var usual = Math.Clamp((int)Math.Sqrt(rowsPerFold / RowsOfOnePeriod), 1, MostPeriodsPerFold);
        var days = times is null ? 0 : (times[^1] - times[0]).TotalDays;
        var seasons = (int)Math.Min(Math.Ceiling(days / DaysOfASeason / SampleRows.FoldCount), MostSeasonsPerFold);
        var wanted = Math.Max(usual, Math.Min(seasons, rowsPerFold / LeastRowsOfASeason));
        return (int)Math.Min(wanted, rowsPerFold / leastRows);
    }

    private SampleRows? RowsOf(int scenario)
    {
        if (problem.Scenarios[scenario].Field?.History?.Rows is { } ofStations)
        {
            return SampleRows.Of(ofStations);
        }

        return data.TestSets[scenario] is SampleRows { IsHistory: true } rows ? rows : null;
    }

    /// <summary>A field is judged by the variances of its stations, whatever its bound.</summary>
    private ErrorRatio JudgeOf(JointPrior prior) => new(prior.Field is null ? problem : new DesignProblem(prior, Bound.Unstated), prior);

    private string? Objection(int scenario)
    {
        var prior = problem.Scenarios[scenario];
        if (prior.Field?.Stations.Length < KernelCrossValidation.LeastStations)
        {
            return Invariant($"It takes {KernelCrossValidation.LeastStations} stations to leave one out.");
        }

        var rows = RowsOf(scenario)!.Samples;
        var judge = JudgeOf(prior);
        var needed = (problem.Scenarios.Count > 1 ? 1 : SampleRows.FoldCount) * judge.SamplesNeeded;
        return rows < needed ? Invariant($"{rows:N0} rows are too few for periods: it takes {needed:N0}.") : judge.Objection(rows);
    }

    private (Period[] Periods, double Overall) Measure(int scenario)
    {
        var prior = problem.Scenarios[scenario];
        var rows = RowsOf(scenario)!;
        var periods = BlocksOfEachPeriod(prior, rows.Samples);
        var blocks = periods.Length * periods[0].Length;
        var (scaleOf, errors) = prior.Field is null ? OnHeldOutRows(prior, rows, blocks) : OnLeftOutStations(prior, rows, blocks);
        var standsOut = new PermutationTest(periods, errors, Seeds.Derive(seed, scenario), data.Cancellation).Find(scaleOf);
        Period PeriodOf(int[] own, int index)
        {
            var first = rows.Edge(own[0], blocks);
            var end = rows.Edge(own[^1] + 1, blocks);
            var gapShare = prior.Field is null ? rows.GapShare(design.UsedSensors, first, end - first) : 0;
            return new Period(scenario, first, end - 1, scaleOf(own), standsOut[index], gapShare);
        }

        return ([.. periods.Select(PeriodOf).Where(period => !double.IsNaN(period.Scale))], scaleOf(Lists.Indices(blocks)));
    }

    private int[][] BlocksOfEachPeriod(JointPrior prior, int rows)
    {
        var judge = JudgeOf(prior);
        var periods = SampleRows.FoldCount * PeriodsPerFold(rows, judge.SamplesNeeded, prior.RowNames?.Times);
        if (periods == 0)
        {
            // A short history beside other scenarios is one period.
            return [Lists.Indices(SampleRows.FoldCount)];
        }

        var valuesOfABlock = Math.Pow(problem.TargetCount, judge.IsMatrix ? 2 : 1) * data.Outcomes(design.Precisions).Count();
        var affordable = (int)Math.Clamp(MostValues / valuesOfABlock / periods, LeastBlocksPerPeriod, MostBlocksPerPeriod);
        var perPeriod = Math.Min(affordable, rows / periods);
        return [.. Lists.Indices(periods * perPeriod).Chunk(perPeriod)];
    }

    /// <summary>Each block is estimated with the gain of the other folds, and after the worst loss where one must be survived.</summary>
    private (BlockScale, BlockErrors) OnHeldOutRows(JointPrior prior, SampleRows rows, int blockCount)
    {
        var judge = JudgeOf(prior);
        var perFold = blockCount / SampleRows.FoldCount;
        ErrorSums[] Errors(Selection read) => [.. rows.HeldOut(problem, prior, read, judge.IsMatrix, perFold, data.Cancellation)];
        ErrorSums[][] outcomes = [.. data.Outcomes(design.Precisions).Select(Errors)];
        double ScaleOf(int[] blocks) => outcomes.Max(errors => judge.RatioOfThoseSeen(ErrorSums.Pool(errors.Pick(blocks))));
        return (ScaleOf, new BlockErrors(Array.ConvertAll(outcomes[0], block => block.Variances())));
    }

    /// <summary>No row shows the error at a new place. So the design's own figure rises and falls with that of left-out stations.</summary>
    private (BlockScale, BlockErrors) OnLeftOutStations(JointPrior prior, SampleRows rows, int blockCount)
    {
        var claim = Posterior.Ratio(problem with { Prior = prior, OtherScenarios = [] }, design.Precisions);
        var errors = new BlockErrors(LeaveOneOutErrors.Variances(prior.Field!, rows, blockCount, data.Cancellation));
        return (blocks => claim * errors.Typical(blocks), errors);
    }
}
