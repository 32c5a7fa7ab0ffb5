namespace Acuity.Design;

/// <summary>A change to the slacks of a <see cref="LocalIterate"/>, and to their multipliers.</summary>
internal sealed record LocalStep(double[] Slacks, double[] Multipliers);

/// <summary>
/// A primal-dual point of a <see cref="LocalProgram"/>. Each inequality has a slack and a multiplier, both above 0. In order, the
/// slacks are s, which tends to h(x) − 1; then x itself; and then u − x for each variable that has a cap.
/// </summary>
internal sealed class LocalIterate
{
    private readonly LocalProgram program;
    private readonly LocalLimits limits;
    private readonly int[] capped;
    private readonly int firstVariable;
    private readonly int firstCap;

    /// <summary>A start at precisions inside the caps, at which the limits were last evaluated.</summary>
    public LocalIterate(LocalProgram program, double[] added, double[] leastSlacks)
    {
        this.program = program;
        limits = program.Limits;
        var room = program.Room;
        capped = Lists.Where(room.Length, variable => double.IsFinite(room[variable]));
        firstVariable = limits.Count;
        firstCap = firstVariable + room.Length;
        var ofLimits = Lists.Of(limits.Count, limit => Math.Max(limits.Values[limit] - 1, leastSlacks[limit]));
        Slacks = [.. ofLimits, .. added, .. capped.Select(variable => room[variable] - added[variable])];
        var product = program.CostOf(added) / added.Length;
        Multipliers = Array.ConvertAll(Slacks, slack => product / slack);

        // At the optimum, the variables in use are together worth what they cost.
        var worth = Vectors.Dot(LimitMultipliers, limits.Times(added));
        Vectors.Scale(program.CostOf(added) / worth, Multipliers.AsSpan(..firstVariable));
    }

    public double[] Slacks { get; }

    public double[] Multipliers { get; }

    /// <summary>x.</summary>
    public ReadOnlySpan<double> Added => Slacks.AsSpan(firstVariable..firstCap);

    /// <summary>The multipliers of x ≥ 0: by how much each variable's cost exceeds its worth.</summary>
    public ReadOnlySpan<double> ReducedCosts => Multipliers.AsSpan(firstVariable..firstCap);

    /// <summary>y.</summary>
    public ReadOnlySpan<double> LimitMultipliers => Multipliers.AsSpan(..firstVariable);

    /// <summary>The sum of each slack times its multiplier.</summary>
    public double Gap => Vectors.Dot(Slacks, Multipliers);

    /// <summary>Evaluates the limits here, with their curvature.</summary>
    public void Expand() => limits.Expand(Added, Multipliers, Slacks);

    /// <summary>Factors the Newton matrix, with its diagonal raised by a share. False if that fails.</summary>
    [MethodImpl(AggressiveOptimization)]
    public bool TryFactor(double shift)
    {
        var diagonal = new double[Added.Length];
        for (var variable = 0; variable < diagonal.Length; variable++)
        {
            diagonal[variable] = Multipliers[firstVariable + variable] / Slacks[firstVariable + variable];
        }

        for (var k = 0; k < capped.Length; k++)
        {
            diagonal[capped[k]] += Multipliers[firstCap + k] / Slacks[firstCap + k];
        }

        return limits.TryFactor(diagonal, shift);
    }

    /// <summary>The Newton step towards a point at which each slack times its multiplier has a given value.</summary>
    [MethodImpl(AggressiveOptimization)]
    public LocalStep Direction(double[] products)
    {
        var residuals = new double[firstVariable];
        var rightSides = new double[firstVariable];
        for (var limit = 0; limit < firstVariable; limit++)
        {
            residuals[limit] = limits.Values[limit] - 1 - Slacks[limit];
            rightSides[limit] = (products[limit] - (Multipliers[limit] * residuals[limit])) / Slacks[limit];
        }

        var change = limits.TransposedTimes(rightSides);
        for (var variable = 0; variable < change.Length; variable++)
        {
            change[variable] += (products[firstVariable + variable] / Slacks[firstVariable + variable]) - program.Costs[variable];
        }

        for (var k = 0; k < capped.Length; k++)
        {
            change[capped[k]] -= products[firstCap + k] / Slacks[firstCap + k];
        }

        limits.Solve(change);
        Vectors.Add(1, limits.Times(change), residuals);
        double[] ofSlacks = [.. residuals, .. change, .. Array.ConvertAll(capped, variable => -change[variable])];
        var ofMultipliers = new double[ofSlacks.Length];
        for (var k = 0; k < ofSlacks.Length; k++)
        {
            ofMultipliers[k] = ((products[k] - (Multipliers[k] * ofSlacks[k])) / Slacks[k]) - Multipliers[k];
        }

        return new LocalStep(ofSlacks, ofMultipliers);
    }

    /// <summary>The length of a step at which a slack or a multiplier would reach 0. NaN if the step is not sound.</summary>
    [MethodImpl(AggressiveOptimization)]
    public double Reach(LocalStep step)
    {
        var steepest = 0.0;
        for (var k = 0; k < Slacks.Length; k++)
        {
            steepest = Math.Max(steepest, Math.Max(-step.Slacks[k] / Slacks[k], -step.Multipliers[k] / Multipliers[k]));
        }

        return 1 / steepest;
    }

    public void Move(LocalStep step, double length)
    {
        Vectors.Add(length, step.Slacks, Slacks);
        Vectors.Add(length, step.Multipliers, Multipliers);
    }
}
