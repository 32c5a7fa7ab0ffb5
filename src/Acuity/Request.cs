using Acuity.Pruning.Exact;

namespace Acuity;

/// <summary>How much work a choice is worth.</summary>
internal enum Thoroughness
{
    /// <summary>The choice is the answer: the search has its whole effort, and a proof is tried.</summary>
    Full,

    /// <summary>The choice is one of many, as in a resample or a window: a short search, and no proof.</summary>
    Brief,

    /// <summary>The choice is an alternative to an answer: a middling search from a design nearby, with no proof.</summary>
    Nearby,
}

/// <summary>One call to the planner: it classifies the question, chooses, validates or calibrates, and checks what leaves.</summary>
internal sealed class Request : IDisposable
{
    private const double BriefEffort = 0.04;
    private const double NearbyEffort = 0.1;

    // A proof could use any time that it is given, so it gets only a share of what is left: less where resamples are still to come.
    private const double ProofShare = 0.9;
    private const double ProofShareBeforeResamples = 0.2;

    private readonly DesignProblem problem;
    private readonly PlanOptions options;
    private readonly Question question;
    private readonly Designer designer;
    private readonly OptionalSolver solver = new(new OrToolsSolver());
    private readonly CancellationToken cancellation;
    private readonly SolveContext context;

    public Request(Question question, PlanOptions options, ISdpBackend backend, DesignOptions settings, CancellationToken cancellation)
    {
        this.question = question;
        this.options = options;
        this.cancellation = cancellation;
        problem = question.Problem;

        // The designer sees the deadline as cancellation, and must then hand over its best so far.
        var own = Settings(settings, options);
        own.KeepsBestWhenCancelled = true;
        designer = new Designer(backend, own);
        context = new SolveContext(options.TimeLimit, settings.KeepsBestWhenCancelled, cancellation)
        {
            Seed = options.Seed,
            Progress = options.Progress,
        };
    }

    /// <summary>For an alternative: the design that its search starts from.</summary>
    public SensorDesign? Start { get; init; }

    private TimeSpan Elapsed => context.Elapsed;

    private CalibrationOptions Resampling => new()
    {
        Confidence = options.Confidence,
        Seed = options.Seed,
        Resamples = question.Resamples,
        Progress = options.Progress,
        Redesign = posed => Choose(posed, Thoroughness.Brief, null).Design,
    };

    /// <summary>A copy of the planner's settings that tells a request's listener of a design's progress.</summary>
    public static DesignOptions Settings(DesignOptions settings, PlanOptions options)
    {
        var copy = settings.Copy();
        copy.Progress ??= options.Progress.Worded<DesignProgress>(
            now => $"cost {now.Cost:G6} so far, gap {100 * (1 - (now.LowerBound / now.Cost)):0.##}%");
        return copy;
    }

    public Answer Answer(Source source)
    {
        var validator = options.Validator ?? source.Validator;
        var decision = problem.IsStanding ? DecideStanding(ChooseInFull) : DecideOneUpdate(validator);
        if (decision is { Validation.Ratio: not null, Design.MeetsBound: true } && !problem.IsStanding)
        {
            var time = validator.ThroughTime(problem, decision.Design, decision.Validation, options.Seed, context.Stop);
            decision = decision with { ThroughTime = time };
        }

        string[] warnings = [.. source.Warnings.Concat(Warnings(decision, validator)).Distinct()];
        var design = decision.Design.MeetsBound ? decision.Design with { MadeFor = Provenance() } : decision.Design;
        var timed = decision.With(design with { Elapsed = Elapsed + source.EstimationTime });
        return new Answer(question, timed, warnings)
        {
            Options = options with { Validator = validator },
            TimeLeft = options.TimeLimit - Elapsed,
        };
    }

    /// <summary>The checked design, with no validation and no warnings.</summary>
    public Decision Decide(Thoroughness thoroughness, IProgress<SdpProgress>? iterations)
    {
        Decision ChooseFor(DesignProblem posed) => Choose(posed, thoroughness, iterations);
        return problem.IsStanding ? DecideStanding(ChooseFor) : question.Checked(problem, ChooseFor(problem));
    }

    public void Dispose() => context.Dispose();

    private Decision DecideStanding(Func<DesignProblem, Decision> choose) =>
        new StandingChoice(question, options, choose, context.Stop, cancellation).Decide();

    private Decision DecideOneUpdate(Validator validator)
    {
        if (problem.Scenarios.Any(prior => prior.Field is not null))
        {
            Require.That(options.Validator is null, nameof(options.Validator), $"has no say for a field, where stations are left out");
            return new FieldChoice(question, options, ChooseInFull, context.Stop).Decide();
        }

        return options.Calibrate ? Calibrate(validator) : ChooseAndValidate(validator);
    }

