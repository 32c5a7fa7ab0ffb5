using Acuity.Pruning.Exact;

namespace Acuity;

/// <summary>How much work a choice is worth.</summary>
internal enum Thoroughness
{
    /// <summary>The choice is the answer: the search has its whole effort, and a proof is tried.</summary>
    Full,

    /// <summary>The choice is one of many, as in a resample: a short search, and no proof.</summary>
    Brief,

    /// <summary>The same for a window of a loop, whose variance the next window inherits.</summary>
    Window,

    /// <summary>The choice is an alternative to an answer: a middling search from a design nearby, with no proof.</summary>
    Nearby,
}

/// <summary>One call to the planner: a question, an error model and a validator, each picked once, and the check of what leaves.</summary>
internal sealed class Request(Question question, PlanOptions options, ISdpBackend backend, DesignOptions settings, SolveContext context)
{
    private const double BriefEffort = 0.04;
    private const double NearbyEffort = 0.1;

    // A proof could use any time that it is given, so it gets only a share of what is left: less where a validation is still to come.
    private const double ProofShare = 0.9;
    private const double ProofShareBeforeValidation = 0.2;

    private readonly DesignProblem problem = question.Problem;
    private readonly TimeSpan started = context.Elapsed;
    private readonly Designer designer = new(backend, ForARequest(settings, context));
    private readonly OptionalSolver solver = new(new OrToolsSolver());

    /// <summary>For an alternative: the design that its search starts from.</summary>
    public SensorDesign? Start { get; init; }

    /// <summary>For a point of a sweep: the points before it.</summary>
    public SweepPredictor? Sweep { get; init; }

    /// <inheritdoc cref="ValidationRequest.Loosens"/>
    public bool Loosens { get; init; }

    private bool Validates => options.Validate || options.Calibrate;

    public Answer Answer(Source source)
    {
        var samples = options.Validator ?? source.Validator;
        SensorDesign Redesign(DesignProblem posed) => Choose(posed, Thoroughness.Brief, null).Design;
        var validator = DesignValidator.Of(new ValidationRequest(problem, context)
        {
            Validates = Validates,
            Calibrates = options.Calibrate,
            Loosens = Loosens,
            Options = new()
            {
                Confidence = options.Confidence,
                Horizon = options.Horizon ?? source.File?.Horizon,
                Resamples = question.Resamples,
                Redesign = Redesign,
            },
            Samples = samples,
            HasCallersSamples = options.Validator is not null,
        });
        var decision = Decide(validator, ChooseInFull);
        var design = decision.Design;
        decision = decision with
        {
            ThroughTime = decision.Validation?.Ratio is not null && design.MeetsBound ? validator.ThroughTime(decision) : null,
            Advice = validator.Advice(decision),
            Expectation = validator.Expectation(decision),
        };
        string[] warnings = [.. source.Warnings.Concat(Warnings(decision, validator).OfType<string>()).Distinct()];
        var elapsed = context.Elapsed - started + (source.File?.EstimationTime ?? TimeSpan.Zero);
        var timed = decision.With(design with { MadeFor = design.MeetsBound ? Provenance(source.Problem) : null, Elapsed = elapsed });
        return new Answer(question, timed, warnings)
        {
            Options = options with { Validator = samples },
            Solver = (backend, settings),
            File = source.File,
            TimeLeft = context.TimeLeft,
            Cache = context.Cache,
        };
    }

    /// <summary>The checked design, with no warnings, and no more validation than its error model needs.</summary>
    public Decision Decide(Thoroughness thoroughness, IProgress<SdpProgress>? iterations) =>
        Decide(DesignValidator.Of(new ValidationRequest(problem, context)), posed => Choose(posed, thoroughness, iterations));

    /// <summary>A designer's settings. It sees the deadline as cancellation, and must then hand over its best so far.</summary>
    private static DesignOptions ForARequest(DesignOptions settings, SolveContext context)
    {
        var copy = settings.Copy();
        copy.KeepsBestWhenCancelled = true;
        copy.Progress ??= context.Progress.Worded<DesignProgress>(
            now => $"cost {now.Cost:G6} so far, gap {100 * (1 - (now.LowerBound / now.Cost)):0.##}%");
        return copy;
    }

    private Decision Decide(DesignValidator validator, Func<DesignProblem, Decision> choose)
    {
        try
        {
            ErrorModel.Of(problem).ReserveTimeToCheck(problem, context);
            var decision = question.Checked(Calibrator.Run(validator, choose));
            var isCutShort = context.IsStopped && decision.Design.Status is DesignStatus.Feasible or DesignStatus.Failed;
            return isCutShort ? decision.With(decision.Design with { IsCutShort = true }) : decision;
        }
        catch (OperationCanceledException) when (context.IsCutShort)
        {
            return new Decision(DesignCheck.CutShort(problem, context) with { Backend = backend.Name });
        }
    }

