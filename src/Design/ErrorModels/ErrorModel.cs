namespace Acuity.Design;

/// <summary>What some error models cannot do.</summary>
internal enum Ability
{
    /// <summary>The error is that of one analysis of the prior's own factors.</summary>
    OneUpdate,

    /// <summary>The covariances between states, or between readings, have a meaning, and not only their variances.</summary>
    Covariances,

    /// <summary>The error is computed, and not measured on samples.</summary>
    ExactError,

    /// <summary>A designer or a search may answer by itself, with no validator after it.</summary>
    UnvalidatedChoice,

    /// <summary>Lower bounds and proofs hold.</summary>
    Proofs,

    /// <summary>Precisions can be designed for many sets of sensors.</summary>
    Pruning,

    /// <summary>Adding or removing each sensor in turn can be evaluated.</summary>
    Ranking,

    /// <summary>The best unused site can be found for each chosen one, while all others stay.</summary>
    Substitutes,

    /// <summary>Precisions are designed by a back end, or as an SDP.</summary>
    BackEnds,
}

/// <summary>
/// Says what error some precisions leave. It gives a search the effects of single changes, and a back end its subproblem if it has one.
/// It also says what it cannot do, and how its figures are worded. So no other code needs to know which model it has.
/// </summary>
internal abstract record ErrorModel
{
    /// <summary>The multiplications that a typical machine does in a second.</summary>
    protected const double Speed = 2e10;

    private static readonly OneUpdateModel Default = new();

    public virtual ErrorTerms Terms => new();

    /// <summary>Where the effects of single changes are estimates: so many of the best are evaluated one by one in a search.</summary>
    public virtual int Shortlist => 0;

    /// <summary>The numbers that tell this model from another of its kind, where the prior's factors do not.</summary>
    public virtual IEnumerable<double[]> Fingerprint => [];

    /// <summary>The model and the filter that carry each row of readings on to the next. Null where each row stands alone.</summary>
    public virtual Scenario? RunningFilter => null;

    /// <summary>The schedule whose readings the prior's sensors are, if any.</summary>
    public virtual Schedule? Schedule => null;

    /// <summary>The one place that picks an error model: that of the first scenario whose source brings one, or else one update.</summary>
    public static ErrorModel Of(DesignProblem problem)
    {
        var own = Own(Require.NotNull(problem).Prior) ?? problem.OtherScenarios.Select(Own).FirstOrDefault(model => model is not null);
        return own?.For(problem) ?? Default;
    }

    /// <summary>The model that a prior's source brings, if any.</summary>
    public static ErrorModel? Own(JointPrior prior) => prior.Source switch
    {
        ErrorModelSource source => source.ErrorModel,
        { Localization: DomainLocalization } => LocalAnalysisModel.Of(prior),
        _ => null,
    };

    /// <summary>The model that stands for this one in a problem, where what is asked changes its kind.</summary>
    public virtual ErrorModel For(DesignProblem problem) => this;

    /// <summary>Its schedule, or the cycle that a problem's rates make. Null where every window is alike.</summary>
    public virtual Schedule? ScheduleOf(DesignProblem problem) => Schedule;

    /// <summary>Why the model lacks an ability, in a user's terms; null if it has it.</summary>
    public virtual InputException? Refusal(Ability ability) => null;

    public bool Has(Ability ability) => Refusal(ability) is null;

    public void Demand(Ability ability)
    {
        if (Refusal(ability) is { } refusal)
        {
            throw refusal;
        }
    }

    /// <summary>Refuses what a problem cannot ask under this model.</summary>
    public virtual void Check(DesignProblem problem)
    {
    }

    /// <summary>The problem as every step of a request is to take it, where the model's numbers depend on what is asked.</summary>
    public virtual DesignProblem Prepared(DesignProblem problem) => problem;

    /// <summary>The problem in the form that the checks and the searches work on.</summary>
    public abstract PosedProblem Pose(DesignProblem problem);

    /// <summary>For an approximation: a problem whose error is exact as long as only these precisions are read.</summary>
    public virtual DesignProblem ExactAt(DesignProblem problem, IReadOnlyList<double> precisions) => problem;

    /// <summary>For an approximation: a problem to search on that is exact at some sensors. What is found must still be checked.</summary>
    public virtual DesignProblem ForSearch(DesignProblem problem, IEnumerable<int> sensors) => problem;

    /// <summary>The variance of each target's error in one scenario, in the user's units.</summary>
    public abstract double[] TargetVariances(DesignProblem problem, JointPrior prior, Selection read);