    private Decision ChooseAndValidate(Validator validator)
    {
        var decision = question.Checked(problem, ChooseInFull(problem));
        if (!options.Validate || !decision.Design.MeetsBound)
        {
            return decision;
        }

        try
        {
            var resampling = Resampling;
            var validation = validator.ValidateChoice(problem, decision.Design, resampling.Redesign!, resampling, context.Stop);
            return decision with { Validation = validation };
        }
        catch (OperationCanceledException) when (context.IsStopped)
        {
            return decision with { Validation = new Validation { Note = "The work was stopped early, before the validation was done." } };
        }
    }

    private Decision Calibrate(Validator validator)
    {
        var calibrator = validator.Calibrator(problem, ChooseInFull, decision => decision.Design, Resampling, context.Stop);
        var (chosen, calibration) = calibrator.RunUntilStopped();
        var decision = chosen with { Validation = calibration.Validation, Calibration = calibration };
        return question.Checked(problem, decision.With(calibration.Design));
    }

    private Decision ChooseInFull(DesignProblem posed)
    {
        var convergence = new Convergence();
        return Choose(posed, Thoroughness.Full, convergence) with { Convergence = convergence };
    }

    private Decision Choose(DesignProblem posed, Thoroughness thoroughness, IProgress<SdpProgress>? iterations)
    {
        if (posed.IsSketched)
        {
            return new SketchedChoice(posed, sketch => Choose(sketch, thoroughness, iterations), context.Stop).Decide();
        }

        var search = new SearchOptions { Seed = options.Seed };
        var hasResamples = (options.Calibrate || options.Validate) && !problem.IsStanding;
        var briefBounds = hasResamples || problem.IsSketched ? LowerBounds.None : LowerBounds.Plain;
        var briefSearch = search with { Effort = BriefEffort, LowerBounds = briefBounds };
        var brief = new Means(designer, briefSearch, iterations, context.Stop);
        if (thoroughness == Thoroughness.Brief)
        {
            return question.Choose(posed, brief);
        }

        if (thoroughness == Thoroughness.Nearby)
        {
            var nearby = search with { Effort = NearbyEffort, LowerBounds = LowerBounds.None, Start = Start };
            return question.Choose(posed with { WarmStart = posed.WarmStart ?? Start?.Precisions }, brief with { Search = nearby });
        }

        var share = hasResamples ? ProofShareBeforeResamples : ProofShare;
        var bounds = options.Calibrate ? LowerBounds.Quick : LowerBounds.All;
        search = search with
        {
            Solver = problem.NeedsTwinRuns || problem.IsSketched ? null : solver,
            LowerBounds = problem.IsSketched ? LowerBounds.None : bounds,
            ProofCutOff = (options.TimeLimit - Elapsed) * share,
            Progress = options.Progress.Worded<SearchProgress>(
                now => $"best so far: {Wording.Count(now.Sites, "site")}, price {now.Price:G6}, ratio {now.Ratio:G4}"),
        };
        return question.Choose(posed, brief with { Search = search, Progress = options.Progress });
    }

    private Provenance Provenance() => new([.. problem.Scenarios.Select(prior => prior.Shrinkage)])
    {
        Fingerprint = Fingerprints.Of(problem),
        NoiseFloor = problem.NoiseFloor,
        IsStanding = problem.IsStanding,
        HasKernel = problem.Prior.Kernel is not null,
    };

    private IEnumerable<string> Warnings(Decision decision, Validator validator)
    {
        var design = decision.Design;
        List<string?> warnings = [solver.Warning, decision.Pruned?.Warning, question.Warning(design)];

        if (problem.IsStanding)
        {
            return warnings.Append(StandingText.Warning(problem, decision)).OfType<string>();
        }

        // These checks are short and concern trust, so they are made even past the time limit.
        if (design.MeetsBound && !cancellation.IsCancellationRequested)
        {
            var scarcest = problem.Scenarios.MinBy(prior => prior.SampleCount ?? int.MaxValue)!;
            warnings.Add(decision.Validation?.Ratio is null ? Validator.SmallSampleWarning(scarcest, design) : null);
            warnings.AddRange(validator.Warnings(problem, design));
            warnings.AddRange(FieldEvidence.Warnings(problem, design));
            warnings.Add(new PeriodText(problem, decision).Warning());
            var isUnbounded = FieldText.LeavesTheMeanUnread(problem, design.UsedSensors.Count);
            warnings.Add(isUnbounded ? $"The figures here only stand for infinity: {FieldText.Unbounded}." : null);
        }

        return warnings.OfType<string>();
    }
}
