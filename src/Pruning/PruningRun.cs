namespace Acuity.Pruning;

/// <summary>One pruning in progress: the best set so far, its design and its history. Strategies propose sets to it.</summary>
internal sealed class PruningRun
{
    // A precision this many times the highest that the unpruned design needed is unlikely to be for sale.
    private const double AbsurdRise = 100;

    private readonly IDesigner designer;
    private readonly SensorDesign unpruned;
    private IProgress<PruningStep>? progress;
    private List<PruningStep> history = [];
    private int iterations;

    private PruningRun(
        DesignProblem problem, IDesigner designer, PruningOptions options, IProgress<PruningStep>? progress, CancellationToken cancellation)
    {
        (Problem, this.designer, this.progress, Cancellation) = (problem, designer, progress, cancellation);
        Whitened = WhitenedProblem.Of(problem);
        Units = new Units(problem.Prior, Whitened.Candidates, options);
        Design = unpruned = designer.Design(problem, null, cancellation);
        (iterations, Noun) = (unpruned.Iterations, options.WholeDevices ? "device" : "sensor");
        Ceiling = double.IsFinite(options.MaxCostRise) ? unpruned.Cost * (1 + options.MaxCostRise) : double.PositiveInfinity;
    }

    public DesignProblem Problem { get; }

    public WhitenedProblem Whitened { get; }

    public Units Units { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>The highest cost allowed.</summary>
    public double Ceiling { get; }

    /// <summary>What a unit is called.</summary>
    public string Noun { get; }

    /// <summary>The best set of units so far.</summary>
    public int[] Set { get; private set; } = [];

    public SensorDesign Design { get; private set; }

    public int LowerBound { get; set; }

    public string StopReason { get; set; } = "There is no design to prune.";

    public int[] Uncovered { get; set; } = [];

    /// <summary>Designs without pruning, lets a strategy improve on that, and reports the best set even if it is cancelled.</summary>
    public static PrunedDesign Run(
        Action<PruningRun> strategy,
        DesignProblem problem,
        IDesigner designer,
        PruningOptions? options,
        IProgress<PruningStep>? progress,
        CancellationToken cancellation)
    {
        var started = System.Diagnostics.Stopwatch.GetTimestamp();
        var run = new PruningRun(problem, designer, options ?? new(), progress, cancellation);
        try
        {
            if (run.Design.MeetsBound)
            {
                run.Accept(run.Design);
                run.LowerBound = run.CountNeeded();
                strategy(run);
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            run.StopReason = "Pruning was cancelled; this is the best set found by then.";
        }

        return run.Result(System.Diagnostics.Stopwatch.GetElapsedTime(started));
    }

    /// <summary>The direct test: these units at their caps meet the bound.</summary>
    public bool Covers(IEnumerable<int> set) => Whitened.Ratio(CapsOn(set)) <= 1;

    public double[] CapsOn(IEnumerable<int> set) => Whitened.Candidates.CapsOn(Units.Sensors(set));

    /// <summary>The cheapest checked design on a set.</summary>
    public SensorDesign Solve(IEnumerable<int> set) => Solve(Problem.RestrictedTo(Units.Sensors(set)));

    public SensorDesign Solve(DesignProblem problem)
    {
        var design = designer.Design(problem, null, Cancellation);
        iterations += design.Iterations;
        return design;
    }

    /// <summary>A run that starts from this one's best set, and whose steps stay out of the history.</summary>
    public PruningRun Branch()
    {
        var branch = (PruningRun)MemberwiseClone();
        (branch.history, branch.progress, branch.iterations) = ([], null, 0);
        return branch;
    }

    public void Merge(PruningRun branch)
    {
        iterations += branch.iterations;
        Offer(branch.Design);
    }

    /// <summary>The highest strength that a sensor can have for a spend.</summary>
    public double Affordable(int sensor, double spend)
    {
        var (cost, cap) = (Whitened.Candidates.Costs[sensor], Whitened.Candidates.Caps[sensor]);
        return cost > 0 ? Math.Min(cap, spend / cost) : cap;
    }

    /// <summary>Takes a design if it is within the ceiling, and uses fewer units than the best so far, or as many for less.</summary>
    public bool Offer(SensorDesign design)
    {
        var count = SetOf(design).Length;
        var isBetter = design.MeetsBound && design.Cost <= Ceiling
            && (count < Set.Length || (count == Set.Length && design.Cost < 0.9999 * Design.Cost));
        if (isBetter)
        {
            Accept(design);
        }

        return isBetter;
    }

    public string Name(int unit) =>
        Problem.Prior.SensorName(unit)
            + (Units.Count > Problem.Prior.DeviceCount ? Invariant($" at step {Problem.Prior.SensorStep(unit)}") : "");

    public int[] SetOf(SensorDesign design) => Units.Of(design.UsedSensors.Concat(Units.Kept));

    private void Accept(SensorDesign design)
    {
        var (before, after) = (Set, SetOf(design));
        (Set, Design) = (after, design);
        var added = history.Count == 0 ? [] : Units.Sensors(after.Except(before));
        history.Add(new(after.Length, design.Cost, Units.Sensors(before.Except(after)), added));
        progress?.Report(history[^1]);
    }

    /// <summary>A sensor lowers the posterior along one direction only, so each eigenvalue above a matrix bound needs its own.</summary>
    private int CountNeeded()
    {
        var residual = Whitened.Given(CapsOn(Units.Kept)).Residual(Whitened.Targets);
        var directions = Whitened.Criterion.Ratio(residual) <= 1 ? 0
            : Whitened.Criterion == Criterion.Worst ? 1
            : Criterion.Spectral.Excess(residual, 1 + 1e-9).Columns;
        return Units.Kept.Length + ((directions + Units.Size - 1) / Units.Size);
    }

    private PrunedDesign Result(TimeSpan elapsed)
    {
        var usual = unpruned.Precisions.Max();
        var absurd = Design.UsedSensors.Where(i => double.IsInfinity(Problem.MaxPrecision(i)))
            .Select(i => (double?)Design.Precisions[i])
            .Max();
        var isUncapped = absurd is not null && (absurd > AbsurdRise * usual || (Design.Cost > unpruned.Cost && double.IsInfinity(Ceiling)));
        return new PrunedDesign
        {
            Design = Design with { Iterations = iterations, Elapsed = elapsed },
            History = history,
            StopReason = StopReason,
            Uncovered = Uncovered,
            LowerBound = Math.Min(LowerBound, Set.Length),
            Warning = isUncapped
                ? Invariant($"Without a cap, pruning buys fewer sensors at any precision: the highest is now {absurd:G3} ")
                    + Invariant($"against {usual:G3} unpruned, and the cost is {Design.Cost:G3} against {unpruned.Cost:G3}. ")
                    + "Set a cap (maxPrecision), or a ceiling on the rise in cost."
                : null,
        };
    }
}
