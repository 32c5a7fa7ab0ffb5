namespace Acuity.Pruning;

/// <summary>A schedule whose readings are on or off. A <em>switch</em> is one device at one step, numbered step by step.</summary>
internal sealed class OnOffProblem
{
    private readonly ScheduleSubproblem subproblem;
    private readonly int[] variables;

    public OnOffProblem(DesignProblem problem)
    {
        Asked = problem;
        Posed = (ScheduleProblem)Posterior.Pose(problem);
        var layout = problem.Layout;
        Devices = layout.DeviceCount;
        Channels = Lists.Of(Devices, layout.Map.ChannelsOf);
        Energies = Lists.Of(Devices, device => problem.EnergyOf(device) * (1 + Limits.PriceRounding));
        Budget = problem.Budget * (1 + Limits.PriceRounding) ?? double.PositiveInfinity;
        Prices = Lists.Of(layout.Ties.Count, each => problem.GivenCost(layout.Ties.FirstOf(each)));
        Rises = new double[Prices.Length];
        subproblem = Posed.Subproblem(_ => false, Posed.AllLosses, double.PositiveInfinity);
        variables = [.. Posed.Open().Select(sensors => layout.Ties.Of(sensors[0]))];
        foreach (var (variable, each) in variables.Index())
        {
            Rises[each] = Prices[each] <= Math.Min(Budget, Energies[each % Devices]) ? subproblem.Caps[variable] : 0;
        }
    }

    public DesignProblem Asked { get; }

    public ScheduleProblem Posed { get; }

    public Schedule Schedule => Asked.Prior.Source.Schedule!;

    public ScheduleCase[] Cases => subproblem.Cases;

    public int Devices { get; }

    /// <summary>The channels of each device.</summary>
    public int[][] Channels { get; }

    public double[] Prices { get; }

    /// <summary>The precision that each switch adds; 0 for one that is not on offer.</summary>
    public double[] Rises { get; }

    /// <summary>With room for rounding, as the budget has.</summary>
    public double[] Energies { get; }

    public double Budget { get; }

    public int PerStep => Asked.OnOff!.PerStep ?? int.MaxValue;

    /// <summary>Whether prices have a say. They have none where the best is sought whatever it costs, with energy to spare.</summary>
    public bool HasPrices => !Asked.SeeksAccuracy || Asked.Budget is not null;

    public double CostOf(bool[] on) => Lists.Where(on.Length, each => on[each]).Sum(each => Prices[each]);

    /// <summary>The precision of each reading in one case.</summary>
    public double[] PrecisionsIn(ScheduleCase of, bool[] on) =>
        of.Precisions(Array.ConvertAll(variables, each => on[each] ? Rises[each] : 0));

    /// <summary>The precision of each sensor.</summary>
    public double[] Precisions(bool[] on) => Lists.Of(
        Posed.SensorCount, sensor => on[Asked.Layout.Ties.Of(sensor)] ? Asked.MaxPrecision(sensor) : Posed.Installed[sensor]);

    /// <summary>The direct check.</summary>
    public double RatioOf(bool[] on) => DesignCheck.Ratio(Asked, Precisions(on), Posed);

    /// <summary>The switches that are on and have a part in breaking a rule: on one step, on energy, or else a limit on cost.</summary>
    public int[] Violators(bool[] on, double mostCost)
    {
        var used = Lists.Where(on.Length, each => on[each]);
        var counts = new int[Schedule.Steps];
        var spent = new double[Devices];
        foreach (var each in used)
        {
            counts[each / Devices]++;
            spent[each % Devices] += Prices[each];
        }

        var violators = Array.FindAll(used, each => counts[each / Devices] > PerStep || spent[each % Devices] > Energies[each % Devices]);
        return violators.Length == 0 && spent.Sum() > mostCost ? Array.FindAll(used, each => Prices[each] > 0) : violators;
    }
}
