namespace Acuity.Pruning;

/// <summary>One choice of sites, from a user's problem to a checked list.</summary>
internal sealed class Purchase(DesignProblem problem, IDesigner designer, SearchOptions options, SolveContext context)
{
    // The effort for a search among instruments, and for one among sites alone.
    private const double EffortForInstruments = 6;
    private const double EffortForSites = 1.5;

    // A lower bound further below the price than this share of itself says little of how good the purchase is.
    private const double WidestTellingGap = 0.5;

    // A sensor without a cap is reported at this signal-to-noise ratio, which is as good as perfect.
    private const double NearlyPerfect = 1e12;

    // One that tells nothing is only chosen to fill a group, for which any precision will do.
    private const double OfABlindSensor = 1;

    private readonly Catalogue catalogue = CatalogueOf(problem);
    private readonly PurchaseProofs proofs = new(options, context);

    private bool HasInstruments => problem.Instruments.Count > 0;

    public SensorDesign Run()
    {
        var hasOpenSites = catalogue.Bare.Candidates.Select(problem.Layout.DeviceOf).Except(catalogue.Rules.Taken).Any();
        Require.That(
            HasInstruments || !hasOpenSites || catalogue.Picks.Length > 0,
            "budget",
            $"cannot pay for any sensor at its cap, where a count puts each. Give a cap, or leave one of the two out");
        if (Contradictions.Find(catalogue, options.Solver, context) is { } contradiction)
        {
            return Without(DesignStatus.Infeasible, contradiction);
        }

        var design = problem.SeeksAccuracy ? MostAccurate() : Cheapest(catalogue, null);
        return DesignCheck.Enforce(problem, design, []);
    }

    private static Catalogue CatalogueOf(DesignProblem problem)
    {
        // Under a budget, a site is priced at the cost of its caps. Under a count alone, every site counts as 1.
        double CostAtCap(int sensor) => problem.Cost(sensor) > 0 ? problem.Cost(sensor) * problem.MaxPrecision(sensor) : 0;
        double PriceAtCaps(int site) => problem.Budget is null ? 1 : problem.Layout.Devices.SensorsOf(site).Sum(CostAtCap);
        ErrorModel.Of(problem).Demand(Ability.UnvalidatedChoice);
        var bare = SensorNetwork.Of(problem);
        var rules = SiteRules.Around(bare);
        return problem.Instruments.Count > 0 ? Catalogue.OfInstruments(bare, rules) : Catalogue.AtCaps(bare, rules, PriceAtCaps);
    }

    private SensorDesign Cheapest(Catalogue offers, Choice? start)
    {
        var relaxations = new Relaxations(offers, designer, context);

        // The relaxation also shows if the bound is out of reach, which a search would take long to find.
        bool IsWithinReach() => start is not null || (problem.Failures == 0 && offers.AllAtTheirBest().MeetsBound);
        bool IsNeedless() => options.LowerBounds == LowerBounds.None && IsWithinReach();
        var relaxed = !ErrorModel.Of(problem).Has(Ability.Proofs) || IsNeedless() ? null : relaxations.Plain();
        if (relaxed?.Infeasibility is { } why)
        {
            var reason = $"Even the best instrument at every site misses the bound. {relaxed.Reason}";
            return Without(DesignStatus.Infeasible, reason) with { Infeasibility = why };
        }

        var cheapestPick = offers.Picks.Select(offers.PriceOf).DefaultIfEmpty().Min();
        var lowerBound = Math.Max(relaxed?.LowerBound ?? 0, offers.FewestSites * cheapestPick);
        var goal = new LeastPrice(offers, lowerBound, options.Progress);
        var search = Search(offers, goal);
        search.FindCheapest(start);
        if (!goal.IsReached)
        {
            lowerBound = proofs.OfThePrice(offers, goal, lowerBound);
        }

        if (goal.Best is not { } best)
        {
            return double.IsInfinity(lowerBound)
                ? Without(DesignStatus.Infeasible, "It is proven that no purchase within the rules on sites meets the bound.")
                : NothingFound() with { LowerBound = lowerBound };
        }

        if (lowerBound <= goal.Limit && options.LowerBounds >= LowerBounds.Quick)
        {
            lowerBound = Math.Max(lowerBound, context.UnlessStopped(relaxations.OfTheSharedPart)?.LowerBound ?? 0);
        }

        best = options.BreaksTies ? new LeastVariance(offers, context).From(best) : best;
        var design = DesignOf(offers, best);
        return lowerBound > goal.Limit
            ? design with { LowerBound = best.Price }
            : Unproven(design with { LowerBound = lowerBound }, Uncertainty(best.Price, lowerBound, search.Findings));
    }

    /// <summary>What is known of a price that is not proven least.</summary>
    private static string Uncertainty(double price, double lowerBound, Choice?[] findings)
    {
        var reached = findings.Count(found => found?.Price <= price * (1 + Limits.PriceRounding));
        var evidence = findings.Length > 1
            ? Invariant($"It is the best found, and {reached} of {findings.Length} independent searches reached it.")
            : "It is the best found, by one search alone.";
        var gap = (price - lowerBound) / lowerBound;
        var worth = gap <= WidestTellingGap
            ? Invariant($"It is at most {Math.Ceiling(100 * gap)}% too high.")
            : "The lower bound is too weak to say how good it is.";
        return $"The bound is met, but the price is not proven least. {evidence} {worth}";
    }

