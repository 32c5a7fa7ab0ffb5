namespace Acuity.Pruning;

/// <summary>
/// Searches for the fewest sensors, from where <see cref="SmallestPruning"/> ends, so that it is never worse. It obeys a spacing and
/// groups. Its effort is counted in operations, not seconds, so that the result does not depend on the machine's speed.
/// </summary>
/// <param name="settings">The settings.</param>
public sealed class SearchPruning(SearchOptions settings) : IPruningStrategy
{
    // The effort for the search for fewer sites, for each search among sets of one size, and for a proof.
    private const double EffortForFewer = 1;
    private const double EffortForOneSize = 0.3;
    private const double EffortForAProof = 6;

    // Of the sets of one size, this many of the most promising are designed for.
    private const int SetsDesigned = 6;

    // Within a cost, a set is judged with each sensor at this many times an equal share of it.
    private const double Generosity = 1.5;

    private readonly SearchOptions settings = Require.NotNull(settings);

    /// <summary>Creates the strategy with the default settings.</summary>
    public SearchPruning()
        : this(new SearchOptions())
    {
    }

    /// <inheritdoc/>
    public PrunedDesign Prune(
        DesignProblem problem,
        IDesigner designer,
        PruningOptions? options = null,
        IProgress<PruningStep>? progress = null,
        CancellationToken cancellation = default)
    {
        using var context = new SolveContext(settings.TimeLimit, keepsBest: true, cancellation) { Seed = settings.Seed };
        return Pruner.Run(Improve, problem, designer, options, progress, context);
    }

    /// <summary>Raises the lower bound, and lowers the count, until they meet or time runs out.</summary>
    internal void Prove(PruningRun run, TimeSpan? time)
    {
        using var context = run.Context.Within(time);
        var effort = new Effort(run.Problem, time is null ? EffortForAProof * settings.Effort : double.PositiveInfinity, context);
        var proof = new Proof(run.Catalogue, settings.Solver!, effort)
        {
            LowerBound = run.LowerBound,
            Highest = sensor => run.Affordable(sensor, run.Ceiling),
        };
        var searched = run.Set.Length;
        double Limit() => run.ObeysRules ? run.Set.Length - 1 : run.Catalogue.SiteCount;
        proof.Run(ProofAim.RaiseTheBound, Limit, choice => DesignFor(run, choice.Sites));
        run.LowerBound = proof.LowerBound;
        run.Context.ThrowIfStopped();

        if (run.Set.Length != searched)
        {
            run.Uncovered = [];
        }

        var obstacle = (proof.IsSound, context.IsStopped) switch
        {
            (false, _) => "A smaller set could be neither designed for nor ruled out.",
            (_, true) => "The time limit was reached.",
            _ => "The proof was not finished.",
        };
        var aim = $"can meet the bound{Conditions(run)}";
        run.StopReason = run.ObeysRules switch
        {
            false when double.IsInfinity(run.LowerBound) => $"It is proven that no set {aim}.",
            false => run.StopReason,
            _ when run.LowerBound >= run.Set.Length => $"It is proven that no fewer {run.Noun}s {aim}.",
            _ => Invariant($"{obstacle} The count is at least {run.Kept.Length + run.LowerBound}."),
        };
    }

    /// <summary>What a claim about the fewest sensors takes as given, beside the bound.</summary>
    private static string Conditions(PruningRun run)
    {
        string?[] conditions =
        [
            run.Kept.Length > 0 ? " with those that are to be kept" : null,
            run.Problem.Sites.HasRules ? " within the rules on sites" : null,
            double.IsFinite(run.Ceiling) ? " within the ceiling on cost" : null,
        ];
        return string.Join(',', conditions.OfType<string>());
    }

    /// <summary>A set that costs too much rules out its subsets too, which cost more. A failed solve rules out nothing.</summary>
    private static ProofOutcome DesignFor(PruningRun run, int[] set)
    {
        var design = run.Solve(set);
        if (run.Offer(set, design))
        {
            return ProofOutcome.Accepted;
        }

        return design.LowerBound > run.Ceiling ? ProofOutcome.Refuted : ProofOutcome.Undecided;
    }

    private void Improve(PruningRun run)
    {
        var started = run.Context.Elapsed;
        if (Contradictions.Find(run.Catalogue, settings.Solver, run.Context) is { } contradiction)
        {
            run.LowerBound = double.PositiveInfinity;
            run.StopReason = contradiction;
            return;
        }

        SearchAndProve(run, started);
        if (run.ObeysRules || run.Asked.Budget is not { } budget)
        {
            return;
        }

        // A budget asks for no accuracy in particular. Where the rules bar what it buys on all sensors, it buys what they allow.
        run.LowerBound = 0;
        run.StopReason = "The search found no set that obeys the rules on sites. It is not proven that none exists.";
        if (MostAccurateAllowedSet(run, budget) is { } set && run.Spend(set) is { MeetsBound: true } design)
        {
            run.Aim = "the best accuracy that the search found within the rules and the budget";
            run.StartFrom(run.WithoutIdleSites(set, design), design);
            SearchAndProve(run, started);
        }
    }

