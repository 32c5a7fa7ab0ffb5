namespace Acuity.Pruning;

/// <summary>Names the rules on sites that cannot be obeyed together, whatever the bound.</summary>
internal static class Contradictions
{
    /// <summary>The reason in a user's terms; null if no contradiction is proven.</summary>
    public static string? Find(Catalogue catalogue, IChoiceSolver? solver, SolveContext context)
    {
        var rules = catalogue.Rules;
        if (rules.KeptTooNear is { } pair)
        {
            return Invariant($"The sensors that are installed or kept already break the spacing of {rules.Spacing}: {pair}.");
        }

        if (rules.Quotas.FirstOrDefault(quota => quota.Most < 0) is { } overfull)
        {
            return $"The sensors that are installed or kept already break {overfull.Name}.";
        }

        var budget = catalogue.Bare.Problem.Budget;
        var leastPrices = catalogue.Picks.GroupBy(pick => pick.Site).ToDictionary(at => at.Key, at => at.Min(catalogue.PriceOf));
        foreach (var quota in rules.Wanting([]))
        {
            if (OfOne(quota, rules, leastPrices, budget) is { } reason)
            {
                return reason;
            }
        }

        if (solver is null || !IsWorthASolver(catalogue))
        {
            return null;
        }

        var names = new MasterProblem(catalogue).Contradiction(solver, budget, context);
        return names.Count > 0 ? Name(names) : null;
    }

    /// <summary>Any picks that obey the rules, as a start where a search finds none. Null if the solver finds none either.</summary>
    public static Pick[]? AnyAllowed(Catalogue catalogue, IChoiceSolver? solver, CancellationToken stop) =>
        solver is not null && IsWorthASolver(catalogue)
            ? new MasterProblem(catalogue).AnyAllowed(solver, catalogue.Bare.Problem.Budget, stop)
            : null;

    public static string BudgetName(double budget) => Invariant($"the budget of {budget}");

    /// <summary>Unless some quota wants sites, picking nothing obeys every rule.</summary>
    private static bool IsWorthASolver(Catalogue catalogue) =>
        catalogue.Rules.Quotas.Any(quota => quota.Least > 0) && catalogue.Picks.Length <= Proof.MostPicks;

    /// <summary>What shows, with no solver, that one quota cannot be filled.</summary>
    private static string? OfOne(Quota quota, SiteRules rules, Dictionary<int, double> leastPrices, double? budget)
    {
        int[] sites = [.. leastPrices.Keys.Where(site => quota.Has[site])];
        if (sites.Length < quota.Least)
        {
            return Invariant($"Too few sites can be used to fill {quota.Name}: it needs {quota.Least} more, and has {sites.Length}.");
        }

        if (rules.Quotas.FirstOrDefault(other => other.Most < quota.Least && sites.All(site => other.Has[site])) is { } tighter)
        {
            return Name([quota.Name, tighter.Name]);
        }

        var leastSpend = sites.Select(site => leastPrices[site]).Order().Take(quota.Least).Sum();
        return budget is { } most && leastSpend > most * (1 + Limits.PriceRounding) ? Name([quota.Name, BudgetName(most)]) : null;
    }

    private static string Name(List<string> rules) => rules is [var only]
        ? $"No choice of sites can obey {only}."
        : $"These rules contradict each other: {string.Join("; ", rules)}.";
}
