namespace Acuity.Pruning;

/// <summary>Tells one thread the excess of its choices: from a running posterior if there is one, or else from their networks.</summary>
internal sealed class ExcessScorer
{
    private readonly Catalogue catalogue;
    private readonly double[][] precisions;
    private readonly RunningEffects? running;

    private ExcessScorer(Catalogue catalogue, RunningEffects? running)
    {
        this.catalogue = catalogue;
        this.running = running;
        precisions = Array.ConvertAll(catalogue.Offers, offer => offer.Precisions);
    }

    public Catalogue Catalogue => catalogue;

    /// <summary>For choices that may be far from the bound, or from each other.</summary>
    public static ExcessScorer OfAnyChoices(Catalogue catalogue) => new(catalogue, null);

    /// <summary>For choices that each differ little from the last.</summary>
    public static ExcessScorer OfAChain(Catalogue catalogue) =>
        new(catalogue, catalogue.SensorsPerSite == 1 ? catalogue.Bare.Running(catalogue.Offers[^1].Precisions) : null);

    public double ExcessOf(Choice choice, double level) =>
        running?.ExcessOver(choice.Network.Read, level) ?? choice.Network.ExcessOver(level);

    /// <summary>For each offer and each site, the excess if that offer were put there.</summary>
    public double[][] ExcessesWithEach(Choice choice, double level) =>
        running?.ExcessesAfterRises(choice.Network.Read, precisions, level)
        ?? Lists.Of(precisions.Length, offer => catalogue.ExcessesWith(choice, offer, level));
}