    /// <summary>The covariance of the states' error.</summary>
    public abstract Dense Covariance(JointPrior prior, Selection read);

    /// <summary>The gain for some readings, where each target weighs only a few of them. Null for a gain that is a whole matrix.</summary>
    public virtual LocalGain? SparseGain(DesignProblem problem, JointPrior prior, Selection read) => null;

    /// <summary>About the seconds that it takes to evaluate one scenario under so many sensors, with the effects of all others.</summary>
    public abstract double Work(DesignProblem problem, int sensors);

    /// <summary>The same in every scenario, and after every loss that must be survived.</summary>
    public double WorkInAllCases(DesignProblem problem, int sensors) => Cases(problem, sensors) * Work(problem, sensors);

    /// <summary>The seconds for the ratio of one scenario alone, where that takes much less than the effects.</summary>
    public virtual double WorkToCheck(DesignProblem problem, int sensors) => Work(problem, sensors);

    /// <summary>Has a request stop early enough to check a design with as many sensors as the prior can tell apart.</summary>
    public void ReserveTimeToCheck(DesignProblem problem, SolveContext context)
    {
        // Winding down finishes one evaluation, and repairs and checks a design by a few more.
        const int Evaluations = 4;
        var sensors = Math.Min(problem.Prior.SensorCount, problem.Prior.StateFactor.ColumnCount);
        context.Reserve(Evaluations * Cases(problem, sensors) * WorkToCheck(problem, sensors));
    }

    /// <summary>Designs precisions with no back end. Null for a model that gives the back end a subproblem.</summary>
    public virtual SensorDesign? Tune(DesignProblem problem, SolveContext context) => null;

    /// <summary>What to add to the installed sensors at least cost, so that the bound also holds after each of some losses.</summary>
    public virtual Optimum Cheapest(PosedProblem posed, double[] installed, IReadOnlyList<int> losses, BackendCalls calls) =>
        throw new NotSupportedException("A model with no subproblem must tune its precisions.");

    /// <summary>The most accurate precisions for a budget. Null for a model that leaves it to a search over the cheapest designs.</summary>
    public virtual SensorDesign? MostAccurate(DesignProblem problem, BackendCalls calls, Func<DesignProblem, SensorDesign> cheapest) =>
        null;

    /// <summary>The same problem as one SDP, after every loss.</summary>
    public virtual SdpProblem Export(PosedProblem posed, double[] installed, LmiForm form) =>
        throw new InputException("prior", "has an error that no SDP describes");

    private static double Cases(DesignProblem problem, int sensors) =>
        (1 + problem.OtherScenarios.Count) * (1 + (problem.Failures * Math.Min(sensors, problem.Layout.DeviceCount)));
}

/// <summary>A source that may bring an error model of its own.</summary>
internal record ErrorModelSource(ErrorModel? ErrorModel) : PriorSource
{
    public override IEnumerable<double[]> Fingerprint => ErrorModel?.Fingerprint ?? [];

    public override Schedule? Schedule => ErrorModel?.Schedule;

    public override bool TakesRates => ErrorModel?.Has(Ability.OneUpdate) == false;

    public override void Check(DesignProblem problem) => ErrorModel?.For(problem).Check(problem);
}

/// <summary>The words in which an error model's figures are told. The defaults are those of one update.</summary>
internal sealed record ErrorTerms
{
    /// <summary>The setting that asks for this model, which a saved design records.</summary>
    public string? Setting { get; init; }

    /// <summary>What designs the precisions, where that is not the back end.</summary>
    public string? Solver { get; init; }

    /// <summary>What follows "Proven", up to its verb.</summary>
    public string Proven { get; init; } = "of the given covariance: the posterior";

    /// <summary>What a ratio refers to, as a sentence without its end, where that needs saying.</summary>
    public string? Meaning { get; init; }

    /// <summary>Why no sensor is needed.</summary>
    public string MetUnaided { get; init; } = "the prior meets the bound already";

    /// <summary>What the error with no sensor is called.</summary>
    public string Unaided { get; init; } = "Prior";

    /// <summary>What a sensor does that makes an infinite error finite, and what an infinite error does.</summary>
    public (string Cure, string Fault) Unbounded { get; init; } = ("bound the error", "have no bound");

    /// <summary>How far the errors of a report's alternatives can be trusted.</summary>
    public string Uncalibrated { get; init; } =
        "These errors are not calibrated: they hold for the given covariance, and real ones are usually larger.";

    /// <summary>The catch in a ranking of further sensors, as a sentence.</summary>
    public string? RankingCaveat { get; init; }
}
