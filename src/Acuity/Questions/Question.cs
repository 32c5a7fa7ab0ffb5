namespace Acuity;

/// <summary>The designer, the search settings and the context that a question chooses with. Without a solver, nothing is proven.</summary>
internal sealed record ChoiceTools(Designer Designer, SearchOptions Search, IProgress<SdpProgress>? Iterations, SolveContext Context)
{
    /// <summary>Told of the steps of this choice. Null for one of many.</summary>
    public IProgress<string>? Progress { get; init; }

    /// <summary>For a point of a sweep: the points before it, from which a design of precisions starts.</summary>
    public SweepPredictor? Sweep { get; init; }
}

/// <summary>One kind of question: how its design is chosen, and how its answer is worded. The defaults are for precisions.</summary>
internal abstract class Question(DesignProblem problem)
{
    // Each resample of a search takes far longer than one of a plain design, so there are fewer.
    private const int ResamplesOfASearch = 20;

    private const int CostDigits = 6;

    public DesignProblem Problem => problem;

    /// <summary>The number of resamples on which validation makes the choice again.</summary>
    public virtual int Resamples => ResamplesOfASearch;

    /// <summary>What an infeasible answer has ruled out.</summary>
    public virtual string Impossible => (problem.Sites.HasRules, problem.SeeksAccuracy) switch
    {
        (true, true) => "no choice on offer obeys the rules",
        (true, false) => "no choice on offer meets the bound and the rules",
        _ => "no precisions on offer meet the bound",
    };

    /// <summary>Whether the cost has a say in the answer.</summary>
    public virtual bool HasPrice => true;

    /// <summary>What a reader should know of how the alternatives were found.</summary>
    public virtual string OfTheAlternatives => "They come from short searches, so asking for one outright may do a little better.";

    /// <summary>The sensors that take up their sites even where a design leaves them idle.</summary>
    protected virtual IReadOnlyList<int> Kept => [];

    protected string NoiseHeading => Accuracy.Labelled("Noise std", new Accuracy(problem).UnitOfReadings);

    /// <summary>The one place that tells which question is asked.</summary>
    public static Question Of(DesignProblem problem, PlanOptions options)
    {
        problem.Check();
        options.Check();
        problem = ErrorModel.Of(problem).Prepared(problem);
        if (options.Prune != PruningMethod.None)
        {
            return new FewSensorsQuestion(problem, options.Prune, options.Pruning ?? new());
        }

        if (problem.Instruments.Count > 0)
        {
            return new PurchaseQuestion(problem);
        }

        return problem switch
        {
            { Count: not null } => new BestSitesQuestion(problem),
            { OnOff: not null } => new OnOffQuestion(problem),
            { Prior.Source.Schedule: not null } => new ScheduleQuestion(problem),
            _ => new PrecisionsQuestion(problem),
        };
    }

    /// <summary>Chooses for the problem, or for one like it: with a tighter bound, or with the prior of a resample.</summary>
    public abstract Decision Choose(DesignProblem posed, ChoiceTools tools);

    /// <summary>The same question with more or less to spend, around a design that meets a multiple of the bound.</summary>
    public abstract Neighbours Neighbours(SensorDesign design, double scale);

    /// <summary>Simpler plans for a multiple of the bound, for a report to compare. The function designs one update.</summary>
    public virtual IEnumerable<Baseline> Baselines(double scale, Func<DesignProblem, SensorDesign> design) => [];

    /// <summary>The decision, or a bare failure if its design does not pass the direct check of the bound and of every rule.</summary>
    public Decision Checked(Decision decision)
    {
        var design = DesignCheck.Enforce(decision.AsChecked(problem), decision.Design, Kept);
        return design.Status == decision.Design.Status ? decision : new Decision(design);
    }

    /// <summary>The devices at which a design adds to what is installed.</summary>
    public int[] NewSites(SensorDesign design)
    {
        var raised = design.UsedSensors.Where(sensor => design.Precisions[sensor] > problem.InstalledPrecision(sensor));
        return [.. raised.Select(problem.Layout.DeviceOf).Distinct().Order()];
    }

