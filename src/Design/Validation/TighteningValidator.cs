namespace Acuity.Design;

/// <summary>Seeks the mildest tightening at which the true error meets the user's bound with the wanted confidence.</summary>
/// <param name="request">What is asked.</param>
/// <param name="resolution">It ends at a promise within this ratio of 1, or at a passing factor within it of a failing one.</param>
internal abstract class TighteningValidator(ValidationRequest request, double resolution) : DesignValidator(request)
{
    /// <summary>The search stays this far above the best ratio, where designs are still sound.</summary>
    public const double AboveTheBest = 1.002;

    protected const string NoPromise = "That is for the given covariance only: nothing can be promised of new data.";

    private const int MostAttempts = 14;

    // The bound is never tightened below this share of itself: an error that is still too high then is not from the sensors' noise.
    private const double Tightest = 1e-3;

    // A step takes the promise to vary as a power of the tightening, from this one up to 1.
    private const double LeastElasticity = 0.25;

    // One step tightens the bound by at most this factor.
    private const double LongestStep = 2.5;

    private double? tightestWithinTheCaps;

    /// <summary>The number of rows or members that are tested on.</summary>
    protected abstract int Samples { get; }

    /// <summary>Secant steps on the logarithms of factor and promise, kept between a passing and a failing factor.</summary>
    public override Tightened? Tighten(IReadOnlyList<Attempt> attempts)
    {
        if (!Request.Calibrates || Problem.SeeksAccuracy)
        {
            return null;
        }

        if (!attempts.Any(attempt => attempt.Promise > 1))
        {
            return Request.Loosens ? Looser(attempts) : null;
        }

        Context.ThrowIfStopped();
        var measured = attempts.Where(attempt => attempt.Design.MeetsBound).ToList();
        var failing = measured.Last(attempt => attempt.Promise > 1);
        var passing = Passing(attempts);

        // The instruments or the rules may allow less than the caps do, which shows when an attempt finds no design.
        tightestWithinTheCaps ??= Math.Max(Tightest, TightestWithinReach());
        var floor = attempts.LastOrDefault(attempt => !attempt.Design.MeetsBound)?.Tightening * resolution ?? tightestWithinTheCaps.Value;
        var isNearEnough = passing?.Promise * resolution >= 1 || passing?.Tightening * resolution >= failing.Tightening;
        if (isNearEnough || measured.Count >= MostAttempts || failing.Tightening <= floor * resolution)
        {
            return null;
        }

        if (!attempts[^1].Design.MeetsBound)
        {
            return At(Math.Max(floor, Math.Sqrt(floor * failing.Tightening)));
        }

        var factor = SecantStep(measured);
        var isBracketed = passing is null || (factor > passing.Tightening && factor < failing.Tightening);
        return At(Math.Max(floor, isBracketed ? factor : Math.Sqrt(passing!.Tightening * failing.Tightening)));
    }

    public override Decision? CutShort(IReadOnlyList<Attempt> attempts)
    {
        const string Stopped = "The work was stopped early, before the calibration was done.";
        var best = (Passing(attempts) ?? attempts[0]).With(new Validation { Samples = Samples, Note = Stopped });
        return Request.Calibrates ? Calibrated(best, attempts[0], succeeded: false, Stopped) : base.CutShort(attempts);
    }

    /// <summary>The least factor for which there is a design, as far as the caps tell.</summary>
    protected virtual double TightestWithinReach() => Posterior.BestRatio(Problem) * AboveTheBest;

    /// <summary>What to choose for at a factor.</summary>
    protected virtual Tightened At(double tightening) => Scaled(tightening);

    /// <summary>Under a count or a budget nothing is tightened, and the answer is the error that can be promised.</summary>
    protected Decision Promised(Attempt plain)
    {
        var promise = plain.Promise * plain.Design.Scale ?? 1;
        var unit = Problem.Bound.IsStated ? "times the bound as it was given" : "in mean variance";
        var note = Invariant($"With a chance of {Chance}, the true error stays within {promise:G4} {unit}.");
        return Calibrated(plain, plain, succeeded: true, note, promise);
    }

    protected string HowItWasTightened(Attempt passing, Attempt plain)
    {
        var what = passing.Tightening == 1
            ? "The bound needed no tightening"
            : Invariant($"The bound was tightened to {passing.Tightening:G4} of itself, {ExtraCost(passing, plain)},");
        return $"{what} for the true error to meet it with a chance of {Chance}.";
    }

    protected Decision GivenUp(IReadOnlyList<Attempt> attempts, string remedy)
    {
        var closest = attempts.Where(attempt => attempt.Design.MeetsBound).Min(attempt => attempt.Promise);
        var note = $"No tightening brings the true error within the bound with a chance of {Chance}; "
            + Invariant($"the closest was {closest:G4} times it. {remedy}");
        return Calibrated(attempts[0], attempts[0], succeeded: false, note);
    }

    /// <summary>While every attempt has passed. It ends near the bound, or where nothing is left to save.</summary>
    private Tightened? Looser(IReadOnlyList<Attempt> attempts)
    {
        var last = attempts[^1];
        var hasRoom = last.Promise * resolution < 1 && last.Design.Cost > 0 && attempts.Count < MostAttempts;
        return hasRoom ? At(Math.Min(LongestStep * last.Tightening, SecantStep(attempts))) : null;
    }

    private double SecantStep(IReadOnlyList<Attempt> measured)
    {
        var last = measured[^1];
        var slope = measured is [.., var before, _]
            ? Math.Log(last.Promise / before.Promise) / Math.Log(last.Tightening / before.Tightening)
            : 1;
        var elasticity = Math.Clamp(slope, LeastElasticity, 1);
        return last.Tightening / Math.Min(LongestStep, Math.Pow(last.Promise * Math.Sqrt(resolution), 1 / elasticity));
    }
}
