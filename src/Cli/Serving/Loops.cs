using System.Diagnostics;
using System.Text;
using System.Text.Json;

namespace Acuity.Cli;

/// <summary>
/// The loops that a caller drives. The caller owns each loop's state, as the checkpoint in the last reply that it took. A loop here only
/// spares it the loading. It goes under a new handle with each reply, so a caller that missed one opens it again from its own checkpoint.
/// </summary>
internal sealed class Loops
{
    private const int MostKept = 16;

    private readonly LoopSetup setup = new();
    private readonly ValueOption seed = new("--seed", "N", "Seeds the filter. Default: the filter's own seed.");
    private readonly OrderedDictionary<string, SensingLoop> kept = [];

    public Loops() => ToolCommand.AddTo(Command, setup.SymbolsWith(seed));

    /// <summary>Holds the options. It is no command of the tool.</summary>
    public Command Command { get; } = new("loop");

    public Message Answer(WorkerRequest request, Invocation call)
    {
        JsonObject reply = [];
        if (request.Text("action") == "open")
        {
            return Keep(Open(request, call, reply), reply, call);
        }

        if (!kept.TryGetValue(request.Text("loop")!, out var loop))
        {
            return new Message(new JsonObject { ["isLost"] = true });
        }

        Act(loop, request, call);
        kept.Remove(request.Text("loop")!);
        return Keep(loop, reply, call);
    }

    private static void Act(SensingLoop loop, WorkerRequest request, Invocation call)
    {
        switch (request.Text("action"))
        {
            case "plan":
                Plan(loop, request.Json);
                break;
            case "assimilate":
                Assimilate(loop, request.Json, call);
                break;
            case "save":
                loop.Save(request.Text("path")!);
                break;
            default:
                loop.Restore(request.Text("path")!);
                break;
        }
    }

    private static void Plan(SensingLoop loop, JsonElement request)
    {
        if (Values(request, "inputs", NamedValues.OfInputs(loop.Scenario), double.NaN) is { } inputs)
        {
            loop.PlanWithInputs(inputs);
        }
        else
        {
            loop.Plan();
        }
    }

    private static void Assimilate(SensingLoop loop, JsonElement request, Invocation call)
    {
        var plan = loop.Pending ?? throw new InputException("assimilate", "needs a window that is planned. Call plan first");
        Require.That(!loop.IsStopped, "assimilate", $"the loop has stopped at a window that misses the bound");
        var sensors = NamedValues.OfSensors(plan.Forecast.Prior, []);
        var wasSound = loop.Warning is null;
        loop.Assimilate(Values(request, "readings", sensors, double.NaN)!, Values(request, "precisions", sensors, 0) ?? plan.Precisions);
        call.Warn(LoopText.OfIgnored(loop.LastAssimilation!, plan.Forecast.Prior), wasSound ? loop.Warning : null);
    }

    /// <summary>Numbers come as texts, since JSON has no NaN. They are in order, or else each has a name.</summary>
    private static double[]? Values(JsonElement request, string place, NamedValues items, double unnamed)
    {
        if (!request.TryGetProperty(place, out var given))
        {
            return null;
        }

        string[] Texts(JsonElement list) => [.. list.EnumerateArray().Select(item => item.GetString()!)];
        var values = Array.ConvertAll(Texts(given.GetProperty("values")), text => double.Parse(text, CultureInfo.InvariantCulture));
        return given.TryGetProperty("names", out var names) ? items.BindEach(Texts(names), values, unnamed, place) : values;
    }

    private SensingLoop Open(WorkerRequest message, Invocation call, JsonObject reply)
    {
        var request = setup.Read(call);
        var held = setup.Design.LoadUnchecked(call, request.File);

        // A standing network is designed once, and the caller gives it back with the checkpoint.
        reply["network"] = null;
        if (message.Text("network") is { } network)
        {
            held = DesignFile.Parse(network, request.File.Problem);
        }

        if (held is null && request.DesignOnce(call.Cancellation) is { } answer)
        {
            call.Warn(answer.Warnings);
            var setting = ErrorModel.Of(request.File.Problem).Terms.Setting!;
            Require.That(answer.Succeeded, setting, $"has no network to hold. {answer} {answer.Design.Reason}");
            held = answer.Design;
            reply["network"] = answer.ToJson();
        }

        var (loop, warnings) = request.Open(held, call.Count(seed, 0, int.MaxValue) ?? request.File.Seed);
        call.Warn(warnings);
        if (message.Text("checkpoint") is { } checkpoint)
        {
            loop.Restore("the loop's own checkpoint", () => Encoding.UTF8.GetBytes(checkpoint));
        }

        var prior = request.File.Problem.Prior;
        reply["states"] = JsonText.Array(Enumerable.Range(0, prior.StateCount), state => prior.StateName(state));
        return loop;
    }

    /// <summary>The reply tells all of the loop's state. Its numbers are the mean, and then the standard deviations.</summary>
    private Message Keep(SensingLoop loop, JsonObject reply, Invocation call)
    {
        if (kept.Count == MostKept)
        {
            kept.RemoveAt(0);
        }

        var handle = Invariant($"{Environment.ProcessId}-{Stopwatch.GetTimestamp()}");
        kept[handle] = loop;
        reply["loop"] = handle;
        reply["checkpoint"] = Encoding.UTF8.GetString(loop.ToCheckpoint());
        reply["cycles"] = loop.Cycles;
        reply["json"] = loop.Pending is null ? null : LoopText.Json(loop.Pending);
        reply["verdict"] = loop.Pending is null ? null : LoopText.Verdict(loop.Pending);
        reply["warning"] = loop.Warning;
        reply["warnings"] = Reply.Worded(call.Warnings);
        return new Message(reply, [.. loop.Estimate.Mean, .. loop.Estimate.Deviations()]);
    }
}
