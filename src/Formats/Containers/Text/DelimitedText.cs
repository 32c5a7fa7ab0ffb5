using System.Text;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace Acuity.Formats;

/// <summary>Splits a text file into cells, at the separator that its first lines use.</summary>
internal sealed partial class DelimitedText
{
    private const char Spaces = ' ';

    // The separator is judged from this many rows, or fewer if they are very wide, and from the first cells of each.
    private const int LeastSampleRows = 3;
    private const int MostSampleRows = 60;
    private const int MostSampleCells = 200_000;
    private const int CellsJudged = 50;

    private readonly Stream stream;
    private readonly string path;
    private readonly Encoding encoding;
    private readonly bool hasQuotes;
    private readonly int filledLines;

    private DelimitedText(Stream stream, string path)
    {
        this.stream = stream;
        this.path = path;
        encoding = InputFile.EncodingOf(stream, path);
        foreach (var line in Lines().Where(line => line.Length > 0))
        {
            filledLines++;
            hasQuotes |= line.Contains('"', StringComparison.Ordinal);
        }
    }

    public static Grid Open(Stream stream, string path, TableOptions options)
    {
        var text = new DelimitedText(stream, path);
        var separator = text.FindSeparator(options);
        var rows = text.Rows(separator);
        var numbers = NumberStyle.Detect(rows.Where(row => !row.IsComment).SelectMany(row => row.Cells), options);
        Require.That(
            numbers is not null || separator == ';',
            path,
            $"a comma as in 1,234 could be a decimal mark or separate thousands. Settle it with `decimal: comma` or `decimal: point`");
        return new Grid(path, rows, numbers ?? NumberStyle.Comma, new GapCodes(options.MissingText), "line")
        {
            MostRows = text.filledLines,
            EmptyRows = text.AllRows(separator).Where(row => row.FilledWidth == 0 && !row.IsComment),
        };
    }

    [GeneratedRegex("^\"?sep=(.)\"?\\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex SeparatorLine();

    [GeneratedRegex(@"^ *(#|%|//|```)+ *")]
    private static partial Regex CommentMark();

    [GeneratedRegex(@"^ *(#[^\s,;|]*)\s*([,;|\t]|$)|^ *(#[^\s#]+) ")]
    private static partial Regex FirstCellWithHash();

    [GeneratedRegex("\"(?<cell>[^\"]*)\"|(?<cell>\\S+)")]
    private static partial Regex Word();

    /// <summary>
    /// The length of the comment mark at the start of a line. A spreadsheet's error value starts like one, but is a cell.
    /// </summary>
    private static int MarkLength(string line)
    {
        var mark = CommentMark().Match(line);
        if (!mark.Success)
        {
            return 0;
        }

        var match = FirstCellWithHash().Match(line);
        var cell = match.Groups[1].Success ? match.Groups[1].Value : match.Groups[3].Value;
        var isRuler = !line.AsSpan().ContainsAnyExcept('#', ' ');
        return GapCodes.IsError(cell) && !isRuler ? 0 : mark.Length;
    }

    /// <summary>Several numbers in one cell show that the line was split at the wrong character.</summary>
    private static bool HoldsSeveralNumbers(string cell) =>
        !NumberStyle.IsNumberInAnyStyle(cell)
        && cell.Split([' ', '\t', ',', ';'], StringSplitOptions.RemoveEmptyEntries) is { Length: > 0 } parts
        && parts.All(NumberStyle.Point.IsNumber);

    /// <summary>A line without quotes needs no parser, and starting one takes longer than reading most files.</summary>
    private static Row Split(string line, int number, char separator)
    {
        var text = line[MarkLength(line)..];
        var cells = separator == Spaces ? SplitAtSpaces(text) : text.Split(separator, StringSplitOptions.TrimEntries);
        return new Row(number, cells, IsComment: text.Length < line.Length, IsQuoted: text.AsSpan().TrimEnd().EndsWith('"'));
    }

    private static string[] SplitAtSpaces(string text) => text.Contains('"', StringComparison.Ordinal)
        ? [.. Word().Matches(text).Select(word => word.Groups["cell"].Value.Trim())]
        : text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private char FindSeparator(TableOptions options)
    {
        var declared = SeparatorLine().Match(Lines().FirstOrDefault() ?? "");
        if (declared.Success && declared.Groups[1].Value != "\"")
        {
            return declared.Groups[1].Value[0];
        }

        var start = Lines().Where(line => line.Length > 0).Take(2 * MostSampleRows).ToArray();
        bool Occurs(char candidate) => Array.Exists(start, line => line.Contains(candidate, StringComparison.Ordinal));
        return "\t;|,".Where(Occurs).FirstOrDefault(separator => SplitsWell(separator, options), Spaces);
    }

    private bool SplitsWell(char separator, TableOptions options)
    {
        var withDigits = Rows(separator).Where(row => !row.IsComment && Array.Exists(row.Cells, Vocabulary.HasDigit));
        var sample = Layout.FirstRows(withDigits, LeastSampleRows, MostSampleRows, MostSampleCells);
        var body = sample[(sample.Length / 2)..];
        var splits = body.Count(row => row.Cells.Length > 1 && !row.Cells.Skip(1).Take(CellsJudged).Any(HoldsSeveralNumbers));
        var isOneColumn = separator == ',' && options.DecimalComma == true && body.All(row => row.Cells.Length <= 2 && !row.IsQuoted);
        return splits > 0 && 2 * splits >= body.Length && !isOneColumn;
    }

    private IEnumerable<string> Lines()
    {
        using var reader = InputFile.Text(stream, encoding);
        while (reader.ReadLine() is { } line)
        {
            yield return line;
        }
    }

    private IEnumerable<Row> Rows(char separator) => AllRows(separator)
        .Where(row => row.FilledWidth > 0 && !(row.Line == 1 && row[0].StartsWith("sep=", StringComparison.OrdinalIgnoreCase)));

    private IEnumerable<Row> AllRows(char separator) => separator != Spaces && hasQuotes
        ? ParseQuoted(separator)
        : Lines().Select((line, index) => Split(line, index + 1, separator));

    private IEnumerable<Row> ParseQuoted(char separator)
    {
        var settings = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator.ToString(),
            BadDataFound = null,
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = [' '],
            IgnoreBlankLines = false,
        };
        using var parser = new CsvParser(InputFile.Text(stream, encoding), settings);
        for (var line = 1; parser.Read(); line = parser.RawRow + 1)
        {
            var cells = Array.ConvertAll(parser.Record ?? [], cell => cell.Trim());
            var raw = parser.RawRecord;
            var isComment = cells.Length > 0 && MarkLength(raw.TrimEnd()) > 0;
            if (isComment)
            {
                cells[0] = CommentMark().Replace(cells[0], "");
            }

            // A name may be broken over a few lines, but a quote left open would swallow rows of numbers.
            var isLeftOpen = raw.AsSpan().Count('"') % 2 == 1 && raw.AsSpan().Trim().ContainsAny('\n', '\r');
            if (isLeftOpen && Lines().Skip(line).Any(next => next.Contains(separator)))
            {
                throw new InputException(Invariant($"{path}, line {line}"), "a quote opens here and is never closed");
            }

            yield return new Row(line, cells, isComment, IsQuoted: raw.AsSpan().TrimEnd().TrimEnd(separator).EndsWith('"'));
        }
    }
}
