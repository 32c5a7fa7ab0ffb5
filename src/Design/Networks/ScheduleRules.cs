namespace Acuity.Design;

/// <summary>The part of the direct check that concerns when devices are read.</summary>
internal static class ScheduleRules
{
    // One precision may be written as 25 or as 1/0.2², which differ by rounding.
    private const double Rounding = 1e-12;

    /// <summary>The first rule of a schedule that some precisions break, as a sentence; null if they break none.</summary>
    public static string? Broken(DesignProblem problem, IReadOnlyList<double> precisions) => problem.Prior.Source.Schedule is null
        ? null
        : OnOrOff(problem, precisions) ?? PerStep(problem, precisions) ?? Rates(problem, precisions) ?? Energy(problem, precisions);

    /// <summary>Those readings that can each be raised to their best precisions without breaking a rule that holds.</summary>
    public static IEnumerable<int> Allowing(
        DesignProblem problem, IReadOnlyList<double> precisions, IEnumerable<int> sensors, double[] best)
    {
        bool IsAllowed(int sensor)
        {
            double[] raised = [.. precisions];
            Array.ForEach(problem.Layout.TiedTo(sensor), channel => raised[channel] = best[channel]);
            return Broken(problem, raised) is null;
        }

        return problem.Prior.Source.Schedule is null || Broken(problem, precisions) is not null ? sensors : sensors.Where(IsAllowed);
    }

    /// <summary>What each device's readings cost.</summary>
    public static double[] Spending(DesignProblem problem, IReadOnlyList<double> precisions)
    {
        var spending = new double[problem.Layout.DeviceCount];
        foreach (var sensor in problem.InUse(precisions))
        {
            spending[problem.Layout.DeviceOf(sensor)] += problem.DeviceCostAt(sensor, precisions[sensor]);
        }

        return spending;
    }

    private static IEnumerable<int> Raised(DesignProblem problem, IReadOnlyList<double> precisions) =>
        problem.InUse(precisions).Where(sensor => precisions[sensor] > problem.InstalledPrecision(sensor) * (1 + Rounding));

    private static string? OnOrOff(DesignProblem problem, IReadOnlyList<double> precisions)
    {
        var partial = Raised(problem, problem.OnOff is null ? [] : precisions)
            .Where(sensor => precisions[sensor] < problem.MaxPrecision(sensor) * (1 - Rounding));
        return partial.Select(sensor => $"{problem.LabelOf(sensor)} is neither off nor at its cap.").FirstOrDefault();
    }

    private static string? PerStep(DesignProblem problem, IReadOnlyList<double> precisions)
    {
        var most = problem.OnOff?.PerStep;
        var crowded = Raised(problem, most is null ? [] : precisions).CountBy(problem.Prior.SensorStep).Where(step => step.Value > most);
        return crowded.Select(step => Invariant($"It reads {step.Value} devices at step {step.Key}, more than {most}.")).FirstOrDefault();
    }

    private static string? Rates(DesignProblem problem, IReadOnlyList<double> precisions)
    {
        bool IsUneven(int device)
        {
            var due = Array.FindAll(problem.Layout.Devices.SensorsOf(device), sensor => problem.MaxPrecision(sensor) > 0);
            return due.Length > 0 && precisions.Pick(due).Min() < precisions.Pick(due).Max() * (1 - Rounding);
        }

        var uneven = Lists.Where(problem.Layout.DeviceCount, device => problem.EveryOf(device) > 0 && IsUneven(device));
        return uneven is [var first, ..] ? $"{problem.DeviceName(first)} has a rate, but not one precision at all its steps." : null;
    }

    private static string? Energy(DesignProblem problem, IReadOnlyList<double> precisions)
    {
        var spent = problem.HasEnergyLimits ? Spending(problem, precisions) : [];
        return Lists.Where(spent.Length, device => spent[device] > problem.EnergyOf(device) * (1 + Limits.PriceRounding)) is [var over, ..]
            ? Invariant($"{problem.DeviceName(over)} spends {spent[over]:G6}, more than its energy of {problem.EnergyOf(over)}.")
            : null;
    }
}
