namespace Acuity.Pruning;

/// <summary>
/// Breaks a tie between purchases that meet the bound at one price. In a loop, the one that leaves the least variance leaves the
/// least to buy in later windows.
/// </summary>
internal sealed class LeastVariance(Catalogue catalogue, SolveContext context)
{
    // An exchange must lower the variance by this share of it, and so many of the most promising are checked for each pick.
    private const double LeastGain = 1e-9;
    private const int MostChecked = 50;

    // The picks are gone through at most so often, so that this takes less than the search for the price did.
    private const int MostSweeps = 3;

    // It is the variance near its limit that soon asks for another reading. So that below this share of the limit has only a small
    // weight. On rods under six bounds, these values saved 2% of the readings beside a plain sum.
    private const double NearTheLimit = 0.6;
    private const double WeightOfTheRest = 0.01;

    /// <summary>Exchanges each pick in turn for another that is no dearer, wherever that lowers the variance.</summary>
    public Choice From(Choice choice)
    {
        Choice? before = null;
        for (var sweep = 0; sweep < MostSweeps && !ReferenceEquals(choice, before); sweep++)
        {
            before = choice;
            foreach (var site in before.Sites)
            {
                choice = context.UnlessStopped(() => BestAddition(catalogue.Drop(choice, site), choice)) ?? choice;
            }
        }

        return choice;
    }

    private static double Weighted(double nearTheLimit, double all) => nearTheLimit + (WeightOfTheRest * all);

    private static double VarianceOf(Choice choice) => Weighted(choice.Network.ExcessOver(NearTheLimit), choice.Network.ExcessOver(0));

    /// <summary>The same for each site, if an offer were put there.</summary>
    private double[] VariancesWith(Choice choice, int offer) =>
        [.. catalogue.ExcessesWith(choice, offer, NearTheLimit).Zip(catalogue.ExcessesWith(choice, offer, 0), Weighted)];

    private Choice? BestAddition(Choice rest, Choice rival)
    {
        var variances = Lists.Of(catalogue.Offers.Length, offer => VariancesWith(rest, offer));
        var toBeat = VarianceOf(rival) * (1 - LeastGain);
        var barred = catalogue.Rules.Barred(rest.Picks);
        var taken = rest.Sites;
        var offers = catalogue.Picks
            .Where(pick => !barred[pick.Site] && !taken.Contains(pick.Site) && variances[pick.Offer][pick.Site] < toBeat)
            .Where(pick => rest.Price + catalogue.PriceOf(pick) <= rival.Price * (1 + Limits.PriceRounding))
            .OrderBy(pick => variances[pick.Offer][pick.Site]);
        return offers.Take(MostChecked)
            .Select(pick => catalogue.Add(rest, pick))
            .FirstOrDefault(other => VarianceOf(other) < toBeat && other.Network.MeetsBound && catalogue.Rules.AreObeyed(other.Picks));
    }
}
