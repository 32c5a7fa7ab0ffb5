namespace Acuity.Pruning;

/// <summary>
/// Searches for the fewest sensors, from where <see cref="SmallestPruning"/> ends, so that it is never worse. It obeys a spacing and
/// groups. Its effort is counted in operations, not seconds, so that the result does not depend on the machine's speed.
/// </summary>
/// <param name="settings">The settings.</param>
public sealed class SearchPruning(SearchOptions settings) : IPruningStrategy
{
    // The effort for the search for fewer sites, for each search among sets of one size, and for a proof.
    private const double EffortForFewer = 0.7;
    private const double EffortForOneSize = 0.15;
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
        using var stop = SearchOptions.Deadline(settings.TimeLimit, cancellation);
        return PruningRun.Run(Improve, problem, designer, options, progress, stop.Token);
    }

    /// <summary>Raises the lower bound, and lowers the count, until they meet or time runs out.</summary>
    internal void Prove(PruningRun run, TimeSpan? time)
    {
        using var deadline = SearchOptions.Deadline(time, run.Cancellation);
        var effort = new Effort(run.Problem, time is null ? EffortForAProof * settings.Effort : double.PositiveInfinity, deadline.Token);
        var proof = new Proof(run.Catalogue, settings.Solver!, effort, deadline.Token)
        {
            LowerBound = run.LowerBound,
            Highest = sensor => run.Affordable(sensor, run.Ceiling),
        };
        var searched = run.Set.Length;
        proof.Run(() => run.IsLawful ? run.Set.Length - 1 : run.Catalogue.SiteCount, choice => Judge(run, choice.Sites));
        run.LowerBound = proof.LowerBound;
        run.Cancellation.ThrowIfCancellationRequested();

        var ceiling = double.IsFinite(run.Ceiling) ? " within the ceiling on cost." : ".";
        var shortfall = proof.IsSound ? "The time limit was reached." : "A smaller set could be neither designed for nor ruled out.";
        run.Uncovered = run.Set.Length == searched ? run.Uncovered : [];
        run.StopReason = run.IsLawful switch
        {
            false when double.IsInfinity(run.LowerBound) => $"It is proven that no set within the rules on sites meets the bound{ceiling}",
            false => run.StopReason,
            _ when run.LowerBound >= run.Set.Length => $"It is proven that no fewer {run.Noun}s can meet the bound{ceiling}",
            _ => Invariant($"{shortfall} At least {run.Kept.Length + run.LowerBound} {run.Noun}s are needed."),
        };
    }

    /// <summary>
    /// No part of a set is cheaper than the whole, so a set above the ceiling rules them all out. A failed solve does not.
    /// </summary>
    private static Ruling Judge(PruningRun run, int[] set)
    {
        var design = run.Solve(set);
        if (run.Offer(set, design))
        {
            return Ruling.Accepted;
        }

        return design.LowerBound > run.Ceiling ? Ruling.Refuted : Ruling.Undecided;
    }

    private void Improve(PruningRun run)
    {
        var started = System.Diagnostics.Stopwatch.GetTimestamp();
        if (Contradictions.Find(run.Catalogue, settings.Solver, run.Cancellation) is { } contradiction)
        {
            run.LowerBound = double.PositiveInfinity;
            run.StopReason = contradiction;
            return;
        }

        var hasRules = run.Problem.Sites.HasRules;
        if (!hasRules)
        {
            SmallestPruning.Improve(run);
        }

        FindFewer(run);
        if (run.IsLawful && run.Set.Length > 0)
        {
            // Another set of the final size may well be cheaper.
            TrySize(run, run.Set.Length, run.Design.Cost);
        }

        run.StopReason = "";
        if (!hasRules)
        {
            SmallestPruning.Improve(run);
        }

        var ruling = run.Set.Length <= run.LowerBound ? $"No fewer {run.Noun}s can meet the bound." : "The search found no smaller set.";
        run.StopReason = run.IsLawful
            ? $"{ruling} {run.StopReason}".TrimEnd()
            : "The search found no set that meets the bound and obeys the rules on sites. It is not proven that none exists.";
        if (settings.Solver is not null)
        {
            Prove(run, settings.ProofTimeLimit - System.Diagnostics.Stopwatch.GetElapsedTime(started));
        }
    }

    private void FindFewer(PruningRun run)
    {
        var isLimited = double.IsFinite(run.Ceiling);
        if (!isLimited || !run.IsLawful)
        {
            var goal = new LeastPrice(run.Catalogue.Rules, run.LowerBound, settings.Progress);
            Search(run, run.Catalogue, goal, EffortForFewer).FindCheapest(run.IsLawful ? run.Choose(run.Set) : null);
            if (goal.Best?.Sites is { } set && (set.Length < run.Set.Length || !run.IsLawful))
            {
                run.Offer(set, run.Solve(set));
            }

            run.Cancellation.ThrowIfCancellationRequested();
        }

        while (isLimited && run.Set.Length > run.LowerBound && TrySize(run, run.Set.Length - 1, run.Ceiling))
        {
            run.Cancellation.ThrowIfCancellationRequested();
        }
    }

    /// <summary>Looks for a set of one size within a cost. Sets are judged at the precisions that they could afford.</summary>
    private bool TrySize(PruningRun run, int size, double cost)
    {
        var share = Generosity * cost / Math.Max(1, size + run.Kept.Length) / run.Catalogue.SensorsPerSite;
        var precisions = Lists.Of(run.Problem.Prior.SensorCount, sensor => run.Affordable(sensor, share));
        var bare = run.Catalogue.Bare;
        var catalogue = run.Catalogue with
        {
            Bare = bare.With(Lists.Of(precisions.Length, sensor => Math.Min(precisions[sensor], bare.PrecisionOf(sensor)))),
            Offers = [run.Catalogue.Offers[0] with { Precisions = precisions }],
        };
        var goal = new LeastRatio(catalogue.Rules, size, null);
        var start = catalogue.Choose(PruningRun.PicksOf(run.Set.Descending(site => run.Design.Precisions[site]).Take(size)));
        Search(run, catalogue, goal, EffortForOneSize).FindMostAccurate(start);

        var isBetter = false;
        var promising = goal.Seen.OrderBy(seen => seen.Value).Select(seen => seen.Key).Where(set => !set.SequenceEqual(run.Set));
        foreach (var set in promising.Take(SetsDesigned * SetsDesigned).Where(set => run.Choose(set).Network.MeetsBound).Take(SetsDesigned))
        {
            run.Cancellation.ThrowIfCancellationRequested();
            isBetter |= run.Offer(set, run.Solve(set));
        }

        return isBetter;
    }

    private TabuSearch Search(PruningRun run, Catalogue catalogue, Goal goal, double effort) =>
        new(catalogue, goal, new Effort(run.Problem, effort * settings.Effort, run.Cancellation), new Random(settings.Seed));
}
