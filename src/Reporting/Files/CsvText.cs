using CsvHelper;

namespace Acuity.Reporting;

internal static class CsvText
{
    public static string Of(Sheet sheet)
    {
        using var text = new StringWriter();
        Write(sheet, text);
        return text.ToString();
    }

    public static void Write(Sheet sheet, TextWriter writer)
    {
        using var csv = new CsvWriter(writer, CultureInfo.InvariantCulture, leaveOpen: true);

        // Writing a number is most of the work on a long table, whose standard deviations repeat from row to row.
        var above = new (object? Cell, string? Text)[sheet.Headings.Length];
        foreach (var row in sheet.RowsAndTotal.Prepend(sheet.Headings))
        {
            for (var column = 0; column < row.Length; column++)
            {
                var cell = row[column];
                if (cell is string text)
                {
                    csv.WriteField(Harmless(text));
                    continue;
                }

                if (!Equals(cell, above[column].Cell))
                {
                    above[column] = (cell, Convert.ToString(cell, CultureInfo.InvariantCulture));
                }

                csv.WriteField(above[column].Text, shouldQuote: false);
            }

            csv.NextRecord();
        }
    }

    /// <summary>A spreadsheet takes text that starts like a formula as one, unless an apostrophe comes first.</summary>
    private static string Harmless(string text) => text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + text : text;
}
