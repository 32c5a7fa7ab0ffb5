namespace Acuity.Pruning;

/// <summary>One thing that can be put at a site.</summary>
/// <param name="Precisions">The precision that it gives each sensor, with what is installed.</param>
/// <param name="Prices">Its price at each site; infinite where it cannot go.</param>
/// <param name="Instrument">The instrument, if it is one.</param>
internal sealed record Offer(double[] Precisions, double[] Prices, Instrument? Instrument = null);

/// <summary>An offer, by its place in the catalogue, at a site.</summary>
internal readonly record struct Pick(int Site, int Offer);

/// <summary>Some picks, the oldest first and at most one for each site, with the network that they make and their total price.</summary>
internal sealed record Choice(Pick[] Picks, SensorNetwork Network, double Price)
{
    public int[] Sites => [.. Picks.Select(pick => pick.Site).Order()];
}

/// <summary>
/// What there is to choose from. The fewest sensors, the best few and the cheapest purchase differ only in this. A site is a device at
/// all its steps, or at one.
/// </summary>
/// <param name="Bare">The network with nothing picked.</param>
/// <param name="Offers">The offers, from the least precise up.</param>
/// <param name="Rules">Which sites may be used together.</param>
internal sealed record Catalogue(SensorNetwork Bare, Offer[] Offers, SiteRules Rules)
{
    public int SiteCount => Rules.SiteCount;

    public int StepsPerSite => Rules.Grouping.StepsEach;

    public Choice Nothing => new([], Bare, 0);

    /// <summary>Every pick that is on offer, site by site. A copy of a catalogue must keep its prices, since it keeps these.</summary>
    public Pick[] Picks { get; } =
    [
        .. from site in Enumerable.Range(0, Rules.SiteCount)
           from offer in Enumerable.Range(0, Offers.Length)
           where double.IsFinite(Offers[offer].Prices[site])
           select new Pick(site, offer),
    ];

    /// <summary>The price of the cheapest pick that is not free; 0 if there is none.</summary>
    public double LeastPrice { get; } =
        Offers.SelectMany(offer => offer.Prices).Where(price => price > 0 && double.IsFinite(price)).DefaultIfEmpty().Min();

    /// <summary>No fewer further sites than this can bring the bare network within the bound.</summary>
    public int FewestSites => (Bare.FewestMore() + Rules.Grouping.Largest - 1) / Rules.Grouping.Largest;

    /// <summary>One offer: each usable site that is not taken, at its caps.</summary>
    public static Catalogue AtCaps(SensorNetwork bare, SiteRules rules, Func<int, double> price)
    {
        var prices = Lists.Of(rules.SiteCount, _ => double.PositiveInfinity);
        foreach (var site in Usable(bare).Select(rules.SiteOf).Except(rules.Taken))
        {
            prices[site] = price(site);
        }

        var caps = Lists.Of(bare.Problem.Prior.SensorCount, bare.Problem.MaxPrecision);
        return new Catalogue(bare, [new Offer(caps, prices)], rules);
    }

    /// <summary>The problem's instruments, at each site where one fits and would add to what is installed.</summary>
    public static Catalogue OfInstruments(SensorNetwork bare, SiteRules rules)
    {
        var problem = bare.Problem;
        var improvable = Usable(bare).Where(sensor => problem.MaxPrecision(sensor) > problem.InstalledPrecision(sensor));
        var usable = improvable.Select(rules.SiteOf).ToHashSet();
        Offer OfferOf(Instrument instrument)
        {
            var prices = Lists.Of(rules.SiteCount, _ => double.PositiveInfinity);
            foreach (var site in usable.Intersect(instrument.Sites ?? Lists.Indices(rules.SiteCount)))
            {
                prices[site] = problem.Sites.PriceOf(instrument, site);
            }

            var precisions = Lists.Of(problem.Prior.SensorCount, sensor => problem.PrecisionWith(instrument, sensor));
            return new Offer(precisions, prices, instrument);
        }

        return new Catalogue(bare, [.. problem.Instruments.OrderBy(instrument => instrument.Precision).Select(OfferOf)], rules);
    }

    public int[] SensorsOf(int site) => Rules.Grouping.SensorsOf(site);

    public double PriceOf(Pick pick) => Offers[pick.Offer].Prices[pick.Site];

