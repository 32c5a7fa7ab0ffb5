namespace Acuity.Formats;

/// <summary>
/// Columns under headings, as a data frame has them, after those of its index. They come in blocks. A block of numbers may have many
/// columns. A block of text has one, which gives each row's place in a list of the different texts.
/// </summary>
internal sealed class AttachedFrame : IAttachedTable
{
    private readonly string name;
    private readonly string[] headings;
    private readonly int indexColumns;
    private readonly StationFacts facts;
    private readonly Dense values;
    private readonly Dictionary<int, string[]> textColumns = [];

    public AttachedFrame(string name, JsonElement frame, Stream numbers)
    {
        this.name = name;
        headings = Description.Texts(frame, "headings")!;
        indexColumns = frame.GetProperty("indexColumns").GetInt32();
        facts = Description.Facts(frame);
        var rows = frame.GetProperty("rows").GetInt64();
        Require.That(rows > 0 && headings.Length > 0, name, $"holds no numbers");
        Require.Cells(rows, headings.Length, name);
        values = LargeTables.Uninitialized((int)rows, headings.Length);

        var first = 0;
        foreach (var block in frame.GetProperty("blocks").EnumerateArray())
        {
            var header = Description.Header(block);
            var columns = values.ColumnRange(first, (int)header.Shape[1]);
            NpyFile.ReadInto(numbers, header, columns);
            if (Description.Texts(block, "texts") is { } texts)
            {
                textColumns[first] = TextOfEachRow(columns.Column(0), texts);
            }

            first += columns.Columns;
        }
    }

    public Cells Open(TableKind kind, TableOptions options)
    {
        var parser = new CellParser(NumberStyle.Point, new GapCodes(options.MissingText), values);
        foreach (var (column, texts) in textColumns)
        {
            for (var row = 0; row < texts.Length; row++)
            {
                parser.Parse(texts[row], texts[row], row, column);
            }
        }

        // A frame without an index is numbered from 0. Its members pair with those of a frame that was shuffled or thinned out.
        var isNumbered = indexColumns == 0 && kind == TableKind.Ensemble;
        var cells = new Cells(name, values)
        {
            Headings = headings,
            IndexColumns = indexColumns,
            RowLabels = isNumbered ? Lists.Of(values.Rows, row => Invariant($"{row}")) : null,
            Sections = [new(0, facts)],
            Texts = parser.Texts,
            DeclaredWords = parser.DeclaredWords,
        };
        CellUnits.Read(cells, NumberStyle.Point);
        return cells;
    }

    /// <summary>A place below 0 is a gap.</summary>
    private static string[] TextOfEachRow(Span<double> places, string[] texts)
    {
        var trimmed = Array.ConvertAll(texts, text => text.Trim());
        return Array.ConvertAll(places.ToArray(), place => place < 0 ? "" : trimmed[(int)place]);
    }
}
