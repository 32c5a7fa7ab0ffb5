namespace Acuity.Design;

/// <summary>The most that some variables may cost together: a device's energy, or the budget.</summary>
internal sealed record SpendingLimit(int[] Variables, double Most);

/// <summary>One scenario, as it is or after the loss of a device.</summary>
/// <param name="Scenario">The scenario.</param>
/// <param name="InPlace">The precision that each reading has already.</param>
/// <param name="VariableOf">The variable that adds to each reading, or −1.</param>
internal sealed record ScheduleCase(ScheduleScenario Scenario, double[] InPlace, int[] VariableOf)
{
    /// <summary>The precision of each reading.</summary>
    public double[] Precisions(double[] x) =>
        Lists.Of(InPlace.Length, reading => InPlace[reading] + (VariableOf[reading] < 0 ? 0 : x[VariableOf[reading]]));
}

/// <summary>What to add to some readings. Each variable is one precision, which all its sensors share.</summary>
internal sealed class ScheduleSubproblem
{
    private readonly int[][] variables;
    private readonly double[] inPlace;
    private readonly int[] devices;
    private readonly double[] energies;

    /// <summary>Poses it.</summary>
    /// <param name="problem">The scenarios, the costs and the caps.</param>
    /// <param name="variables">The sensors of each variable. Those that come back at many steps are last.</param>
    /// <param name="inPlace">A finite precision for every sensor.</param>
    /// <param name="losses">The devices whose loss must be survived.</param>
    /// <param name="energies">The most that each device may spend.</param>
    /// <param name="budget">The most that all may spend.</param>
    public ScheduleSubproblem(
        FilterProblem problem, int[][] variables, double[] inPlace, IEnumerable<int> losses, double[] energies, double budget)
    {
        this.variables = variables;
        this.inPlace = inPlace;
        this.energies = energies;
        Budget = budget;
        devices = Array.ConvertAll(variables, sensors => problem.DeviceOf(sensors[0]));
        Costs = Array.ConvertAll(variables, sensors => problem.Costs.Pick(sensors).Sum());
        Caps = Array.ConvertAll(variables, sensors => sensors.Min(sensor => problem.Caps[sensor] - inPlace[sensor]));
        FiniteCaps = Lists.Of(Count, variable => Math.Min(Caps[variable], variables[variable].Max(problem.FiniteCap)));
        Typical = Array.ConvertAll(variables, sensors => 1 / sensors.Max(problem.Variance));
        var variableOf = Lists.Of(problem.SensorCount, _ => -1);
        foreach (var (variable, sensors) in variables.Index())
        {
            Array.ForEach(sensors, sensor => variableOf[sensor] = variable);
        }

        ScheduleCase CaseOf(ScheduleScenario scenario, int lost)
        {
            bool IsRead(int sensor) => sensor >= 0 && problem.DeviceOf(sensor) != lost;
            var held = Array.ConvertAll(scenario.SensorOfReading, sensor => IsRead(sensor) ? inPlace[sensor] : 0);
            return new(scenario, held, Array.ConvertAll(scenario.SensorOfReading, sensor => IsRead(sensor) ? variableOf[sensor] : -1));
        }

        Cases = [.. losses.Prepend(-1).SelectMany(lost => problem.Scenarios.Select(each => CaseOf((ScheduleScenario)each, lost)))];
        var ofDevices = Lists.Indices(Count).GroupBy(variable => devices[variable], (at, own) => new SpendingLimit([.. own], energies[at]));
        SpendingLimits = [.. ofDevices.Append(new SpendingLimit(Lists.Indices(Count), budget)).Where(limit => double.IsFinite(limit.Most))];
    }

    public int Count => variables.Length;

    /// <summary>The cost of a unit of each variable. All are above 0.</summary>
    public double[] Costs { get; }

    public double[] Caps { get; }

    /// <summary>The caps, or precisions that are as good as perfect.</summary>
    public double[] FiniteCaps { get; }

    /// <summary>The precisions at which signal and noise are typically alike.</summary>
    public double[] Typical { get; }

    public double Budget { get; }

    public ScheduleCase[] Cases { get; }

    public SpendingLimit[] SpendingLimits { get; }

    public double CostOf(double[] x) => Vectors.Dot(Costs, x);

    /// <summary>The precision of every sensor, with what is in place.</summary>
    public double[] Totals(double[] x)
    {
        double[] totals = [.. inPlace];
        foreach (var (variable, sensors) in variables.Index())
        {
            Array.ForEach(sensors, sensor => totals[sensor] += x[variable]);
        }

        return totals;
    }

    /// <summary>The most that each variable can have if all share each spending limit equally.</summary>
    public double[] EqualShares()
    {
        double[] shares = [.. FiniteCaps];
        foreach (var (sharing, most) in SpendingLimits)
        {
            Array.ForEach(sharing, variable => shares[variable] = Math.Min(shares[variable], most / sharing.Length / Costs[variable]));
        }

        return shares;
    }

    /// <summary>
    /// Buys Σ gainᵢ·xᵢ, the best value first, until a demand is met or a budget is spent. Within the caps and the devices' energy, that is
    /// the cheapest way to any amount.
    /// </summary>
    public (double Cost, double Supply) Knapsack(double[] gains, double demand, double budget)
    {
        var order = Lists.Where(Count, variable => gains[variable] > 0);
        var prices = Array.ConvertAll(order, variable => Costs[variable] / gains[variable]);
        Array.Sort(prices, order);
        double[] energyLeft = [.. energies];
        var cost = 0.0;
        var supply = 0.0;
        for (var k = 0; k < order.Length && supply < demand && cost < budget && double.IsFinite(prices[k]); k++)
        {
            var variable = order[k];
            var affordable = Math.Min(Costs[variable] * Caps[variable], Math.Min(energyLeft[devices[variable]], budget - cost));
            var spent = Math.Min(affordable, (demand - supply) * prices[k]);
            energyLeft[devices[variable]] -= spent;
            cost += spent;
            supply += spent / prices[k];
        }

        return (cost, supply);
    }
}
