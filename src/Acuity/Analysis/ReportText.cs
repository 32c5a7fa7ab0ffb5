namespace Acuity;

/// <summary>Words the opening of a design's report, and the design's error through time.</summary>
internal sealed class ReportText(ReportData data)
{
    private readonly Answer answer = data.Answer;
    private readonly DesignProblem problem = data.Answer.Question.Problem;
    private readonly Accuracy accuracy = new(data.Answer.Question.Problem);
    private readonly ErrorThroughTime? time = data.Answer.Decision.ThroughTime;

    public PeriodText Periods { get; } = new(data.Answer.Question.Problem, data.Answer.Decision);

    /// <summary>The bound, which the verdict does not repeat. Null under a count or a budget, where there is none to meet.</summary>
    public string? Requirement()
    {
        int[] covered = [.. Lists.Indices(problem.TargetCount).Except(TargetErrors.UnknownStations(problem))];
        var targets = covered.Length == 1 ? problem.TargetName(covered[0]) : Wording.Count(covered.Length, Noun());
        var limit = problem.Bound switch
        {
            { Kind: BoundKind.MeanVariance } => $"an RMS error of {accuracy.Figure(1)} over {targets}",
            _ when accuracy.IsOneNumber =>
                $"a standard deviation of {accuracy.Figure(1)} for {(covered.Length == 1 ? "" : "each of ")}{targets}",
            { Kind: BoundKind.Variance } => $"a limit of its own for each of {targets}",
            _ => $"a limit on the whole covariance of {targets}",
        };
        return problem.SeeksAccuracy ? null : $"The bound is {limit}{(problem.Failures > 0 ? ", after the loss of any one sensor" : "")}.";
    }

    /// <summary>For a design from samples that nothing has tested. Null for any other.</summary>
    public string? Untested()
    {
        var hasSamples = problem.Scenarios.Any(prior => prior.SampleCount is not null || prior.Source.Stations.Length > 0);
        return answer is { Design.MeetsBound: true, Validation: null } && hasSamples
            ? "This design is not calibrated, and its real error is likely to be larger. Ask again with `calibrate` before you buy."
            : null;
    }

    /// <summary>How many of each instrument a design buys, as a sentence. Null if it buys none.</summary>
    public string? Tally(SensorDesign design)
    {
        var counts = design.Instruments.OfType<Instrument>().CountBy(instrument => instrument.Name).ToList();
        var listed = string.Join(", ", counts.Select(count => Invariant($"{count.Value:N0} × {count.Key}")));
        return counts.Count == 0 ? null : $"In all: {listed}, for {answer.Question.Amount(design.Cost)}.";
    }

    /// <summary>What the figure of the periods shows. It needs some periods.</summary>
    public string OfThePeriods()
    {
        var periods = time!.Periods;
        var above = periods.Count(period => period.Scale > Periods.PromisedScale);
        var standingOut = periods.Count(period => period.StandsOut);
        var best = accuracy.Figure(periods.Min(period => period.Scale));
        var worst = $"{accuracy.Figure(time.Worst!.Scale)} in the worst, {Periods.Name(time.Worst)}";
        var promise = $"{Periods.Promise} of {accuracy.Figure(Periods.PromisedScale)}";
        var together = problem.Scenarios.Count > 1 ? "the worst scenario as a whole" : "the whole history";
        return $"The error is {accuracy.Figure(time.Overall)} over {together}, {best} in the best period and {worst}. "
            + Invariant($"It is above {promise} in {above} of {periods.Count}. ")
            + $"{Wording.SoManyAre(standingOut)} worse than the others by more than chance.";
    }

    /// <summary>How the periods were measured, or why they were not.</summary>
    public string HowThePeriodsWereMeasured()
    {
        if (time!.Objection is { } objection)
        {
            return $"It is not shown. {objection}";
        }

        var choice = time.Lift switch
        {
            null => "The sites were chosen on all rows, which flatters these figures: they can show a bad season, but promise nothing.",
            > 1 => "The sites were chosen on all rows, "
                + $"so each variance is raised by {Wording.Rounded(100 * (time.Lift.Value - 1), 2)}%, to the error that validation found.",
            _ => "The validation, which also tested the choice of sites, found no more error than these periods have together.",
        };
        var chance = time.IsOfTheWorstTarget ? "the worst of many targets often lies above it" : "the error may lie above it";
        return $"{time.Method} {choice} A bound is on the error over a long time. In one short period, {chance} by chance.";
    }

    public Sheet PeriodSheet()
    {
        var periods = time!.Periods;
        Column<Period>?[] columns =
        [
            new("Period", Periods.Name),
            new(accuracy.Heading, period => accuracy.Rounded(period.Scale)),
            new("Beyond chance", period => period.StandsOut ? "yes" : "no"),
            periods.Any(period => period.GapShare > 0) ? new("Gaps of sensors (%)", period => Math.Round(100 * period.GapShare, 1)) : null,
        ];
        return Sheet.Of("Periods", columns, periods);
    }

    private string Noun() => problem.Targets is null ? problem.Prior.Source.Noun : "target";
}
