namespace Acuity.Design;

/// <summary>The problem of a schedule, or of a standing network with mixed rates: each step must have a ratio of at most 1.</summary>
internal sealed record ScheduleProblem : FilterProblem
{
    // The best ratio within the devices' energy is found to this share.
    private const double Tolerance = 1e-6;

    private readonly DesignProblem asked;
    private readonly double[] energies;
    private readonly Lazy<(ScheduleSubproblem Problem, LeastRatioGoal? Goal)> withinEnergy;

    public ScheduleProblem(DesignProblem problem, FilterScenario[] scenarios)
        : base(Of(problem, scenarios))
    {
        asked = problem;
        var layout = problem.Layout;
        energies = Lists.Of(layout.DeviceCount, problem.EnergyOf);
        Installed = Lists.Of(SensorCount, problem.InstalledPrecision);
        var ofSteps = Lists.Where(layout.Ties.Count, tie => problem.EveryOf(tie % layout.DeviceCount) == 0).Select(layout.Ties.SensorsOf);
        var ofRates = Lists.Where(layout.DeviceCount, device => problem.EveryOf(device) > 0).Select(layout.Devices.SensorsOf);
        var allowed = ofSteps.Concat(ofRates).Select(sensors => Array.FindAll(sensors, sensor => problem.MaxPrecision(sensor) > 0));
        Variables = [.. allowed.Where(sensors => sensors.Any(sensor => Caps[sensor] > 0))];

        // A device with a rate has its precision at each of its steps, even at one where it sees nothing.
        foreach (var sensor in Variables.SelectMany(sensors => sensors))
        {
            Caps[sensor] = problem.MaxPrecision(sensor);
        }

        withinEnergy = new(SpendAllEnergy, LazyThreadSafetyMode.PublicationOnly);
    }

    /// <summary>The sensors that share each precision: a device at one step or, if it has a rate, at all. Those come last.</summary>
    public int[][] Variables { get; }

    public double[] Installed { get; }

    public IEnumerable<int> AllLosses => Enumerable.Range(0, FallibleDevices);

    /// <summary>The variables that may get more than is installed.</summary>
    public int[][] Open() => Array.FindAll(
        Variables, sensors => Caps[sensors[0]] > Installed[sensors[0]] && (IsFree(sensors) || energies[DeviceOf(sensors[0])] > 0));

    public bool IsFree(int[] sensors) => sensors.All(sensor => Costs[sensor] == 0);

    /// <summary>What is installed, with some variables at their caps.</summary>
    public double[] WithAtCaps(IEnumerable<int[]> variables)
    {
        double[] precisions = [.. Installed];
        foreach (var sensors in variables)
        {
            var cap = sensors.Max(FiniteCap);
            Array.ForEach(sensors, sensor => precisions[sensor] = Math.Max(cap, Installed[sensor]));
        }

        return precisions;
    }

    /// <summary>The subproblem for the open variables, of which those that nothing holds back are put at their caps.</summary>
    public ScheduleSubproblem Subproblem(Func<int[], bool> isAtItsCap, IEnumerable<int> losses, double budget)
    {
        var open = Open().ToLookup(isAtItsCap);
        return new ScheduleSubproblem(this, [.. open[false]], WithAtCaps(open[true]), losses, energies, budget);
    }

    /// <summary>The ratio at every step, whether it is under the bound or not, in the worst scenario and after the worst loss.</summary>
    public static double[] RatioByStep(DesignProblem problem, IReadOnlyList<double> precisions)
    {
        var posed = (ScheduleProblem)Posterior.Pose(problem);
        return posed.Outcomes(Selection.Of(precisions))
            .SelectMany(outcome => posed.Scenarios.Select(scenario => ((SchedulePosterior)scenario.Given(outcome.Left)).RatioByStep))
            .Aggregate((largest, next) => [.. largest.Zip(next, Math.Max)]);
    }

    public override double BestRatio() => asked.HasEnergyLimits ? Ratio(BestWithinEnergy()) : base.BestRatio();

    public override Infeasibility? Obstacle()
    {
        var isTheTightest = asked.OnOff is null || (asked.OnOff.PerStep is null && !asked.HasEnergyLimits);
        var why = base.Obstacle();
        if (why is not null || !asked.HasEnergyLimits)
        {
            return why is null ? null : why with { IsTheTightest = isTheTightest && !asked.HasEnergyLimits };
        }

        var best = BestWithinEnergy();
        var (problem, goal) = withinEnergy.Value;
        var worst = Worst(best);
        var isProven = problem.Count == 0 ? SurelyMisses(best, worst.Ratio) : goal?.LeastRatio > 1 + Ratios.Undecided;
        return isProven && worst.Covariance is not null
            ? new Infeasibility(worst.Ratio, worst.Ratio, worst.Uncovered())
            {
                Step = worst.WorstStep,
                EnergyIsToBlame = true,
                IsTheTightest = isTheTightest && !(goal?.LeastRatio < worst.Ratio * (1 - (2 * Tolerance))),
            }
            : null;
    }

    private Selection BestWithinEnergy()
    {
        var (problem, goal) = withinEnergy.Value;
        return Selection.Of(problem.Totals(goal?.Best ?? problem.EqualShares()));
    }

    private (ScheduleSubproblem, LeastRatioGoal?) SpendAllEnergy()
    {
        bool IsUnlimited(int[] sensors) => IsFree(sensors) || double.IsInfinity(energies[DeviceOf(sensors[0])]);
        var problem = Subproblem(IsUnlimited, AllLosses, double.PositiveInfinity);
        return (problem, problem.Count == 0 ? null : new ScheduleSolver(problem, Tolerance, null).MostAccurate());
    }
}
