using System.IO.Pipes;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Acuity.Cli;

namespace Acuity.Tests.Cli;

/// <summary>Talks to a worker in this process, over two pipes, as the Python package does to its own.</summary>
internal sealed class Caller : IDisposable
{
    private readonly AnonymousPipeServerStream requests = new(PipeDirection.Out);
    private readonly AnonymousPipeServerStream replies = new(PipeDirection.In);

    public Caller()
    {
        var input = new AnonymousPipeClientStream(PipeDirection.In, requests.ClientSafePipeHandle);
        var output = new AnonymousPipeClientStream(PipeDirection.Out, replies.ClientSafePipeHandle);
        Serving = Task.Factory.StartNew(() => Worker.Serve(input, output), TaskCreationOptions.LongRunning);
        Greeting = Receive();
    }

    public Task Serving { get; }

    public JsonNode Greeting { get; }

    /// <summary>The numbers of the last reply.</summary>
    public double[] Numbers { get; private set; } = [];

    /// <summary>The options and the attachments are JSON without its outer braces, in which ' stands for ".</summary>
    public JsonNode Ask(string command, string options, string attachments = "", params IEnumerable<double> numbers) =>
        Send(new() { ["command"] = command, ["options"] = Parse(options), ["attachments"] = Parse(attachments) }, numbers);

    public JsonNode Save(JsonNode answered, string folder) =>
        Send(new() { ["command"] = "save", ["report"] = (string?)answered["report"], ["out"] = folder, ["attachments"] = Parse("") }, []);

    /// <summary>The fields are those of the request itself.</summary>
    public JsonNode Loop(string options, string fields) =>
        Send(Parse($"'command': 'loop', 'options': {{{options}}}, 'attachments': {{}}, {fields}").AsObject(), []);

    /// <summary>Answers the worker's calls with a function of each number, until its reply comes.</summary>
    public JsonNode Serve(JsonNode message, Func<string, double, double> function)
    {
        while ((string?)message["function"] is { } name)
        {
            message = Send(new() { ["returned"] = message["shape"]!.DeepClone() }, Numbers.Select(number => function(name, number)));
        }

        return message;
    }

    public void Dispose()
    {
        requests.Dispose();
        replies.Dispose();
    }

    private static JsonNode Parse(string members) => JsonNode.Parse($"{{{members.Replace('\'', '"')}}}")!;

    private JsonNode Send(JsonObject request, IEnumerable<double> numbers)
    {
        new Message(request, [.. numbers]).WriteTo(requests);
        return Receive();
    }

    private JsonNode Receive()
    {
        var (json, numbers) = Message.Read(replies);
        using var bytes = new MemoryStream();
        numbers.CopyTo(bytes);
        Numbers = MemoryMarshal.Cast<byte, double>(bytes.ToArray().AsSpan()).ToArray();
        return JsonNode.Parse(json.GetRawText())!;
    }
}
