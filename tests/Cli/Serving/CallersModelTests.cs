using System.Text.Json.Nodes;

namespace Acuity.Tests.Cli;

/// <summary>The worker calls its caller's model, and keeps its loops.</summary>
public sealed class CallersModelTests : IDisposable
{
    private const string Simulator = "'name': 'acuity.Model', 'number': 0, 'states': ['x'], 'sensors': ['y'], 'process_noise': 1";
    private const string Linear = "'name': 'linear', 'transition': 0.5, 'sensorMatrix': 2, 'processNoise': 1, 'sensors': ['y']";
    private const string WithAnInput = Linear + ", 'inputs': ['push'], 'inputMatrix': 1";

    private readonly Caller caller = new();
    private readonly Folder folder = new();

    public void Dispose()
    {
        caller.Dispose();
        folder.Dispose();
    }

    [Theory]
    [InlineData("")]
    [InlineData(", 'jacobians': ['step_jacobian', 'observe_jacobian']")]
    public void Design_OfTheCallersFunctions_IsThatOfTheirMatrices(string jacobians)
    {
        static double Function(string name, double state) => name switch
        {
            "step" => 0.5 * state,
            "observe" => 2 * state,
            "step_jacobian" => 0.5,
            _ => 2,
        };

        var reply = caller.Serve(caller.Ask("design", Problem(Simulator + jacobians)), Function);

        // The forecast's variance is 2, and 1/2 + 2²λ must reach 4.
        Near(0.875, (double)reply["json"]!["cost"]!, 1e-6);
    }

    [Fact]
    public void Design_WhoseCallerGivesUpOrReturnsNaN_EndsAndTheNextWorks()
    {
        Assert.Equal("step", (string?)caller.Ask("design", Problem(Simulator))["function"]);
        Assert.Null(caller.Ask("give up", "")["function"]);

        var failed = caller.Serve(caller.Ask("design", Problem(Simulator)), (_, _) => double.NaN);

        Assert.Contains("step at step 0, member 1", (string?)failed["failure"]);
        Assert.True((bool)caller.Ask("design", Problem(Linear))["succeeded"]!);
    }

    [Theory]
    [InlineData("false")]
    [InlineData("true")]
    public void Loop_OpenedAgainFromItsCheckpoint_TakesTheReadingsOfItsPlan(string standing)
    {
        var options = $"{Problem(WithAnInput)}, 'standing': {standing}";
        var opened = caller.Loop(options, "'action': 'open'");
        var planned = Act(opened, "'plan', 'inputs': {'names': ['push'], 'values': ['3']}");
        var path = folder["loop.json"].Replace('\\', '/');
        Act(planned, $"'save', 'path': '{path}'");

        var restored = Act(caller.Loop(options, "'action': 'open'"), $"'restore', 'path': '{path}'");
        var done = Act(restored, "'assimilate', 'readings': {'values': ['8']}");

        var information = 4 * (double)planned["json"]!["sensors"]![0]!["precision"]!;
        var variance = 1 / (0.5 + information);
        Near(Values(3 + (variance * information), Math.Sqrt(variance)), Values(caller.Numbers), 1e-9);
        Assert.Equal(1, (int)done["cycles"]!);
        Assert.True((bool)Act(opened, "'plan'")["isLost"]!);
        Assert.Contains("Call plan first", (string?)Act(done, "'assimilate', 'readings': {'values': ['8']}")["failure"]);
    }

    private JsonNode Act(JsonNode state, string action) => caller.Loop("", $"'loop': '{state["loop"]}', 'action': {action}");

    private string Problem(string model)
    {
        var prior = $"'kind': 'model', 'model': {{{model}}}, 'mean': [0], 'covariance': 4, 'filter': {{'name': 'ekf'}}";
        var path = folder.Write("problem.json", $"{{'prior': {{{prior}}}, 'bound': {{'variance': 0.25}}}}".Replace('\'', '"'));
        return $"'problem': '{path.Replace('\\', '/')}'";
    }
}
