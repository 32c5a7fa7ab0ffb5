namespace Acuity.Design;

/// <summary>
/// The sensors, or the targets of a variance bound, that the back end is told about. Few sensors end up used and few limits bind, so
/// each set starts small, grows by whatever the last solution shows to be missing, and sheds what has long been idle.
/// </summary>
/// <param name="members">The first members, in ascending order.</param>
/// <param name="quantities">All sensors or targets, by which near duplicates are recognised.</param>
/// <param name="leastBatch">The fewest to add in a round, if so many are missing.</param>
/// <param name="crowd">The size above which idle members are dropped.</param>
/// <param name="growth">A batch is as large as the active part of the set, up to half the crowd, and beyond that this share of it.</param>
internal sealed class WorkingSet(int[] members, Quantities quantities, int leastBatch, int crowd, double growth)
{
    // Each may be dropped only so often, so the rounds must end.
    private const int MostDrops = 2;

    // The lightest members count as idle, up to this share of the weight between them.
    private const double IdleShare = 0.01;

    // A member of little weight may still be needed. It is dropped only if its violation is below 1 by the doubt, or by this.
    private const double LargestDoubt = 0.2;

    // Beyond this doubt the solution says little of what is idle, and the set may be twice as crowded.
    private const double GraveDoubt = 0.7;

    // Those with this violation are added with the missing ones, since they are likely to be missing after the next solve.
    private const double NearlyMissing = 0.9;

    // A set that mostly grows begins to drop once it holds this many batches.
    private const int CrowdedBatches = 3;

    private readonly Dictionary<int, int> drops = [];

    public int[] Members { get; set; } = members;

    /// <summary>Adds what is missing, and drops idle members from a crowded set. False if nothing is missing.</summary>
    /// <param name="violation">For every index: above 1 if it is missing, about 1 for a member that matters, 0 if it may not join.</param>
    /// <param name="weights">Each member's part in the solution: a sensor's spend, or a target's multiplier.</param>
    /// <param name="doubt">The share by which the violations may yet change.</param>
    public bool Widen(double[] violation, double[] weights, double doubt)
    {
        var outside = NearOrMissing(violation);
        var missing = Array.FindAll(outside, index => violation[index] > 1);
        if (missing.Length == 0)
        {
            return false;
        }

        var idle = Idle(weights);
        var active = Members.Length - idle.Count;
        var batch = Math.Max(Math.Clamp(active, leastBatch, Math.Max(2 * leastBatch, crowd / 2)), (int)(growth * active));
        var added = DiversePicks.Pick(quantities, missing, violation, batch);
        var near = Array.FindAll(outside, index => violation[index] <= 1);
        added.AddRange(DiversePicks.Pick(quantities, near, violation, Math.Min(batch - added.Count, leastBatch / 2)));

        var surplus = Members.Length - Math.Max(active, doubt > GraveDoubt ? 2 * crowd : crowd);
        var spare = idle.Where(index => violation[index] < 1 - Math.Min(doubt, LargestDoubt) && drops.GetValueOrDefault(index) < MostDrops);
        int[] dropped = [.. spare.OrderBy(index => violation[index]).Take(surplus)];
        foreach (var index in dropped)
        {
            drops[index] = drops.GetValueOrDefault(index) + 1;
        }

        Members = [.. Members.Except(dropped).Concat(added).Order()];
        return true;
    }

    /// <summary>Where members cost little, and dropping one costs a round: adds, and hardly drops. False if nothing is missing.</summary>
    public bool Grow(double[] violation, double[] weights, int batch)
    {
        var outside = NearOrMissing(violation);
        var missing = Array.FindAll(outside, index => violation[index] > 1);

        // On a dense field, each round adds near duplicates of targets that are in the set, which leaves the older ones idle.
        var isCrowded = missing.Length > 0 && Members.Length > CrowdedBatches * batch;
        int[] dropped = isCrowded
            ? [.. Idle(weights).Where(index => drops.TryAdd(index, 1)).OrderBy(index => violation[index]).Take(batch)]
            : [];
        var added = DiversePicks.Pick(quantities, missing, violation, batch);
        var nearlyViolated = Array.FindAll(outside, index => violation[index] <= 1);
        added.AddRange(DiversePicks.Pick(quantities, nearlyViolated, violation, (batch - added.Count) / 2));
        if (missing.Length > 0)
        {
            Members = [.. Members.Except(dropped).Concat(added).Order()];
        }

        return missing.Length > 0;
    }

    private int[] NearOrMissing(double[] violation) =>
        Lists.Where(violation.Length, index => violation[index] > NearlyMissing && Array.BinarySearch(Members, index) < 0);

    private List<int> Idle(double[] weights)
    {
        List<int> idle = [];
        var left = IdleShare * weights.Sum();
        foreach (var k in Lists.Indices(weights.Length).Descending(k => -weights[k]))
        {
            left -= weights[k];
            if (left <= 0)
            {
                break;
            }

            idle.Add(Members[k]);
        }

        return idle;
    }
}
