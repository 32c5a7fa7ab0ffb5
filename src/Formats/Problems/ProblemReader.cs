using System.Text.Json;
using System.Text.RegularExpressions;

namespace Acuity.Formats;

/// <summary>The top level of a problem file, its bound and its sensors.</summary>
internal static partial class ProblemReader
{
    private const int Version = 1;
    private const double NoLimit = double.PositiveInfinity;
    private const int MaxBytes = 200_000_000;

    private static readonly string[] BoundKinds = ["covariance", "fractionOfPrior", "variance", "meanVariance"];

    public static ProblemFile Read(Stream stream, string path, TableOptions options)
    {
        using var document = Parse(stream, path);
        var context = new ProblemContext(path, options);
        var root = new Field(document.RootElement, "", context).Object();
        var version = root.Optional("version")?.Integer() ?? Version;
        Require.That(version == Version, $"{path}, version", $"is {version}, but this release reads version {Version}");
        root.Allow("version", "description", "prior", "bound", "sensors", "$schema");
        var source = PriorReader.Read(root.Required("prior").Object());
        var bound = root.Required("bound").Object().Allow([.. BoundKinds, "scale"]);
        var sensors = root.Optional("sensors")?.Object().Allow("cost", "maxPrecision");
        var problem = context.Locating("", () => Check(new DesignProblem(source.Prior, ReadBound(bound, source))
        {
            Costs = sensors?.Optional("cost")?.Values(source.Sensors(), fallback: 1) ?? [1],
            MaxPrecisions = sensors?.Optional("maxPrecision")?.Values(source.Sensors(), NoLimit, ifNull: NoLimit) ?? [NoLimit],
        }));
        return new ProblemFile(problem, source, context.Warnings)
        {
            Description = root.Optional("description")?.Text(),
            Files = [.. context.Files],
        };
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

    private static JsonDocument Parse(Stream stream, string path)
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
            var hint = text.AsSpan().TrimStart()[0] is '{' or '/' or '[' ? "" : " For a table of readings, use --readings.";
            throw new InputException(
                Invariant($"{path}, line {fault.LineNumber + 1}, position {fault.BytePositionInLine + 1}"),
                $"is not valid JSON: {ParserJargon().Replace(fault.Message, "")}{hint}");
        }
    }

    private static Bound ReadBound(Fields bound, LoadedPrior source)
    {
        var prior = source.Prior;
        var given = Array.FindAll(BoundKinds, kind => bound.Optional(kind) is not null);
        Require.That(given.Length == 1, "bound", $"needs exactly one of {string.Join(", ", BoundKinds)}, but has {given.Length}");
        var field = bound.Required(given[0]);
        var unscaled = given[0] switch
        {
            "covariance" => field.Value.ValueKind != JsonValueKind.Object && field.Matrix() is { RowCount: > 1, ColumnCount: > 1 }
                ? Bound.Covariance(field.Square(source.States().Names).Values)
                : Bound.Covariance(field.Values(source.States(), NoLimit)),
            "fractionOfPrior" => Bound.FractionOfPrior(field.Number()),
            "variance" => Bound.Variance(field.Values(source.States(), NoLimit, ifNull: NoLimit)),
            _ => Bound.MeanVariance(field.Number()),
        };
        var (size, states) = (unscaled.Values.Count, prior.StateCount);
        Require.That(
            size == 1 || size == states || size != prior.SampleCount,
            unscaled.Place,
            $"is sized for {size} states, but the ensemble has {states}, in {size} rows. It looks transposed: a member must be a row");
        return unscaled with { Scale = bound.Optional("scale")?.Number() ?? 1 };
    }

    private static DesignProblem Check(DesignProblem problem)
    {
        problem.Check();
        if (problem.Bound.Matrix is { } limit)
        {
            CovarianceRoot.Definite(limit, problem.Bound.Place);
        }

        return problem;
    }
}
