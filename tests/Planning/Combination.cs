using Acuity.Numerics;

namespace Acuity.Tests.Planning;

/// <summary>A random mix of every feature, on so few sites that each choice can be tried. A new feature gets its draw here.</summary>
internal sealed record Combination(DesignProblem Problem, PlanOptions Options)
{
    public const double Cap = 10;

    /// <summary>Whether the features have a meaning together. Any other mix must be refused.</summary>
    public bool IsMeaningful
    {
        get
        {
            var choosesSites = Problem.Count is not null || Problem.Instruments.Count > 0;
            return Options.Prune switch
            {
                PruningMethod.None => choosesSites || !Problem.Sites.HasRules,
                PruningMethod.Smallest => !choosesSites && !Problem.Sites.HasRules,
                _ => !choosesSites,
            };
        }
    }

    /// <summary>One in twenty is drawn with no regard for what goes together.</summary>
    public static Combination Draw(Random random, bool isLocal = false)
    {
        var isWild = random.Next(20) == 0;
        Combination combination;
        do
        {
            combination = DrawAny(random, isLocal);
        }
        while (!isWild && !combination.IsMeaningful);
        return combination;
    }

    private static Combination DrawAny(Random random, bool isLocal)
    {
        bool OneIn(int chances) => random.Next(chances) == 0;
        var isStanding = OneIn(6) && !isLocal;
        var sites = isStanding || isLocal ? random.Next(4, 7) : random.Next(5, 10);
        var hasInstruments = OneIn(4);

        // This draws the prior, the bound, the targets, the noise floor, the scenarios and the shrinkage.
        var failures = OneIn(6) ? 1 : 0;
        Func<Random, int, int, DesignProblem> ofOneUpdate = OneIn(6) ? Questions.AnyField : Questions.Any;
        var channels = OneIn(4) ? sites + random.Next(1, 4) : sites;
        var problem = (isStanding, isLocal) switch
        {
            (true, _) => Questions.AnyStanding(random, channels, failures),
            (_, true) => Letkf.Any(random, random.Next(2, 6), channels),
            _ => ofOneUpdate(random, channels, failures),
        };
        var caps = Lists.Of(sites, _ => OneIn(12) ? 0 : Cap);
        var hasInstalled = OneIn(2);
        problem = problem with
        {
            Devices = Devices(random, channels, sites),
            MaxPrecisions = caps,
            Installed = Lists.Of(sites, site => hasInstalled && OneIn(4) ? Math.Min(caps[site], OneIn(2) ? Cap : 0.5) : 0),
            Costs = hasInstruments || OneIn(2) ? [1] : Lists.Of(sites, _ => OneIn(12) ? 0 : 0.5 * random.Next(1, 5)),
            Instruments = hasInstruments ? Instruments(random, sites) : [],
            Count = OneIn(4) ? random.Next(1, 5) : null,
            Budget = OneIn(3) ? random.Next(5, 70) : null,
            Sites = OneIn(2) ? Rules(random, sites) : new Sites(),
        };
        if (hasInstruments && OneIn(2))
        {
            problem = problem with { Sites = problem.Sites with { Prices = Lists.Of(sites, _ => 2.0 * random.Next(4)) } };
        }

        // Now and then the bound is out of reach, or is met already. It is always moved a little, so that no choice lies right on it.
        var factor = Math.Exp((OneIn(8) ? 3 : 0.01) * (random.NextDouble() - 0.5));
        var method = OneIn(2) ? PruningMethod.None : (PruningMethod)random.Next(1, 4);
        var constraints = new PruningOptions
        {
            Keep = OneIn(3) ? [random.Next(channels), random.Next(channels)] : [],
            MaxCostRise = OneIn(4) ? random.NextDouble() : double.PositiveInfinity,
        };
        var options = new PlanOptions { Prune = method, Pruning = method == PruningMethod.None ? null : constraints, Seed = random.Next() };
        if (isStanding && OneIn(3))
        {
            // Slower sensors reach less, so the bound moves with the best that they can do.
            var slower = problem with { Every = Lists.Of(sites, _ => random.Next(1, 4)) };
            var slowing = Posterior.BestRatio(slower) / Posterior.BestRatio(problem);
            problem = slower.Scaled(double.IsFinite(slowing) ? slowing : 1);
        }

        return new Combination(problem.Scaled(factor), options);
    }

    /// <summary>Each further channel joins some site's device. The first two may be surveyed places, and stay single.</summary>
    private static MultiChannelDevice[] Devices(Random random, int channels, int sites)
    {
        if (channels == sites)
        {
            return [];
        }

        var owners = Lists.Of(channels - 2, channel => channel < sites - 2 ? channel : random.Next(sites - 2));
        random.Shuffle(owners);
        var wide = Enumerable.Range(2, channels - 2).GroupBy(channel => owners[channel - 2]).Where(device => device.Count() > 1);
        return [.. wide.Select(device => new MultiChannelDevice(Invariant($"device{device.Key}"), [.. device.Reverse()]))];
    }

    private static Instrument[] Instruments(Random random, int sites)
    {
        var good = new Instrument("good", 0.35, 25.5) { Sites = Lists.Where(sites, _ => random.Next(4) > 0) };
        var basic = new Instrument("basic", 1, random.Next(10) == 0 ? 0 : 10);
        return random.Next(4) == 0 ? [good] : [good, basic];
    }

    private static Sites Rules(Random random, int sites)
    {
        SiteGroup Group()
        {
            var least = random.Next(3);
            var members = Lists.Where(sites, _ => random.Next(2) == 0);
            return new SiteGroup(members, least, random.Next(2) == 0 ? int.MaxValue : least + random.Next(3));
        }

        var places = new Coordinates(Lists.Of(sites, _ => random.NextDouble()), Lists.Of(sites, _ => random.NextDouble()), false);
        return new Sites { Coordinates = places, MinSpacing = 0.2 * random.Next(3), Groups = Lists.Of(random.Next(3), _ => Group()) };
    }
}
