using System.CommandLine;

namespace Acuity.Cli;

internal sealed class DesignCommand : ToolCommand
{
    // Each resample of a search takes far longer than one of a plain design, so there are fewer.
    private const int ResamplesOfASearch = 20;

    private readonly ProblemOptions problem = new();
    private readonly DesignMethod method = new();
    private readonly PruneOptions prune = new();
    private readonly OutputOptions output = new();
    private readonly Option<bool> validate = new(
        "--validate")
    { Description = "Tell the true error, with the choice of sensors part of the test." };
    private readonly Option<bool> calibrate = new(
        "--calibrate")
    { Description = "Tighten the bound until the true error is likely to meet it." };

    private readonly Option<string> confidence = new("--confidence")
    {
        HelpName = "P",
        Description = "With --calibrate: the chance that the true error meets the bound. Default: 0.9.",
    };

    private readonly Option<string> seed = new("--seed") { HelpName = "N", Description = "Seeds a search and the resamples. Default: 0." };

    public DesignCommand()
        : base("design", "Find the cheapest sensors that meet the bound, or the best for a budget or a count.") =>
        Add([.. problem.Symbols, .. method.Symbols, .. prune.Symbols, validate, calibrate, confidence, seed, .. output.Symbols]);

    public override ExitCode Execute(Invocation call)
    {
        Require.That(call.Get(calibrate) || !call.Has(confidence), confidence.Name, $"goes with --calibrate");
        prune.Check(call);
        var settings = new CalibrationOptions { Seed = call.Count(seed, 0, int.MaxValue) ?? 0 };
        settings = settings with { Confidence = call.Number(confidence, 0.5, Limits.MostConfidence) ?? settings.Confidence };
        var designer = method.Designer(call, keepsBest: true);
        var file = problem.Load(call, prune.StrayPath(call));
        var constraints = prune.Constraints(call, file);
        output.Prepare(call);
        call.Cancellation.ThrowIfCancellationRequested();
        Interrupts.WaitForTheBestSoFar();

        // Calibration tries several designs, and the report needs the story of the one that it chooses.
        var stories = new Dictionary<object, DesignStory>(ReferenceEqualityComparer.Instance);
        SensorDesign Design(DesignProblem posed)
        {
            var story = Tell(call, posed, designer, constraints, settings.Seed, isQuick: false);
            stories[story.Design.Precisions] = story;
            return story.Design;
        }

        var isSearch = prune.IsAsked(call) || file.Problem.Count is not null || file.Problem.Instruments.Count > 0;
        settings = settings with
        {
            Resamples = isSearch ? ResamplesOfASearch : settings.Resamples,
            Redesign = posed => Tell(call, posed, designer, constraints, settings.Seed, isQuick: true).Design,
        };
        var calibration = call.Get(calibrate) ? file.Validator.Calibrate(file.Problem, Design, settings, call.Cancellation) : null;
        var design = calibration?.Design ?? Design(file.Problem);
        var validation = calibration?.Validation;
        if (validation is null && call.Get(validate) && design.MeetsBound && !call.Cancellation.IsCancellationRequested)
        {
            validation = file.Validator.ValidateChoice(file.Problem, design, Design, settings, call.Cancellation);
        }

        var told = stories[design.Precisions] with { Design = design with { Elapsed = design.Elapsed + file.EstimationTime } };
        Warn(call, file, told, validation);
        var report = new DesignReport(file.Problem, told, validation, calibration).Build(isGrid: IsGrid(file));
        return output.Publish(call, report with { Subject = file.Description });
    }

    private static bool IsGrid(ProblemFile file) =>
        file.History?.Coordinates is { } cells && ReferenceEquals(cells, file.Problem.Sites.Coordinates);

    private static void Warn(Invocation call, ProblemFile file, DesignStory story, Validation? validation)
    {
        var posed = file.Problem;
        var design = story.Design;
        call.Warn(story.Pruned?.Warning);
        if (posed.Count is not null && posed.Instruments.Count == 0
            && design.UsedSensors.Any(i => double.IsInfinity(posed.MaxPrecision(i))))
        {
            call.Warn("There is no cap, so the chosen sensors are taken as all but perfect. --noise gives the noise of real ones.");
        }

        if (design.MeetsBound && !call.Cancellation.IsCancellationRequested)
        {
            var scarcest = posed.Scenarios.MinBy(prior => prior.SampleCount ?? int.MaxValue)!;
            call.Warn(validation?.Ratio is null ? Validator.SmallSampleWarning(scarcest, design) : null);
            call.Warn(file.Validator.Warnings(posed, design, call.Cancellation));
        }
    }

    private DesignStory Tell(
        Invocation call, DesignProblem posed, Designer designer, PruningOptions constraints, int searchSeed, bool isQuick)
    {
        var trace = new Convergence();
        if (!prune.IsAsked(call))
        {
            return new(method.ForAnyProblem(call, designer, searchSeed, isQuick).Design(posed, trace, call.Cancellation), null, trace);
        }

        var progress = isQuick ? null : call.Terminal.Follow<PruningStep>(step => $"{step.Count} kept at a cost of {step.Cost:G6}");
        using var stop = prune.Deadline(call, method.TimeLimit(call));
        var strategy = prune.Strategy(call, method.Search(call, searchSeed, isQuick), isQuick);
        var pruned = strategy.Prune(posed, designer, constraints, progress, stop.Token);
        return new(pruned.Design, pruned, trace);
    }
}
