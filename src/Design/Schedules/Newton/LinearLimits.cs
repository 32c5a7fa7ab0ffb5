namespace Acuity.Design;

/// <summary>
/// The precisions x with their linear limits: x ≥ 0, then x ≤ cap, then the spending limits. Each has a slack and a multiplier. A variable
/// outside the working set is 0, and has no limits.
/// </summary>
internal sealed class LinearLimits
{
    // A variable leaves the working set once its share of a mean variable's cost is below this times its relative reduced cost. After each
    // return, it must be so many times lower still.
    private const double IdleShare = 0.1;
    private const double Wariness = 30;

    private readonly ScheduleSubproblem problem;
    private readonly double[] idleShares;
    private readonly int count;

    public LinearLimits(ScheduleSubproblem problem, double[] start)
    {
        this.problem = problem;
        count = problem.Count;
        IsWorking = Lists.Of(count, _ => true);
        idleShares = Lists.Of(count, _ => IdleShare);
        Slacks = [];
        Pairs = [];
        MoveTo(start);
        Multipliers = new double[Slacks.Length];
    }

    public bool[] IsWorking { get; }

    public double[] Precisions => Slacks[..count];

    public double[] Slacks { get; private set; }

    public double[] Multipliers { get; }

    /// <summary>The indices of the limits that are in force.</summary>
    public int[] Pairs { get; private set; }

    public int FirstSpending => 2 * count;

    public void MoveTo(double[] x)
    {
        Slacks = Change(x);
        Vectors.Add(1, [.. problem.FiniteCaps, .. problem.SpendingLimits.Select(limit => limit.Most)], Slacks.AsSpan(count));
        Pairs = Lists.Where(Slacks.Length, pair => pair >= FirstSpending || IsWorking[pair % count]);
    }

    /// <summary>What a change in x makes of the slacks.</summary>
    public double[] Change(double[] x) =>
    [
        .. x,
        .. Array.ConvertAll(x, each => -each),
        .. problem.SpendingLimits.Select(limit => -limit.Variables.Sum(variable => problem.Costs[variable] * x[variable])),
    ];

    /// <summary>z/s, summed over a variable's two bounds.</summary>
    public double Barrier(int variable) =>
        (Multipliers[variable] / Slacks[variable]) + (Multipliers[count + variable] / Slacks[count + variable]);

    /// <summary>What a unit of each variable costs in the objective, and of the spending limits at their multipliers.</summary>
    public double[] Prices(double weightOfCost)
    {
        var prices = Array.ConvertAll(problem.Costs, cost => weightOfCost * cost);
        foreach (var (k, limit) in problem.SpendingLimits.Index())
        {
            Array.ForEach(limit.Variables, variable => prices[variable] += problem.Costs[variable] * Multipliers[FirstSpending + k]);
        }

        return prices;
    }

    /// <summary>
    /// By complementary slackness, a variable or its reduced cost tends to 0. This sets those to 0 that clearly will, and brings back any
    /// whose reduced cost has turned negative.
    /// </summary>
    /// <param name="gains">What a unit of each variable is worth.</param>
    /// <param name="prices">What it costs.</param>
    /// <param name="product">The mean product of a slack and its multiplier.</param>
    /// <param name="mayDrop">False to bring variables back only.</param>
    public void ReviseTheWorkingSet(double[] gains, double[] prices, double product, bool mayDrop)
    {
        var x = Precisions;
        var meanCost = Vectors.Dot(prices, x) / IsWorking.Count(working => working);
        var room = problem.EqualShares();
        for (var i = 0; i < count; i++)
        {
            var reducedCost = Math.Min(1 - (gains[i] / prices[i]), Multipliers[i] / prices[i]);
            if (IsWorking[i] && mayDrop && x[i] * prices[i] < idleShares[i] * reducedCost * meanCost)
            {
                IsWorking[i] = false;
                x[i] = 0;
            }
            else if (!IsWorking[i] && gains[i] > prices[i])
            {
                IsWorking[i] = true;
                idleShares[i] /= Wariness;
                x[i] = Math.Min(Math.Sqrt(product * meanCost) / prices[i], Math.Min(room[i], SpareFor(i)) / 2);
                Multipliers[i] = product / x[i];
                Multipliers[count + i] = product / (problem.FiniteCaps[i] - x[i]);
            }
        }

        MoveTo(x);
    }

    /// <summary>Brings back the variables that the last revision dropped, at their earlier values, and keeps them for longer.</summary>
    public void Restore(double[] before)
    {
        var x = Precisions;
        foreach (var i in Lists.Where(count, i => !IsWorking[i] && before[i] > 0))
        {
            IsWorking[i] = true;
            idleShares[i] /= Wariness;
            x[i] = before[i];
        }

        MoveTo(x);
    }

    /// <summary>The precision that a variable can get from its share of what its spending limits have left.</summary>
    private double SpareFor(int variable) => problem.SpendingLimits
        .Select((limit, k) => Array.BinarySearch(limit.Variables, variable) < 0
            ? double.PositiveInfinity
            : Slacks[FirstSpending + k] / limit.Variables.Length / problem.Costs[variable])
        .DefaultIfEmpty(double.PositiveInfinity)
        .Min();
}
