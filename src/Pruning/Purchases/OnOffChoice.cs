namespace Acuity.Pruning;

/// <summary>One choice of readings that are on or off, up to a checked schedule. A small one is proven as a purchase is.</summary>
internal sealed class OnOffChoice(DesignProblem problem, SearchOptions options, SolveContext context)
{
    // A scale lies this share above the ratio that it stands for, as room for the rounding of whoever checks it.
    private const double Margin = 1e-12;

    // The relaxation lies well below any schedule, so further digits of it would tell nothing.
    private const double RelaxationTolerance = 1e-2;

    private readonly OnOffProblem readings = new(problem);
    private readonly PurchaseProofs proofs = new(options, context);

    private ReadingSearch Search => new(readings, options.Effort, context);

    private bool IsSmall => readings.Prices.Length <= Proof.MostPicks && options.Solver is not null && !context.IsStopped;

    public SensorDesign Run() => DesignCheck.Enforce(problem, problem.SeeksAccuracy ? MostAccurate() : Cheapest(), []);

    /// <summary>The precisions of the best choice that has no foresight, which may miss the bound.</summary>
    public static double[] Myopic(DesignProblem problem, SolveContext context)
    {
        var readings = new OnOffProblem(problem);
        var record = new ReadingRecord(readings, problem.SeeksAccuracy);
        new ReadingSearch(readings, effort: 1, context).ChooseMyopically(record);
        return readings.Precisions(record.Best!);
    }

    private SensorDesign Cheapest()
    {
        var record = new ReadingRecord(readings, seeksAccuracy: false);
        Search.ChooseMyopically(record);
        if (!record.MeetsBound && readings.Posed.Obstacle() is { } why)
        {
            return Without(DesignStatus.Infeasible, Feasibility.Explain(why, problem)) with { Infeasibility = why };
        }

        UntilStopped(() => Search.FindCheapest(record));
        if (!record.MeetsBound)
        {
            UntilStopped(() => ComeNearer(record));
        }

        UntilStopped(() => record.LowerBound = RelaxedLowerBound(record));
        UntilStopped(() => ProveTheCost(record));
        if (!record.MeetsBound)
        {
            return Missed(record);
        }

        var design = DesignOf(record.Best!, scale: null);
        return record.IsUnbeatable
            ? design with { LowerBound = design.Cost }
            : Unproven(design with { LowerBound = record.LowerBound }, "This is the cheapest schedule that was found to meet the bound.");
    }

    private SensorDesign MostAccurate()
    {
        var record = new ReadingRecord(readings, seeksAccuracy: true);
        Search.ChooseMyopically(record);
        UntilStopped(() => Search.FindMostAccurate(record));
        var isProven = record.Ratio <= readings.RatioOf(Array.ConvertAll(readings.Rises, rise => rise > 0));
        UntilStopped(() => isProven = isProven || ProveTheAccuracy(record));
        if (double.IsInfinity(record.Ratio))
        {
            return isProven && problem.Prior.Source.Schedule!.IsPeriodic && readings.Posed.Obstacle() is { } why
                ? Without(DesignStatus.Infeasible, Feasibility.Explain(why, problem)) with { Infeasibility = why }
                : Without(DesignStatus.Failed, "The search found no schedule under which the filter's error has a bound.");
        }

        Require.That(record.Ratio > 0, "schedule", $"has nothing to seek: the targets are known exactly");
        var design = DesignOf(record.Best!, record.Ratio * (1 + Margin));
        return isProven ? design with { LowerBound = design.Cost } : Unproven(design, "This is the most accurate schedule that was found.");
    }

    /// <summary>Work that the answer can do without, since the record holds a checked schedule.</summary>
    private void UntilStopped(Action work) => context.UnlessStopped(() =>
    {
        work();
        return work;
    });

    /// <summary>Where the rules leave little room, the search for accuracy may meet a bound that the search for cost has missed.</summary>
    private void ComeNearer(ReadingRecord record)
    {
        var nearest = new ReadingRecord(readings, seeksAccuracy: true);
        nearest.Consider(record.Best);
        Search.FindMostAccurate(nearest);
        record.Consider(nearest.Best);
        if (record.MeetsBound)
        {
            Search.Improve(record, null);
        }
    }

