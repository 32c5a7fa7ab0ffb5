namespace Acuity.Formats;

/// <summary>Reads the units that a table gives: in its cells, as in 12.3 °C, or in a row under its header.</summary>
internal static class CellUnits
{
    /// <summary>Notes the units that a row under the header gives, bare or in brackets.</summary>
    public static void ReadRow(Cells cells, Row row)
    {
        for (var column = 0; column < cells.ColumnCount; column++)
        {
            var unit = row[column].Trim('(', ')', '[', ']');
            if (Units.IsKnown(unit))
            {
                cells.Units.TryAdd(column, unit);
            }
        }
    }

    /// <summary>Makes numbers of each column in which every filled cell has a unit. The texts stay, in case they are names.</summary>
    public static void Read(Cells cells, NumberStyle style)
    {
        List<string> read = [];
        int[] measured = [.. cells.Texts.Columns.Where(column => HasUnits(cells, column, style))];

        // Before columns of plain numbers, 10m and 20m are the rows' names.
        foreach (var column in measured.Where(column => column > 0 || cells.ColumnCount == 1 || measured.Contains(1)))
        {
            var measures = Array.ConvertAll(cells.DistinctTexts(column), Units.Split);
            var numbers = Array.ConvertAll(measures, measure => style.TryParse(measure?.Number, out var number) ? number : double.NaN);
            numbers.Pick(cells.GroupsOf(column).Codes).CopyTo(cells.Numbers.Column(column));
            string[] units = [.. measures.Select(measure => measure?.Unit).OfType<string>().Distinct()];
            cells.Units[column] = units.Length == 1 ? units[0] : "";
            read.Add($"{cells.Name(column)} ({units[0]})");
            if (units.Length > 1)
            {
                cells.Remarks.Warnings.Add($"{cells.ColumnPlace(column)}: the units vary: {Wording.List(units)}. No reading is converted.");
            }
        }

        if (read.Count > 0)
        {
            var said = cells.Units.Values.Distinct().Count() > 1 ? cells.Remarks.Warnings : cells.Remarks.Notes;
            said.Add($"{cells.Path}: numbers are read without the unit in their cells, and none is converted: {Wording.List(read)}.");
        }
    }

    private static bool HasUnits(Cells cells, int column, NumberStyle style)
    {
        bool HasUnit(string cell) => Units.Split(cell) is { } measure && style.IsNumber(measure.Number);
        return cells.HasWords(column)
            && HasUnit(cells.Text(cells.RowsWithWords(column).First(), column))
            && cells.DistinctTexts(column).All(text => text.Length == 0 || HasUnit(text));
    }
}
