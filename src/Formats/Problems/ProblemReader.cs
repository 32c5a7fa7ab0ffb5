using System.Text.Json;
using System.Text.RegularExpressions;

namespace Acuity.Formats;

/// <summary>The text and the top level of a problem file.</summary>
internal static partial class ProblemReader
{
    private const int Version = 1;
    private const int MaxBytes = 200_000_000;

    private static readonly string[] TopLevel =
    [
        "version", "description", "prior", "scenarios", "targets", "bound", "sensors", "budget", "count", "instruments", "sites",
        "failures", "standing", "$schema",
    ];

    public static ProblemFile Read(JsonDocument document, string path, TableOptions options, IServiceProvider? services = null)
    {
        var context = new ProblemContext(path, options) { Services = services };
        var root = new Field(document.RootElement, "", context).Object();
        var version = root.Optional("version")?.Integer() ?? Version;
        Require.That(version == Version, $"{path}, version", $"is {version}, but this release reads version {Version}");
        root.Allow(TopLevel).Optional("$schema")?.Text();

        // A kernel needs the stations' places before there is a prior.
        var stations = options.Places.Stations ?? PlaceFields.PathIn(root.Optional("sites")?.Object().Optional("coordinates"));
        context.Options = options with { Places = options.Places with { Stations = stations } };
        var sources = ReadPriors(root);
        return context.Locating("", () =>
        {
            var purchase = new PurchaseReader(root, sources[0]);
            var question = new QuestionReader(root, sources[0]).Read();
            var problem = question with { Instruments = purchase.Instruments(), Sites = purchase.Sites() };
            var file = new ProblemFile(problem, sources, context.Warnings)
            {
                Description = root.Optional("description")?.Text(),
                Files = [.. context.Files],
                Options = options,
            };
            return root.Optional("standing")?.Boolean() == true ? file.AsStanding() : file;
        });
    }

    private static List<LoadedPrior> ReadPriors(Fields root)
    {
        var scenarios = root.Optional("scenarios");
        if (scenarios is not null && root.Optional("prior") is not null)
        {
            throw scenarios.Fault($"stand in place of the prior, so give only one of the two");
        }

        List<LoadedPrior> sources = [];
        foreach (var field in scenarios?.Items() ?? [root.Required("prior")])
        {
            sources.Add(new PriorReader(field.Object(), sources.FirstOrDefault()).Read());
        }

        return sources.Count > 0 ? sources : throw scenarios!.Fault($"is empty");
    }

    [GeneratedRegex(@"^```.*", RegexOptions.Multiline)]
    private static partial Regex Fence();

    // Strings and comments are matched too, so that what they hold is passed over.
    [GeneratedRegex("""(?>"(?:[^"\\]|\\.)*"?|//.*|/\*(?s:.*?)(?:\*/|$))|(?<word>-?Infinity|NaN)""")]
    private static partial Regex BareWord();

    [GeneratedRegex(@"\s*(Change the reader options\.)?\s*LineNumber:.*")]
    private static partial Regex ParserJargon();

    /// <summary>Python writes Infinity and NaN without quotes. In quotes they reach the field, which takes or refuses them.</summary>
    private static string QuoteBareWords(string text) =>
        text.Contains("Infinity", StringComparison.Ordinal) || text.Contains("NaN", StringComparison.Ordinal)
            ? BareWord().Replace(text, match => match.Groups["word"].Success ? $"\"{match.Value}\"" : match.Value)
            : text;

    public static JsonDocument Parse(Stream stream, string path)
    {
        Require.That(stream.Length <= MaxBytes, path, $"is larger than the limit of {MaxBytes:N0} bytes. Move its matrices into tables");
        using var reader = InputFile.Text(stream, InputFile.EncodingOf(stream, path));
        var text = Fence().Replace(reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n'), "");
        Require.That(!string.IsNullOrWhiteSpace(text), path, $"is empty");
        try
        {
            return JsonDocument.Parse(
                QuoteBareWords(text),
                new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = Limits.JsonDepth });
        }
        catch (JsonException fault)
        {
            var hint = text.AsSpan().TrimStart()[0] is '{' or '/' or '[' ? "" : " A table is to be given as `readings`.";
            throw new InputException(
                Invariant($"{path}, line {fault.LineNumber + 1}, position {fault.BytePositionInLine + 1}"),
                $"is not valid JSON: {ParserJargon().Replace(fault.Message, "")}{hint}");
        }
    }
}
