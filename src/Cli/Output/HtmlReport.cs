using static System.Net.WebUtility;

namespace Acuity.Cli;

/// <summary>One page that needs no other file, no script and no network.</summary>
internal sealed class HtmlReport(TextWriter page)
{
    private const int MostRows = 1000;
    private const int MostRowsOpen = 40;

    public void Write(Report report, IEnumerable<string> warnings, IEnumerable<Picture> pictures)
    {
        using var style = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("report.css")!);
        var tone = report.Status != ExitCode.Success ? "bad" : report.IsQualified ? "mixed" : "good";
        page.Write($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>Acuity {report.Name}</title>
            <style>
            {style.ReadToEnd()}</style>
            </head>
            <body>
            <h1 class="{tone}">{Escape(report.Verdict)}</h1>

            """);
        Remarks(report, warnings);
        Tables(report.Sheets.Take(1));
        foreach (var (figure, wide, narrow) in pictures)
        {
            page.Write($"""
                <h2>{Escape(figure.Title)}</h2>
                <picture>
                <source media="(max-width: 640px)" srcset="data:image/png;base64,{Convert.ToBase64String(narrow)}">
                <img alt="{Escape(figure.Title)}" src="data:image/png;base64,{Convert.ToBase64String(wide)}">
                </picture>

                """);
        }

        Tables(report.Sheets.Skip(1));
        if (report.Order is { } order)
        {
            using var csv = new StringWriter();
            CsvText.Write(order, csv);
            page.Write(Fingerprint(csv.ToString()));
        }

        page.Write("</body>\n</html>\n");
    }

    /// <summary>The text and the tables alone, to stand in another page, such as a notebook.</summary>
    public void WriteSummary(Report report, IEnumerable<string> warnings)
    {
        page.Write($"<p><strong>{Escape(report.Verdict)}</strong></p>\n");
        Remarks(report, warnings);
        Tables(report.Sheets);
    }

    /// <summary>A comment by which a later report knows a file that this one wrote.</summary>
    public static string Fingerprint(string text) =>
        $"<!-- {Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(System.Text.Encoding.UTF8.GetBytes(text)))} -->\n";

    private static string Escape(string text) => HtmlEncode(Terminal.Printable(text));

    private void Remarks(Report report, IEnumerable<string> warnings)
    {
        Paragraphs("subject", string.IsNullOrEmpty(report.Subject) ? [] : [report.Subject]);
        Paragraphs("note", report.Notes);
        Paragraphs("warning", warnings);
    }

    private void Paragraphs(string kind, IEnumerable<string> texts) =>
        page.Write(string.Concat(texts.Select(text => $"<p class=\"{kind}\">{Escape(text)}</p>\n")));

    private void Tables(IEnumerable<Sheet> sheets)
    {
        foreach (var sheet in sheets)
        {
            var rows = sheet.Rows.ToList();
            var kinds = sheet.Headings.Select((_, column) => rows.Exists(row => row[column] is string) ? "" : " class=\"number\"")
                .ToArray();
            string Cells(string tag, object?[] row) =>
                $"<tr>{string.Concat(row.Select((cell, column) => $"<{tag}{kinds[column]}>{Escape(Sheet.Display(cell))}</{tag}>"))}</tr>\n";
            var open = rows.Count <= MostRowsOpen ? " open" : "";
            var body = string.Concat((sheet with { Rows = rows.Take(MostRows) }).RowsAndTotal.Select(row => Cells("td", row)));
            page.Write(Invariant($"<details{open}>\n<summary>{Escape(sheet.Title)} ({rows.Count})</summary>\n"));
            page.Write($"<div class=\"scroll\"><table>\n{Cells("th", sheet.Headings)}{body}</table></div>\n");
            Paragraphs("note", rows.Count > MostRows ? ["The report's CSV file has the remaining rows."] : []);
            page.Write("</details>\n");
        }
    }
}
