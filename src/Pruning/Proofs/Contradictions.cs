namespace Acuity.Pruning;

/// <summary>Names the rules on sites that cannot be obeyed together, whatever the bound.</summary>
internal static class Contradictions
{
    /// <summary>The reason in a user's terms; null if no contradiction is proven.</summary>
    public static string? Find(Catalogue catalogue, IChoiceSolver? solver, CancellationToken stop)
    {
        var rules = catalogue.Rules;
        var usable = catalogue.Picks().Select(pick => pick.Site).ToHashSet();
        foreach (var quota in rules.Quotas)
        {
            if (quota.Most < 0)
            {
                return $"The sensors that are installed or kept already break {quota.Name}.";
            }

            var sites = usable.Where(site => quota.Has[site]).ToArray();
            if (sites.Length < quota.Least)
            {
                return Invariant(
                    $"Too few sites can be used to fill {quota.Name}: it needs {quota.Least} more, and {sites.Length} are on offer.");
            }

            if (rules.Quotas.FirstOrDefault(other => other.Most < quota.Least && sites.All(site => other.Has[site])) is { } tighter)
            {
                return Name([quota.Name, tighter.Name]);
            }
        }

        var mayContradict = rules.Quotas.Any(quota => quota.Least > 0) && usable.Count * catalogue.Offers.Length <= Proof.MostPicks;
        var budget = catalogue.HasOnePrice && catalogue.Offers[0].Instrument is null ? null : catalogue.Bare.Problem.Budget;
        return solver is not null && mayContradict && new Master(catalogue).Contradiction(solver, budget, stop) is [_, ..] names
            ? Name(names)
            : null;
    }

    private static string Name(List<string> rules) => $"These rules contradict each other: {string.Join("; ", rules)}.";
}
