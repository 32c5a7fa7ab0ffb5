namespace Acuity;

/// <summary>Words the steps of a loop, for a program that drives one.</summary>
internal static class LoopText
{
    public static string Verdict(WindowPlan plan)
    {
        var bound = plan.Scale is { } scale ? Invariant($"the bound at scale {scale:G4}") : "the bound";
        var sensors = Wording.Count(plan.Problem.InUse(plan.Precisions).Length, "sensor");
        var finding = plan.Design.MeetsBound ? $"meets {bound}" : Invariant($"misses the bound, at {plan.Ratio:G4} times it");
        return Invariant($"Window {plan.Cycle}: reading {sensors} at a cost of {plan.Cost:G6} {finding}.");
    }

    /// <summary>The JSON of a design, with the precisions that are to be read even where they miss the bound.</summary>
    public static JsonObject Json(WindowPlan plan)
    {
        var read = plan.Design with { Precisions = plan.Precisions, Instruments = (plan.Fallback ?? plan.Design).Instruments };
        return DesignJson.Of(read, plan.Problem)
            .With("cycle", plan.Cycle)
            .With("cost", plan.Cost)
            .With("ratio", DesignJson.Finite(plan.Ratio));
    }

    /// <summary>Null if every reading was used.</summary>
    public static string? OfIgnored(Assimilation outcome, JointPrior prior) => outcome.Ignored.Count == 0
        ? null
        : $"The readings of {Wording.List(outcome.Ignored.Select(prior.SensorLabel))} were not planned, and are left out. "
            + "To use them, give their precisions.";
}
