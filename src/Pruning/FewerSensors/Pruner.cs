namespace Acuity.Pruning;

/// <summary>What every strategy shares: the start, and the way from its last set to a checked result.</summary>
internal static class Pruner
{
    // A precision this many times the highest that the unpruned design needed is unlikely to be for sale.
    private const double AbsurdRise = 100;

    /// <summary>Designs without pruning, lets a strategy improve on that, and reports the best set even if it is cancelled.</summary>
    public static PrunedDesign Run(
        Action<PruningRun> strategy,
        DesignProblem problem,
        IDesigner designer,
        PruningOptions? options,
        IProgress<PruningStep>? progress,
        SolveContext context)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(designer);
        Require.That(problem.Instruments.Count == 0, "instruments", $"are chosen site by site already, so there is nothing to prune");
        Require.That(problem.Count is null, "count", $"fixes the number of sensors, so there is nothing to prune");
        ErrorModel.Of(problem).Demand(Ability.Pruning);
        ErrorModel.Of(problem).ReserveTimeToCheck(problem, context);
        options ??= new PruningOptions();
        PrunedDesign Prune()
        {
            var run = new PruningRun(problem, designer, options, progress, context);
            Improve(run, strategy);
            var pruned = Finish(run, options);
            return pruned with { Design = pruned.Design with { Iterations = run.Iterations, Elapsed = context.Elapsed } };
        }

        return Telemetry.AsOneDesign(Prune, pruned => pruned.Design, (designer as Designer)?.Logger);
    }

    private static void Improve(PruningRun run, Action<PruningRun> strategy)
    {
        try
        {
            if (run.Design.MeetsBound)
            {
                strategy(run);
            }
        }
        catch (OperationCanceledException) when (run.Context.IsStopped)
        {
            run.StopReason = "Pruning was cancelled, or ran out of time; this is the best set found by then.";
            if (!run.ObeysRules)
            {
                // Under a budget, a proof that no set reaches its first aim would not show that there is no answer.
                run.LowerBound = 0;
                run.StopReason = "Pruning was cancelled, or ran out of time, before it found a set that obeys the rules on sites.";
            }
        }
    }

    private static PrunedDesign Finish(PruningRun run, PruningOptions options)
    {
        if (!run.Design.MeetsBound)
        {
            return Nothing(run, run.Design);
        }

        if (!run.ObeysRules)
        {
            var status = double.IsInfinity(run.LowerBound) ? DesignStatus.Infeasible : DesignStatus.Failed;
            return Nothing(run, DesignCheck.NoDesign(run.Asked, status, run.StopReason) with { Backend = run.Design.Backend });
        }

        try
        {
            return Checked(run, run.Asked.Budget is null ? run.Design : SpendAgain(run), options);
        }
        catch (OperationCanceledException) when (run.Context.IsStopped)
        {
            // The unpruned design has passed its check. Whether it obeys the rules on sites takes no time to tell.
            var design = DesignCheck.Enforce(run.Asked, run.Unpruned, options.Keep);
            const string Stopped = "Pruning was cancelled, or ran out of time, before its last design was checked.";
            return new PrunedDesign { Design = design, History = design.MeetsBound ? [run.History[0]] : [], StopReason = Stopped };
        }
    }

    private static PrunedDesign Checked(PruningRun run, SensorDesign design, PruningOptions options)
    {
        var idle = design.MeetsBound ? IdleSitesThatGroupsNeed(run, design) : [];
        List<string?> warnings = [UncappedWarning(run, design)];
        if (idle.Length > 0)
        {
            design = TokenPrecisions.Give(run.Asked, design, idle);
            warnings.Add(TokenPrecisions.Warning(run.Asked, idle));
        }

        design = DesignCheck.Enforce(run.Asked, design, options.Keep);
        if (!design.MeetsBound)
        {
            return Nothing(run, design);
        }

        var warning = string.Join(' ', warnings.OfType<string>());
        return new PrunedDesign
        {
            Design = design,
            History = run.History,
            StopReason = run.StopReason,
            Uncovered = run.Uncovered,
            LowerBound = run.Kept.Length + (int)Math.Min(run.LowerBound, run.Set.Length),
            Warning = warning.Length > 0 ? warning : null,
        };
    }

    private static PrunedDesign Nothing(PruningRun run, SensorDesign verdict) =>
        new() { Design = verdict, History = [], StopReason = run.StopReason };

    /// <summary>Fewer sensors cost more for the same accuracy, so the budget is spent again on those that are left.</summary>
    private static SensorDesign SpendAgain(PruningRun run)
    {
        if (run.History.Count == 1 && run.Asked.Sites.Groups.Count == 0)
        {
            return run.Design;
        }

        run.StopReason += $" That bound is {run.Aim}. The budget is then spent on these sensors alone.";
        var design = run.Spend(run.Set);
        var needed = run.WithoutIdleSites(run.Set, design);
        if (design.MeetsBound && needed.Length < run.Set.Length)
        {
            run.Accept(needed, design);
        }

        return design;
    }

    /// <summary>The sites of the set, or kept ones, that have no precision although their group is short without them.</summary>
    private static int[] IdleSitesThatGroupsNeed(PruningRun run, SensorDesign design)
    {
        var problem = run.Asked;
        var inUse = design.UsedSensors.Select(problem.Layout.DeviceOf).ToHashSet();
        var idle = run.Set.Concat(run.Kept).Except(inUse);
        var shortGroups = problem.Sites.Groups.Where(group => group.Sites.Distinct().Count(inUse.Contains) < group.Least);
        return [.. shortGroups.SelectMany(group => group.Sites).Intersect(idle).Where(problem.IsAllowedAt).Order()];
    }

    private static string? UncappedWarning(PruningRun run, SensorDesign design)
    {
        var unpruned = run.Unpruned;
        var usual = unpruned.Precisions.Max();
        var uncapped = design.UsedSensors.Where(sensor => double.IsInfinity(run.Asked.MaxPrecision(sensor)));
        var highest = uncapped.Select(sensor => design.Precisions[sensor]).DefaultIfEmpty().Max();
        var isUnchecked = highest > AbsurdRise * usual || (design.Cost > unpruned.Cost && double.IsInfinity(run.Ceiling));
        return highest > 0 && isUnchecked && run.Asked.Budget is null
            ? Invariant($"Without a cap, pruning buys fewer sensors at any precision: the highest is now {highest:G3} ")
                + Invariant($"against {usual:G3} unpruned, and the cost is {design.Cost:G3} against {unpruned.Cost:G3}. ")
                + "Set a cap (`max-precision`), or a ceiling on the rise in cost (`max-cost-rise`)."
            : null;
    }
}
