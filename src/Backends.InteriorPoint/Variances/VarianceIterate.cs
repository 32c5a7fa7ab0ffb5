namespace Acuity.Backends.InteriorPoint;

/// <summary>Changes to x, to the slacks s and to the multipliers y.</summary>
internal sealed record VarianceStep(double[] Precisions, double[] Slacks, double[] Multipliers);

/// <summary>A point (x, s, y) on the way to g(x) = s, c = Σ yⱼ∇gⱼ and s ∘ y = 0.</summary>
internal sealed class VarianceIterate
{
    // A start keeps at least this share of its distance from a cap, or from a limit, as room.
    private const double RoomPerDistance = 0.3;

    private readonly Constraints constraints;
    private readonly double[] costs;
    private readonly double[] precisions;
    private readonly double[] slacks;
    private readonly double[] multipliers;
    private readonly Dense matrix;
    private readonly Dense factor;

    public VarianceIterate(VarianceProblem problem, VarianceRequest request)
    {
        constraints = new Constraints(problem);
        costs = [.. problem.Costs];
        precisions = [.. request.Start.Precisions];
        slacks = new double[constraints.Values.Length];
        multipliers = new double[slacks.Length];
        matrix = new Dense(costs.Length, costs.Length);
        factor = new Dense(costs.Length, costs.Length);

        var product = request.Distance * Cost / (costs.Length + constraints.LimitCount);
        MoveOffTheBounds(problem.Caps, product, RoomPerDistance * request.Distance);
        StartLimits(request.Start.Multipliers, product, RoomPerDistance * request.Distance);
        StartBounds(product);
    }

    /// <summary>The mean of s ∘ y.</summary>
    public double MeanProduct => Vectors.Dot(slacks, multipliers) / slacks.Length;

    private double Cost => Vectors.Dot(costs, precisions);

    public VariancePoint Point()
    {
        var ofVariances = constraints.Slopes();
        Vectors.Multiply(multipliers.AsSpan(0, ofVariances.Length), ofVariances);
        return new VariancePoint([.. precisions], ofVariances);
    }

    public SdpProgress Measure(int iteration)
    {
        var worth = constraints.Combine(multipliers);
        var dualResidual = 0.0;
        for (var i = 0; i < costs.Length; i++)
        {
            dualResidual = Math.Max(
                dualResidual, Math.Abs(costs[i] - worth[i]) / (costs[i] + Math.Abs(worth[i]) + multipliers[constraints.LimitCount + i]));
        }

        // A limit that is missed counts by its share, and by what it would cost to meet.
        var cost = Cost;
        var primalResidual = 0.0;
        var arrears = 0.0;
        for (var j = 0; j < constraints.LimitCount; j++)
        {
            primalResidual = Math.Max(primalResidual, -constraints.Values[j]);
            arrears += multipliers[j] * Math.Abs(constraints.Values[j] - slacks[j]);
        }

        var gap = Vectors.Dot(slacks, multipliers);
        return new SdpProgress(iteration, cost, cost - gap, Math.Max(primalResidual, arrears / cost), dualResidual, gap / cost);
    }

    public bool TryFactor()
    {
        constraints.WriteNewtonMatrix(slacks, multipliers, matrix);
        return Cholesky.TryFactorShifted(matrix, factor);
    }

    /// <summary>The Newton step towards s ∘ y = <paramref name="product"/>, less the second-order term of a predictor.</summary>
    public VarianceStep Direction(double product, VarianceStep? predictor)
    {
        var aims = new double[slacks.Length];
        var weights = new double[slacks.Length];
        for (var j = 0; j < slacks.Length; j++)
        {
            aims[j] = predictor is null ? product : product - (predictor.Slacks[j] * predictor.Multipliers[j]);
            weights[j] = (aims[j] - (multipliers[j] * Residual(j))) / slacks[j];
        }

        var ofPrecisions = constraints.Combine(weights);
        Vectors.Add(-1, costs, ofPrecisions);
        Cholesky.Solve(factor, ofPrecisions);

        var ofSlacks = constraints.Change(ofPrecisions);
        var ofMultipliers = new double[slacks.Length];
        for (var j = 0; j < slacks.Length; j++)
        {
            ofSlacks[j] += Residual(j);
            ofMultipliers[j] = ((aims[j] - (multipliers[j] * ofSlacks[j])) / slacks[j]) - multipliers[j];
        }

        return new VarianceStep(ofPrecisions, ofSlacks, ofMultipliers);
    }

    /// <summary>The length of step at which a slack or a multiplier first reaches 0.</summary>
    public double Reach(VarianceStep step)
    {
        var steepest = 0.0;
        for (var j = 0; j < slacks.Length; j++)
        {
            steepest = Math.Max(steepest, Math.Max(-step.Slacks[j] / slacks[j], -step.Multipliers[j] / multipliers[j]));
        }

        return 1 / steepest;
    }

    public double MeanProductAfter(VarianceStep step, double length)
    {
        var sum = 0.0;
        for (var j = 0; j < slacks.Length; j++)
        {
            sum += (slacks[j] + (length * step.Slacks[j])) * (multipliers[j] + (length * step.Multipliers[j]));
        }

        return sum / slacks.Length;
    }

    public void Move(VarianceStep step, double length)
    {
        Vectors.Add(length, step.Slacks, slacks);
        Vectors.Add(length, step.Multipliers, multipliers);
        slacks.AsSpan(constraints.LimitCount, precisions.Length).CopyTo(precisions);
        constraints.Evaluate(precisions);
    }

    /// <summary>g − s. The bounds are linear, so theirs stays 0.</summary>
    private double Residual(int j) => j < constraints.LimitCount ? constraints.Values[j] - slacks[j] : 0;

    private void MoveOffTheBounds(IReadOnlyList<double> caps, double product, double room)
    {
        for (var i = 0; i < precisions.Length; i++)
        {
            precisions[i] = Math.Min(Math.Max(precisions[i], product / costs[i]), caps[i] * (1 - room));
        }

        constraints.Evaluate(precisions);
    }

    private void StartLimits(IReadOnlyList<double> known, double product, double room)
    {
        var slopes = constraints.Slopes();
        for (var j = 0; j < slopes.Length; j++)
        {
            var multiplier = known.Count > 0 ? known[j] / slopes[j] : 0;
            var value = constraints.Values[j];
            var least = multiplier > 0 ? Math.Min(room, product / multiplier) : room;
            slacks[j] = Math.Max(Math.Abs(value), least);
            multipliers[j] = Math.Max(multiplier, product / slacks[j]);
        }
    }

    /// <summary>Each bound's multiplier takes up the reduced cost where it can, so that the dual residual starts small.</summary>
    private void StartBounds(double product)
    {
        var reducedCosts = constraints.Combine(multipliers);
        Vectors.Blend(1, costs, -1, reducedCosts);
        for (var j = constraints.LimitCount; j < slacks.Length; j++)
        {
            var isCap = j >= constraints.FirstCap;
            var wanted = isCap ? -reducedCosts[constraints.Capped[j - constraints.FirstCap]] : reducedCosts[j - constraints.LimitCount];
            slacks[j] = constraints.Values[j];
            multipliers[j] = Math.Max(product / slacks[j], Math.Min(wanted, product / slacks[j] / RoomPerDistance));
        }
    }
}