    /// <summary>The least cost if readings could be made in part. Where all have one price, it is rounded up to whole readings.</summary>
    private double RelaxedLowerBound(ReadingRecord record)
    {
        if (record.IsUnbeatable || options.LowerBounds == LowerBounds.None || MeetsForFree())
        {
            return 0;
        }

        var relaxed = readings.Posed.Subproblem(readings.Posed.IsFree, readings.Posed.AllLosses, double.PositiveInfinity);
        var least = relaxed.Count == 0 ? 0 : new ScheduleSolver(relaxed, RelaxationTolerance, null).Cheapest()?.LeastCost ?? 0;
        var prices = readings.Prices.Where((price, each) => price > 0 && readings.Rises[each] > 0).Distinct().ToList();
        return prices is [var price] ? price * Math.Ceiling(least / price * (1 - Limits.PriceRounding)) : least;
    }

    private bool MeetsForFree() =>
        readings.RatioOf(Lists.Of(readings.Prices.Length, each => readings.Rises[each] > 0 && readings.Prices[each] == 0)) <= 1;

    private void ProveTheCost(ReadingRecord record)
    {
        if (!IsSmall || record.IsUnbeatable)
        {
            return;
        }

        var catalogue = CatalogueOf();
        var goal = new LeastPrice(catalogue, record.LowerBound, options.Progress);
        goal.Consider(ChoiceOf(catalogue, record.Best!));
        var lowerBound = proofs.OfThePrice(catalogue, goal, record.LowerBound);
        record.Consider(SwitchesOf(goal.Best));
        record.LowerBound = lowerBound;
    }

    private bool ProveTheAccuracy(ReadingRecord record)
    {
        if (!IsSmall)
        {
            return false;
        }

        var catalogue = CatalogueOf();
        var goal = new LeastRatio(catalogue, problem.Budget ?? (double.MaxValue / 2), options.Progress);
        var isProven = goal.Consider(ChoiceOf(catalogue, record.Best!)) && proofs.OfTheAccuracy(catalogue, goal);
        record.Consider(SwitchesOf(goal.Best));
        return isProven;
    }

    /// <summary>Each switch is a site, with its reading at the cap as the one offer.</summary>
    private Catalogue CatalogueOf()
    {
        var prices = Lists.Of(readings.Prices.Length, each => readings.Rises[each] > 0 ? readings.Prices[each] : double.PositiveInfinity);
        var atCaps = readings.Precisions(Array.ConvertAll(readings.Rises, rise => rise > 0));
        return new Catalogue(SensorNetwork.Of(problem), [new Offer(atCaps, prices)], new SiteRules(problem, problem.Layout.Ties, [], []));
    }

    private static Choice ChoiceOf(Catalogue catalogue, bool[] on) => catalogue.Choose(catalogue.Picks.Where(pick => on[pick.Site]));

    private bool[]? SwitchesOf(Choice? choice) => choice is null ? null : Lists.Of(readings.Prices.Length, choice.Sites.Contains);

    private SensorDesign DesignOf(bool[] on, double? scale)
    {
        var precisions = readings.Precisions(on);
        var ratio = DesignCheck.Ratio(problem.Scaled(scale ?? 1), precisions);
        var cost = readings.CostOf(on);
        return new SensorDesign { Status = DesignStatus.Optimal, Precisions = precisions, Ratio = ratio, Scale = scale, Cost = cost };
    }

    /// <summary>No schedule was found. The nearest shows where the trouble lies.</summary>
    private SensorDesign Missed(ReadingRecord record)
    {
        var nearest = readings.Posed.Worst(Selection.Of(readings.Precisions(record.Best!)));
        var targets = Wording.List(nearest.Uncovered().Select(problem.TargetName));
        var where = nearest.WorstStep is { } step
            ? Invariant($"The nearest that was found is {nearest.Ratio:G4} times the bound at step {step}. Most affected: {targets}.")
            : null;
        if (double.IsInfinity(record.LowerBound))
        {
            const string Proven = "It is proven that no schedule within the rules meets the bound.";
            return Without(DesignStatus.Infeasible, Wording.Sentences(Proven, where));
        }

        var outcome = context.IsStopped ? "was stopped before it found a" : "found no";
        var reason = $"The search {outcome} schedule that meets the bound within the rules. It is not proven that none exists.";
        return Without(DesignStatus.Failed, Wording.Sentences(reason, where)) with { LowerBound = record.LowerBound };
    }

    private SensorDesign Unproven(SensorDesign design, string reason) => design with
    {
        Status = DesignStatus.Feasible,
        Reason = Wording.Sentences(
            reason, "It is not proven that none is better.", context.IsStopped ? "The search was stopped early." : proofs.Interruption),
    };

    private SensorDesign Without(DesignStatus status, string reason) => DesignCheck.NoDesign(problem, status, reason);
}
