namespace Acuity.Pruning;

/// <summary>The objective of a search, with the best choice found so far.</summary>
internal abstract class Goal(Catalogue catalogue, IProgress<SearchProgress>? progress)
{
    // A chain may pass the limit by the price of so many of the cheapest picks, which lets it change its mix of instruments.
    private const int PicksBeyondTheLimit = 5;

    public Choice? Best { get; private set; }

    /// <summary>The highest price of a choice that could be better than the best.</summary>
    public abstract double Limit { get; }

    /// <summary>The highest price of a choice that a chain may pass through.</summary>
    public virtual double Ceiling => Limit + (PicksBeyondTheLimit * catalogue.LeastPrice);

    /// <summary>The multiple of the bound over which the excess is to be brought down.</summary>
    public abstract double Level { get; }

    /// <summary>A choice with no more excess than this is likely to be better than the best.</summary>
    public abstract double ExcessToBeat { get; }

    public virtual bool IsReached => false;

    protected Catalogue Catalogue => catalogue;

    /// <summary>Takes a choice if it obeys the rules and is better than the best so far.</summary>
    public bool Consider(Choice choice)
    {
        if (choice.Price > Limit || !catalogue.Rules.AreObeyed(choice.Picks) || catalogue.Overdraws(choice) || !IsBetter(choice))
        {
            return false;
        }

        Take(choice);
        return true;
    }

    /// <summary>Whether a choice has money to give back: it meets the bound, or is beyond the budget.</summary>
    public abstract bool Overspends(Choice choice, double excess);

    /// <summary>Whether a choice with this excess is of any interest.</summary>
    public abstract bool MayWant(double excess);

    /// <summary>The same goal with nothing found yet, for one chain by itself.</summary>
    public abstract Goal EmptyCopy();

    /// <summary>Takes over what such a goal has found.</summary>
    public virtual void Join(Goal other)
    {
        if (other.Best is { } best)
        {
            Consider(best);
        }
    }

    protected abstract bool IsBetter(Choice choice);

    protected void Take(Choice choice)
    {
        Best = choice;
        progress?.Report(new SearchProgress(choice.Picks.Length, choice.Price, choice.Network.Ratio));
    }
}

/// <summary>The cheapest choice that meets the bound.</summary>
internal sealed class LeastPrice(Catalogue catalogue, double lowerBound, IProgress<SearchProgress>? progress) : Goal(catalogue, progress)
{
    // A choice that sits on the bound may show this much excess by rounding.
    private const double Rounding = 1e-9;

    public override double Limit => Best is null ? double.MaxValue : Math.BitDecrement(Best.Price * (1 - Limits.PriceRounding));

    public override double Level => 1;

    public override bool IsReached => Limit < lowerBound;

    public override double ExcessToBeat => Rounding;

    public override bool Overspends(Choice choice, double excess) => excess <= Rounding;

    public override bool MayWant(double excess) => excess <= Rounding;

    public override Goal EmptyCopy() => new LeastPrice(Catalogue, lowerBound, null);

    /// <summary>Of two choices at one price, the more accurate is kept.</summary>
    public override void Join(Goal other)
    {
        base.Join(other);
        if (other.Best is { } found && found.Price <= Best!.Price && found.Network.Ratio < Best.Network.Ratio)
        {
            Take(found);
        }
    }

    protected override bool IsBetter(Choice choice) => choice.Network.MeetsBound;
}

/// <summary>The choice of least ratio within a price.</summary>
internal sealed class LeastRatio(Catalogue catalogue, double price, IProgress<SearchProgress>? progress) : Goal(catalogue, progress)
{
    // The excess is taken over a level a little below the best ratio, so that every limit that is nearly the worst counts.
    private const double Ambition = 0.97;
    private const double Rounding = 1e-10;

    /// <summary>Every choice that was considered, by its sites, with its ratio.</summary>
    public Dictionary<int[], double> Seen { get; } = new(SameItems.Instance);

    public override double Limit => price * (1 + Limits.PriceRounding);

    public override double Ceiling => Catalogue.Offers.Length > 1 ? base.Ceiling : Limit;

    public override double Level => Best?.Network.Ratio is < double.PositiveInfinity and double ratio ? Ambition * ratio : 0;

    public override double ExcessToBeat => (Best?.Network.ExcessOver(Level) ?? 0) * (1 - Rounding);

    public override bool Overspends(Choice choice, double excess) => choice.Price > Limit;

    public override bool MayWant(double excess) => true;

    public override Goal EmptyCopy() => new LeastRatio(Catalogue, price, null);

    public override void Join(Goal other)
    {
        base.Join(other);
        foreach (var (sites, ratio) in ((LeastRatio)other).Seen)
        {
            Seen[sites] = ratio;
        }
    }

    protected override bool IsBetter(Choice choice)
    {
        Seen[choice.Sites] = choice.Network.Ratio;
        return Best is null || choice.Network.Ratio < Best.Network.Ratio * (1 - Rounding);
    }
}
