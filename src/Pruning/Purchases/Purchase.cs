namespace Acuity.Pruning;

/// <summary>One choice of sites, from a user's problem to a checked list.</summary>
internal sealed class Purchase
{
    // The effort for a search among instruments, and for one among sites alone.
    private const double EffortForInstruments = 6;
    private const double EffortForSites = 1;

    // A proof among up to so many picks is likely to end, and gets the greater effort. Otherwise it only raises the lower bound.
    private const int FewPicks = 48;
    private const double EffortToEndAProof = 12;
    private const double EffortToRaiseTheBound = 3;

    // A proof that no choice is more accurate seldom ends beyond so many picks, so it is not begun.
    private const int MostPicksForAccuracy = 45;

    // A choice is proven most accurate when no other is better by this share.
    private const double AccuracyTolerance = 1e-6;

    // The relaxation with failures has a scenario for each site, which is worth its time up to so many.
    private const int MostSitesForRelaxedFailures = 60;

    // A sensor without a cap is reported at this signal-to-noise ratio, which is as good as perfect.
    private const double NearlyPerfect = 1e12;

    // A filter that settles at all does so below this multiple of the bound.
    private const double AnySettledRatio = 1e60;

    private readonly DesignProblem problem;
    private readonly IDesigner designer;
    private readonly SearchOptions options;
    private readonly CancellationToken stop;
    private readonly Catalogue catalogue;

    public Purchase(DesignProblem problem, IDesigner designer, SearchOptions options, CancellationToken stop)
    {
        this.problem = problem;
        this.designer = designer;
        this.options = options;
        this.stop = stop;
        ProblemChecks.RefuseUncheckedTwinRuns(problem);
        var bare = SensorNetwork.Of(problem);
        var rules = SiteRules.Around(bare);
        catalogue = HasInstruments ? Catalogue.OfInstruments(bare, rules) : Catalogue.AtCaps(bare, rules, PriceAtCaps);
    }

    private bool HasInstruments => problem.Instruments.Count > 0;

    public SensorDesign Run()
    {
        var hasOpenSites = catalogue.Bare.Candidates.Select(problem.Prior.DeviceOf).Except(catalogue.Rules.Taken).Any();
        Require.That(
            HasInstruments || !hasOpenSites || catalogue.Picks().Any(),
            "budget",
            $"cannot pay for any sensor at its cap, where a count puts each. Give a cap, or leave one of the two out");
        if (Contradictions.Find(catalogue, options.Solver, stop) is { } contradiction)
        {
            return Without(DesignStatus.Infeasible, contradiction);
        }

        var design = problem.SeeksAccuracy ? MostAccurate() : Cheapest(catalogue, null);
        return DesignCheck.Enforce(problem, design, []);
    }

    /// <summary>Under a budget, a site is priced at the cost of its caps. Under a count alone, every site counts as 1.</summary>
    private double PriceAtCaps(int site)
    {
        var paidFor = problem.Prior.SensorsOf(site).Where(sensor => problem.Cost(sensor) > 0);
        return problem.Budget is null ? 1 : paidFor.Sum(sensor => problem.Cost(sensor) * problem.MaxPrecision(sensor));
    }

    private SensorDesign Cheapest(Catalogue offers, Choice? start)
    {
        var relaxed = problem.NeedsTwinRuns ? null : Relax(offers);
        if (relaxed?.Infeasibility is { } why)
        {
            var reason = $"Even the best instrument at every site misses the bound. {relaxed.Reason}";
            return Without(DesignStatus.Infeasible, reason) with { Infeasibility = why };
        }

        var cheapestPick = offers.Picks().Select(offers.PriceOf).DefaultIfEmpty().Min();
        var lowerBound = Math.Max(relaxed?.LowerBound ?? 0, offers.FewestSites * cheapestPick);
        var goal = new LeastPrice(offers.Rules, lowerBound, options.Progress);
        Search(offers, goal).FindCheapest(start);
        if (!goal.IsReached)
        {
            lowerBound = Prove(offers, Proof.MostPicks, lowerBound, () => goal.Limit, goal.Consider);
        }

        if (goal.Best is not { } best)
        {
            return double.IsInfinity(lowerBound)
                ? Without(DesignStatus.Infeasible, "It is proven that no purchase within the rules on sites meets the bound.")
                : NothingFound() with { LowerBound = lowerBound };
        }

        var design = DesignOf(offers, best);
        if (lowerBound > goal.Limit)
        {
            return design with { LowerBound = best.Price };
        }

        var doubt = lowerBound > 0
            ? Invariant($"it may be up to {100 * (best.Price - lowerBound) / lowerBound:0.#}% too high")
            : "nothing is known of how low it could be";
        return Unproven(design with { LowerBound = lowerBound }, $"The bound is met, but the price is not proven least: {doubt}.");
    }

