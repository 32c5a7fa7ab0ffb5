namespace Acuity.Formats;

/// <summary>The numbers of an SDPA file, line by line. Braces and commas are spaces, and a line ends at its first word.</summary>
internal sealed class SdpaLines(TextReader text, string path)
{
    private static readonly char[] Separators = [' ', '\t', ',', '{', '}', '(', ')', '\f', '\u001a'];

    private int line;

    public string Place => Invariant($"{path}, line {line}");

    /// <summary>What ended the last line's numbers, if it was not the end of the line.</summary>
    public string? Word { get; private set; }

    /// <summary>The numbers at the start of the next line that is not blank or a comment; null at the end of the file.</summary>
    public List<double>? Next()
    {
        while (text.ReadLine() is { } content)
        {
            line++;
            var tokens = content.Replace("=", " =", StringComparison.Ordinal).Split(Separators, StringSplitOptions.RemoveEmptyEntries);
            if (tokens.Length == 0 || tokens[0][0] is '"' or '*' or '#' or '%')
            {
                continue;
            }

            var numbers = new List<double>(tokens.Length);
            while (numbers.Count < tokens.Length && NumberStyle.Point.TryParse(tokens[numbers.Count], out var value))
            {
                numbers.Add(Math.Abs(value) <= Limits.Magnitude ? value : throw Require.Unusable(value, Place));
            }

            Word = numbers.Count < tokens.Length ? tokens[numbers.Count] : null;
            return numbers;
        }

        return null;
    }

    /// <summary>A list of a known length, which may run over several lines. In the header, its last line may go on with anything.</summary>
    public List<double> List(int count, string what, bool isHeader = true)
    {
        List<double> values = [];
        while (values.Count < count)
        {
            values.AddRange(Next() ?? throw new InputException(path, $"ends before {what}"));
            Require.That(values.Count >= count || Word is null, Place, $"{what}: {Wording.Quote(Word)} is not a number");
        }

        Require.That(isHeader || values.Count == count, Place, $"{what}: {count} expected, but {values.Count} found");
        return values[..count];
    }

    public int Whole(double value, int least, int most, string what) =>
        value >= least && value <= most && double.IsInteger(value)
            ? (int)value
            : throw new InputException(Place, Invariant($"{what} must be a whole number from {least} to {most}, but is {value}"));
}
