namespace Acuity.Design;

/// <summary>Changes to some slacks and to their multipliers.</summary>
internal sealed record PairStep(double[] Slacks, double[] Multipliers);

/// <summary>A Newton step: for the offset, the linear limits, whose first slacks are the precisions, and each step's limit.</summary>
internal sealed record ScheduleStep(double Offset, PairStep Linear, PairStep[] OfLimits);

/// <summary>
/// The tangent plane of the variances that the multipliers weigh. They are convex in the precisions, so any x that meets a multiple γ of
/// the bound has Σ gainᵢ·xᵢ ≥ intercept − γ·allowance.
/// </summary>
internal sealed record Tangent(double[] Gains, double Intercept, double Allowance);

/// <summary>A primal-dual point of a schedule's problem. It minimises the cost at a fixed offset θ, or else θ itself.</summary>
internal sealed class ScheduleIterate
{
    // Where the scale is sought, it starts this share above the ratio.
    private const double Room = 0.3;

    // A step may let the ratio rise to this multiple of what it was, or of its aim. One that does not is halved, at most so often.
    private const double MostRise = 1.5;
    private const int MostHalvings = 30;

    private readonly ScheduleSubproblem problem;
    private readonly CaseState[] cases;
    private readonly StepLimit[] limits;
    private readonly LinearLimits linear;
    private readonly bool seeksScale;
    private ScheduleNewtonMatrix? newton;
    private double[] gains = [];
    private double offset;

    /// <summary>Starts at precisions that lie inside the linear limits, and under which each filter has a bound.</summary>
    /// <remarks>The first gap is <paramref name="weight"/> times the objective.</remarks>
    public ScheduleIterate(ScheduleSubproblem problem, CaseState[] cases, double[] start, bool seeksScale, double weight)
    {
        this.problem = problem;
        this.cases = cases;
        this.seeksScale = seeksScale;
        limits = [.. cases.SelectMany(state => state.Limits)];
        linear = new LinearLimits(problem, start);
        Evaluate(start);
        offset = limits[0].Offset(seeksScale ? Ratio * (1 + Room) : 1);
        var product = weight * Objective / (problem.Count + limits.Sum(limit => limit.Size));
        Array.ForEach(limits, limit => limit.Start(offset, product));
        Array.ForEach(linear.Pairs, pair => linear.Multipliers[pair] = product / linear.Slacks[pair]);
    }

    public double[] Precisions => linear.Precisions;

    /// <summary>The posterior over the bound, at the worst step of the worst case.</summary>
    public double Ratio { get; private set; }

    /// <summary>The size of what is minimised.</summary>
    public double Objective => seeksScale ? Math.Abs(offset) : problem.CostOf(Precisions);

    /// <summary>The sum of the products of each slack and its multiplier.</summary>
    public double Gap => linear.Pairs.Sum(j => linear.Slacks[j] * linear.Multipliers[j])
        + limits.Sum(limit => Vectors.Dot(limit.Slacks, limit.Multipliers));

    public int PairCount => linear.Pairs.Length + limits.Sum(limit => limit.Size);

    /// <summary>The limits' residuals, weighted by their multipliers: what it would cost to remove them.</summary>
    public double PrimalInfeasibility => limits.Sum(limit => Math.Abs(Vectors.Dot(limit.Multipliers, limit.Residual(offset))));

    /// <summary>Where the offset is fixed: has the steps aim at another multiple of the bound.</summary>
    public void AimAt(double scale) => offset = limits[0].Offset(scale);

    /// <summary>The tangent at this point; null if rounding has spoilt a slack or a multiplier.</summary>
    public Tangent? Measure()
    {
        if (!double.IsFinite(Ratio) || !limits.All(limit => limit.TryPrepare()))
        {
            return null;
        }

        gains = new double[problem.Count];
        var sums = Array.ConvertAll(cases, state => state.AddTangent(gains));
        var intercept = sums.Sum(each => each.Sum) + Vectors.Dot(gains, Precisions);
        return double.IsFinite(intercept) ? new Tangent(gains, intercept, sums.Sum(each => each.Allowance)) : null;
    }

    /// <summary>Factors the Newton system. A reading leaves its band when only a share of its influence is left.</summary>
    public bool TryFactor(double faded)
    {
        var working = linear.IsWorking.Count(each => each);
        List<NewtonPanel> PanelsOf(CaseState state) => ForwardSensitivities.Suit(state.Pass.System, working)
            ? new ForwardSensitivities(state, linear.IsWorking).Run()
            : new FixedLagSmoother(state, linear.IsWorking, faded).Run();
        List<NewtonPanel> panels = [.. cases.SelectMany(PanelsOf)];
        var ofTheOffset = seeksScale ? Worth([.. limits.Select(limit => limit.OverSlacks(limit.Multipliers, limit.Identity))]) : null;
        newton = ScheduleNewtonMatrix.Of(problem, linear, panels, ofTheOffset);
        return newton is not null;
    }