    private Decision ChooseInFull(DesignProblem posed)
    {
        var convergence = new Convergence();
        return Choose(posed, Thoroughness.Full, convergence) with { Convergence = convergence };
    }

    private Decision Choose(DesignProblem posed, Thoroughness thoroughness, IProgress<SdpProgress>? iterations)
    {
        Decision ChooseOnce(DesignProblem once)
        {
            var tools = new ChoiceTools(designer, Search(thoroughness), iterations, context)
            {
                Sweep = Sweep,
                Progress = thoroughness == Thoroughness.Full ? context.Progress : null,
            };
            return question.Choose(once with { WarmStart = once.WarmStart ?? Start?.Precisions }, tools);
        }

        return Calibrator.Choose(posed, ChooseOnce, context);
    }

    private SearchOptions Search(Thoroughness thoroughness)
    {
        var canProve = ErrorModel.Of(problem).Has(Ability.Proofs);
        var search = new SearchOptions { Seed = context.Seed, LowerBounds = LowerBounds.None };
        return thoroughness switch
        {
            Thoroughness.Nearby => search with { Effort = NearbyEffort, Start = Start },
            Thoroughness.Window => Search(Thoroughness.Brief) with { BreaksTies = true },
            Thoroughness.Brief when canProve && !Validates => search with { Effort = BriefEffort, LowerBounds = LowerBounds.Plain },
            Thoroughness.Brief => search with { Effort = BriefEffort },
            _ => search with
            {
                Solver = canProve ? solver : null,
                LowerBounds = canProve ? (options.Calibrate ? LowerBounds.Quick : LowerBounds.All) : LowerBounds.None,
                ProofCutOff = context.TimeLeft * (Validates ? ProofShareBeforeValidation : ProofShare),
                Progress = context.Progress.Worded<SearchProgress>(
                    now => $"best so far: {Wording.Count(now.Sites, "site")}, price {now.Price:G6}, ratio {now.Ratio:G4}"),
            },
        };
    }

    private Provenance Provenance(DesignProblem asked) => new([.. problem.Scenarios.Select(prior => prior.Shrinkage)])
    {
        Fingerprint = SolveContext.Regardless(() => Fingerprints.Of(asked)),
        NoiseFloor = problem.NoiseFloor,
        Setting = ErrorModel.Of(problem).Terms.Setting,
        Rates = Lists.Of(problem.HasRates ? problem.Prior.DeviceCount : 0, channel => problem.EveryOf(problem.Layout.DeviceOf(channel))),
        HasKernel = problem.Prior.Kernel is not null,
    };

    private List<string?> Warnings(Decision decision, DesignValidator validator)
    {
        var design = decision.Design;
        List<string?> warnings = [solver.Warning, decision.Pruned?.Warning, question.Warning(design)];
        if (!design.MeetsBound)
        {
            return warnings;
        }

        // These checks concern trust, so they are made even after the work is stopped, for as long as its grace lasts.
        try
        {
            warnings.AddRange(validator.Warnings(decision));
        }
        catch (OperationCanceledException) when (context.IsCutShort)
        {
            warnings.Add($"{context.Cause}, before the samples or the filter were checked for what else to warn of.");
        }

        var isUnbounded = problem.LeavesTheMeanUnread(problem.InUse(design.Precisions).Length);
        var ofTheMean = isUnbounded ? $"The figures here only stand for infinity: {Accuracy.UnknownMean}." : null;
        return [.. warnings, new PeriodText(problem, decision).Warning(), ofTheMean, decision.Pruned is null ? OfBlindSites(design) : null];
    }

    /// <summary>Pruning has a warning of its own, for any site that only a group needs.</summary>
    private string? OfBlindSites(SensorDesign design)
    {
        static bool Varies(JointPrior prior, int sensor) =>
            prior.OwnVariances?.OfSensors[sensor] > 0 || prior.MeasurementFactor.Row(sensor).AbsoluteMaximum() > 0;
        bool IsBlind(int site) =>
            !problem.Layout.Devices.SensorsOf(site).Any(sensor => problem.Scenarios.Any(prior => Varies(prior, sensor)));
        var wanted = problem.Sites.Groups.Where(group => group.Least > 0).SelectMany(group => group.Sites);
        var blind = question.NewSites(design).Intersect(wanted).Where(IsBlind).Select(problem.DeviceName).ToList();
        return blind.Count == 0 ? null : $"A sensor at {Wording.List(blind)} tells nothing, and is there only to fill a group.";
    }
}
