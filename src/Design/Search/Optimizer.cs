namespace Acuity.Design;

/// <summary>What the search for the cheapest strengths found.</summary>
/// <param name="Strengths">The cheapest that seem to meet the bound, for every sensor; null if there are none.</param>
/// <param name="LowerBound">A proven bound on the cost.</param>
/// <param name="Iterations">The back end's iterations in all.</param>
/// <param name="LastStatus">How its last solve ended; null if the bound is out of reach, so that there was none.</param>
/// <param name="Anchor">A start for a similar problem.</param>
internal sealed record Optimum(double[]? Strengths, double LowerBound, int Iterations, SdpStatus? LastStatus, Anchor? Anchor);

/// <summary>Solves on a working set, prices what was left out, and repeats until the cost meets its lower bound.</summary>
internal sealed class Optimizer(WhitenedProblem problem, SdpCalls calls, LmiForm form, double tolerance)
{
    private const int MaxRounds = 200;
    private const int MaxTightenings = 3;
    private const int SensorBatch = 32;
    private const int TargetBatch = 12;

    // While much is missing from the working set, a rough solve shows what as well as an exact one.
    private const double Rough = 1e-2;

    private readonly int[] allowed = problem.Candidates.Allowed();
    private readonly double finest = Math.Min(calls.Tolerance, tolerance / 10);
    private double[]? best;
    private double bestCost = double.PositiveInfinity;
    private double lowerBound;

    private bool IsProven => best is not null && bestCost - lowerBound <= tolerance * bestCost;

    public Optimum Run()
    {
        var usedBefore = allowed.Where(sensor => calls.Anchor?.Strengths[sensor] > 0);
        var span = form == LmiForm.Reduced ? Seed.Find(problem, allowed, usedBefore, calls.Cancellation) : Seed.All(problem, allowed);
        if (span is not null)
        {
            Search(span);
        }

        return new Optimum(best, Math.Min(lowerBound, bestCost), calls.Iterations, calls.LastStatus, calls.Anchor);
    }

    private void Search(SensorSpan span)
    {
        var scale = EqualSpend.Find(span);
        var sensors = new WorkingSet(span.Sensors, allowed, problem.Candidates.Directions, SensorBatch);
        var targets = FirstTargets(span, scale);
        var accuracy = calls.Anchor is null && (sensors.IsSample || !targets.IsComplete) ? Math.Max(finest, Rough) : finest;
        for (int round = 1, tightenings = 0; round <= MaxRounds; round++)
        {
            if (span.Sensors != sensors.Members)
            {
                scale = EqualSpend.Find(span = new SensorSpan(problem, sensors.Members), scale);
                if (scale.Ratio >= 1 && sensors.Restore())
                {
                    continue;
                }
            }

            if (Solve(span, scale, targets.Members, accuracy) is not var (strengths, cut))
            {
                Offer(span, scale.Ratio <= 1 ? scale.Strengths : null);
                return;
            }

            var isUsable = calls.EndedNear && round < MaxRounds;
            var shortfall = isUsable ? Math.Max(UpdateTargets(targets, span, strengths), UpdateSensors(sensors, span, strengths, cut)) : 0;
            if (shortfall > 0 || (accuracy > finest && isUsable))
            {
                accuracy = Math.Min(accuracy, shortfall < Rough ? finest : Math.Max(finest, Rough * shortfall));
                continue;
            }

            Finish(span, scale, targets.Members, strengths, cut);
            if (IsProven || calls.LastStatus != SdpStatus.Optimal || ++tightenings > MaxTightenings)
            {
                return;
            }

            accuracy /= 10;
        }
    }

    private WorkingSet FirstTargets(SensorSpan span, EqualSpend scale)
    {
        int[] all = [.. Enumerable.Range(0, problem.Targets.Columns)];
        var variances = problem.Criterion == Criterion.Worst && all.Length > TargetBatch ? span.Variances(scale.Strengths) : null;
        var first = variances is null
            ? all
            : [.. Diverse.Pick(problem.Targets, all, j => variances[j], TargetBatch)
                .Union(calls.Anchor?.Certificate.Targets ?? [])
                .Order()];
        return new WorkingSet(first, all, problem.Targets, TargetBatch);
    }

    /// <summary>The gap, if the cut prices some sensor outside the set as worth having; otherwise 0.</summary>
    private double UpdateSensors(WorkingSet sensors, SensorSpan span, double[] strengths, Cut cut)
    {
        var gap = 1 - (lowerBound / span.CostOf(strengths));
        var price = cut.Cheapest(problem.Candidates, span.Sensors).Price / (1 + (tolerance / 4));
        double Value(int sensor) => cut.Sensitivities[sensor] * price / problem.Candidates.Costs[sensor];
        return gap > tolerance / 2 && sensors.Update(Value, [.. strengths.Select((strength, k) => strength * span.Cost(k))]) ? gap : 0;
    }

    /// <summary>The largest excess, if some target outside the set exceeds its limit; otherwise 0.</summary>
    private double UpdateTargets(WorkingSet targets, SensorSpan span, double[] strengths)
    {
        if (targets.IsComplete)
        {
            return 0;
        }

        var variances = span.Variances(strengths);
        var level = Math.Max(1, targets.Members.Max(target => variances[target]));
        var multipliers = Array.ConvertAll(calls.Anchor!.Certificate.Weights!, weight => weight * weight);
        return targets.Update(target => variances[target] / level, multipliers) ? variances.Max() - 1 : 0;
    }

    private (double[] Strengths, Cut Cut)? Solve(SensorSpan span, EqualSpend scale, int[] targets, double accuracy)
    {
        var answer = calls.Solve(Formulation.Of(form, span, scale, targets), accuracy);
        lowerBound = Math.Max(lowerBound, answer?.Cut.Cheapest(problem.Candidates, allowed).Cost ?? 0);
        return answer;
    }

    /// <summary>
    /// Many all but idle sensors can together be worth more than the tolerance. They then go by one more solve, without them.
    /// </summary>
    private void Finish(SensorSpan span, EqualSpend scale, int[] targets, double[] strengths, Cut cut)
    {
        var repair = new Repair(span, scale, tolerance, cut);
        var repaired = repair.Apply(strengths, lowerBound);
        Offer(span, repaired);
        var needed = repair.Needed(strengths);
        if (!IsProven || repaired is null || repaired.Count(strength => strength > 0) <= needed.Length || needed.Length == 0)
        {
            return;
        }

        var narrow = new SensorSpan(problem, needed);
        if (narrow.BestRatio() < 1 && EqualSpend.Find(narrow, scale) is var inside
            && Solve(narrow, inside, targets, finest) is var (polished, narrowCut)
            && new Repair(narrow, inside, tolerance, narrowCut).Apply(polished, lowerBound) is { } sparse
            && narrow.CostOf(sparse) is var cost && cost - lowerBound <= 0.99 * tolerance * cost)
        {
            (best, bestCost) = (narrow.Spread(sparse), cost);
        }
    }

    private void Offer(SensorSpan span, double[]? strengths)
    {
        if (strengths is not null && span.CostOf(strengths) is var cost && cost < bestCost)
        {
            (best, bestCost) = (span.Spread(strengths), cost);
        }
    }
}
