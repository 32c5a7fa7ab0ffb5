namespace Acuity.Design;

/// <summary>Measures a design's held-out error in each period of its histories. A scenario without a history has null.</summary>
internal sealed class PeriodTest(DesignProblem problem, HeldOutHistory?[] histories, SensorDesign design, SolveContext context)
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

    /// <summary>The periods, raised to the error of the design's validation if it has one. Null where no scenario is a history.</summary>
    public ErrorThroughTime? Run(Validation? validation)
    {
        var scenarios = Lists.Where(histories.Length, scenario => histories[scenario] is not null);
        if (scenarios.Length == 0)
        {
            return null;
        }

        bool Drifts(int scenario) => Autocorrelation.Drift(histories[scenario]!.Rows.States) is not null;
        var hasTrend = SolveContext.Regardless(() => scenarios.Any(Drifts));
        var objection = scenarios.Select(scenario => Objection(histories[scenario]!)).FirstOrDefault(why => why is not null);
        var measured = objection is null ? context.UnlessStopped(() => Array.ConvertAll(scenarios, Measure)) : null;
        if (measured is null)
        {
            return new ErrorThroughTime([], hasTrend) { Objection = objection ?? "The time limit left no time to measure it." };
        }

        // The sensors were chosen on all rows, which flatters every period. Only a validation has tested that choice.
        // One for a horizon tells of a single period, and not of all together.
        var isOfAllPeriods = scenarios.Length == histories.Length && validation?.Horizon is null;
        var expected = isOfAllPeriods ? validation?.Ratio * (design.Scale ?? 1) : null;
        var overall = measured.Max(history => history.Overall);
        double? lift = expected is null || !(overall > 0) ? null : LiftTo(expected.Value, overall);
        var lifted = measured.SelectMany(history => history.Periods).Select(each => each with { Scale = each.Scale * (lift ?? 1) });
        return new ErrorThroughTime([.. lifted], hasTrend)
        {
            Lift = lift,
            Overall = overall * (lift ?? 1),
            Method = histories[scenarios[0]]!.Method,
            IsOfTheWorstTarget = histories[scenarios[0]]!.IsOfTheWorstTarget,
        };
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

    private string? Objection(HeldOutHistory history)
    {
        var rows = history.Rows.Samples;
        var needed = (problem.Scenarios.Count > 1 ? 1 : SampleRows.FoldCount) * history.Ratio.SamplesNeeded;
        var tooFew = rows < needed ? Invariant($"{rows:N0} rows are too few for periods: it takes {needed:N0}.") : null;
        return history.Objection ?? tooFew ?? history.Ratio.Objection(rows);
    }

    private (Period[] Periods, double Overall) Measure(int scenario)
    {
        var history = histories[scenario]!;
        var periods = BlocksOfEachPeriod(history.Ratio, history.Rows.Samples, problem.Scenarios[scenario].Source.RowNames?.Times);
        var blocks = periods.Length * periods[0].Length;
        var (scaleOf, errors) = history.Measure(design, blocks, context);
        var standsOut = new PermutationTest(periods, errors, Seeds.Derive(context.Seed, scenario), context).Find(scaleOf);
        Period PeriodOf(int[] own, int index)
        {
            var first = history.Rows.Edge(own[0], blocks);
            var end = history.Rows.Edge(own[^1] + 1, blocks);
            return new Period(scenario, first, end - 1, scaleOf(own), standsOut[index], history.GapShare(design, first, end - first));
        }

        return ([.. periods.Select(PeriodOf).Where(period => !double.IsNaN(period.Scale))], scaleOf(Lists.Indices(blocks)));
    }

    private int[][] BlocksOfEachPeriod(ErrorRatio ratio, int rows, IReadOnlyList<DateTime>? times)
    {
        var periods = SampleRows.FoldCount * PeriodsPerFold(rows, ratio.SamplesNeeded, times);
        if (periods == 0)
        {
            // A short history beside other scenarios is one period.
            return [Lists.Indices(SampleRows.FoldCount)];
        }

        var valuesOfABlock = Math.Pow(problem.TargetCount, ratio.IsMatrix ? 2 : 1) * TestData.Outcomes(problem, design.Precisions).Count();
        var affordable = (int)Math.Clamp(MostValues / valuesOfABlock / periods, LeastBlocksPerPeriod, MostBlocksPerPeriod);
        var perPeriod = Math.Min(affordable, rows / periods);
        return [.. Lists.Indices(periods * perPeriod).Chunk(perPeriod)];
    }
}