    /// <summary>Whether a choice spends more at some sites than their allowance.</summary>
    public bool Overdraws(Choice choice)
    {
        double SpentAt(int[] sites) => choice.Picks.Where(pick => sites.Contains(pick.Site)).Sum(PriceOf);
        return Rules.Allowances.Any(allowance => SpentAt(allowance.Sites) > allowance.Most * (1 + Limits.PriceRounding));
    }

    /// <summary>The network with the best offer at every site, whatever the rules.</summary>
    public SensorNetwork AllAtTheirBest()
    {
        double[] precisions = [.. Bare.Precisions];
        foreach (var pick in Picks)
        {
            Array.ForEach(SensorsOf(pick.Site), sensor => precisions[sensor] = Offers[pick.Offer].Precisions[sensor]);
        }

        return Bare.With(precisions);
    }

    public Choice Choose(IEnumerable<Pick> picks) => picks.Aggregate(Nothing, Add);

    /// <summary>The picks that a design has made from these offers.</summary>
    public Choice ChoiceOf(SensorDesign design) => Choose(Picks.Where(pick => Offers[pick.Offer].Instrument is { } instrument
        ? ReferenceEquals(design.Instruments[pick.Site], instrument)
        : SensorsOf(pick.Site).Any(sensor => design.Precisions[sensor] > 0)));

    /// <summary>A choice with one more pick, which replaces any other at its site.</summary>
    public Choice Add(Choice choice, Pick pick) =>
        Change(choice, pick.Site, [pick], sensor => Offers[pick.Offer].Precisions[sensor]);

    public Choice Drop(Choice choice, int site) => Change(choice, site, [], Bare.PrecisionOf);

    /// <summary>A choice with a random pick, less whatever must go to make room or to pay for it. Unchanged if it can never fit.</summary>
    public Choice WithRandomPick(Choice choice, double limit, Random random)
    {
        var newcomer = Picks[random.Next(Picks.Length)];
        if (PriceOf(newcomer) > limit || Rules.Barred([])[newcomer.Site])
        {
            return choice;
        }

        var near = Rules.Neighbours(newcomer.Site).Except(Rules.Taken).Append(newcomer.Site);
        var rest = near.Intersect(choice.Sites).Aggregate(choice, Drop);
        while (rest.Picks.Length > 0 && (rest.Price + PriceOf(newcomer) > limit || Rules.Barred(rest.Picks)[newcomer.Site]))
        {
            rest = Drop(rest, rest.Picks[random.Next(rest.Picks.Length)].Site);
        }

        return Add(rest, newcomer);
    }

    /// <summary>For each site, the excess over a level if an offer were put there.</summary>
    public double[] ExcessesWith(Choice choice, int offer, double level)
    {
        if (StepsPerSite > 1)
        {
            Choice With(int site) => double.IsFinite(Offers[offer].Prices[site]) ? Add(choice, new(site, offer)) : choice;
            return Lists.Of(SiteCount, site => With(site).Network.ExcessOver(level));
        }

        // No offer is asked to replace a better one.
        var excesses = choice.Network.ExcessesAfterRises(Offers[offer].Precisions, level);
        return excesses.Length == SiteCount ? excesses : Lists.Of(SiteCount, site => excesses[Rules.Grouping.FirstOf(site)]);
    }

    /// <summary>The same offers, where the bound is a multiple of this one.</summary>
    public Catalogue Scaled(double factor) => this with { Bare = SensorNetwork.Of(Bare.Problem.Scaled(factor)).With(Bare.Precisions) };

    /// <summary>The sensors that tell something, and those that tell nothing but are allowed and could fill a group.</summary>
    private static IEnumerable<int> Usable(SensorNetwork bare)
    {
        var problem = bare.Problem;
        var wanted = problem.Sites.Groups.Where(group => group.Least > 0).SelectMany(group => group.Sites);
        return bare.Candidates.Union(wanted.SelectMany(problem.Layout.Devices.SensorsOf).Where(sensor => problem.MaxPrecision(sensor) > 0));
    }

    private Choice Change(Choice choice, int site, Pick[] replacement, Func<int, double> precision)
    {
        var network = choice.Network;
        foreach (var sensor in SensorsOf(site))
        {
            network = network.With(sensor, precision(sensor));
        }

        Pick[] picks = [.. Array.FindAll(choice.Picks, pick => pick.Site != site), .. replacement];
        var price = 0.0;
        foreach (var pick in picks)
        {
            price += PriceOf(pick);
        }

        return new Choice(picks, network, price);
    }
}