    /// <summary>The Newton step towards s·y = <paramref name="product"/>, less a share of the second-order term of a predictor.</summary>
    public ScheduleStep Direction(double product, ScheduleStep? predictor, double share)
    {
        var aims = new double[linear.Slacks.Length];
        foreach (var j in linear.Pairs)
        {
            aims[j] = (product - (share * predictor?.Linear.Slacks[j] * predictor?.Linear.Multipliers[j] ?? 0)) / linear.Slacks[j];
        }

        // Each limit's multipliers change by this, and by what the step does to its slacks.
        var pulls = Lists.Of(limits.Length, k => Pull(limits[k], product, predictor?.OfLimits[k], share));
        var right = Worth(pulls);
        for (var i = 0; i < problem.Count; i++)
        {
            right[i] += gains[i] - (seeksScale ? 0 : problem.Costs[i]) + aims[i] - aims[problem.Count + i];
        }

        right[^1] += limits.Sum(limit => Vectors.Dot(limit.Multipliers, limit.Identity)) - 1;
        var (change, ofSpending) = newton!.Solve(right, aims.AsSpan(linear.FirstSpending));
        var ofSlacks = linear.Change(change[..^1]);
        var ofMultipliers = new double[ofSlacks.Length];
        foreach (var j in linear.Pairs)
        {
            var next = j >= linear.FirstSpending
                ? ofSpending[j - linear.FirstSpending]
                : aims[j] - (linear.Multipliers[j] * ofSlacks[j] / linear.Slacks[j]);
            ofMultipliers[j] = next - linear.Multipliers[j];
        }

        return new(change[^1], new(ofSlacks, ofMultipliers), Lists.Of(limits.Length, k => StepOf(limits[k], pulls[k], change)));
    }

    /// <summary>The length of step at which a slack or a multiplier first reaches 0.</summary>
    public double Reach(ScheduleStep step)
    {
        var steepest = 0.0;
        foreach (var j in linear.Pairs)
        {
            steepest = Math.Max(steepest, -step.Linear.Slacks[j] / linear.Slacks[j]);
            steepest = Math.Max(steepest, -step.Linear.Multipliers[j] / linear.Multipliers[j]);
        }

        foreach (var (limit, own) in limits.Zip(step.OfLimits))
        {
            steepest = Math.Max(steepest, limit.Steepness(limit.Slacks, own.Slacks));
            steepest = Math.Max(steepest, limit.Steepness(limit.Multipliers, own.Multipliers));
        }

        return 1 / steepest;
    }

    /// <summary>Takes the longest part of a step, up to a length, under which the ratio stays near. False if there is none.</summary>
    public bool TryMove(ScheduleStep step, double length)
    {
        var start = Precisions;
        var allowed = MostRise * Math.Max(Ratio, seeksScale ? 0 : 1);
        for (var halvings = 0; halvings < MostHalvings; halvings++, length /= 2)
        {
            var x = Lists.Of(start.Length, i => start[i] + (length * step.Linear.Slacks[i]));
            Evaluate(x);
            if (Ratio <= allowed)
            {
                linear.MoveTo(x);
                offset += length * step.Offset;
                Vectors.Add(length, step.Linear.Multipliers, linear.Multipliers);
                foreach (var (limit, own) in limits.Zip(step.OfLimits))
                {
                    Vectors.Add(length, own.Slacks, limit.Slacks);
                    Vectors.Add(length, own.Multipliers, limit.Multipliers);
                }

                return true;
            }
        }

        return false;
    }

    /// <summary>Revises the working set by the last tangent. True if the point has moved.</summary>
    public bool ReviseTheWorkingSet(bool mayDrop)
    {
        var before = Precisions;
        var allowed = MostRise * Ratio;
        linear.ReviseTheWorkingSet(gains, linear.Prices(seeksScale ? 0 : 1), Gap / PairCount, mayDrop);
        if (Precisions.SequenceEqual(before))
        {
            return false;
        }

        Evaluate(Precisions);
        if (!(Ratio <= allowed))
        {
            // However little a reading costs, a cycle may have no steady state without it.
            linear.Restore(before);
            Evaluate(Precisions);
        }

        return true;
    }

    private void Evaluate(double[] x) => Ratio = cases.Max(state => state.Evaluate(x));

    /// <summary>Jᵀ times a weight for each limit, and last their inner product with I, which is the offset's slope.</summary>
    private double[] Worth(double[][] weights)
    {
        var worth = new double[problem.Count + 1];
        foreach (var (limit, own) in limits.Zip(weights))
        {
            limit.AddWorth(own, worth);
            worth[^1] += Vectors.Dot(own, limit.Identity);
        }

        return worth;
    }

    /// <summary>(product·I − share·dy·ds − y·r)·s⁻¹ − y, with the residual r.</summary>
    private double[] Pull(StepLimit limit, double product, PairStep? predictor, double share)
    {
        var pull = limit.OverSlacks(limit.Multipliers, limit.Residual(offset));
        Vectors.Blend(product, limit.OverSlacks(limit.Identity, limit.Identity), -1, pull);
        Vectors.Add(-1, limit.Multipliers, pull);
        if (predictor is not null)
        {
            Vectors.Add(-share, limit.OverSlacks(predictor.Multipliers, predictor.Slacks), pull);
        }

        return pull;
    }

    private PairStep StepOf(StepLimit limit, double[] pull, double[] change)
    {
        var ofSlacks = limit.Rise(change);
        Vectors.Add(change[^1], limit.Identity, ofSlacks);
        var ofMultipliers = limit.OverSlacks(limit.Multipliers, ofSlacks);
        Vectors.Blend(1, pull, -1, ofMultipliers);
        Vectors.Add(1, limit.Residual(offset), ofSlacks);
        return new PairStep(ofSlacks, ofMultipliers);
    }
}