    private SensorDesign MostAccurate()
    {
        var price = problem.Budget ?? (HasInstruments ? double.MaxValue / 2 : problem.Count!.Value);
        var goal = new LeastRatio(catalogue.Rules, price, options.Progress);
        var search = Search(catalogue, goal);
        search.FindMostAccurate(null);
        if (goal.Best is null && Contradictions.WayOut(catalogue, options.Solver, stop) is { } lawful)
        {
            search.FindMostAccurate(catalogue.Choose(lawful));
        }

        if (goal.Best is null)
        {
            return NothingFound();
        }

        var isProven = !catalogue.Picks().Any() || ProveMostAccurate(goal);
        if (double.IsInfinity(goal.Best.Network.Ratio))
        {
            return Unsettled(isProven);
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

        const string Doubt = "This is the most accurate choice that the search found, but it is not proven that none is better.";
        return isProven ? design : Unproven(design, Doubt);
    }

    /// <summary>The scale with one new site, with two, and so on. Empty where greedy choice ran out of sites, or did not settle.</summary>
    private static double[] Curve(TabuSearch search, Choice chosen, double scale)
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

    /// <summary>Asks again and again for a choice that meets a bound just below the best ratio, until there is none.</summary>
    private bool ProveMostAccurate(LeastRatio goal)
    {
        var isImproved = true;
        var lowerBound = 0.0;
        while (isImproved && goal.Best!.Network.Ratio > 0)
        {
            var before = goal.Best;
            bool Accept(Choice choice) => goal.Consider(catalogue.Choose(choice.Picks));
            var tighter = catalogue.Scaled(Math.Min(before.Network.Ratio, AnySettledRatio) * (1 - AccuracyTolerance));
            lowerBound = Prove(tighter, MostPicksForAccuracy, 0, () => ReferenceEquals(goal.Best, before) ? goal.Limit : -1, Accept);
            isImproved = !ReferenceEquals(goal.Best, before);
        }

        return double.IsInfinity(lowerBound) || goal.Best!.Network.Ratio == 0;
    }

    private double Prove(Catalogue offers, int mostPicks, double lowerBound, Func<double> limit, Func<Choice, bool> accept)
    {
        if (options.Solver is null || (offers.Picks().Count() > mostPicks && options.ProofTimeLimit is null))
        {
            return lowerBound;
        }

        using var deadline = Deadline.After(options.ProofTimeLimit ?? options.ProofCutOff, stop);
        var usual = offers.Picks().Count() <= FewPicks && HasInstruments ? EffortToEndAProof : EffortToRaiseTheBound;
        var allowance = options.ProofTimeLimit is null ? usual * options.Effort : double.PositiveInfinity;
        var effort = new Effort(problem, allowance, deadline.Token);
        var proof = new Proof(offers, options.Solver, effort, deadline.Token) { LowerBound = lowerBound };
        proof.Run(limit, choice => accept(choice) ? Ruling.Accepted : Ruling.Undecided);
        return proof.LowerBound;
    }

    private TabuSearch Search(Catalogue offers, Goal goal)
    {
        var allowance = options.Effort * (HasInstruments ? EffortForInstruments : EffortForSites);
        return new TabuSearch(offers, goal, new Effort(problem, allowance, stop), new Random(options.Seed));
    }

    /// <summary>The design in which any fraction of a pick may be bought, each sensor's precision at its best price.</summary>
    private SensorDesign? Relax(Catalogue offers)
    {
        var count = problem.Prior.SensorCount;
        var caps = Lists.Of(count, problem.InstalledPrecision);
        var costs = Lists.Of(count, _ => Limits.Magnitude);
        foreach (var pick in offers.Picks())
        {
            foreach (var sensor in offers.SensorsOf(pick.Site))
            {
                var precision = offers.Offers[pick.Offer].Precisions[sensor];
                var added = precision - problem.InstalledPrecision(sensor);
                caps[sensor] = Math.Max(caps[sensor], precision);
                if (added > 0)
                {
                    costs[sensor] = Math.Min(costs[sensor], offers.PriceOf(pick) / offers.SensorsPerSite / added);
                }
            }
        }

        var unruled = offers.Bare.Problem with { Instruments = [], Sites = new(), Budget = null, Count = null };
        var failures = offers.SiteCount <= MostSitesForRelaxedFailures ? problem.Failures : 0;
        var relaxed = unruled with { Costs = costs, MaxPrecisions = caps, Failures = failures };
        try
        {
            return designer.Design(relaxed, null, stop);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return null;
        }
    }

    private double[] FinitePrecisions(Choice choice)
    {
        double[] precisions = [.. choice.Network.Precisions];
        foreach (var sensor in choice.Network.Sensors.Where(sensor => double.IsInfinity(precisions[sensor])))
        {
            var variance = problem.Scenarios.Max(prior => Math.Pow(prior.MeasurementFactor.Row(sensor).L2Norm(), 2));
            precisions[sensor] = variance > 0 ? NearlyPerfect / variance : 0;
        }

        return precisions;
    }

    private SensorDesign DesignOf(Catalogue offers, Choice choice)
    {
        var precisions = FinitePrecisions(choice);
        var ratio = Posterior.Ratio(offers.Bare.Problem, precisions);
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
        Reason = reason + (stop.IsCancellationRequested ? " The search was stopped early." : ""),
    };

    /// <summary>For a standing network whose filter settles under no choice that was found.</summary>
    private SensorDesign Unsettled(bool isProven)
    {
        if (PosedProblem.For(problem).Obstacle() is { GrowingStates.Count: > 0 } why)
        {
            return Without(DesignStatus.Infeasible, Reach.Explain(why, problem)) with { Infeasibility = why };
        }

        return isProven
            ? Without(DesignStatus.Infeasible, "It is proven that the filter's error never settles under any choice that is allowed.")
            : Without(DesignStatus.Failed, "The search found no choice under which the filter settles. One may still exist.");
    }

    private SensorDesign NothingFound()
    {
        var outcome = stop.IsCancellationRequested ? "was stopped before it found a" : "found no";
        var aim = problem.SeeksAccuracy ? "obeys the rules" : "meets the bound and obeys the rules";
        return Without(DesignStatus.Failed, $"The search {outcome} choice that {aim}. It is not proven that none exists.");
    }

    private SensorDesign Without(DesignStatus status, string reason) => DesignCheck.NoDesign(problem, status, reason);
}
