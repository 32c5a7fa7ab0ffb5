using System.Diagnostics;

namespace Acuity.Pruning;

/// <summary>One pruning in progress: the best set of sites so far, its design and its history. Strategies propose sets to it.</summary>
internal sealed class PruningRun
{
    // A precision this many times the highest that the unpruned design needed is unlikely to be for sale.
    private const double AbsurdRise = 100;

    // Another set of the same size must be cheaper by more than the solver's error could make it seem.
    private const double ClearlyCheaper = 0.9999;

    private readonly DesignProblem asked;
    private readonly IDesigner designer;
    private readonly IProgress<PruningStep>? progress;
    private readonly SensorDesign unpruned;
    private readonly List<PruningStep> history = [];
    private readonly int[] installed;
    private int iterations;

    private PruningRun(
        DesignProblem problem, IDesigner designer, PruningOptions options, IProgress<PruningStep>? progress, CancellationToken cancellation)
    {
        asked = problem;
        this.designer = designer;
        this.progress = progress;
        Cancellation = cancellation;
        unpruned = Solve(problem);
        Design = unpruned;
        Problem = problem.AtScale(problem.Bound.Scale * (unpruned.Scale ?? 1)) with { Budget = null };
        Ceiling = double.IsFinite(options.MaxCostRise) ? unpruned.Cost * (1 + options.MaxCostRise) : double.PositiveInfinity;

        // Rules on sites speak of devices, so with them devices are what is counted.
        var isByDevice = options.WholeDevices || (problem.Sites.HasRules && problem.Prior.Steps > 1);
        var sites = isByDevice ? problem.Prior.DeviceCount : problem.Prior.SensorCount;
        Noun = isByDevice ? "device" : "sensor";
        var network = SensorNetwork.Of(Problem);
        installed = [.. network.Sensors.Select(sensor => sensor % sites).Distinct()];
        var kept = options.Keep.Select(
            sensor => Require.Between(sensor, 0, problem.Prior.SensorCount - 1, "the index of a sensor to keep"));
        Kept = [.. kept.Select(sensor => sensor % sites).Except(installed).Order()];
        var taken = installed.Concat(Kept).ToHashSet();
        var bare = network.With(
            Lists.Of(problem.Prior.SensorCount, sensor => taken.Contains(sensor % sites) ? problem.MaxPrecision(sensor) : 0));
        Catalogue = Catalogue.AtCaps(bare, sites, taken, _ => 1);
    }

    /// <summary>The problem to prune. Under a budget, its bound is the one that the budget reaches with all sensors.</summary>
    public DesignProblem Problem { get; }

