namespace Acuity.Pruning;

/// <summary>Scores sets of sensors for one thread of a search, by how far they exceed the bound.</summary>
internal sealed class ExcessScorer(Catalogue catalogue, RunningEffects? running)
{
    private readonly double[][] precisions = Array.ConvertAll(catalogue.Offers, offer => offer.Precisions);

    public Catalogue Catalogue => catalogue;

    /// <summary>For choices that may be far from the bound, or from each other.</summary>
    public static ExcessScorer OfAnyChoices(Catalogue catalogue) => new(catalogue, null);

    /// <summary>For choices that each differ little from the last, which a posterior can follow by rank-one updates.</summary>
    public static ExcessScorer OfAChain(Catalogue catalogue) =>
        new(catalogue, catalogue.StepsPerSite == 1 ? catalogue.Bare.Running(catalogue.Offers[^1].Precisions) : null);

    public double ExcessOf(Choice choice, double level) =>
        running?.ExcessOver(choice.Network.Read, level) ?? choice.Network.ExcessOver(level);

    /// <summary>For each offer and each site, the excess if that offer were put there.</summary>
    public double[][] ExcessesWithEach(Choice choice, double level) =>
        running?.ExcessesAfterRises(choice.Network.Read, precisions, level)
        ?? Lists.Of(precisions.Length, offer => catalogue.ExcessesWith(choice, offer, level));
}
