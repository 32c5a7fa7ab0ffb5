namespace Acuity.Pruning;

/// <summary>One thing that can be put at a site.</summary>
/// <param name="Precisions">The precision that it gives each sensor, with what is installed.</param>
/// <param name="Prices">Its price at each site; infinite where it cannot go.</param>
/// <param name="Instrument">The instrument, if it is one.</param>
internal sealed record Offer(double[] Precisions, double[] Prices, Instrument? Instrument = null);

/// <summary>An offer, by its place in the catalogue, at a site.</summary>
internal readonly record struct Pick(int Site, int Offer);

/// <summary>Some picks, at most one for each site, and the network that they make.</summary>
/// <param name="Picks">The picks, the oldest first.</param>
/// <param name="Network">The network.</param>
/// <param name="Price">The sum of their prices.</param>
internal sealed record Choice(Pick[] Picks, SensorNetwork Network, double Price)
{
    public int[] Sites => [.. Picks.Select(pick => pick.Site).Order()];
}

/// <summary>
/// What there is to choose from. The fewest sensors, the best few and the cheapest purchase differ only in this. A site is a device at
/// all its steps, or a single sensor: site s holds the sensors s, s + the number of sites, and so on.
/// </summary>
/// <param name="Bare">The network with nothing picked.</param>
/// <param name="Offers">The offers, from the least precise up.</param>
/// <param name="Rules">Which sites may be used together.</param>
internal sealed record Catalogue(SensorNetwork Bare, Offer[] Offers, SiteRules Rules)
{
    public int SiteCount => Offers[0].Prices.Length;

    public int SensorsPerSite => Offers[0].Precisions.Length / SiteCount;

    public Choice Nothing => new([], Bare, 0);

    public bool HasOnePrice => Picks().Select(PriceOf).Distinct().Count() <= 1;

    /// <summary>One offer: each usable site at its caps.</summary>
    public static Catalogue AtCaps(SensorNetwork bare, int sites, IEnumerable<int> taken, Func<int, double> price)
    {
        var problem = bare.Problem;
        var rules = new SiteRules(problem, sites, [.. taken]);
        var prices = Lists.Of(sites, _ => double.PositiveInfinity);
        foreach (var site in bare.Candidates.Select(sensor => sensor % sites).Except(rules.Taken))
        {
            prices[site] = price(site);
        }

        return new Catalogue(bare, [new Offer(Lists.Of(problem.Prior.SensorCount, problem.MaxPrecision), prices)], rules);
    }

    /// <summary>The problem's instruments. One that is bought adds to what is installed, up to the cap.</summary>
    public static Catalogue OfInstruments(SensorNetwork bare)
    {
        var problem = bare.Problem;
        var sites = problem.Prior.DeviceCount;
        var usable = bare.Candidates.Where(sensor => problem.MaxPrecision(sensor) > problem.InstalledPrecision(sensor))
            .Select(sensor => sensor % sites)
            .ToHashSet();
        Offer OfferOf(Instrument instrument)
        {
            double Total(int sensor) => Math.Min(problem.MaxPrecision(sensor), problem.InstalledPrecision(sensor) + instrument.Precision);
            var fits = instrument.Sites?.ToHashSet();
            double Price(int site) => usable.Contains(site) && fits?.Contains(site) != false
                ? instrument.Price + problem.Sites.Prices[site % problem.Sites.Prices.Count]
                : double.PositiveInfinity;
            return new Offer(Lists.Of(problem.Prior.SensorCount, Total), Lists.Of(sites, Price), instrument);
        }

        var rules = new SiteRules(problem, sites, [.. bare.Sensors.Select(sensor => sensor % sites).Distinct()]);
        return new Catalogue(bare, [.. problem.Instruments.OrderBy(instrument => instrument.Precision).Select(OfferOf)], rules);
    }

    public int[] SensorsOf(int site) => Lists.Of(SensorsPerSite, step => site + (step * SiteCount));

    public double PriceOf(Pick pick) => Offers[pick.Offer].Prices[pick.Site];

    /// <summary>Every pick that is on offer, site by site.</summary>
    public IEnumerable<Pick> Picks() =>
        from site in Enumerable.Range(0, SiteCount)
        from offer in Enumerable.Range(0, Offers.Length)
        where double.IsFinite(Offers[offer].Prices[site])
        select new Pick(site, offer);

    public Choice Choose(IEnumerable<Pick> picks) => picks.Aggregate(Nothing, Add);

    /// <summary>A choice with one more pick, which replaces any other at its site.</summary>
    public Choice Add(Choice choice, Pick pick) =>
        Change(choice, pick.Site, [pick], sensor => Offers[pick.Offer].Precisions[sensor]);

    public Choice Drop(Choice choice, int site) => Change(choice, site, [], Bare.PrecisionOf);

    /// <summary>For each site, a figure of the network if an offer were put there.</summary>
    /// <param name="choice">The choice so far.</param>
    /// <param name="offer">The offer.</param>
    /// <param name="forEachSensor">Gives the figure for all sensors at once, which serves where a site is one sensor.</param>
    /// <param name="figure">Gives the figure of one network.</param>
    public IReadOnlyList<double> WithEach(
        Choice choice, int offer, Func<SensorNetwork, double[], IReadOnlyList<double>> forEachSensor, Func<SensorNetwork, double> figure)
    {
        if (SensorsPerSite > 1)
        {
            return Lists.Of(
                SiteCount, site => figure((double.IsFinite(Offers[offer].Prices[site]) ? Add(choice, new(site, offer)) : choice).Network));
        }

        // No offer is asked to replace a better one.
        double[] precisions = [.. Offers[offer].Precisions];
        foreach (var sensor in choice.Network.Sensors)
        {
            precisions[sensor] = Math.Max(precisions[sensor], choice.Network.PrecisionOf(sensor));
        }

        return forEachSensor(choice.Network, precisions);
    }

    /// <summary>The same offers, where the bound is a multiple of this one.</summary>
    public Catalogue Scaled(double factor) =>
        this with { Bare = SensorNetwork.Of(Bare.Problem.AtScale(Bare.Problem.Bound.Scale * factor)).With(Bare.Precisions) };

    private Choice Change(Choice choice, int site, Pick[] replacement, Func<int, double> precision)
    {
        var network = SensorsOf(site).Aggregate(choice.Network, (changed, sensor) => changed.With(sensor, precision(sensor)));
        Pick[] picks = [.. choice.Picks.Where(pick => pick.Site != site), .. replacement];
        return new Choice(picks, network, picks.Sum(PriceOf));
    }
}
