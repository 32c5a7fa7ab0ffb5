namespace Acuity;

/// <summary>The error that a design leaves of each target, and at each place, while all its sensors work.</summary>
internal sealed class TargetErrors
{
    // A variance on its limit may be above it by this share, through rounding.
    private const double Rounding = 1e-9;

    private readonly DesignProblem problem;

    public TargetErrors(Alternative alternative)
    {
        Of = alternative;
        problem = alternative.CheckedOn;
        var precisions = alternative.Design.Precisions;
        Deviations = DeviationsOf(problem, precisions);
        if (problem.Prior.Source.AreStatesPlaces)
        {
            var ofAllStates = problem with { Targets = null, Bound = Bound.Unstated };
            AtSites = problem.Targets is null ? Deviations : DeviationsOf(ofAllStates, precisions);
        }
    }

    public Alternative Of { get; }

    /// <summary>The standard deviation of each target. NaN for a station of which nothing is known.</summary>
    public double[] Deviations { get; }

    /// <summary>The same at each sensor's place, target or not. Null where the states are no such places.</summary>
    public double[]? AtSites { get; }

    /// <summary>Whether each target has a limit of its own, which the user has asked for.</summary>
    public bool HasLimits => problem is { Bound.Kind: BoundKind.Variance, SeeksAccuracy: false };

    /// <summary>The targets whose error is above their limit.</summary>
    public int[] Missed => Lists.Where(Deviations.Length, target => HasLimits && Deviations[target] > Limit(target) * (1 + Rounding));

    /// <summary>Those of them that are states, by their indices among the states.</summary>
    public int[] MissedSites => problem.Targets is null ? Missed : problem.Targets.States?.Pick(Missed) ?? [];

    /// <summary>Whether these errors can be drawn on a map.</summary>
    public bool CanBeMapped => problem.Places is not null && AtSites?.Any(double.IsFinite) == true;

    /// <summary>The largest standard deviation that a figure has to show: on the map, or else among the targets.</summary>
    public double Largest => (CanBeMapped ? AtSites! : Deviations).Where(double.IsFinite).DefaultIfEmpty().Max();

    /// <summary>The stations that no scenario knows anything of, so that the bound does not cover them.</summary>
    public static int[] UnknownStations(DesignProblem problem)
    {
        bool IsUnknownToAll(int state) => problem.OtherScenarios.All(prior => prior.UnknownStates.Contains(state));
        return problem.Targets is null ? [.. problem.Prior.UnknownStates.Where(IsUnknownToAll)] : [];
    }

    public double Limit(int target) => Math.Sqrt(problem.Bound.ScaledValue(target));

    /// <summary>What a figure of these errors shows, in a sentence or two.</summary>
    public string Describe()
    {
        if (Deviations.Any(double.IsInfinity))
        {
            return "The error has no bound.";
        }

        var known = Lists.Where(Deviations.Length, target => !double.IsNaN(Deviations[target])).Descending(target => Deviations[target]);
        var unit = new Accuracy(problem).Unit;
        string At(int target) => $"{Accuracy.WithUnit(Deviations[target], unit)} for {problem.TargetName(target)}";
        var range = known.Length == 1 ? $"is {At(known[0])}" : $"runs from {At(known[^1])} to {At(known[0])}";
        var working = problem.Failures > 0 ? ", while every sensor works" : "";
        var missed = HasLimits ? $" {Wording.SoManyAre(Missed.Length)} above the bound." : "";
        return $"The error's standard deviation {range}{working}.{missed}";
    }

    private static double[] DeviationsOf(DesignProblem problem, IReadOnlyList<double> precisions)
    {
        if ((problem with { Failures = 0 }).LeavesTheMeanUnread(precisions.Count(precision => precision > 0)))
        {
            return Lists.Of(problem.TargetCount, _ => double.PositiveInfinity);
        }

        double[] deviations = [.. Posterior.TargetVariances(problem, precisions).Select(Math.Sqrt)];
        foreach (var state in UnknownStations(problem))
        {
            deviations[state] = double.NaN;
        }

        return deviations;
    }
}
