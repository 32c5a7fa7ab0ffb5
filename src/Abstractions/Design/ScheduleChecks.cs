namespace Acuity.Abstractions;

/// <summary>Refuses rates, energy allowances and on-off readings that do not fit a problem.</summary>
internal static class ScheduleChecks
{
    public const string Every = "sensors.every";
    public const string Energy = "sensors.energy";
    public const string OnOff = "schedule.onOff";

    public static void OfTheLists(DesignProblem problem)
    {
        CheckPerDevice(problem, [.. problem.Every.Select(steps => (double)steps)], Limits.Steps, Every);
        CheckPerDevice(problem, problem.Energy, double.PositiveInfinity, Energy);
        CheckThatRatesApply(problem, Every);
    }

    public static void OfTheQuestion(DesignProblem problem)
    {
        var isScheduled = problem.Prior.Source.Schedule is not null;
        Require.That(isScheduled || !problem.HasEnergyLimits, Energy, $"limits what a device spends over a schedule, and goes with one");
        Require.That(isScheduled || problem.OnOff is null, OnOff, $"needs a prior with a schedule");
        var choosesSites = problem.Count is not null || problem.Instruments.Count > 0;
        Require.That(
            !choosesSites || (problem.OnOff is null && !problem.HasEnergyLimits),
            problem.OnOff is null ? Energy : OnOff,
            $"has no meaning beside instruments or `count`, under which a chosen device is read whenever it can be");
        if (problem.OnOff is { } onOff)
        {
            CheckOnOff(problem, onOff);
        }

        foreach (var device in DevicesOf(problem).Where(device => isScheduled && problem.EveryOf(device) > 0))
        {
            CheckRate(problem, device);
        }
    }

    public static void CheckThatRatesApply(DesignProblem problem, string place) => Require.That(
        !problem.HasRates || problem.Prior.Source.TakesRates,
        place,
        $"says when a running filter gets its readings, so it goes with `standing` or a schedule");

    private static IEnumerable<int> DevicesOf(DesignProblem problem) => Enumerable.Range(0, problem.Layout.DeviceCount);

    private static void CheckPerDevice(DesignProblem problem, IReadOnlyList<double> values, double most, string place)
    {
        var devices = problem.Layout.DeviceCount;
        Require.That(
            values.Count == 1 || values.Count == devices, place, $"has {values.Count} values, but needs 1, or {devices} for the devices");
        for (var device = 0; device < values.Count; device++)
        {
            Require.Between(values[device], 0, most, values.Count == 1 ? place : $"{place}, {problem.DeviceName(device)}");
        }
    }

    private static void CheckOnOff(DesignProblem problem, OnOff onOff)
    {
        Require.That(!problem.HasRates, Every, $"fixes when a device is read, which onOff is to choose. Give a cap of 0 at other steps");
        Require.That(!problem.Sites.HasRules, "sites", $"a spacing or a group limits sites, but onOff chooses readings");
        Require.That(
            !onOff.SeeksTheBest || onOff.PerStep is not null || problem.HasEnergyLimits || problem.Budget is not null,
            "schedule.best",
            $"needs perStep or sensors.energy. Without a limit, the best is to read everything");
        var uncapped = Enumerable.Range(0, problem.Prior.SensorCount).Where(sensor => problem.MaxPrecision(sensor) > Limits.Magnitude);
        if (uncapped.Select(problem.LabelOf).FirstOrDefault() is { } label)
        {
            throw new InputException(OnOff, $"makes each reading at its cap, but {label} has none. Give maxPrecision");
        }
    }

    /// <summary>Such a device has one precision, so it can have only one price, one cap and one installed precision.</summary>
    private static void CheckRate(DesignProblem problem, int device)
    {
        var place = $"{Every}, {problem.DeviceName(device)}";
        var steps = problem.Prior.Steps;
        Require.That(problem.EveryOf(device) <= steps, place, $"is {problem.EveryOf(device)}, but the schedule ends at step {steps}");
        var readings = Array.FindAll(problem.Layout.Devices.SensorsOf(device), sensor => problem.MaxPrecision(sensor) > 0);
        void RequireOneValue(Func<int, double> value, string name) => Require.That(
            readings.All(sensor => value(sensor) == value(readings[0])),
            place,
            $"gives the device one precision, but its {name} differs from step to step");
        RequireOneValue(problem.GivenCost, "cost");
        RequireOneValue(problem.MaxPrecision, "maxPrecision");
        RequireOneValue(problem.InstalledPrecision, "installed precision");
    }
}