    private void SearchAndProve(PruningRun run, TimeSpan started)
    {
        var hasRules = run.Problem.Sites.HasRules;
        if (!hasRules)
        {
            SmallestPruning.Improve(run);
        }

        FindFewer(run);
        if (run.ObeysRules && run.Set.Length > 0)
        {
            // Another set of the final size may well be cheaper.
            TrySize(run, run.Set.Length, run.Design.Cost);
        }

        run.StopReason = "";
        if (!hasRules)
        {
            SmallestPruning.Improve(run);
        }

        var outcome = run.Set.Length <= run.LowerBound
            ? $"No fewer {run.Noun}s can meet the bound{Conditions(run)}."
            : "The search found no smaller set.";
        run.StopReason = run.ObeysRules
            ? $"{outcome} {run.StopReason}".TrimEnd()
            : $"The search found no set that meets the bound{Conditions(run)}. It is not proven that none exists.";
        if (settings.Solver is not null)
        {
            Prove(run, settings.ProofTimeLimit - (run.Context.Elapsed - started));
        }
    }

    /// <summary>The best set within the rules, with each sensor judged at its share of a cost. Null if none is found.</summary>
    private int[]? MostAccurateAllowedSet(PruningRun run, double cost)
    {
        var catalogue = AtSharesOf(run, cost, run.Set.Length);
        var goal = new LeastRatio(catalogue, catalogue.SiteCount, null);
        var search = Search(run, catalogue, goal, EffortForFewer);
        search.FindMostAccurate(null);
        if (goal.Best is null && Contradictions.AnyAllowed(catalogue, settings.Solver, run.Context.Stop) is { } allowed)
        {
            search.FindMostAccurate(catalogue.Choose(allowed));
        }

        return goal.Best?.Sites;
    }

    private void FindFewer(PruningRun run)
    {
        var isLimited = double.IsFinite(run.Ceiling);
        if (!isLimited || !run.ObeysRules)
        {
            var goal = new LeastPrice(run.Catalogue, run.LowerBound, settings.Progress);
            Search(run, run.Catalogue, goal, EffortForFewer).FindCheapest(run.ObeysRules ? run.Choose(run.Set) : null);
            if (goal.Best?.Sites is { } set && (set.Length < run.Set.Length || !run.ObeysRules))
            {
                run.Offer(set, run.Solve(set));
            }

            run.Context.ThrowIfStopped();
        }

        // The fewest sites within the rules may cost too much. More sites cost less, so a set of any size will do as a start.
        if (isLimited && !run.ObeysRules && MostAccurateAllowedSet(run, run.Ceiling) is { } roomy)
        {
            run.Offer(roomy, run.Solve(roomy));
        }

        while (isLimited && run.Set.Length > run.LowerBound && TrySize(run, run.Set.Length - 1, run.Ceiling))
        {
            run.Context.ThrowIfStopped();
        }
    }

    /// <summary>The catalogue in which each sensor has the precision that it could afford if so many sites shared a cost.</summary>
    private static Catalogue AtSharesOf(PruningRun run, double cost, int sites)
    {
        var share = Generosity * cost / Math.Max(1, sites + run.Kept.Length) / run.Catalogue.StepsPerSite;
        var precisions = Lists.Of(run.Problem.Prior.SensorCount, sensor => run.Affordable(sensor, share));
        var bare = run.Catalogue.Bare;
        return run.Catalogue with
        {
            Bare = bare.With(Lists.Of(precisions.Length, sensor => Math.Min(precisions[sensor], bare.PrecisionOf(sensor)))),
            Offers = [run.Catalogue.Offers[0] with { Precisions = precisions }],
        };
    }

    /// <summary>Looks for a set of up to one size within a cost.</summary>
    private bool TrySize(PruningRun run, int size, double cost)
    {
        var catalogue = AtSharesOf(run, cost, size);
        var goal = new LeastRatio(catalogue, size, null);
        var start = catalogue.Choose(PruningRun.PicksOf(run.Set.Descending(run.PrecisionAt).Take(size)));
        Search(run, catalogue, goal, EffortForOneSize).FindMostAccurate(start);

        var isBetter = false;
        var promising = goal.Seen.OrderBy(seen => seen.Value).Select(seen => seen.Key).Where(set => !set.SequenceEqual(run.Set));
        foreach (var set in promising.Take(SetsDesigned * SetsDesigned).Where(set => run.Choose(set).Network.MeetsBound).Take(SetsDesigned))
        {
            run.Context.ThrowIfStopped();
            isBetter |= run.Offer(set, run.Solve(set));
        }

        return isBetter;
    }

    private Annealing Search(PruningRun run, Catalogue catalogue, Goal goal, double effort) =>
        new(catalogue, goal, settings, new Effort(run.Problem, effort * settings.Effort, run.Context));
}
