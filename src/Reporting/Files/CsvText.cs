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
        foreach (var row in sheet.RowsAndTotal.Prepend(sheet.Headings))
        {
            foreach (var cell in row)
            {
                csv.WriteField(cell is string text ? Harmless(text) : Convert.ToString(cell, CultureInfo.InvariantCulture));
            }

            csv.NextRecord();
        }
    }

    /// <summary>A spreadsheet takes text that starts like a formula as one, unless an apostrophe comes first.</summary>
    private static string Harmless(string text) => text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + text : text;
}
