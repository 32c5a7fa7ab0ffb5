namespace Acuity.Backends.InteriorPoint;

/// <summary>Changes to x, to the slacks s and to the multipliers y.</summary>
internal sealed record VarianceStep(double[] Precisions, double[] Slacks, double[] Multipliers, MatrixStep[] OfMatrices);

/// <summary>A point (x, s, y) on the way to g(x) = s, c = Σ yⱼ∇gⱼ and s ∘ y = 0. Some limits may be matrices.</summary>
internal sealed class VarianceIterate
{
    // A start keeps at least this share of its distance from a cap, or from a limit, as room.
    private const double RoomPerDistance = 0.3;

    // A step that a matrix limit refuses is halved at most so often.
    private const int MostHalvings = 30;

    private readonly Constraints constraints;
    private readonly MatrixLimit[] matrices;
    private readonly double[] costs;
    private readonly double[] precisions;
    private readonly double[] slacks;
    private readonly double[] multipliers;
    private readonly NewtonMatrix newton;
    private readonly TiedVariables? ties;

    public VarianceIterate(IReadOnlyList<double> costs, Constraints constraints, MatrixLimit[] matrices, VarianceRequest request)
    {
        this.constraints = constraints;
        this.matrices = matrices;
        this.costs = [.. costs];
        precisions = [.. request.Start.Precisions];
        slacks = new double[constraints.Values.Length];
        multipliers = new double[slacks.Length];
        ties = request.Ties;
        newton = new NewtonMatrix(constraints, matrices, ties);

        var product = request.Distance * Cost / (costs.Count + constraints.LimitCount + matrices.Sum(limit => limit.Size));
        MoveOffTheBounds(constraints.Caps, product, RoomPerDistance * request.Distance);
        StartLimits(request.Start.Multipliers, product, RoomPerDistance * request.Distance);
        StartBounds(product);
    }

    /// <summary>The mean of s ∘ y.</summary>
    public double MeanProduct => Gap / PairCount;

    private double Gap => Vectors.Dot(slacks, multipliers) + matrices.Sum(limit => limit.Gap);

    private int PairCount => slacks.Length + matrices.Sum(limit => limit.Size);

    private double Cost => Vectors.Dot(costs, precisions);

    public VariancePoint Point()
    {
        var ofVariances = constraints.Slopes();
        Vectors.Multiply(multipliers.AsSpan(0, ofVariances.Length), ofVariances);
        return new VariancePoint([.. precisions], [.. ofVariances, .. matrices.SelectMany(limit => limit.Multipliers)]);
    }

    public SdpProgress Measure(int iteration)
    {
        var worth = Worth();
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

        foreach (var limit in matrices)
        {
            primalResidual = Math.Max(primalResidual, limit.Ratio - 1);
            arrears += limit.Arrears;
        }

        var gap = Gap;
        return new SdpProgress(iteration, cost, cost - gap, Math.Max(primalResidual, arrears / cost), dualResidual, gap / cost);
    }

    public bool TryFactor() => newton.TryFactor(slacks, multipliers);

    /// <summary>From now on each step is exact.</summary>
    public void StopApproximating() => newton.StopApproximating();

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
        var matrixAims = Lists.Of(matrices.Length, k => matrices[k].Aim(product, predictor?.OfMatrices[k]));
        foreach (var (limit, aim) in matrices.Zip(matrixAims))
        {
            Vectors.Add(1, limit.WorthAfter(aim), ofPrecisions);
        }

        Vectors.Add(-1, costs, ofPrecisions);
        newton.Solve(ofPrecisions);

        var ofSlacks = constraints.Change(ofPrecisions);
        var ofMultipliers = new double[slacks.Length];
        for (var j = 0; j < slacks.Length; j++)
        {
            ofSlacks[j] += Residual(j);
            ofMultipliers[j] = ((aims[j] - (multipliers[j] * ofSlacks[j])) / slacks[j]) - multipliers[j];
        }

        var ofMatrices = Lists.Of(matrices.Length, k => matrices[k].Direction(matrixAims[k], ofPrecisions));
        return new VarianceStep(ofPrecisions, ofSlacks, ofMultipliers, ofMatrices);
    }

    /// <summary>The length of step at which a slack or a multiplier first reaches 0.</summary>
    public double Reach(VarianceStep step)
    {
        var steepest = matrices.Zip(step.OfMatrices, (limit, own) => limit.Steepness(own)).Append(0).Max();
        for (var j = 0; j < slacks.Length; j++)
        {
            steepest = Math.Max(steepest, Math.Max(-step.Slacks[j] / slacks[j], -step.Multipliers[j] / multipliers[j]));
        }

        return 1 / steepest;
    }

    public double MeanProductAfter(VarianceStep step, double length)
    {
        var sum = matrices.Zip(step.OfMatrices, (limit, own) => limit.GapAfter(own, length)).Sum();
        for (var j = 0; j < slacks.Length; j++)
        {
            sum += (slacks[j] + (length * step.Slacks[j])) * (multipliers[j] + (length * step.Multipliers[j]));
        }

        return sum / PairCount;
    }

    public void Move(VarianceStep step, double length)
    {
        if (matrices.Length > 0)
        {
            length = MoveMatrices(step, length);
        }

        Vectors.Add(length, step.Slacks, slacks);
        Vectors.Add(length, step.Multipliers, multipliers);
        slacks.AsSpan(constraints.LimitCount, precisions.Length).CopyTo(precisions);
        constraints.Evaluate(precisions);
    }

    /// <summary>Moves the matrix limits by the longest part of a step that they all allow, and returns its length.</summary>
    private double MoveMatrices(VarianceStep step, double length)
    {
        var ratios = Array.ConvertAll(matrices, limit => limit.Ratio);
        for (var halvings = 0; halvings < MostHalvings; halvings++)
        {
            var point = Lists.Of(precisions.Length, i => precisions[i] + (length * step.Precisions[i]));
            bool Allows(int k) => matrices[k].StaysInside(step.OfMatrices[k], length) && matrices[k].TryEvaluate(point, ratios[k]);
            if (Lists.Indices(matrices.Length).All(Allows))
            {
                break;
            }

            length /= 2;
        }

        foreach (var (limit, own) in matrices.Zip(step.OfMatrices))
        {
            limit.Move(own, length);
        }

        return length;
    }

    /// <summary>Σ yⱼ∇gⱼ over all constraints. Tied variables are worth their mean.</summary>
    private double[] Worth()
    {
        var worth = constraints.Combine(multipliers);
        foreach (var limit in matrices)
        {
            Vectors.Add(1, limit.Worth(), worth);
        }

        return ties?.Averaged(worth) ?? worth;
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

        foreach (var limit in matrices)
        {
            limit.TryEvaluate(precisions, double.PositiveInfinity);
            limit.Start(product, room);
        }
    }

    /// <summary>Each bound's multiplier takes up the reduced cost where it can, so that the dual residual starts small.</summary>
    private void StartBounds(double product)
    {
        var reducedCosts = Worth();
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