    /// <summary>The subject of the verdict, and the number that its verb agrees with.</summary>
    public virtual (string Words, int Number) Subject(SensorDesign design)
    {
        var used = problem.InUse(design.Precisions);
        var installed = used.Count(sensor => problem.InstalledPrecision(sensor) > 0);
        var all = problem.Layout.Ties.Count;
        var words = Invariant($"{used.Length} of {all} sensor{(all == 1 ? "" : "s")}");
        return (installed > 0 ? Invariant($"{words} ({installed} installed)") : words, used.Length);
    }

    /// <summary>A cost as it is written. That of precisions is no sum of prices, and has no more digits than a solver gives.</summary>
    public virtual Money Amount(double cost) => new(Wording.ToDigits(cost, CostDigits));

    /// <summary>The cost, as the verdict ends with it.</summary>
    public string Cost(SensorDesign design) => HasPrice ? $" at a cost of {Amount(design.Cost)}" : "";

    /// <summary>What is proven of the cost, as the end of a sentence. The scope narrows the claim, as in " on these sensors".</summary>
    public virtual string LeastCost(SensorDesign design, string scope) =>
        $", and no design{scope} costs less than {LowerBound(design)}";

    /// <summary>What the user should know of how this kind of question was understood.</summary>
    public virtual string? Warning(SensorDesign design) => null;

    /// <summary>What to order; null where the answer is no purchase.</summary>
    public virtual OrderForm? Order(SensorDesign design) => null;

    /// <summary>Every sensor, for a file.</summary>
    public virtual Sheet Data(SensorDesign design)
    {
        var prior = problem.Prior;
        object?[] Row(int i) => [problem.NameOf(i), prior.SensorStep(i), design.Precisions[i], NoiseOf(design, i), CostOf(design, i)];
        return new Sheet("", ["name", "step", "precision", "noiseStd", "cost"], problem.Layout.Firsts().Select(Row));
    }

    /// <summary>The sensors in use, for a person. Null if there are none.</summary>
    public virtual Sheet? Chosen(SensorDesign design)
    {
        // A field's stations may be hundreds, among which the few new places would be lost.
        var isField = problem.Prior.Source.Places is not null;
        bool IsListed(int sensor) => !isField || design.Precisions[sensor] > problem.InstalledPrecision(sensor);
        var used = problem.InUse(design.Precisions).Where(IsListed).ToList();
        var hasInstalled = used.Any(sensor => problem.InstalledPrecision(sensor) > 0);
        var prior = problem.Prior;
        object Installed(double precision) => HasPrice ? precision : precision > 0 ? "yes" : "no";
        Column<int>?[] columns =
        [
            new("Sensor", problem.NameOf),
            prior.Steps > 1 ? new("Step", sensor => prior.SensorStep(sensor)) : null,
            HasPrice ? new("Precision", sensor => design.Precisions[sensor]) : null,
            new(NoiseHeading, sensor => NoiseOf(design, sensor)),
            HasPrice ? new("Cost", sensor => CostOf(design, sensor)) : null,
            hasInstalled ? new("Installed", sensor => Installed(problem.InstalledPrecision(sensor))) : null,
        ];
        return used.Count > 0 ? Sheet.Of(isField ? "Sensors to add" : "Sensors to use", columns, used) : null;
    }

    protected virtual double CostOf(SensorDesign design, int sensor) => problem.DeviceCostAt(sensor, design.Precisions[sensor]);

    private static double? NoiseOf(SensorDesign design, int sensor) =>
        design.Precisions[sensor] > 0 ? 1 / Math.Sqrt(design.Precisions[sensor]) : null;

    /// <summary>A lower bound that is below the cost is a solver's figure, even in a purchase.</summary>
    private Money LowerBound(SensorDesign design) =>
        design.LowerBound < design.Cost ? new(Wording.ToDigits(design.LowerBound, CostDigits)) : Amount(design.Cost);
}
