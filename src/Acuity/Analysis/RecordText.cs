namespace Acuity;

/// <summary>Words the forward tests of an answer that has some, for its report.</summary>
internal sealed class RecordText(Answer answer)
{
    private readonly Accuracy accuracy = new(answer.Question.Problem);

    public IReadOnlyList<TestedPeriod> Tests { get; } = answer.Validation!.Record;

    /// <summary>One of a test's ratios as a multiple of the bound.</summary>
    public double ScaleOf(double ratio) => ratio * (answer.Design.Scale ?? 1);

    public string Summary()
    {
        var worst = Tests.MaxBy(test => test.Ratio)!;
        var least = accuracy.Figure(ScaleOf(Tests.Min(test => test.Ratio)));
        return Invariant($"The error stayed within what was allowed in {Tests.Count(test => test.Held)} of {Tests.Count} tests. ")
            + $"It was {least} in the best, and {accuracy.Figure(ScaleOf(worst.Ratio))} in the worst, {Name(worst)}.";
    }

    public string Method()
    {
        const string Run = "run on the rows that followed, with simulated noise on the readings.";
        if (answer.Design.Adaptation?.RestsOnReadingsAlone == true)
        {
            return $"From each of these times, this network was {Run}";
        }

        var method = $"At each of these times, sensors were chosen in the same way, from the earlier rows alone. They were then {Run}";
        return answer.Calibration is { PromisedScale: not null } or { Tightening: < 1 }
            ? $"{method} The same tests set the margin of the promise, so each is allowed only what the others would have given it."
            : method;
    }

    public Sheet Sheet()
    {
        Column<TestedPeriod>?[] columns =
        [
            new("Period", Name),
            new(accuracy.Heading, test => accuracy.Rounded(ScaleOf(test.Ratio))),
            new("Allowed", test => accuracy.Rounded(ScaleOf(test.Allowance))),
            new("Held", test => test.Held ? "yes" : "no"),
        ];
        return Acuity.Sheet.Of("Forward tests", columns, Tests);
    }

    private static string Name(TestedPeriod test) => $"{TimeText.Format(test.From)} to {TimeText.Format(test.To)}";
}
