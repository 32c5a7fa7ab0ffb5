namespace Acuity;

/// <summary>Says which figures of a field rest on readings, and which on its kernel.</summary>
internal static class FieldText
{
    /// <summary>How far any promise for a new place goes.</summary>
    public const string OnAverage = "on average over places, not at each";

    public const string Unbounded = "with no reading, the field's mean is unknown and the error has no bound";

    /// <summary>The catch in a verdict that nothing has tested.</summary>
    public static string Scope(FieldModel field)
    {
        var others = field.Count - field.Stations.Length;
        if (others == 0)
        {
            return "That covers the surveyed places alone: `candidates` or a `region` add others.";
        }

        return field.Stations.Length == 0
            ? "That rests on the given kernel alone."
            : $"At the {Wording.Count(others, "place")} with no readings, that figure rests on a kernel. It holds {OnAverage}.";
    }

    /// <summary>What the figures rest on; null for a prior that has no kernel.</summary>
    public static string? Basis(JointPrior prior)
    {
        if (prior.Field is not { } field)
        {
            return prior.KernelShrinkage is { } shrinkage
                ? Invariant($"The covariance was shrunk towards a kernel, with a weight of {shrinkage.Weight:G3}. ")
                    + Describe(shrinkage.Kernel, shrinkage.Places, shrinkage.IsFitted)
                : null;
        }

        var stations = Wording.Count(field.Stations.Length, field.History is null ? "surveyed place" : "station");
        var others = Wording.Count(field.Count - field.Stations.Length, "other place");
        var basis = field switch
        {
            { History: { } history } =>
                $"The figures at {stations} rest on their readings{Shrunk(history)}. Those at {others} rest on the kernel too.",
            { Survey: not null } when field.Stations.Length == field.Count => $"The field is known at {stations}.",
            { Survey: not null } => $"The field is known at {stations}. Every figure for {others} rests on the kernel.",
            { Mean: { } mean } => Invariant($"Every figure rests on the kernel and a mean of {mean:G6}, and none on readings."),
            _ => "Every figure rests on the kernel, and none on readings. The field's mean is taken as an unknown constant.",
        };
        return $"{basis} {Describe(field.Kernel, field.Places, field.IsFitted)}";
    }

    /// <summary>Whether so many sensors leave none to tell an unknown mean. The figures then show only the vague level.</summary>
    public static bool LeavesTheMeanUnread(DesignProblem problem, int sensors)
    {
        // A contrast, whose weights sum to 0, does not depend on the mean.
        const double Rounding = 1e-12;
        var weights = problem.Targets?.Weights;
        var areContrasts = weights?.RowSums().InfinityNorm() <= Rounding * weights?.InfinityNorm();
        return sensors <= problem.Failures && !areContrasts && problem.Scenarios.Any(prior => prior.Field?.HasUnknownMean == true);
    }

    private static string Shrunk(JointPrior history) => history switch
    {
        { KernelShrinkage: { } shrinkage } => Invariant($", shrunk towards a kernel with a weight of {shrinkage.Weight:G3}"),
        { Shrinkage: > 0 } => Invariant($", shrunk towards the diagonal with a weight of {history.Shrinkage:G3}"),
        _ => "",
    };

    private static string Describe(Kernel kernel, Coordinates places, bool isFitted)
    {
        var stretch = kernel.Stretch == 1 ? "" : Invariant($" A distance from north to south counts {kernel.Stretch} times.");
        return Invariant($"The {(isFitted ? "fitted" : "given")} kernel is {kernel.Name}, with a variance of {kernel.Variance:G4}, ")
            + Invariant($"a length of {kernel.Length:G4}{places.Unit} and a nugget of {kernel.Nugget:G4}.{stretch}");
    }
}
