using System.Collections.Concurrent;

namespace Acuity.Design;

/// <summary>
/// The one check of a design against its bound and every rule. It reads only the problem and the design, so it takes no search or
/// solver at its word.
/// </summary>
internal sealed class DesignCheck(DesignProblem problem, IReadOnlyList<double> precisions, IEnumerable<int> kept)
{
    // One precision may be written as 25 or as 1/0.2², which differ by rounding.
    private const double Rounding = 1e-12;

    private readonly HashSet<int> inUse = [.. Selection.Of(precisions).Sensors.Select(problem.Layout.DeviceOf)];

    /// <summary>A sensor that is kept takes up its site even if it is idle.</summary>
    private HashSet<int> Occupied => field ??= [.. inUse, .. kept.Select(problem.Layout.DeviceOf)];

    /// <summary>Turns a design into a failure if it claims to meet the bound but fails the check. Kept sensors count as in use.</summary>
    public static SensorDesign Enforce(DesignProblem problem, SensorDesign design, IEnumerable<int> kept)
    {
        if (!design.MeetsBound || Fault(problem, design, kept) is not { } fault)
        {
            return design;
        }

        var failure = NoDesign(problem, DesignStatus.Failed, $"The best design that was found did not pass the direct check. {fault}");
        return failure with { Backend = design.Backend, Form = design.Form, Iterations = design.Iterations, Elapsed = design.Elapsed };
    }

    /// <summary>A result that holds only what is installed.</summary>
    public static SensorDesign NoDesign(DesignProblem problem, DesignStatus status, string reason)
    {
        var installed = Lists.Of(problem.Prior.SensorCount, problem.InstalledPrecision);
        return new SensorDesign { Status = status, Precisions = installed, Ratio = Posterior.Ratio(problem, installed), Reason = reason };
    }

    /// <summary>The design that some work makes or, if its time runs out before it has checked any, a failure that says so.</summary>
    public static SensorDesign UnlessCutShort(DesignProblem problem, SolveContext context, Func<SensorDesign> work)
    {
        try
        {
            return work();
        }
        catch (OperationCanceledException) when (context.IsCutShort)
        {
            return CutShort(problem, context);
        }
    }

    /// <summary>That failure. Its ratio is not known, and counts as infinite.</summary>
    public static SensorDesign CutShort(DesignProblem problem, SolveContext context) => new()
    {
        Status = DesignStatus.Failed,
        Precisions = Lists.Of(problem.Prior.SensorCount, problem.InstalledPrecision),
        Ratio = double.PositiveInfinity,
        Reason = $"{context.Cause}, before any design was checked.",
        IsCutShort = true,
    };

    /// <summary>
    /// <see cref="Posterior.Ratio"/>, cached for the request. Each layer that a design passes through checks it, and a design that has
    /// passed once must not be lost because no time is left to repeat the check.
    /// </summary>
    public static double Ratio(DesignProblem problem, IReadOnlyList<double> precisions, PosedProblem? posed = null)
    {
        var read = Selection.Of(precisions);
        var fallible = problem.Failures > 0 ? problem.Layout.Map : null;
        var rates = problem.HasRates ? problem.Every : null;
        var evaluation = new Evaluation(problem.OtherScenarios, problem.Bound, problem.Targets, problem.NoiseFloor, fallible, rates, read);
        var known = SolveContext.Cached<ConcurrentDictionary<Evaluation, double>>(problem.Prior);
        return known.GetOrAdd(evaluation, _ => posed?.Ratio(read) ?? Posterior.Ratio(problem, precisions));
    }

    /// <summary>The first thing that is wrong with a design, as a sentence; null if nothing is.</summary>
    public static string? Fault(DesignProblem problem, SensorDesign design, IEnumerable<int> kept)
    {
        var check = new DesignCheck(problem, design.Precisions, kept);
        return check.Precisions()
            ?? check.Ties()
            ?? ScheduleRules.Broken(problem, design.Precisions)
            ?? check.Instruments(design.Instruments)
            ?? check.Count()
            ?? check.Budget(problem.CostOf(design))
            ?? check.Spacing()
            ?? check.Groups()
            ?? check.Bound(design.Scale ?? 1);
    }