    /// <summary>Each site that may go or come, at its caps, for a price of 1.</summary>
    public Catalogue Catalogue { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>The highest cost allowed.</summary>
    public double Ceiling { get; }

    /// <summary>What a site is called.</summary>
    public string Noun { get; }

    /// <summary>The sites that stay, and count, whatever happens. Installed ones stay too, but do not count.</summary>
    public int[] Kept { get; }

    /// <summary>The other sites of the best set so far.</summary>
    public int[] Set { get; private set; } = [];

    /// <summary>Whether that set obeys the rules on sites, which the unpruned design does not know of.</summary>
    public bool IsLawful => Catalogue.Rules.AreObeyed(PicksOf(Set));

    public SensorDesign Design { get; private set; }

    /// <summary>No set has fewer sites than this, beside those that stay. Infinite if there is no set at all.</summary>
    public double LowerBound { get; set; }

    public string StopReason { get; set; } = "There is no design to prune.";

    public IReadOnlyList<int> Uncovered { get; set; } = [];

    /// <summary>Designs without pruning, lets a strategy improve on that, and reports the best set even if it is cancelled.</summary>
    public static PrunedDesign Run(
        Action<PruningRun> strategy,
        DesignProblem problem,
        IDesigner designer,
        PruningOptions? options,
        IProgress<PruningStep>? progress,
        CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(designer);
        Require.That(problem.Instruments.Count == 0, "instruments", $"are chosen site by site already, so there is nothing to prune");
        Require.That(problem.Count is null, "count", $"fixes the number of sensors, so there is nothing to prune");
        var started = Stopwatch.GetTimestamp();
        var run = new PruningRun(problem, designer, options ?? new(), progress, cancellation);
        try
        {
            run.Improve(strategy);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            run.StopReason = "Pruning was cancelled; this is the best set found by then.";
        }

        return run.Result(run.FinalDesign() with { Iterations = run.iterations, Elapsed = Stopwatch.GetElapsedTime(started) });
    }

    public static Pick[] PicksOf(IEnumerable<int> set) => [.. set.Select(site => new Pick(site, 0))];

    /// <summary>The sites that stay and these, each at its caps.</summary>
    public Choice Choose(IEnumerable<int> set) => Catalogue.Choose(PicksOf(set));

    /// <summary>The cheapest checked design on a set.</summary>
    public SensorDesign Solve(IEnumerable<int> set) => Solve(Problem.RestrictedTo(Sensors(set.Concat(Catalogue.Rules.Taken))) with
    {
        WarmStart = Design.Precisions,
    });

    /// <summary>The highest precision that a sensor can have for a spend.</summary>
    public double Affordable(int sensor, double spend) => Problem.Cost(sensor) > 0
        ? Math.Min(Problem.MaxPrecision(sensor), Problem.InstalledPrecision(sensor) + (spend / Problem.Cost(sensor)))
        : Problem.MaxPrecision(sensor);

    /// <summary>
    /// Takes the design for a set if it is within the ceiling, and has fewer sites than the best so far, or as many for less.
    /// </summary>
    public bool Offer(int[] set, SensorDesign design)
    {
        // A site that ends up idle goes, unless a quota needs it.
        var used = SetOf(design);
        var isIdleNeeded = !Catalogue.Rules.AreObeyed(PicksOf(used));
        set = isIdleNeeded ? set : used;
        design = isIdleNeeded && design.MeetsBound ? WithIdleSitesInUse(design, set.Except(used)) : design;
        var isFewer = !IsLawful || set.Length < Set.Length || (set.Length == Set.Length && design.Cost < ClearlyCheaper * Design.Cost);
        var isBetter = design.MeetsBound && design.Cost <= Ceiling && isFewer && Catalogue.Rules.AreObeyed(PicksOf(set));
        if (isBetter)
        {
            Accept(set, design);
        }

        return isBetter;
    }

    public string Name(int site) => Problem.Prior.SensorName(site)
        + (Catalogue.SiteCount > Problem.Prior.DeviceCount ? Invariant($" at step {Problem.Prior.SensorStep(site)}") : "");

    private int[] Sensors(IEnumerable<int> sites) => [.. sites.SelectMany(Catalogue.SensorsOf).Order()];

    private int[] SetOf(SensorDesign design) =>
        [.. design.UsedSensors.Select(sensor => sensor % Catalogue.SiteCount).Except(Catalogue.Rules.Taken).Order()];

    private SensorDesign Solve(DesignProblem problem)
    {
        var design = Seams.Design(designer.Design(problem with { Sites = new() }, null, Cancellation), problem, designer);
        iterations += design.Iterations;
        return design;
    }

    private void Improve(Action<PruningRun> strategy)
    {
        if (Design.MeetsBound)
        {
            Accept(SetOf(Design), Design);
            LowerBound = (Catalogue.Bare.FewestMore() + Catalogue.SensorsPerSite - 1) / Catalogue.SensorsPerSite;
            strategy(this);
        }
    }

    private void Accept(int[] set, SensorDesign design)
    {
        var added = history.Count == 0 ? [] : Sensors(set.Except(Set));
        history.Add(new PruningStep(Kept.Length + set.Length, design.Cost, Sensors(Set.Except(set)), added));
        Set = set;
        Design = design;
        progress?.Report(history[^1]);
    }

    /// <summary>Gives each idle site the least precision that any other has, so that it is really in use.</summary>
    private SensorDesign WithIdleSitesInUse(SensorDesign design, IEnumerable<int> idle)
    {
        double[] precisions = [.. design.Precisions];
        var least = precisions.Where(precision => precision > 0).DefaultIfEmpty(1).Min();
        foreach (var sensor in Sensors(idle))
        {
            precisions[sensor] = Math.Min(least, Problem.MaxPrecision(sensor));
        }

        var ratio = Posterior.Ratio(Problem, precisions);
        return design with
        {
            Status = ratio <= 1 ? DesignStatus.Feasible : DesignStatus.Failed,
            Precisions = precisions,
            Ratio = ratio,
            Cost = Problem.CostOf(precisions),
            Reason = "A group needs sites that the bound does not. They have the least precision of any other, which adds to the cost.",
        };
    }

    private SensorDesign FinalDesign()
    {
        if (Design.MeetsBound && !IsLawful)
        {
            history.Clear();
            var bare = SensorNetwork.Of(Problem);
            var status = double.IsInfinity(LowerBound) ? DesignStatus.Infeasible : DesignStatus.Failed;
            var none = new SensorDesign { Status = status, Precisions = bare.Precisions, Ratio = bare.Ratio, Reason = StopReason };
            return none with { Backend = Design.Backend };
        }

        if (asked.Budget is null || history.Count <= 1)
        {
            return Design;
        }

        StopReason += " These are the sensors for the accuracy that the budget buys with all; it is then spent on them alone.";
        var respent = designer.Design(asked.RestrictedTo(Sensors(Set.Concat(Catalogue.Rules.Taken))) with { Sites = new() });
        var obeys = Catalogue.Rules.AreObeyed(PicksOf(SetOf(respent)));
        return obeys
            ? respent
            : respent with { Status = DesignStatus.Failed, Reason = "Within the budget, a group's sites end up unused." };
    }

    private PrunedDesign Result(SensorDesign design) => new()
    {
        Design = design,
        History = history,
        StopReason = StopReason,
        Uncovered = Uncovered,
        LowerBound = history.Count == 0 ? 0 : Kept.Length + (int)Math.Min(LowerBound, Set.Length),
        Warning = Warning(design),
    };

    private string? Warning(SensorDesign design)
    {
        var usual = unpruned.Precisions.Max();
        var uncapped = design.UsedSensors.Where(sensor => double.IsInfinity(Problem.MaxPrecision(sensor)));
        var highest = uncapped.Select(sensor => design.Precisions[sensor]).DefaultIfEmpty().Max();
        var isUnchecked = highest > AbsurdRise * usual || (design.Cost > unpruned.Cost && double.IsInfinity(Ceiling));
        return highest > 0 && isUnchecked && asked.Budget is null
            ? Invariant($"Without a cap, pruning buys fewer sensors at any precision: the highest is now {highest:G3} ")
                + Invariant($"against {usual:G3} unpruned, and the cost is {design.Cost:G3} against {unpruned.Cost:G3}. ")
                + "Set a cap (maxPrecision), or a ceiling on the rise in cost."
            : null;
    }
}
