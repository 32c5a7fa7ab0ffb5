using System.Text.RegularExpressions;

namespace Acuity.Formats;

/// <summary>Numbers with their unit in the cell, as 12.3 °C. Only well-known units count, since other letters may be a flag.</summary>
internal static partial class CellUnits
{
    private const string Units = @"[°º]\s?[CFK]?|[℃℉%‰]|deg\s?[CFK]?"
        + "|[hkM]?Pa|m?bar|mb|psi|inHg|mmHg"
        + "|[µμumck]?m([/ ]?(s|h|hr|d)(-1)?)?|in|ft|mph|kph|kn|kts?"
        + "|cfs|m[³3](/[sh])?|[lL](/(s|min|h))?"
        + "|pp[mbt]|[µμumn]?g/(m[³3]|[lL]|kg)|k?g|[µμum]S/cm|NTU|PSU|psu"
        + "|[kM]?Wh?(/m[²2])?|mV|kV|mA|dB[Am]?|k?Hz|lu?x|rpm";

    private const string UnitsInWords = "deg(rees?)?[ _][cf]|(degrees[ _])?(celsius|fahrenheit)|kelvin|knots|met(er|re)s|feet|percent";

    /// <summary>The number's text and the unit; null for any other cell.</summary>
    public static (string Number, string Unit)? Split(string cell)
    {
        var match = Measure().Match(cell);
        return match.Success ? (match.Groups["number"].Value, match.Groups["unit"].Value) : null;
    }

    /// <summary>Whether a text is a well-known unit, and nothing else.</summary>
    public static bool IsKnown(string text) => UnitAlone().IsMatch(text);

    /// <summary>Notes the units that a row under the header gives, bare or in brackets.</summary>
    public static void ReadRow(Cells cells, Row row)
    {
        for (var column = 0; column < cells.ColumnCount; column++)
        {
            var unit = row[column].Trim('(', ')', '[', ']');
            if (IsKnown(unit))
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
            var measures = Array.ConvertAll(cells.DistinctTexts(column), Split);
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
        bool HasUnit(string cell) => Split(cell) is { } measure && style.IsNumber(measure.Number);
        return cells.HasWords(column)
            && HasUnit(cells.Text(cells.RowsWithWords(column).First(), column))
            && cells.DistinctTexts(column).All(text => text.Length == 0 || HasUnit(text));
    }

    // A lone capital is a unit only after a space, since 12.3E and 4.5V are as often flags.
    [GeneratedRegex(@"^(?<number>[-+\u2212]?[0-9][0-9.,]*([eE][-+]?[0-9]+)?)(\s*(?<unit>" + Units + @")|\s+(?<unit>[CFKVA]))$")]
    private static partial Regex Measure();

    [GeneratedRegex("^(" + Units + "|[CFKVA]|(?i:" + UnitsInWords + "))$")]
    private static partial Regex UnitAlone();
}
