using System.Security;

namespace Acuity.Reporting;

/// <summary>Writes one page that needs no other file, no script and no network. A figure without a picture keeps its caption.</summary>
internal sealed class HtmlReport(TextWriter html, IEnumerable<string> warnings, IReadOnlyDictionary<Figure, Picture> pictures)
{
    /// <summary>The text and the tables alone, to stand in another page, such as a notebook.</summary>
    public static void WriteSummary(TextWriter html, Report report, IEnumerable<string> warnings)
    {
        html.Write($"<p><strong>{Escape(report.Verdict)}</strong></p>\n");
        new HtmlReport(html, warnings, new Dictionary<Figure, Picture>()).Write(Page.Of(report, []).Blocks);
    }

    /// <summary>Writes the whole document. The comments are markup for its end, which no reader sees.</summary>
    public void Write(Report report, Page page, IEnumerable<string> comments)
    {
        using var style = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("report.css")!);
        var tone = report.Status != ExitCode.Success ? "bad" : page.IsQualified ? "mixed" : "good";
        html.Write($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
            <link rel="icon" href="data:,">
            <title>Acuity {report.Name}</title>
            <style>
            {style.ReadToEnd()}</style>
            </head>
            <body>
            <h1 class="{tone}">{Escape(page.Verdict)}</h1>

            """);
        Write(page.Blocks);
        html.Write($"{string.Concat(comments)}</body>\n</html>\n");
    }

    /// <summary>Every text on a page passes through this.</summary>
    public static string Escape(string text) => SecurityElement.Escape(Wording.Printable(text));

    private void Write(IEnumerable<Block> blocks)
    {
        foreach (var block in blocks)
        {
            Write(block);
        }
    }

    private void Write(Block block)
    {
        switch (block)
        {
            case Heading heading:
                html.Write($"<h2>{Escape(heading.Text)}</h2>\n");
                break;
            case Paragraph paragraph:
                html.Write($"<p class=\"{paragraph.Kind}\">{Escape(paragraph.Text)}</p>\n");
                break;
            case WarningList:
                Write(Paragraph.Each("warning", warnings.Select(warning => $"Warning: {warning}")));
                break;
            case TableBlock folded:
                WriteFolded(folded);
                break;
            case Figure figure:
                WriteFigure(figure);
                break;
            case SideBySide columns:
                WriteColumns(() => Write(columns.Left), () => Write(columns.Right));
                break;
            case Chooser chooser:
                WriteChooser(chooser);
                break;
        }
    }

    private void WriteColumns(Action left, Action right)
    {
        html.Write("<div class=\"columns\">\n<div>\n");
        left();
        html.Write("</div>\n<div>\n");
        right();
        html.Write("</div>\n</div>\n");
    }

    /// <summary>A figure that could not be drawn still has its text.</summary>
    private void WriteFigure(Figure figure)
    {
        html.Write($"<figure>\n<h3>{Escape(figure.Title)}</h3>\n");
        if (pictures.TryGetValue(figure, out var picture))
        {
            var forAPhone = picture.Wide is null ? "" : $"<source media=\"(max-width: 640px)\" srcset=\"{picture.Narrow}\">";
            html.Write($"<picture>{forAPhone}<img alt=\"{Escape(figure.Title)}\" src=\"{picture.Wide ?? picture.Narrow}\"></picture>\n");
        }

        html.Write($"<figcaption>{Escape(figure.Text)}</figcaption>\n</figure>\n");
    }

    private void WriteFolded(TableBlock folded)
    {
        var rows = folded.Sheet.Rows.ToList();
        var open = rows.Count <= folded.MostRowsOpen ? " open" : "";
        html.Write(Invariant($"<details{open}>\n<summary>{Escape(folded.Sheet.Title)} ({rows.Count})</summary>\n"));
        new HtmlTable(folded.Sheet with { Rows = rows.Take(folded.MostRows) }).Write(html);
        var left = rows.Count - folded.MostRows;
        Write(Paragraph.Each("", left > 0 ? $"This leaves out {Wording.Count(left, "row")}. {folded.Rest}" : null));
        html.Write("</details>\n");
    }

    /// <summary>Radio buttons and one style rule for each panel do the choosing. A browser without :has shows every panel.</summary>
    private void WriteChooser(Chooser chooser)
    {
        string WithButton(int row, string text) => Invariant(
            $"<label><input type=\"radio\" name=\"choice\" id=\"choice-{row}\"{(row == chooser.Chosen ? " checked" : "")}> {text}</label>");
        string Rule(int row) => Invariant($".chooser:has(#choice-{row}:checked) #panel-{row} {{ display: block; }}\n");
        html.Write($"<style>\n{string.Concat(Enumerable.Range(0, chooser.Panels.Count).Select(Rule))}</style>\n<div class=\"chooser\">\n");
        WriteColumns(() => Write(chooser.Above), () =>
        {
            html.Write($"<h3>{Escape(chooser.Sheet.Title)}</h3>\n");
            new HtmlTable(chooser.Sheet) { Lead = WithButton }.Write(html);
        });
        foreach (var (row, panel) in chooser.Panels.Index())
        {
            html.Write(Invariant($"<section class=\"panel\" id=\"panel-{row}\">\n"));
            Write(panel);
            html.Write("</section>\n");
        }

        html.Write("</div>\n");
    }
}
