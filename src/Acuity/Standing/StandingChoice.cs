using Acuity.Filters;

namespace Acuity;

/// <summary>
/// Decides on a standing network. The Riccati equation is the last word on a linear model under an exact filter. Any other design is
/// held to fresh twin runs that chose nothing. One that misses there is chosen again for a tighter bound, and gets runs of its own.
/// </summary>
/// <param name="question">The question.</param>
/// <param name="options">What else is asked.</param>
/// <param name="choose">Chooses for the problem, or for one like it.</param>
/// <param name="stop">Ends the attempts.</param>
/// <param name="abandon">Ends the twin runs too, which leaves no checked design.</param>
internal sealed class StandingChoice(
    Question question, PlanOptions options, Func<DesignProblem, Decision> choose, CancellationToken stop, CancellationToken abandon)
{
    private const int MostAttempts = 5;

    // A design passes if its long-run ratio is at most 1 with this chance, or with a higher one that calibration asks for.
    private const double LeastConfidence = 0.95;

    // A design aims at this ratio at most, which leaves room for the scatter of the runs. A later one leaves room for two such margins.
    private const double HighestAim = 0.94;
    private const double LowestAim = 0.8;

    // One attempt changes the bound by a factor within these, since a filter that has lost track gives no measure of what is missing.
    private const double MostTightening = 0.7;
    private const double MostLoosening = 1.25;

    // Where tuned precisions first lose track, they are evened out, and the bound is tightened by no more than this factor.
    private const double TighteningBesideEvening = 0.88;

    // Tuned precisions that pass below this share of their aim are sized once more.
    private const double Wasteful = 0.92;

    private readonly DesignProblem problem = question.Problem;

    private double Confidence => Math.Max(LeastConfidence, options.Calibrate ? options.Confidence : 0);

    /// <summary>Whether the model is linear, and its filter is Kalman's.</summary>
    public static bool IsExact(DesignProblem problem) =>
        !problem.NeedsTwinRuns && problem.Scenarios.All(prior => prior.Motion!.Filtered?.Filter is null or UnscentedFilter);

    public Decision Decide()
    {
        try
        {
            return problem.NeedsTwinRuns ? ByTwinRuns() : ByTheRiccatiEquation();
        }
        catch (OperationCanceledException) when (abandon.IsCancellationRequested)
        {
            return new Decision(new SensorDesign
            {
                Status = DesignStatus.Failed,
                Precisions = Lists.Of(problem.Prior.SensorCount, problem.InstalledPrecision),
                Ratio = double.PositiveInfinity,
                Backend = TwinDesign.Backend,
                Reason = "The work was stopped before its twin runs were done.",
            });
        }
    }

    private Decision ByTheRiccatiEquation()
    {
        var plain = question.Checked(problem, choose(problem));
        if (!plain.Design.MeetsBound || !(options.Validate || options.Calibrate))
        {
            return plain;
        }

        if (IsExact(problem))
        {
            var ratio = plain.Design.Ratio;
            const string Note = "The model is linear and its filter is exact, so there is nothing to test or to tighten.";
            return Promised(plain with { Validation = new() { Ratio = ratio, Lower = ratio, Upper = ratio, Note = Note } }, plain, 1);
        }

        if (ProblemChecks.WhyNoTwinRuns(problem) is { } fault)
        {
            throw new InputException(fault.Place, $"{fault.Cause}, so this filter cannot be validated or calibrated");
        }

        return options.Calibrate ? Calibrated(plain) : Measured(plain, 0);
    }

    private Decision ByTwinRuns()
    {
        // A warm start would be taken as the shape and only sized, while a user's is no more than a hint.
        var choosing = problem.On(new TwinRuns(TwinPurpose.Choosing, options.Seed, 0), abandon) with { WarmStart = null };
        var first = choose(problem.SeeksAccuracy ? choosing : choosing.Scaled(HighestAim));
        if (!first.Design.MeetsBound)
        {
            return first;
        }

        var (last, _) = problem.SeeksAccuracy ? (AtItsOwnScale(Measured(first, 0)), 1) : Tighten(choosing, first, HighestAim);
        if (!Passes(last))
        {
            var failure = DesignCheck.NoDesign(choosing, DesignStatus.Failed, StandingText.Missed(problem, last.Measured!));
            return new Decision(failure with { Backend = last.Design.Backend });
        }

        var design = last.Design with { Ratio = last.Validation!.Ratio!.Value, ScaleByCount = [], Backend = TwinDesign.Backend };
        return Promised(question.Checked(last.CheckedOn!, last.With(design)), last, 1);
    }

    /// <summary>The design for a linear model, tightened until the user's own filter meets the bound too.</summary>
    private Decision Calibrated(Decision plain)
    {
        var (last, tightening) = problem.SeeksAccuracy ? (Measured(plain, 0), 1) : Tighten(problem, plain, 1);
        if (problem.SeeksAccuracy ? last.Validation!.Ratio is not null : Passes(last))
        {
            var ratio = Posterior.Ratio(problem.Scaled(last.Design.Scale ?? 1), last.Design.Precisions);
            return Promised(question.Checked(problem, last.With(last.Design with { Ratio = ratio })), plain, tightening);
        }

        var measured = Measured(plain, 0);
        var failure = new Calibration(plain.Design, measured.Validation!, false, 1, 0, StandingText.Missed(problem, last.Measured!));
        return measured with { Calibration = failure with { Confidence = options.Confidence } };
    }

    /// <summary>The last design that passed on its fresh runs, or else the last of all, with its share of the bound.</summary>
    private (Decision Decision, double Tightening) Tighten(DesignProblem choosing, Decision first, double tightening)
    {
        var last = Measured(first, 0);
        for (var attempt = 1; attempt < MostAttempts && !stop.IsCancellationRequested; attempt++)
        {
            if (Passes(last) && (attempt > 1 || !IsWasteful(last)))
            {
                break;
            }

            var measured = last.Measured!;
            var isEvened = IsTuned(last) && measured.HasLostTrack;
            var least = isEvened && attempt == 1 ? TighteningBesideEvening : MostTightening;
            var next = tightening * last.Design.Ratio * Math.Clamp(Aim(measured) / measured.Ratio, least, MostLoosening);
            var shape = isEvened ? new TwinTuning(choosing).Evened(last.Design.Precisions) : last.Design.Precisions;
            var chosen = choose(choosing.Scaled(next) with { WarmStart = shape });
            var tried = chosen.Design.MeetsBound ? Measured(chosen, attempt) : null;
            if (tried is null)
            {
                break;
            }

            var hasLostTrack = last.HasLostTrack || tried.HasLostTrack;
            if (Passes(last) && !Passes(tried))
            {
                return (last with { HasLostTrack = hasLostTrack }, tightening);
            }

            last = tried with { HasLostTrack = hasLostTrack };
            tightening = next;
        }

        return (last, tightening);
    }

    private double Aim(MeasuredRatio measured) => Math.Clamp(1 - (2 * measured.Margin(Confidence) / measured.Ratio), LowestAim, HighestAim);

    private bool IsTuned(Decision decision) => problem.NeedsTwinRuns && question is PrecisionsQuestion && decision.Design.Cost > 0;

    private bool IsWasteful(Decision decision) =>
        IsTuned(decision) && !decision.HasLostTrack && decision.Measured!.Ratio <= Wasteful * Aim(decision.Measured);

    private bool Passes(Decision decision) => decision.Measured!.Ratio + decision.Measured.Margin(Confidence) <= 1;

    private Decision Measured(Decision decision, int series)
    {
        options.Progress?.Report("checking on fresh twin runs");
        var fresh = problem.On(new TwinRuns(TwinPurpose.Checking, options.Seed, series), abandon);
        var measured = TwinScenario.Measure(fresh.Scaled(decision.Design.Scale ?? 1), decision.Design.Precisions);
        return decision with
        {
            Measured = measured,
            HasLostTrack = measured.HasLostTrack,
            CheckedOn = fresh,
            Validation = StandingText.Validation(measured),
        };
    }

    /// <summary>Under a budget or a count, the scale is the one that other runs of the same length are likely to stay within.</summary>
    private Decision AtItsOwnScale(Decision decision)
    {
        var measured = decision.Measured!;
        var scale = (decision.Design.Scale ?? 1) * (measured.Ratio + (2 * measured.Margin(Confidence)));
        return scale is > 0 and < double.PositiveInfinity ? Measured(decision.With(decision.Design with { Scale = scale }), 0) : decision;
    }

    private Decision Promised(Decision decision, Decision plain, double tightening)
    {
        var design = decision.Design;
        if (!options.Calibrate || !design.MeetsBound)
        {
            return decision;
        }

        var note = tightening < 1 ? Invariant($"For this filter, the bound was tightened to {tightening:G3} of itself.") : "";
        var measured = problem.NeedsTwinRuns ? null : decision.Measured;
        var calibration = new Calibration(design, decision.Validation!, true, tightening, design.Cost - plain.Design.Cost, note)
        {
            Confidence = options.Confidence,
            PromisedScale = design.Scale * (measured is null ? 1 : measured.Ratio + measured.Margin(Confidence)),
        };
        return decision with { Calibration = calibration };
    }
}
