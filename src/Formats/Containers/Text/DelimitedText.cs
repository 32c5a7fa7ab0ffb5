using System.Text;

namespace Acuity.Formats;

/// <summary>Gives a text file as a grid, split at the separator that its first lines use.</summary>
internal sealed partial class DelimitedText(Stream stream, string path, Encoding encoding, TableOptions options)
{
    // The separator is judged from this many rows, or fewer if they are very wide, and from the first cells of each.
    private const int LeastSampleRows = 3;
    private const int MostSampleRows = 60;
    private const int MostSampleCells = 200_000;
    private const int CellsJudged = 50;

    // So many lines, and one more in a hundred, may be titles and notes, and do not count towards the limit on cells.
    private const int LinesAside = 20;
    private const int AsideOneIn = 100;

    public static Grid Open(Stream stream, string path, TableOptions options) =>
        TextEncoding.Detecting(stream, path, encoding => new DelimitedText(stream, path, encoding, options).Open());

    [GeneratedRegex("^\"?sep=(.)\"?\\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex SeparatorLine();

    /// <summary>Several numbers in one cell show that the line was split at the wrong character.</summary>
    private static bool HoldsSeveralNumbers(string cell) =>
        !NumberStyle.IsNumberInAnyStyle(cell)
        && cell.Split([' ', '\t', ',', ';'], StringSplitOptions.RemoveEmptyEntries) is { Length: > 0 } parts
        && parts.All(NumberStyle.Point.IsNumber);

    private Grid Open()
    {
        var declared = SeparatorLine().Match(Lines().FirstOrDefault() ?? "");
        var isDeclared = declared.Success && declared.Groups[1].Value != "\"";
        var separator = isDeclared ? declared.Groups[1].Value[0] : FindSeparator();
        RowCursor OpenRows()
        {
            var cursor = Cursor(separator);
            if (declared.Success)
            {
                cursor.MoveNext();
            }

            return cursor;
        }

        var width = Sample(separator).Select(row => row.FilledWidth).DefaultIfEmpty(1).Min();
        var lines = CountFilledLines(width);
        var numbers = DecimalMark.Detect(OpenRows, options);
        Require.That(
            numbers is not null || separator == ';',
            path,
            $"a comma as in 1,234 could be a decimal mark or separate thousands. Settle it with `decimal: comma` or `decimal: point`");
        return new Grid(path, OpenRows, numbers ?? NumberStyle.Comma, new GapCodes(options.MissingText), "line") { MostRows = lines };
    }

    /// <summary>Passes over all the text, which also proves its encoding. It stops where the table passes the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CountFilledLines(int width)
    {
        using var buffer = new LineBuffer(TextEncoding.Open(stream, encoding), path);
        var mostRows = Limits.Cells / width;
        var mostLines = mostRows + LinesAside + (mostRows / AsideOneIn);
        var lines = 0;
        while (buffer.Reaches(0))
        {
            var end = buffer.LineEnd(0);
            lines += end > 0 ? 1 : 0;
            if (lines > mostLines)
            {
                throw new InputException(path, Invariant($"holds more than the limit of {Limits.Cells:N0} cells"));
            }

            buffer.Advance(buffer.NextLine(end));
        }

        return lines;
    }

    private char FindSeparator()
    {
        HashSet<char> seen = [];
        foreach (var line in Lines().Where(line => line.Length > 0 && CommentMarks.Length(line) == 0).Take(2 * MostSampleRows))
        {
            seen.UnionWith("\t;|,".Where(line.Contains));
        }

        return "\t;|,".Where(seen.Contains).FirstOrDefault(SplitsWell, RecordReader.Spaces);
    }

    private bool SplitsWell(char separator)
    {
        var body = Sample(separator);
        var splits = body.Count(row => row.Cells.Length > 1 && !row.Cells.Skip(1).Take(CellsJudged).Any(HoldsSeveralNumbers));
        var isOneColumn = separator == ',' && options.DecimalComma == true && body.All(row => row.Cells.Length <= 2 && !row.IsQuoted);
        return splits > 0 && 2 * splits >= body.Length && !isOneColumn;
    }

    /// <summary>Rows from near the start that are likely to be data.</summary>
    private Row[] Sample(char separator)
    {
        var withDigits = RowCursor.Rows(() => Cursor(separator))
            .Where(row => !row.IsComment && Array.Exists(row.Cells, Vocabulary.HasDigit));
        var sample = Head.FirstRows(withDigits, LeastSampleRows, MostSampleRows, MostSampleCells);
        return sample[(sample.Length / 2)..];
    }

    private RecordReader Cursor(char separator) => new(TextEncoding.Open(stream, encoding), separator, path);

    private IEnumerable<string> Lines()
    {
        using var buffer = new LineBuffer(TextEncoding.Open(stream, encoding), path);
        while (buffer.Reaches(0))
        {
            var end = buffer.LineEnd(0);
            yield return buffer.Window[..end].ToString();
            buffer.Advance(buffer.NextLine(end));
        }
    }
}
