using System.CommandLine;

namespace Acuity.Cli;

internal sealed class DesignCommand : ToolCommand
{
    private readonly ProblemOptions problem = new();
    private readonly SolverOptions solver = new();
    private readonly PruneOptions prune = new();
    private readonly OutputOptions output = new();
    private readonly Option<bool> validate = new("--validate")
    {
        Description = "Measure the true error on data that the filter has not seen.",
    };
    private readonly Option<bool> calibrate = new("--calibrate") { Description = "Tighten the bound until the true error meets it." };
    private readonly Option<string> stations = new("--stations")
    {
        HelpName = "FILE",
        Description = "A table of name with lat and lon, or with x and y, for a map in the report.",
    };

    public DesignCommand()
        : base("design", "Find the cheapest precisions that meet the bound.") =>
        Add([.. problem.Symbols, .. solver.Symbols, .. prune.Symbols, validate, calibrate, stations, .. output.Symbols]);

    public override ExitCode Execute(Invocation call)
    {
        var (designer, strategy) = (new Designer(solver.Chosen(call)), prune.Strategy(call));
        var file = problem.Load(call, prune.StrayPath(call));
        var constraints = prune.Constraints(call, file.Problem.Prior);
        var places = Places(call, file);
        output.Prepare(call);

        // Calibration tries several designs, and the report needs the story of the one that it chooses.
        var stories = new Dictionary<object, (PrunedDesign? Pruned, Convergence Trace)>(ReferenceEqualityComparer.Instance);
        SensorDesign Design(DesignProblem posed)
        {
            var trace = new Convergence();
            var pruned = strategy?.Prune(
                posed,
                designer,
                constraints,
                call.Terminal.Follow<PruningStep>(step => $"{step.Count} kept at a cost of {step.Cost:G6}"),
                call.Cancellation);
            var found = pruned?.Design ?? designer.Design(posed, trace, call.Cancellation);
            stories[found.Precisions] = (pruned, trace);
            return found;
        }

        var calibration = call.Get(calibrate) ? file.Validator.Calibrate(file.Problem, Design, call.Cancellation) : null;
        var design = calibration?.Design ?? Design(file.Problem);
        var isValidated = call.Get(validate) && design.MeetsBound && !call.Cancellation.IsCancellationRequested;
        var validation = calibration?.Validation
            ?? (isValidated ? file.Validator.Validate(file.Problem, design.Precisions, call.Cancellation) : null);
        var (pruning, convergence) = stories[design.Precisions];
        call.Warn(pruning?.Warning, validation?.Ratio is null ? Validator.SmallSampleWarning(file.Problem.Prior, design) : null);
        var report = new DesignReport(file.Problem, design, pruning, validation, calibration).Build(convergence, places);
        return output.Publish(call, report with { Subject = file.Description });
    }

    private MapPlaces? Places(Invocation call, ProblemFile file)
    {
        if (call.Get(stations) is not { } path)
        {
            return file.History?.Coordinates is { } cells ? new MapPlaces(cells, IsGrid: true) : null;
        }

        List<string> warnings = [];
        call.Inputs.Add(path);
        var places = TableFile.ReadCoordinates(path, file.Problem.Prior, problem.Tables(call), warnings);
        call.Warn(warnings);
        return new MapPlaces(places, IsGrid: false);
    }
}
