using System.Text.Json.Nodes;
using Acuity.Cli;

namespace Acuity.Tests.Cli;

/// <summary>What one run of the tool printed.</summary>
internal sealed record Outcome(int Status, string Output, string Error)
{
    public JsonNode Json => JsonNode.Parse(Output)!;

    /// <summary>A command as one line, in which a file of the examples needs only its path from there.</summary>
    public static Outcome OfLine(string line) =>
        Of([.. line.Split(' ').Select(word => File.Exists(Shared.Example(word)) ? Shared.Example(word) : word)]);

    public static Outcome Of(params string[] args)
    {
        using StringWriter output = new(), error = new();
        return new((int)Tool.Run(args, new Terminal(output, error), CancellationToken.None), output.ToString(), error.ToString());
    }
}
