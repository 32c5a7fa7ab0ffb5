namespace Acuity.Design;

/// <summary>What to add to some sensors of a linear standing network: one block for each scenario, as it is and after each loss.</summary>
internal sealed class SteadyStateSubproblem : ISubproblem
{
    // Equal spending aims at this ratio or, where the caps do not reach far below it, halfway to the best.
    private const double Comfortable = 0.7;

    // Its search is on the logarithm of the spend, to this resolution and this far either way.
    private const double Resolution = 0.5;
    private const double Farthest = 100;

    // A rough ratio errs high, and is good enough for that search.
    private const double Roughness = 0.1;

    // A cut gives up this share of its terms for their rounding, times the closed loop's amplification.
    private const double Rounding = 1e-15;

    // A limit counts in a cut only if its ratio is above this.
    private const double FarFromBinding = 0.5;

    private readonly FilterProblem problem;
    private readonly double[] finiteCaps;
    private readonly SteadyState?[] latest;
    private double? best;

    /// <summary>Every sensor has a finite precision in place, and the given sensors, in ascending order, may get more.</summary>
    public SteadyStateSubproblem(FilterProblem problem, IEnumerable<int> losses, double[] inPlace, int[] sensors)
    {
        this.problem = problem;
        var room = Array.ConvertAll(sensors, sensor => problem.Caps[sensor] - inPlace[sensor]);
        Whole = problem with { Caps = new Selection(sensors, room).Spread(problem.SensorCount) };
        Sensors = sensors;
        Costs = problem.Costs.Pick(sensors);
        Caps = room;
        finiteCaps = Lists.Of(sensors.Length, k => Math.Min(room[k], problem.FiniteCap(sensors[k])));
        Blocks = [.. losses.Prepend(-1).SelectMany(lost => problem.Scenarios.Select(scenario => Block(scenario, lost, inPlace)))];
        latest = new SteadyState?[Blocks.Length];
    }

    public PosedProblem Whole { get; }

    public int[] Sensors { get; }

    public double[] Costs { get; }

    public double[] Caps { get; }

    public RiccatiBlock[] Blocks { get; }

    /// <summary>Whether the caps meet the bound.</summary>
    public bool IsWithinReach => RoughBest <= 1 || WholeRatio(finiteCaps) <= 1;

    private double RoughBest => best ??= Ratio(finiteCaps, Roughness);

    /// <summary>The same spend on each sensor, held to the caps.</summary>
    public double[] InsidePrecisions => field ??= SpendEqually();

    public double CostOf(double[] precisions) => Vectors.Dot(Costs, precisions);

    public double WholeRatio(double[] precisions) => Ratio(precisions, 0);

    /// <summary>One block's steady state at some precisions; null if it has none.</summary>
    public SteadyState? SteadyStateAt(int block, double[] precisions, double roughness = 0)
    {
        var steady = Blocks[block].SteadyStateAt(precisions, latest[block], roughness);
        latest[block] = steady ?? latest[block];
        return steady;
    }

    /// <summary>
    /// The tangent plane of Σ ⟨Y, TᵀP T − I⟩ over the blocks, which is convex, and at most 0 within the bound. So the cut is true for any
    /// multipliers, and a poor answer from a back end only makes it weak.
    /// </summary>
    /// <param name="precisions">The point of contact.</param>
    /// <param name="multipliers">Block after block: one number, one for each target, or the entries of a matrix.</param>
    public Cut? Tangent(double[] precisions, double[] multipliers)
    {
        var gains = new double[Sensors.Length];
        var demand = 0.0;
        var first = 0;
        foreach (var (index, block) in Blocks.Index())
        {
            if (SteadyStateAt(index, precisions) is not { } steady)
            {
                return null;
            }

            var (directions, allowance) = Weighted(block, multipliers[first..(first + block.MultiplierCount)], steady);
            var own = SteadyStatePosterior.Gains(steady, block.System.Sensors.ColumnRange(0, Sensors.Length), directions);
            var terms = FilterTargets.Variances(directions, steady.Posterior).Sum() + Vectors.Dot(own, precisions);
            demand += (terms * (1 - (Rounding * steady.Loop.Amplification))) - allowance;
            Vectors.Add(1, own, gains);
            first += block.MultiplierCount;
        }

        var cut = new Cut(new Selection(Sensors, gains).Spread(Whole.SensorCount), demand);
        return double.IsFinite(demand) ? cut.Tied(problem.Layout) : null;
    }

    /// <summary>T times a root of Y, and the most that the bound allows the variances along those directions to add up to.</summary>
    private static (Dense Directions, double Allowance) Weighted(RiccatiBlock block, double[] multipliers, SteadyState steady)
    {
        var targets = block.Targets;
        if (block.Criterion == Criterion.Spectral)
        {
            var root = Cholesky.RootWithin(new Dense(multipliers, targets.Columns, targets.Columns), Ratios.Undecided);
            return (Product.Of(targets, root), root.SquaredColumnNorms().Sum());
        }

        // The multiplier of a limit that is far from binding is only on its way to 0, and would cost the cut its whole allowance.
        var variances = FilterTargets.Variances(targets, steady.Posterior);
        double[] limited = block.Criterion == Criterion.Total ? [variances.Sum()] : variances;
        var weights = Lists.Of(multipliers.Length, limit => limited[limit] > FarFromBinding ? Math.Max(0, multipliers[limit]) : 0);
        return (targets.Clone().ScaleColumns(target => Math.Sqrt(weights[target % weights.Length])), weights.Sum());
    }

    private double Ratio(double[] precisions, double roughness)
    {
        double Of(int block) => SteadyStateAt(block, precisions, roughness) is { } steady
            ? problem.Scenarios[block % problem.Scenarios.Length].Targets.Ratio(steady.Posterior)
            : double.PositiveInfinity;
        return Lists.Indices(Blocks.Length).Max(Of);
    }

    private RiccatiBlock Block(FilterScenario scenario, int lost, double[] inPlace)
    {
        var system = ((LinearScenario)scenario).System;
        var open = system.Sensors.PickColumns(Sensors).ScaleColumns(k => problem.DeviceOf(Sensors[k]) == lost ? 0 : 1);
        var held = system.InformationRoot(Lists.Of(inPlace.Length, sensor => problem.DeviceOf(sensor) == lost ? 0 : inPlace[sensor]));
        return new RiccatiBlock(system with { Sensors = open.Beside(held) }, scenario.Targets.Whitened, scenario.Targets.Criterion);
    }

    private double[] SpendEqually()
    {
        // A sensor that is free is given as much signal as a typical one that is not.
        var signalCosts = Lists.Of(Sensors.Length, k => Costs[k] / problem.Variance(Sensors[k]));
        var typical = signalCosts.Where(cost => cost > 0).DefaultIfEmpty(1).Min();
        double Bought(int k, double spend) => spend / Math.Max(typical, signalCosts[k]) / problem.Variance(Sensors[k]);
        double[] Path(double t) => Lists.Of(Sensors.Length, k => Math.Min(finiteCaps[k], Bought(k, typical * Math.Exp(t))));
        var aim = Math.Max(Comfortable, (1 + RoughBest) / 2);
        double Excess(double[] precisions) => Math.Log(Ratio(precisions, Roughness) / aim);
        return RootSearch.Find(Path, Excess, Resolution, -Farthest, Farthest) ?? finiteCaps;
    }
}
