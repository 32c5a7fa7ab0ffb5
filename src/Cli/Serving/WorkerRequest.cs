using System.Runtime.InteropServices;
using System.Text.Json;

namespace Acuity.Cli;

/// <summary>A command with its options and folder, and the attached tables, or else the fault that kept them from being read.</summary>
internal sealed record WorkerRequest(JsonElement Json, Attachments? Attachments, Exception? Fault)
{
    /// <summary>In a reply to one of the <see cref="Callbacks"/>: what the function returned.</summary>
    public Matrix<double>? Result { get; private init; }

    /// <exception cref="IOException">The input has ended.</exception>
    public static WorkerRequest Read(Stream input)
    {
        var (json, numbers) = Message.Read(input);
        if (json.TryGetProperty("returned", out var shape))
        {
            var transposed = Matrix<double>.Build.Dense(shape[1].GetInt32(), shape[0].GetInt32());
            numbers.ReadExactly(MemoryMarshal.AsBytes(transposed.AsColumnMajorArray().AsSpan()));
            return new WorkerRequest(json, null, null) { Result = transposed.Transpose() };
        }

        try
        {
            return new WorkerRequest(json, Attachments.Read(json.GetProperty("attachments"), numbers), null);
        }
        catch (Exception fault) when (fault is not IOException)
        {
            // The next request starts after the numbers of this one.
            numbers.CopyTo(Stream.Null);
            return new WorkerRequest(json, null, fault);
        }
    }

    /// <summary>The request as a call in Python. An array or a frame has the name that messages give it.</summary>
    public string AsCall()
    {
        static string Keyword(JsonProperty option) => option.Value.ValueKind is JsonValueKind.True or JsonValueKind.False
            ? $"{option.Name}={option.Value.GetBoolean()}"
            : $"{option.Name}={option.Value.GetRawText()}";
        var keywords = Json.TryGetProperty("options", out var options) ? options.EnumerateObject().Select(Keyword) : [];
        return $"acuity.{Text("command")}({string.Join(", ", keywords)})";
    }

    public string? Text(string name) => Json.TryGetProperty(name, out var text) ? text.GetString() : null;
}
