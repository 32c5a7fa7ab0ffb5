namespace Acuity.Formats;

/// <summary>Turns the cells of data rows into numbers, gaps and words. Each distinct word is understood once.</summary>
/// <remarks>The numbers are filled in, or are there already where a table has text in only some columns.</remarks>
internal sealed class CellParser(NumberStyle style, GapCodes gaps, Dense numbers)
{
    // A whole number with more digits than this is a code, which a double would round.
    private const int MostExactDigits = 15;

    private readonly Dictionary<string, Word>.AlternateLookup<ReadOnlySpan<char>> words =
        new Dictionary<string, Word>().GetAlternateLookup<ReadOnlySpan<char>>();

    // By column: the word last seen, which the next is often the same as, and where the codes of its words go.
    private readonly Word?[] lastWords = new Word?[numbers.Columns];
    private readonly int[]?[] codes = new int[]?[numbers.Columns];

    public Dense Numbers { get; } = numbers;

    public TextCells Texts { get; } = new(numbers.Rows);

    /// <summary>By column, the first row with a gap that no option has declared to be one.</summary>
    public Dictionary<int, int> UndeclaredGaps { get; } = [];

    /// <summary>By column, the rows with a word that only an option makes a gap.</summary>
    public Dictionary<int, List<(int Row, string Word)>> DeclaredWords { get; } = [];

    /// <summary>Parses the cursor's row. The sources give the cell for each column, or an index past the row's end for none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Parse(RowCursor cursor, int[] sources, int row)
    {
        for (var column = 0; column < sources.Length; column++)
        {
            // The first column may be labels, which go by what the user sees.
            var cell = cursor[sources[column]];
            Parse(cell, column == 0 ? cursor.Shown(sources[column]) : cell, row, column);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Parse(ReadOnlySpan<char> cell, ReadOnlySpan<char> shown, int row, int column)
    {
        if (!style.TryParsePlain(cell, out var value) && Find(cell, column, out value) is { } word)
        {
            Note(word, row, column);
            Numbers[row, column] = word.Value;
            return;
        }

        if (IsCode(shown))
        {
            Note(words.TryGetValue(shown, out var code) ? code : Add(shown.ToString(), value), row, column);
        }

        Numbers[row, column] = gaps.IsDeclared(cell) ? double.NaN : value;
    }

    private static bool IsCode(ReadOnlySpan<char> cell) =>
        (cell is ['0', not ('.' or ','), ..] || cell.Length > MostExactDigits) && !cell.ContainsAnyExceptInRange('0', '9');

    /// <summary>The word in a cell, or else null and its number.</summary>
    private Word? Find(ReadOnlySpan<char> cell, int column, out double value)
    {
        var word = lastWords[column];
        if (word is not null && (cell.SequenceEqual(word.Text) || words.TryGetValue(cell, out word)))
        {
            value = word.Value;
            return word;
        }

        if (style.TryParse(cell, out value))
        {
            return null;
        }

        return words.TryGetValue(cell, out word) ? word : Add(cell.ToString(), double.NaN);
    }

    private Word Add(string text, double value)
    {
        var isDeclared = gaps.IsDeclared(text);
        var isUsualGap = GapCodes.IsUsual(text);
        var code = isDeclared || isUsualGap ? TextCells.None : Texts.Add(text);
        var word = new Word(text, code, isDeclared ? double.NaN : value, isDeclared, isUsualGap);
        words.Dictionary[text] = word;
        return word;
    }

    private void Note(Word word, int row, int column)
    {
        lastWords[column] = word;
        if (word.Code != TextCells.None)
        {
            codes[column] ??= Texts.Open(column);
            codes[column]![row] = word.Code;
        }
        else if (!word.IsDeclared)
        {
            UndeclaredGaps.TryAdd(column, row);
        }
        else if (!word.IsUsualGap)
        {
            DeclaredWords.TryAdd(column, []);
            DeclaredWords[column].Add((row, word.Text));
        }
    }

    /// <summary>A text that is no plain number. Only a code such as 007 has a value.</summary>
    private sealed record Word(string Text, int Code, double Value, bool IsDeclared, bool IsUsualGap);
}
