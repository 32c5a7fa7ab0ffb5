namespace Acuity.Design;

/// <summary>
/// The sensors, or the targets of a variance bound, that the SDP is told about. Few sensors end up used and few limits bind, so
/// each set starts small, grows by whatever the last solution shows to be missing, and sheds what has long been idle.
/// </summary>
/// <param name="members">The first members, in ascending order.</param>
/// <param name="all">Every index that could be a member.</param>
/// <param name="vectors">A column for each index, by which near twins are recognised.</param>
/// <param name="leastBatch">The fewest to add in a round, if so many are missing.</param>
internal sealed class WorkingSet(int[] members, int[] all, Dense vectors, int leastBatch)
{
    // Each may be dropped only so often, so the rounds must end.
    private const int MostDrops = 2;

    // The lightest members count as idle, up to this share of the weight between them.
    private const double IdleShare = 0.01;

    private readonly Dictionary<int, int> drops = [];

    public int[] Members { get; private set; } = members;

    public bool IsComplete => Members.Length == all.Length;

    /// <summary>Whether what is left out far outnumbers the members, so that several rounds are to be expected.</summary>
    public bool IsSample => all.Length > 3 * Members.Length;

    /// <summary>Adds what is missing, and drops idle members from a crowded set. False if nothing is missing.</summary>
    /// <param name="urgency">For any index: above 1 if it is missing, and about 1 for a member that matters.</param>
    /// <param name="weights">Each member's part in the solution: a sensor's spend, or a target's multiplier.</param>
    public bool Update(Func<int, double> urgency, double[] weights)
    {
        var outside = all.Except(Members).ToArray();
        var missing = Array.FindAll(outside, index => urgency(index) > 1);
        if (missing.Length == 0)
        {
            return false;
        }

        var (negligible, sum) = (IdleShare * weights.Sum(), 0.0);
        var idle = Members.Zip(weights)
            .OrderBy(member => member.Second)
            .TakeWhile(member => (sum += member.Second) < negligible)
            .Select(member => member.First)
            .ToArray();
        var active = Members.Length - idle.Length;
        var batch = Math.Clamp(active, leastBatch, 3 * leastBatch);
        var added = Diverse.Pick(vectors, missing, urgency, batch);

        // Those nearly missing come along, since they are likely to be so after the next solve.
        added.AddRange(
            Diverse.Pick(
                vectors, outside.Where(index => urgency(index) is > 0.9 and <= 1), urgency, Math.Min(batch - added.Count, leastBatch / 2)));
        var dropped = idle.Where(index => drops.GetValueOrDefault(index) < MostDrops)
            .OrderBy(urgency)
            .Take(Members.Length - Math.Max(active, 6 * leastBatch))
            .ToArray();
        Array.ForEach(dropped, index => drops[index] = drops.GetValueOrDefault(index) + 1);
        Members = [.. Members.Except(dropped).Concat(added).Order()];
        return true;
    }

    /// <summary>Takes back all that were dropped. False if there were none.</summary>
    public bool Restore()
    {
        var before = Members.Length;
        Members = drops.Keys.All(Members.Contains) ? Members : [.. Members.Union(drops.Keys).Order()];
        return Members.Length > before;
    }
}
