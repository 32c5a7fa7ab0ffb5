namespace Acuity.Reporting;

/// <summary>A sheet as a table. On a phone, one that is too wide for it shows each row as a list.</summary>
internal sealed class HtmlTable(Sheet sheet)
{
    // A phone shows about so many letters in a line of a table. Text may wrap, and then needs so many. So does the gap beside a cell.
    private const int LettersOfAPhone = 50;
    private const int LettersOfText = 10;
    private const int LettersOfAGap = 1;

    private readonly List<object?[]> rows = [.. sheet.Rows];
    private readonly bool[] isText = sheet.TextColumns();

    /// <summary>Gives the markup of a row's first cell, from the row's index and that cell's escaped text.</summary>
    public Func<int, string, string> Lead { get; init; } = (_, text) => text;

    public void Write(TextWriter html)
    {
        var isWide = Enumerable.Range(0, isText.Length).Sum(LettersIn) > LettersOfAPhone;
        string Row(string tag, string[] cells) => $"<tr>{string.Concat(cells.Select((cell, k) => Cell(tag, cell, k, isWide)))}</tr>\n";
        html.Write($"<div class=\"scroll\"><table{(isWide ? " class=\"wide\"" : "")}>\n");
        html.Write($"<thead>{Row("th", Texts(sheet.Headings))}</thead>\n<tbody>\n");
        foreach (var (index, cells) in rows.Select(Texts).Index())
        {
            html.Write(Row("td", [Lead(index, cells[0]), .. cells[1..]]));
        }

        var total = sheet.Total is null ? "" : $"<tfoot>{Row("td", Texts(sheet.Total))}</tfoot>\n";
        html.Write($"</tbody>\n{total}</table></div>\n");
    }

    private static string[] Texts(object?[] row) => Array.ConvertAll(row, cell => HtmlReport.Escape(Sheet.Display(cell)));

    /// <summary>Neither a number nor a word of a heading is ever broken.</summary>
    private int LettersIn(int column)
    {
        var longest = rows.Append(sheet.Total).Max(row => Sheet.Display(row?[column]).Length);
        var ofHeading = sheet.Headings[column].Split(' ').Max(word => word.Length);
        return Math.Max(ofHeading, isText[column] ? Math.Min(longest, LettersOfText) : longest) + LettersOfAGap;
    }

    private string Cell(string tag, string text, int column, bool isWide)
    {
        var kind = isText[column] ? "" : " class=\"number\"";
        var heading = isWide ? $" data-heading=\"{HtmlReport.Escape(sheet.Headings[column])}\"" : "";
        return $"<{tag}{kind}{heading}>{text}</{tag}>";
    }
}
