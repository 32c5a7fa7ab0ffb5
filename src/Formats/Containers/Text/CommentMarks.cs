namespace Acuity.Formats;

/// <summary>The marks that make a line a comment.</summary>
internal static partial class CommentMarks
{
    /// <summary>The length of the mark at the start of a line. A spreadsheet's error value starts like one, but is a cell.</summary>
    public static int Length(ReadOnlySpan<char> line) =>
        line.TrimStart(' ') is ['#' or '%' or '/' or '`', ..] ? Measure(line.ToString()) : 0;

    private static int Measure(string line)
    {
        var match = FirstCellWithHash().Match(line);
        var cell = match.Groups[1].Success ? match.Groups[1].Value : match.Groups[3].Value;
        var isRuler = !line.AsSpan().ContainsAnyExcept('#', ' ');
        return GapCodes.IsError(cell) && !isRuler ? 0 : Mark().Match(line).Length;
    }

    [GeneratedRegex(@"^ *(#|%|//|```)+ *")]
    private static partial Regex Mark();

    [GeneratedRegex(@"^ *(#[^\s,;|]*)\s*([,;|\t]|$)|^ *(#[^\s#]+) ")]
    private static partial Regex FirstCellWithHash();
}
