namespace Acuity.Formats;

/// <summary>Reads JSON as people save it: with comments, trailing commas or a Markdown fence.</summary>
internal static partial class JsonFile
{
    private const int MaxBytes = 200_000_000;

    private static readonly JsonDocumentOptions Lenient =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = Limits.JsonDepth };

    public static Field Read(ProblemContext context) => InputFile.Read(context.FileName, stream => Parse(stream, context));

    public static Field Parse(Stream stream, ProblemContext context)
    {
        var path = context.FileName;
        Require.That(stream.Length <= MaxBytes, path, $"is larger than the limit of {MaxBytes:N0} bytes. Move its matrices into tables");
        var whole = TextEncoding.Reading(stream, path, reader => reader.ReadToEnd());
        var text = Fence().Replace(whole.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n'), "");
        Require.That(!string.IsNullOrWhiteSpace(text), path, $"is empty");
        try
        {
            return new Field(JsonElement.Parse(QuoteBareWords(text), Lenient), "", context);
        }
        catch (JsonException fault)
        {
            var hint = text.AsSpan().TrimStart()[0] is '{' or '/' or '[' ? "" : " A table is to be given as `readings`.";
            throw new InputException(
                Invariant($"{path}, line {fault.LineNumber + 1}, position {fault.BytePositionInLine + 1}"),
                $"is not valid JSON: {ParserJargon().Replace(fault.Message, "")}{hint}");
        }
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
}
