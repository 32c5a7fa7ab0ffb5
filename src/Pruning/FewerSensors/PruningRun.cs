namespace Acuity.Pruning;

/// <summary>One pruning in progress: the best set of sites so far, its design and its history. Strategies propose sets to it.</summary>
internal sealed class PruningRun
{
    // Another set of the same size must be cheaper by more than the solver's error could make it seem.
    private const double ClearlyCheaper = 0.9999;

    private readonly IDesigner designer;
    private readonly PruningOptions options;
    private readonly IProgress<PruningStep>? progress;
    private readonly SiteRules rules;
    private readonly List<PruningStep> history = [];

    /// <summary>Designs without pruning, which is where every strategy starts.</summary>
    public PruningRun(
        DesignProblem problem, IDesigner designer, PruningOptions options, IProgress<PruningStep>? progress, SolveContext context)
    {
        Asked = problem;
        this.designer = designer;
        this.options = options;
        this.progress = progress;
        Context = context;

        // Rules on sites speak of devices, so with them devices are what is counted.
        var prior = problem.Prior;
        var isByDevice = options.WholeDevices || (problem.Sites.HasRules && prior.Steps > 1);
        Noun = isByDevice ? "device" : "sensor";
        var sites = isByDevice ? problem.Layout.Devices : problem.Layout.Ties;
        int[] installed = [.. SensorNetwork.Of(problem).Sensors.Select(sites.Of).Distinct()];
        var kept = options.Keep.Select(sensor => Require.Between(sensor, 0, prior.SensorCount - 1, "the index of a sensor to keep"));
        Kept = [.. kept.Select(sites.Of).Except(installed).Order()];
        rules = new SiteRules(problem, sites, installed, Kept);

        Unpruned = Solve(problem, context.Stop);
        StartFrom(SetOf(Unpruned), Unpruned);
    }

    /// <summary>The problem as it was given.</summary>
    public DesignProblem Asked { get; }

    /// <summary>The design on all sensors, which knows nothing of the rules on sites.</summary>
    public SensorDesign Unpruned { get; }

    /// <summary>The problem to prune. Under a budget, its bound is the accuracy that the budget bought at the start.</summary>
    public DesignProblem Problem { get; private set; }

    /// <summary>Each site that may go or come, at its caps, for a price of 1.</summary>
    public Catalogue Catalogue { get; private set; }

    public SolveContext Context { get; }

    /// <summary>The highest cost allowed.</summary>
    public double Ceiling { get; private set; }

    /// <summary>What a site is called.</summary>
    public string Noun { get; }

    /// <summary>The sites that stay, and count, whatever happens. Installed ones stay too, but do not count.</summary>
    public int[] Kept { get; }

    /// <summary>The other sites of the best set so far.</summary>
    public int[] Set { get; private set; } = [];

    /// <summary>Whether that set obeys the rules on sites.</summary>
    public bool ObeysRules => rules.AreObeyed(PicksOf(Set));

    public SensorDesign Design { get; private set; }

    public IReadOnlyList<PruningStep> History => history;

    public int Iterations { get; private set; }

    /// <summary>No set has fewer sites than this, beside those that stay. Infinite if there is no set at all.</summary>
    public double LowerBound { get; set; }

    public string StopReason { get; set; } = "There is no design to prune.";

    /// <summary>Under a budget: what the bound that is pruned for stands for, in a user's terms.</summary>
    public string Aim { get; set; } = "the accuracy that the budget buys on all sensors";

    public IReadOnlyList<int> Uncovered { get; set; } = [];

    public static Pick[] PicksOf(IEnumerable<int> set) => [.. set.Select(site => new Pick(site, 0))];

    /// <summary>Takes a set and its design as the start. Under a budget, every later set must be as accurate as that design.</summary>
    [System.Diagnostics.CodeAnalysis.MemberNotNull(nameof(Problem), nameof(Catalogue), nameof(Design))]
    public void StartFrom(int[] set, SensorDesign design)
    {
        Design = design;
        Problem = Asked.Scaled(design.Scale ?? 1) with { Budget = null };
        Ceiling = double.IsFinite(options.MaxCostRise) ? design.Cost * (1 + options.MaxCostRise) : double.PositiveInfinity;
        double PrecisionIfTaken(int sensor) => rules.Taken.Contains(rules.SiteOf(sensor)) ? Asked.MaxPrecision(sensor) : 0;
        var bare = SensorNetwork.Of(Problem).With(Lists.Of(Asked.Prior.SensorCount, PrecisionIfTaken));
        Catalogue = Catalogue.AtCaps(bare, rules, _ => 1);
        if (design.MeetsBound)
        {
            Accept(set, design);
            LowerBound = Context.UnlessStopped(() => new StrongBox<double>(Catalogue.FewestSites))?.Value ?? 0;
        }
    }

