using System.CommandLine;
using System.Text.Json.Nodes;

namespace Acuity.Cli;

internal sealed class EstimateCommand : ToolCommand
{
    private readonly ProblemOptions problem = new(needsBound: false);
    private readonly OutputOptions output = new();

    private readonly NetworkOption design = new("The design.json of the network. Default: the installed sensors.");

    private readonly Option<string> fresh = new("--new")
    {
        HelpName = "FILE",
        Description = "New readings of its sensors.",
        Required = true,
    };
    private readonly Option<string> target = new("--out") { HelpName = "FILE", Description = "The CSV file to write.", Required = true };
    private readonly Option<string> scenario = new("--scenario") { HelpName = "N", Description = "The scenario that holds now, from 1." };

    public EstimateCommand()
        : base("estimate", "Use a network: turn new readings into every target's estimate and standard deviation.") =>
        Add([.. problem.Symbols, design.Option, fresh, target, scenario, output.Json]);

    public override ExitCode Execute(Invocation call)
    {
        var file = problem.Load(call);
        var precisions = design.Precisions(call, file.Problem);
        int[] used = [.. Enumerable.Range(0, precisions.Length).Where(sensor => precisions[sensor] > 0)];
        Require.That(used.Length > 0, design.Option.Name, $"is needed, with at least one sensor in use, where none is installed");
        var posed = InOneScenario(call, file.Problem);
        call.Warn(posed.Prior.StateMeans is null
            ? "The prior is given as covariances and has no means, so readings and estimates are anomalies."
            : null);

        call.Inputs.Add(call.Get(fresh)!);
        var table = file.ReadNewReadings(call.Get(fresh)!, used, problem.Tables(call));
        call.Warn(table.Warnings);

        var path = call.Get(target)!;
        var names = Enumerable.Range(0, posed.TargetCount).Select(posed.TargetName).SelectMany(name => (string[])[name, $"{name}_std"]);
        var rows = Rows(call, new Estimator(posed, precisions), table, used, precisions.Length);
        var sheet = new Sheet("", [table.Times is null ? "row" : "time", .. names], rows);
        AtomicFile.WriteText(path, call.Inputs, writer => CsvText.Write(sheet, writer));

        var json = new JsonObject
        {
            ["file"] = path,
            ["rows"] = table.Values.RowCount,
            ["targets"] = posed.TargetCount,
            ["sensors"] = used.Length,
        };
        var verdict = $"Wrote {path}: {Wording.Count(posed.TargetCount, "target")} in {Wording.Count(table.Values.RowCount, "row")}, "
            + $"from {Wording.Count(used.Length, "sensor")}.";
        return output.Publish(call, new Report("estimate", ExitCode.Success, verdict, json));
    }

    private static IEnumerable<object?[]> Rows(Invocation call, Estimator estimator, Table table, int[] used, int sensors)
    {
        static object? Cell(double value) => double.IsNaN(value) ? null : value;
        var readings = new double[sensors];
        for (var row = 0; row < table.Values.RowCount; row++)
        {
            call.Cancellation.ThrowIfCancellationRequested();
            for (var k = 0; k < used.Length; k++)
            {
                readings[used[k]] = table.Values[row, k];
            }

            var (values, deviations) = estimator.Estimate(readings);
            var cells = values.Zip(deviations).SelectMany(pair => (object?[])[Cell(pair.First), Cell(pair.Second)]);
            yield return [table.RowLabels?[row] ?? Invariant($"{row + 1}"), .. cells];
        }
    }

    private DesignProblem InOneScenario(Invocation call, DesignProblem posed)
    {
        var count = posed.Scenarios.Count;
        var chosen = call.Count(scenario, 1, count);
        Require.That(count == 1 || chosen is not null, scenario.Name, $"is needed, from 1 to {count}: each scenario has its own gain");
        return posed with { Prior = posed.Scenarios[(chosen ?? 1) - 1], OtherScenarios = [] };
    }
}
