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
        var bare = SensorNetwork.Of(problem);
        var sites = problem.Prior.DeviceCount;
        double CostAtCaps(int site) => Enumerable.Range(0, problem.Prior.Steps)
            .Select(step => site + (step * sites))
            .Sum(sensor => problem.Cost(sensor) > 0 ? problem.Cost(sensor) * problem.MaxPrecision(sensor) : 0);
        catalogue = problem.Instruments.Count > 0
            ? Catalogue.OfInstruments(bare)
            : Catalogue.AtCaps(
                bare, sites, bare.Sensors.Select(sensor => sensor % sites), site => problem.Budget is null ? 1 : CostAtCaps(site));
    }

    private bool HasInstruments => problem.Instruments.Count > 0;

    public SensorDesign Run()
    {
        Require.That(
            HasInstruments || problem.Budget is null || catalogue.Picks().Any(),
            "budget",
            $"cannot pay for any sensor at its cap, where a count puts each. Give a cap, or leave one of the two out");
        if (Contradictions.Find(catalogue, options.Solver, stop) is { } contradiction)
        {
            return Without(DesignStatus.Infeasible, contradiction);
        }

        return problem.SeeksAccuracy ? MostAccurate() : Cheapest(catalogue, null);
    }

    private SensorDesign Cheapest(Catalogue offers, Choice? start)
    {
        var relaxed = Relax(offers);
        if (relaxed?.Infeasibility is { } why)
        {
            var reason = $"Even the best instrument at every site misses the bound. {relaxed.Reason}";
            return Without(DesignStatus.Infeasible, reason) with { Infeasibility = why };
        }

        var cheapestPick = offers.Picks().Select(offers.PriceOf).DefaultIfEmpty().Min();
        var fewest = (offers.Bare.FewestMore() + offers.SensorsPerSite - 1) / offers.SensorsPerSite;
        var lowerBound = Math.Max(relaxed?.LowerBound ?? 0, fewest * cheapestPick);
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

        var design = Check(offers, best) with { LowerBound = lowerBound > goal.Limit ? best.Price : lowerBound };
        return design.LowerBound == best.Price || !design.MeetsBound
            ? design
            : Unproven(
                design,
                Invariant($"The bound is met, but the price is not proven least: it may be up to {100 * design.Gap:0.#}% too high."));
    }

    private SensorDesign MostAccurate()
    {
        var price = problem.Budget ?? (HasInstruments ? double.MaxValue / 2 : problem.Count!.Value);
        var goal = new LeastRatio(catalogue.Rules, price, options.Progress);
        var search = Search(catalogue, goal);
        search.FindMostAccurate(null);
        if (goal.Best is null)
        {
            return NothingFound();
        }

        var isProven = ProveMostAccurate(goal);
        var scale = ScaleOf(goal.Best);
        var scaled = catalogue.Scaled(scale);

        // Money that buys no accuracy is not spent.
        var chosen = scaled.Choose(goal.Best.Picks);
        var design = HasInstruments ? Cheapest(scaled, chosen) : Check(scaled, chosen);
        var curve = HasInstruments ? [] : search.GreedyRatios.Take(goal.Best.Picks.Length - 1).Append(scale);
        design = design with { Scale = scale, ScaleByCount = [.. curve], LowerBound = HasInstruments ? design.LowerBound : 0 };
        return isProven || !design.MeetsBound
            ? design with { LowerBound = HasInstruments ? design.LowerBound : design.Cost }
            : Unproven(design, "This is the most accurate choice that the search found, but it is not proven that none is better.");
    }

    /// <summary>The least multiple of the bound that a choice meets by the direct check.</summary>
    private double ScaleOf(Choice choice)
    {
        const double Rounding = 1e-12;
        return Math.Max(Posterior.Ratio(problem, FinitePrecisions(choice)) * (1 + Rounding), Rounding * Rounding * catalogue.Bare.Ratio);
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
            var tighter = catalogue.Scaled(before.Network.Ratio * (1 - AccuracyTolerance));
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

        using var deadline = SearchOptions.Deadline(options.ProofTimeLimit, stop);
        var usual = offers.Picks().Count() <= FewPicks && HasInstruments ? EffortToEndAProof : EffortToRaiseTheBound;
        var allowance = options.ProofTimeLimit is null ? usual * options.Effort : double.PositiveInfinity;
        var proof = new Proof(
            offers, options.Solver, new Effort(problem, allowance, deadline.Token), deadline.Token)
        { LowerBound = lowerBound };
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
                costs[sensor] = added > 0 ? Math.Min(costs[sensor], offers.PriceOf(pick) / offers.SensorsPerSite / added) : costs[sensor];
            }
        }

        var unruled = offers.Bare.Problem with { Instruments = [], Sites = new(), Budget = null, Count = null };
        var relaxed = unruled with { Costs = costs, MaxPrecisions = caps };
        try
        {
            return designer.Design(
                relaxed with { Failures = offers.SiteCount <= MostSitesForRelaxedFailures ? problem.Failures : 0 }, null, stop);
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

    /// <summary>The design, if the posterior evaluated directly meets the bound and every rule is obeyed.</summary>
    private SensorDesign Check(Catalogue offers, Choice choice)
    {
        var precisions = FinitePrecisions(choice);
        var ratio = Posterior.Ratio(offers.Bare.Problem, precisions);
        if (ratio > 1 || !offers.Rules.AreObeyed(choice.Picks))
        {
            return Without(DesignStatus.Failed, "The best choice that was found did not pass the direct check.");
        }

        var instruments = new Instrument?[HasInstruments ? offers.SiteCount : 0];
        foreach (var pick in HasInstruments ? choice.Picks : [])
        {
            instruments[pick.Site] = offers.Offers[pick.Offer].Instrument;
        }

        var cost = HasInstruments ? choice.Price : problem.CostOf(precisions);
        var design = new SensorDesign { Status = DesignStatus.Optimal, Precisions = precisions, Ratio = ratio, Cost = cost };
        return design with { Instruments = instruments };
    }

    private SensorDesign Unproven(SensorDesign design, string reason) => design with
    {
        Status = DesignStatus.Feasible,
        Reason = reason + (stop.IsCancellationRequested ? " The search was stopped early." : ""),
    };

    private SensorDesign NothingFound() => Without(
        DesignStatus.Failed,
        $"The search {(stop.IsCancellationRequested ? "was stopped before it found a" : "found no")} choice that meets the bound and "
            + "obeys the rules. It is not proven that none exists.");

    private SensorDesign Without(DesignStatus status, string reason) =>
        new() { Status = status, Precisions = catalogue.Bare.Precisions, Ratio = catalogue.Bare.Ratio, Reason = reason };
}