    /// <summary>The same for a network that is in place, to which only the caps and the rules on sites and steps apply.</summary>
    public static string? BrokenRule(DesignProblem problem, IReadOnlyList<double> precisions)
    {
        var check = new DesignCheck(problem, precisions, []);
        return check.Precisions() ?? check.Ties() ?? ScheduleRules.Broken(problem, precisions) ?? check.Spacing() ?? check.Groups();
    }

    private string? Precisions()
    {
        for (var sensor = 0; sensor < precisions.Count; sensor++)
        {
            var cap = problem.MaxPrecision(sensor);
            if (precisions[sensor] > cap * (1 + Rounding))
            {
                return Invariant($"{problem.LabelOf(sensor)} has a precision of {precisions[sensor]:G6}, above its cap of {cap:G6}.");
            }

            if (precisions[sensor] < problem.InstalledPrecision(sensor) * (1 - Rounding))
            {
                return $"{problem.LabelOf(sensor)} has less precision than is installed there.";
            }
        }

        return null;
    }

    private string? Ties()
    {
        bool AreApart(int[] tied) => precisions.Pick(tied).Min() < precisions.Pick(tied).Max() * (1 - Rounding);
        return problem.Layout.WideTies().FirstOrDefault(AreApart) is { } apart
            ? $"The channels of {problem.LabelOf(apart[0])} differ in their precision."
            : null;
    }

    private string? Instruments(IReadOnlyList<Instrument?> bought)
    {
        if (problem.Instruments.Count == 0)
        {
            return null;
        }

        for (var sensor = 0; sensor < precisions.Count; sensor++)
        {
            var site = problem.Layout.DeviceOf(sensor);
            var instrument = bought.ElementAtOrDefault(site);
            if (instrument?.Fits(site) == false)
            {
                return $"The instrument {Wording.Quote(instrument.Name)} does not fit at {problem.DeviceName(site)}.";
            }

            var given = problem.PrecisionWith(instrument, sensor);
            if (Math.Abs(precisions[sensor] - given) > Rounding * given)
            {
                return $"{problem.LabelOf(sensor)} has another precision than what is bought and installed there gives.";
            }
        }

        return null;
    }

    private string? Count()
    {
        var added = inUse.Count(site => !problem.IsInstalledAt(site));
        return added > problem.Count ? Invariant($"It has {added} new sites, more than the count of {problem.Count}.") : null;
    }

    private string? Budget(double cost) => cost > problem.Budget * (1 + Limits.PriceRounding)
        ? Invariant($"It costs {cost:G6}, more than the budget of {problem.Budget}.")
        : null;

    /// <summary>Installed sensors may stand as near to each other as they do.</summary>
    private string? Spacing()
    {
        var spacing = problem.Sites.MinSpacing;
        if (spacing == 0)
        {
            return null;
        }

        foreach (var site in Occupied.Where(site => !problem.IsInstalledAt(site)))
        {
            foreach (var other in Occupied.Where(other => other != site))
            {
                var distance = problem.Distance(site, other);
                if (distance < spacing)
                {
                    var pair = $"{problem.DeviceName(site)} and {problem.DeviceName(other)}";
                    return Invariant($"{pair} are {distance:G4} apart, less than the spacing of {spacing}.");
                }
            }
        }

        return null;
    }

    private string? Groups()
    {
        foreach (var (index, group) in problem.Sites.Groups.Index())
        {
            int[] members = [.. group.Sites.Distinct()];
            if (members.Count(inUse.Contains) < group.Least || members.Count(Occupied.Contains) > group.Most)
            {
                return $"It breaks {problem.Sites.GroupName(index, problem)}.";
            }
        }

        return null;
    }

    /// <summary>The ratio covers every scenario, and the loss of any one device where that must be survived.</summary>
    private string? Bound(double scale)
    {
        var ratio = Ratio(problem.Scaled(scale), precisions);
        return ratio switch
        {
            <= 1 => null,
            double.PositiveInfinity => "The filter's error never settles under it.",
            _ => Invariant($"Its posterior is {ratio:G9} times the bound."),
        };
    }

    /// <summary>All that a ratio depends on, beside the first prior.</summary>
    private sealed record Evaluation(
        IReadOnlyList<JointPrior> OtherScenarios,
        Bound Bound,
        Targets? Targets,
        NoiseFloor? Floor,
        ChannelMap? Fallible,
        IReadOnlyList<int>? Rates,
        Selection Read);
}
