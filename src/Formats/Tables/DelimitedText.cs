using System.Text;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace Acuity.Formats;

/// <summary>Splits a text file into cells, at the separator that its first lines use.</summary>
internal sealed partial class DelimitedText(Stream stream, string path)
{
    private const char Spaces = ' ';
    private const int SampleRows = 60;
    private const int SampleCells = 200_000;

    private readonly Encoding encoding = InputFile.EncodingOf(stream, path);
    private bool? hasQuotes;

    private bool HasQuotes => hasQuotes ??= Lines().Any(line => line.Contains('"', StringComparison.Ordinal));

    public static Grid Open(Stream stream, string path, TableOptions options)
    {
        var text = new DelimitedText(stream, path);
        var separator = text.FindSeparator(options);
        var rows = text.Rows(separator);
        var cells = rows.Where(row => !row.IsComment).SelectMany(row => row.Cells);
        var numbers = options.DecimalComma is { } comma ? (comma ? NumberStyle.Comma : NumberStyle.Point) : NumberStyle.Detect(cells);
        Require.That(
            numbers is not null || separator == ';',
            path,
            $"a comma as in 1,234 could be a decimal mark or separate thousands. Settle it with --decimal comma or --decimal point");
        return new Grid(path, rows, numbers ?? NumberStyle.Comma, "line");
    }

    [GeneratedRegex("^\"?sep=(.)\"?\\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex SeparatorLine();

    // A spreadsheet's error values start like a comment, but are cells.
    [GeneratedRegex(@"^ *(#(?!N/A|DIV/0|VALUE|REF|NAME\?|NUM|NULL)|%|//|```)+ *")]
    private static partial Regex CommentMark();

    [GeneratedRegex("\"(?<cell>[^\"]*)\"|(?<cell>\\S+)")]
    private static partial Regex Word();

    /// <summary>Several numbers in one cell show that the line was split at the wrong character.</summary>
    private static bool HoldsSeveralNumbers(string cell) =>
        !NumberStyle.IsNumberInAnyStyle(cell)
        && cell.Split([' ', '\t', ',', ';'], StringSplitOptions.RemoveEmptyEntries) is { Length: > 0 } parts
        && parts.All(NumberStyle.Point.IsNumber);

    /// <summary>A line without quotes needs no parser, and starting one takes longer than reading most files.</summary>
    private static Row Split(string line, int number, char separator)
    {
        var text = line[CommentMark().Match(line).Length..];
        var cells = separator != Spaces ? text.Split(separator, StringSplitOptions.TrimEntries)
            : text.Contains('"', StringComparison.Ordinal) ? [.. Word().Matches(text).Select(word => word.Groups["cell"].Value.Trim())]
            : text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return new Row(number, cells, text.Length < line.Length, text.AsSpan().TrimEnd().EndsWith('"'));
    }

    private char FindSeparator(TableOptions options)
    {
        if (SeparatorLine().Match(Lines().FirstOrDefault() ?? "") is { Success: true } declared && declared.Groups[1].Value is not "\"")
        {
            return declared.Groups[1].Value[0];
        }

        var start = Lines().Where(line => line.Length > 0).Take(2 * SampleRows).ToArray();
        bool Occurs(char candidate) => Array.Exists(start, line => line.Contains(candidate, StringComparison.Ordinal));
        foreach (var separator in "\t;|,".Where(Occurs))
        {
            var cells = 0;
            var sample = Rows(separator)
                .Where(row => !row.IsComment && Array.Exists(row.Cells, cell => cell.Any(char.IsDigit)))
                .TakeWhile((row, index) => index < 3 || (index < SampleRows && (cells += row.Cells.Length) < SampleCells))
                .ToArray();
            var body = sample[(sample.Length / 2)..];
            var splits = body.Count(row => row.Cells.Length > 1 && !row.Cells.Skip(1).Take(50).Any(HoldsSeveralNumbers));
            var oneColumn = separator == ',' && options.DecimalComma == true && body.All(row => row.Cells.Length <= 2 && !row.IsQuoted);
            if (splits > 0 && 2 * splits >= body.Length && !oneColumn)
            {
                return separator;
            }
        }

        return Spaces;
    }

    private IEnumerable<string> Lines()
    {
        using var reader = InputFile.Text(stream, encoding);
        while (reader.ReadLine() is { } line)
        {
            yield return line;
        }
    }

    private IEnumerable<Row> Rows(char separator) =>
        (separator != Spaces && HasQuotes ? ParseQuoted(separator) : Lines().Select((line, index) => Split(line, index + 1, separator)))
            .Where(row => row.FilledWidth > 0 && !(row.Line == 1 && row[0].StartsWith("sep=", StringComparison.OrdinalIgnoreCase)));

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
            var (cells, raw) = (Array.ConvertAll(parser.Record ?? [], cell => cell.Trim()), parser.RawRecord);
            var isComment = cells.Length > 0 && CommentMark().IsMatch(raw);
            if (isComment)
            {
                cells[0] = CommentMark().Replace(cells[0], "");
            }

            // A name may be broken over a few lines, but a quote left open would swallow rows of numbers.
            if (raw.AsSpan().Count('"') % 2 == 1 && raw.AsSpan().Trim().ContainsAny('\n', '\r')
                && Lines().Skip(line).Any(next => next.Contains(separator)))
            {
                throw new InputException(Invariant($"{path}, line {line}"), "a quote opens here and is never closed");
            }

            yield return new Row(line, cells, isComment, raw.AsSpan().TrimEnd().TrimEnd(separator).EndsWith('"'));
        }
    }
}
