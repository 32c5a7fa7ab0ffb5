namespace Acuity.Pruning;

/// <summary>
/// Reweighted l1: each round prices a unit at one over its strength in the round before, which moves the cost towards a count.
/// </summary>
internal static class Reweighting
{
    private const int Rounds = 8;

    // An idle unit is priced as if it had this share of the mean strength. The share shrinks, so that early rounds can still swap.
    private const double FirstFloor = 0.3;
    private const double Shrink = 0.6;

    public static void Improve(PruningRun run, int[] pool)
    {
        var (candidates, units) = (run.Whitened.Candidates, run.Units);
        var (pooled, design) = (run.Problem.RestrictedTo(units.Sensors(pool)), run.Design);
        for (var round = 0; round < Rounds && design.Cost > 0; round++)
        {
            var strengths = candidates.ToStrengths(design.Precisions);
            double[] ofUnits = [.. Enumerable.Range(0, units.Count).Select(unit => units.Sensors(unit).Sum(sensor => strengths[sensor]))];
            var floor = FirstFloor * Math.Pow(Shrink, round) * ofUnits.Where(strength => strength > 0).Average();

            // A unit that stays anyway adds nothing to the count.
            Array.ForEach(units.Kept, unit => ofUnits[unit] = ofUnits.Max());
            double Price(double variance, int sensor) => Math.Min(Limits.Magnitude, variance / (ofUnits[sensor % units.Count] + floor));
            design = run.Solve(pooled with { Costs = [.. candidates.Variances.Select(Price)] });
            if (design.MeetsBound && run.SetOf(design) is var set && set.Length < run.Set.Length)
            {
                run.Offer(run.Solve(set));
            }
        }
    }
}
