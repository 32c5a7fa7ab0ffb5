namespace Acuity.Design;

/// <summary>The horizon of a problem's forward tests, the splits of each scenario's history, and the words for them.</summary>
internal sealed class ForwardPlan
{
    // Gaps may leave a test with nothing to judge. It takes so many others to tell a scatter.
    private const int LeastTests = 4;

    private readonly RollingOrigins[] origins;

    private ForwardPlan(Horizon horizon, RollingOrigins[] origins, LaterRows[][] tests)
    {
        Horizon = horizon;
        this.origins = origins;
        Tests = tests;
    }

    public Horizon Horizon { get; }

    /// <summary>For each test, in order of time: the rows of each scenario.</summary>
    public LaterRows[][] Tests { get; }

    /// <summary>The number of independent tests that they are worth.</summary>
    public double Independent => origins.Min(each => each.Independent) * Tests.Length / RollingOrigins.Count;

    /// <summary>The mean number of rows that a test has, in the history where that is least.</summary>
    public double Rows => origins.Min(each => each.Rows);

    /// <summary>The horizon, as in "90 days" or "48 rows (2 days)".</summary>
    public string Length => Horizon.Rows is not null && Span is { } span ? $"{Horizon} ({Horizon.Of(span)})" : $"{Horizon}";

    /// <summary>What the tests are called, as in "earlier years".</summary>
    public string Periods =>
        (Span == Horizon.Year ? "earlier years" : "earlier periods of that length")
        + (origins.Any(each => each.Overlap) ? ", which overlap" : "");

    private TimeSpan? Span => Horizon.Span ?? (origins.Select(each => each.Step).Distinct().ToList() is [{ } step] ? step * Rows : null);

    /// <summary>Null if some history is too short for the horizon, or has too many gaps.</summary>
    public static ForwardPlan? Of(DesignProblem problem, SampleRows[] histories, Horizon horizon)
    {
        RollingOrigins[] origins = [.. histories.Select(rows => RollingOrigins.Of(rows.Times!, horizon)).OfType<RollingOrigins>()];
        if (origins.Length < histories.Length)
        {
            return null;
        }

        LaterRows[] Test(int test) =>
            Lists.Of(histories.Length, k => new LaterRows(histories[k], origins[k].Splits[test], problem.Targets));
        var tests = Array.FindAll(Lists.Of(RollingOrigins.Count, Test), test => test.All(rows => rows.JudgedTargets.Length > 0));
        return tests.Length < LeastTests ? null : new ForwardPlan(horizon, origins, tests);
    }

    /// <summary>The plan for the default horizon, which needs so many rows. Where a year has fewer, it is an eighth of all.</summary>
    public static ForwardPlan? ByDefault(DesignProblem problem, SampleRows[] histories, long leastRows)
    {
        var eighth = histories.Min(rows => rows.Samples) / RollingOrigins.HorizonsInAHistory;
        if (eighth < leastRows)
        {
            return null;
        }

        var inTime = Of(problem, histories, Horizon.Of(histories.Min(rows => RollingOrigins.DefaultSpan(rows.Times!))));
        return inTime?.Rows >= leastRows ? inTime : Of(problem, histories, Horizon.Of(eighth));
    }
}
