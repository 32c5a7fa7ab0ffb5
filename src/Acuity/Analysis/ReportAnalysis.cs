namespace Acuity;

/// <summary>Works out a <see cref="ReportData"/>, the most needed part first, within what its answer has left of the time limit.</summary>
/// <param name="answer">The answer.</param>
/// <param name="decideNearby">Answers a question like the answer's briefly, from a start, until it is stopped.</param>
/// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
internal sealed class ReportAnalysis(
    Answer answer, Func<Question, SensorDesign, CancellationToken, Decision> decideNearby, CancellationToken cancellation)
{
    public const string MeasuringPeriods = "measuring the error in each period";
    public const string WeighingSites = "looking for stand-ins";

    // The alternatives are stopped after so many times as long as the answer took, which lets the last one end within three times.
    private const double AnswersForAlternatives = 2.5;

    // The stand-ins take longer than this only among hundreds of sensors, whose list nobody reads to its end.
    private const double AnswersForSubstitutes = 8;

    // Beside an answer of a few milliseconds, such limits would leave much out, and save nobody any time.
    private static readonly TimeSpan LeastAllowance = TimeSpan.FromSeconds(1);

    private readonly Question question = answer.Question;
    private readonly SensorDesign design = answer.Design;
    private readonly IProgress<string>? progress = answer.Options.Progress;

    public ReportData Run()
    {
        if (!design.MeetsBound)
        {
            return new ReportData(answer);
        }

        using var limit = new Deadline(answer.TimeLeft, TimeProvider.System, cancellation);
        var alternatives = FindAlternatives(limit.Token);
        var withPeriods = WithPeriods(limit.Token);
        var sites = Weigh(limit.Token);
        cancellation.ThrowIfCancellationRequested();
        return new ReportData(withPeriods) { Alternatives = alternatives, Sites = sites };
    }

    private TimeSpan Allowance(double answers) => TimeSpan.FromTicks(Math.Max(LeastAllowance.Ticks, (answers * design.Elapsed).Ticks));

    private Answer WithPeriods(CancellationToken limit)
    {
        if (answer.Decision.ThroughTime is not null || question.Problem.IsStanding)
        {
            return answer;
        }

        progress?.Report(MeasuringPeriods);
        var time = answer.Options.Validator!.ThroughTime(question.Problem, design, null, answer.Options.Seed, limit);
        return new Answer(question, answer.Decision with { ThroughTime = time }, answer.Warnings) { Options = answer.Options };
    }

    private Alternatives FindAlternatives(CancellationToken limit)
    {
        progress?.Report("looking for alternatives");
        using var stop = new Deadline(Allowance(AnswersForAlternatives), TimeProvider.System, limit);
        var search = new AlternativeSearch(question, (asked, start) => decideNearby(asked, start, stop.Token), stop.Token);
        return search.Around(answer.Decision);
    }

    private SiteWorth[] Weigh(CancellationToken limit)
    {
        if (question.Problem.NeedsTwinRuns || limit.IsCancellationRequested)
        {
            return [];
        }

        progress?.Report(WeighingSites);
        using var stop = new Deadline(Allowance(AnswersForSubstitutes), TimeProvider.System, limit);
        var substitutes = new Substitutes(question.Problem, design);
        double PrecisionAt(int site) => question.Problem.Prior.SensorsOf(site).Sum(sensor => design.Precisions[sensor]);
        var mostPreciseFirst = question.NewSites(design).Descending(PrecisionAt);
        var weighed = mostPreciseFirst.TakeWhile(_ => !stop.HasPassed()).Select(substitutes.For);
        return [.. weighed.OrderByDescending(site => site.Without)];
    }
}
