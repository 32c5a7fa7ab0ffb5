namespace Acuity;

/// <summary>Works out a <see cref="ReportData"/>, the most needed part first, within what its answer has left of the time limit.</summary>
internal sealed class ReportAnalysis(Answer answer)
{
    public const string MeasuringPeriods = "measuring the error in each period";
    public const string WeighingSites = "looking for stand-ins";

    // The alternatives are stopped after so many times as long as the answer took, which lets the last one end within three times.
    private const double AnswersForAlternatives = 2.5;

    // Finding the substitutes takes longer than this only among hundreds of sensors, whose list nobody reads to its end.
    private const double AnswersForSubstitutes = 8;

    // A baseline that designs each step by itself may take several times as long as the whole schedule did.
    private const double AnswersForABaseline = 8;

    // A point on the curve of prices needs three digits of its cost, and further digits would take most of the time.
    private const double CurveTolerance = 1e-3;

    // Beside an answer of a few milliseconds, such limits would leave much out, and save nobody any time.
    private static readonly TimeSpan LeastAllowance = TimeSpan.FromSeconds(1);

    private readonly Question question = answer.Question;
    private readonly SensorDesign design = answer.Design;

    public ReportData Run(CancellationToken cancellation)
    {
        if (!design.MeetsBound)
        {
            return new ReportData(answer);
        }

        using var limited = new SolveContext(answer.TimeLeft, keepsBest: true, cancellation)
        {
            Seed = answer.Options.Seed,
            Progress = answer.Options.Progress,
            Cache = answer.Cache,
        };
        var comparison = CompareWithBaselines(limited);
        var alternatives = FindAlternatives(limited);
        var withPeriods = WithPeriods(limited);
        var sites = Weigh(limited);
        cancellation.ThrowIfCancellationRequested();
        return new ReportData(withPeriods) { Alternatives = alternatives, Sites = sites, ScheduleComparison = comparison };
    }

    private TimeSpan Allowance(double answers) => TimeSpan.FromTicks(Math.Max(LeastAllowance.Ticks, (answers * design.Elapsed).Ticks));

    private Answer WithPeriods(SolveContext limited)
    {
        if (answer.Decision.ThroughTime is not null)
        {
            return answer;
        }

        limited.Progress?.Report(MeasuringPeriods);
        var validator = DesignValidator.Of(new ValidationRequest(question.Problem, limited) { Samples = answer.Options.Validator! });
        var time = validator.ThroughTime(new Decision(design));
        return new Answer(question, answer.Decision with { ThroughTime = time }, answer.Warnings) { Options = answer.Options };
    }

    private ScheduleComparison? CompareWithBaselines(SolveContext limited)
    {
        var comparison = Timetable.Of(question.Problem) is { } timetable ? new ScheduleComparison(answer, timetable) : null;
        if (comparison is null || limited.UnlessStopped(() => comparison.Own) is null)
        {
            return null;
        }

        limited.Progress?.Report("comparing with simpler plans");
        var designer = new Designer(answer.Solver.Backend, RoughSettings());
        foreach (var baseline in question.Baselines(comparison.Aim, problem => designer.Design(problem)))
        {
            using var quiet = new SolveContext(Allowance(AnswersForABaseline), keepsBest: true, limited.Stop) { Progress = null };
            comparison.Add(baseline, quiet);
        }

        return comparison;
    }

    private DesignOptions RoughSettings()
    {
        var (backend, settings) = answer.Solver;
        var rough = settings.Copy();
        rough.Tolerance = Math.Max(CurveTolerance, settings.ToleranceFor(backend));
        return rough;
    }

    private Alternatives FindAlternatives(SolveContext limited)
    {
        limited.Progress?.Report("looking for alternatives");
        using var quiet = new SolveContext(Allowance(AnswersForAlternatives), keepsBest: true, limited.Stop) { Progress = null };
        var rough = RoughSettings();
        Decision DecideNearby(Question asked, SensorDesign start) =>
            new Request(asked, new PlanOptions(), answer.Solver.Backend, rough, quiet) { Start = start }.Decide(Thoroughness.Nearby, null);
        return new AlternativeSearch(question, DecideNearby, quiet).Around(answer.Decision);
    }

    private SiteWorth[] Weigh(SolveContext limited)
    {
        if (!ErrorModel.Of(question.Problem).Has(Ability.Substitutes) || limited.IsStopped)
        {
            return [];
        }

        limited.Progress?.Report(WeighingSites);
        using var allowed = limited.Within(Allowance(AnswersForSubstitutes));
        var substitutes = new Lazy<Substitutes>(() => new Substitutes(question.Problem, design));
        double PrecisionAt(int site) => question.Problem.Layout.Devices.SensorsOf(site).Average(sensor => design.Precisions[sensor]);
        var mostPreciseFirst = question.NewSites(design).Descending(PrecisionAt);
        var weighed = mostPreciseFirst.Select(site => allowed.UnlessStopped(() => substitutes.Value.For(site)));
        return [.. weighed.OfType<SiteWorth>().OrderByDescending(site => site.Without)];
    }
}
