namespace Acuity.Pruning;

/// <summary>What a search is after, and the best that it has found.</summary>
internal abstract class Goal(SiteRules rules, IProgress<SearchProgress>? progress)
{
    public Choice? Best { get; private set; }

    /// <summary>The highest price of a choice that is worth looking at.</summary>
    public abstract double Limit { get; }

    /// <summary>The multiple of the bound over which the excess is to be brought down.</summary>
    public abstract double Level { get; }

    public virtual bool IsReached => false;

    /// <summary>Takes a choice if it obeys the rules and is better than the best so far.</summary>
    public bool Consider(Choice choice)
    {
        if (choice.Price > Limit || !rules.AreObeyed(choice.Picks) || !IsBetter(choice))
        {
            return false;
        }

        Best = choice;
        progress?.Report(new SearchProgress(choice.Picks.Length, choice.Price, choice.Network.Ratio));
        return true;
    }

    protected abstract bool IsBetter(Choice choice);
}

/// <summary>The cheapest choice that meets the bound.</summary>
internal sealed class LeastPrice(SiteRules rules, double lowerBound, IProgress<SearchProgress>? progress) : Goal(rules, progress)
{
    public override double Limit => Best is null ? double.MaxValue : Math.BitDecrement(Best.Price * (1 - Limits.PriceRounding));

    public override double Level => 1;

    public override bool IsReached => Limit < lowerBound;

    protected override bool IsBetter(Choice choice) => choice.Network.MeetsBound;
}

/// <summary>The choice of least ratio within a price.</summary>
internal sealed class LeastRatio(SiteRules rules, double price, IProgress<SearchProgress>? progress) : Goal(rules, progress)
{
    // The excess is taken over a level a little below the best ratio, so that every limit that is nearly the worst counts.
    private const double Ambition = 0.97;
    private const double Rounding = 1e-10;

    /// <summary>Every choice that was considered, by its sites, with its ratio.</summary>
    public Dictionary<int[], double> Seen { get; } = new(SameItems.Instance);

    public override double Limit => price * (1 + Limits.PriceRounding);

    public override double Level => Best?.Network.Ratio is < double.PositiveInfinity and double ratio ? Ambition * ratio : 0;

    protected override bool IsBetter(Choice choice)
    {
        Seen[choice.Sites] = choice.Network.Ratio;
        return Best is null || choice.Network.Ratio < Best.Network.Ratio * (1 - Rounding);
    }
}