    /// <summary>The sites that stay and these, each at its caps.</summary>
    public Choice Choose(IEnumerable<int> set) => Catalogue.Choose(PicksOf(set));

    /// <summary>The cheapest checked design on a set.</summary>
    public SensorDesign Solve(IEnumerable<int> set) => Solve(OnSet(Problem, set) with { WarmStart = Design.Precisions }, Context.Stop);

    /// <summary>The most accurate design that the budget buys on a set. Stopping does not end it, since it is the answer.</summary>
    public SensorDesign Spend(IEnumerable<int> set)
    {
        var forTokens = Asked.Sites.Groups.Any(group => group.Least > 0) ? TokenPrecisions.ShareOfTheCost : 0;
        return Solve(OnSet(Asked, set) with { Budget = Asked.Budget * (1 - forTokens) }, CancellationToken.None);
    }

    /// <summary>The highest precision that a sensor can have for a spend.</summary>
    public double Affordable(int sensor, double spend) => Problem.Cost(sensor) > 0
        ? Math.Min(Problem.MaxPrecision(sensor), Problem.InstalledPrecision(sensor) + (spend / Problem.DeviceCost(sensor)))
        : Problem.MaxPrecision(sensor);

    /// <summary>Accepts a design within the ceiling on cost if its set is smaller than the best, or as large and cheaper.</summary>
    public bool Offer(int[] set, SensorDesign design)
    {
        if (!design.MeetsBound || design.Cost > Ceiling)
        {
            return false;
        }

        var needed = WithoutIdleSites(set, design);
        var isCheaper = needed.Length == Set.Length && design.Cost < ClearlyCheaper * Design.Cost;
        var isBetter = rules.AreObeyed(PicksOf(needed)) && (!ObeysRules || needed.Length < Set.Length || isCheaper);
        if (isBetter)
        {
            Accept(needed, design);
        }

        return isBetter;
    }

    /// <summary>A site that a design leaves idle goes, unless a group needs it.</summary>
    public int[] WithoutIdleSites(int[] set, SensorDesign design)
    {
        var needed = set;
        foreach (var idle in set.Except(SetOf(design)))
        {
            var rest = Array.FindAll(needed, site => site != idle);
            if (rules.Shortfall(PicksOf(rest)) == 0)
            {
                needed = rest;
            }
        }

        return needed;
    }

    public void Accept(int[] set, SensorDesign design)
    {
        var added = history.Count == 0 ? [] : Sensors(set.Except(Set));
        history.Add(new PruningStep(Kept.Length + set.Length, design.Cost, Sensors(Set.Except(set)), added));
        Set = set;
        Design = design;
        progress?.Report(history[^1]);
    }

    public string Name(int site)
    {
        var first = rules.Grouping.FirstOf(site);
        var isOfOneStep = Catalogue.StepsPerSite < Problem.Prior.Steps;
        return Problem.NameOf(first) + (isOfOneStep ? Invariant($" at step {Problem.Prior.SensorStep(first)}") : "");
    }

    /// <summary>The precision that the best design so far gives a site, summed over its steps.</summary>
    public double PrecisionAt(int site) => Problem.Layout.Firsts(Catalogue.SensorsOf(site)).Sum(sensor => Design.Precisions[sensor]);

    private int[] Sensors(IEnumerable<int> sites) => [.. sites.SelectMany(Catalogue.SensorsOf).Order()];

    private int[] SetOf(SensorDesign design) => [.. design.UsedSensors.Select(rules.SiteOf).Except(rules.Taken).Order()];

    private DesignProblem OnSet(DesignProblem problem, IEnumerable<int> set) => problem.RestrictedTo(Sensors(set.Concat(rules.Taken)));

    private SensorDesign Solve(DesignProblem problem, CancellationToken cancellation)
    {
        var design = ExtensionChecks.Design(designer.Design(problem with { Sites = new() }, null, cancellation), problem, designer);
        Iterations += design.Iterations;
        return design;
    }
}
