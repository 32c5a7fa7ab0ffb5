namespace Acuity;

/// <summary>Words what is known of a standing network.</summary>
internal static class StandingText
{
    // The upper end of a 95% interval.
    private const double IntervalEnd = 0.975;

    // An error that changes by this factor from the first half of the runs to the second has not settled.
    private const double Unsettled = 1.5;

    /// <summary>What a ratio refers to, as a sentence without its end.</summary>
    public static string Scope(DesignProblem problem) => problem.NeedsTwinRuns
        ? "That is the true error as a mean over time, on fresh twin runs"
        : "That is where a Kalman filter settles if the sensors are read at every step";

    /// <summary>The same for a design, with what twin runs leave unproven.</summary>
    public static string Scope(DesignProblem problem, SensorDesign design) => design switch
    {
        _ when !problem.NeedsTwinRuns || design.Status == DesignStatus.Optimal => $"{Scope(problem)}.",
        { Scale: null } => $"{Scope(problem)}, and the cost is not proven least.",
        _ => $"{Scope(problem)}, and it is not proven that none is better.",
    };

    public static Validation Validation(MeasuredRatio measured)
    {
        var samples = measured.Runs * measured.Length;
        if (double.IsInfinity(measured.Ratio))
        {
            return new Validation { Samples = samples, Note = "The filter broke down in a twin run." };
        }

        return new Validation
        {
            Ratio = measured.Ratio,
            Lower = Math.Max(0, measured.Ratio - measured.Margin(IntervalEnd)),
            Upper = measured.Ratio + measured.Margin(IntervalEnd),
            Samples = samples,
            Note = Invariant($"That is a mean over {measured.Runs} fresh twin runs of {measured.Length:N0} windows, after the first ")
                + Invariant($"{TwinRun.BurnIn} of each. Single windows lie above it."),
        };
    }

    /// <summary>Why a design that was chosen is not handed out, or not promised.</summary>
    public static string Missed(DesignProblem problem, MeasuredRatio measured)
    {
        var finding = double.IsInfinity(measured.Ratio)
            ? "the filter broke down"
            : Invariant($"the true error was {measured.Ratio:G3} times the bound, with a standard error of {measured.StandardError:G2}");
        var advice = Overconfidence.Advice(problem.Prior.Motion!.Filtered!.Filter);
        return $"No design held on fresh, long twin runs: with the last one, {finding}. The filter may lose track late. {advice}";
    }

    public static string? Warning(DesignProblem problem, Decision decision)
    {
        if (decision.HasLostTrack)
        {
            var which = decision.Measured!.HasLostTrack ? "this design" : "another design that was tried, though not with this one";
            return $"In a long twin run the error was far above its usual size, as where a filter loses track. That was with {which}. "
                + $"No run can rule out that it happens again. {Overconfidence.Advice(problem.Prior.Motion!.Filtered!.Filter)}";
        }

        if (decision.Measured is { Drift: > Unsettled or < 1 / Unsettled } measured)
        {
            return Invariant($"The error had not settled: in the second half of the twin runs it was {measured.Drift:G2} times that in ")
                + Invariant($"the first. The mean holds for {measured.Length:N0} windows, and may not hold for more, or for fewer.");
        }

        return decision.Design.MeetsBound && decision.Measured is null && !StandingChoice.IsExact(problem)
            ? "The design is exact for a Kalman filter, which the model's own filter only approximates. `validate` runs that filter, "
                + "and `calibrate` covers its error."
            : null;
    }
}