    private SensorDesign MostAccurate()
    {
        var price = problem.Budget ?? (HasInstruments ? double.MaxValue / 2 : problem.Count!.Value);
        var goal = new LeastRatio(catalogue, price, options.Progress);
        var search = Search(catalogue, goal);
        search.FindMostAccurate(options.Start is { } start ? search.Refitted(catalogue.ChoiceOf(start)) : null);
        if (goal.Best is null && Contradictions.AnyAllowed(catalogue, options.Solver, context.Stop) is { } allowed)
        {
            search.FindMostAccurate(catalogue.Choose(allowed));
        }

        if (goal.Best is null)
        {
            return NothingFound();
        }

        var isProven = catalogue.Picks.Length == 0 || proofs.OfTheAccuracy(catalogue, goal);
        if (double.IsInfinity(goal.Best.Network.Ratio))
        {
            return WithoutASteadyState(isProven);
        }

        var scale = ScaleOf(goal.Best);
        var scaled = catalogue.Scaled(scale);
        var chosen = scaled.Choose(goal.Best.Picks);

        // Money that buys no accuracy is not spent, so a purchase is then made as cheap as that accuracy allows.
        var design = HasInstruments ? Cheapest(scaled, chosen) : DesignOf(scaled, chosen);
        if (!design.MeetsBound)
        {
            return design;
        }

        design = design with { Scale = scale };
        if (!HasInstruments)
        {
            design = design with { ScaleByCount = Curve(search, chosen, scale), LowerBound = isProven ? design.Cost : 0 };
        }

        const string Unsure = "This is the most accurate choice that the search found, but it is not proven that none is better.";
        return isProven ? design : Unproven(design, Unsure);
    }

    /// <summary>The scale with one new site, with two, and so on. Empty if greedy choice ran out of sites or had no steady state.</summary>
    private static double[] Curve(Annealing search, Choice chosen, double scale)
    {
        var fewer = chosen.Picks.Length - 1;
        var isWhole = fewer >= 0 && search.GreedyRatios.Count >= fewer && search.GreedyRatios.All(double.IsFinite);
        return isWhole ? [.. search.GreedyRatios.Take(fewer), scale] : [];
    }

    /// <summary>The least multiple of the bound that a choice meets by the direct check.</summary>
    private double ScaleOf(Choice choice)
    {
        const double Rounding = 1e-12;
        var least = double.IsFinite(catalogue.Bare.Ratio) ? Rounding * Rounding * catalogue.Bare.Ratio : 0;
        return Math.Max(Posterior.Ratio(problem, FinitePrecisions(choice)) * (1 + Rounding), least);
    }

    private Annealing Search(Catalogue offers, Goal goal)
    {
        var allowance = options.Effort * (HasInstruments ? EffortForInstruments : EffortForSites);
        return new Annealing(offers, goal, options, new Effort(problem, allowance, context));
    }

    private double[] FinitePrecisions(Choice choice)
    {
        double Variance(int sensor) => problem.Scenarios.Max(prior => Math.Pow(prior.MeasurementFactor.Row(sensor).L2Norm(), 2));
        double[] precisions = [.. choice.Network.Precisions];
        foreach (var sensor in choice.Network.Sensors.Where(sensor => double.IsInfinity(precisions[sensor])))
        {
            var variance = problem.Layout.LargestTied(sensor, Variance);
            precisions[sensor] = variance > 0 ? NearlyPerfect / variance : OfABlindSensor;
        }

        return precisions;
    }

    private SensorDesign DesignOf(Catalogue offers, Choice choice)
    {
        var precisions = FinitePrecisions(choice);
        var ratio = DesignCheck.Ratio(offers.Bare.Problem, precisions);
        var design = new SensorDesign { Status = DesignStatus.Optimal, Precisions = precisions, Ratio = ratio };
        if (!HasInstruments)
        {
            return design with { Cost = problem.CostOf(precisions) };
        }

        var instruments = new Instrument?[offers.SiteCount];
        foreach (var pick in choice.Picks)
        {
            instruments[pick.Site] = offers.Offers[pick.Offer].Instrument;
        }

        return design with { Instruments = instruments, Cost = choice.Price };
    }

    private SensorDesign Unproven(SensorDesign design, string reason) => design with
    {
        Status = DesignStatus.Feasible,
        Reason = Wording.Sentences(reason, context.IsStopped ? "The search was stopped early." : proofs.Interruption),
    };

    /// <summary>For a standing network that has no steady state under any choice that was found.</summary>
    private SensorDesign WithoutASteadyState(bool isProven)
    {
        if (Posterior.Pose(problem).Obstacle() is { GrowingStates.Count: > 0 } why)
        {
            return Without(DesignStatus.Infeasible, Feasibility.Explain(why, problem)) with { Infeasibility = why };
        }

        return isProven
            ? Without(DesignStatus.Infeasible, "It is proven that the filter's error never settles under any choice that is allowed.")
            : Without(DesignStatus.Failed, "The search found no choice under which the filter settles. One may still exist.");
    }

    private SensorDesign NothingFound()
    {
        var outcome = context.IsStopped ? "was stopped before it found a" : "found no";
        var aim = problem.SeeksAccuracy ? "obeys the rules" : "meets the bound and obeys the rules";
        return Without(DesignStatus.Failed, $"The search {outcome} choice that {aim}. It is not proven that none exists.");
    }

    private SensorDesign Without(DesignStatus status, string reason) => DesignCheck.NoDesign(problem, status, reason);
}
