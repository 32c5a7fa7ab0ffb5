using CsvHelper;

namespace Acuity.Cli;

/// <summary>Writes what --out promises: the JSON, a CSV, the figures and the HTML report.</summary>
internal static class ReportFolder
{
    public static void Write(string folder, Report report, Invocation call)
    {
        var json = Path.Combine(folder, report.Name + ".json");
        var csv = Path.Combine(folder, report.Name + ".csv");
        var page = Path.Combine(folder, "report.html");
        Array.ForEach([json, csv, page], path => AtomicFile.CheckNotAnInput(path, call.Inputs));
        AtomicFile.WriteText(json, call.Inputs, writer => writer.Write(JsonText.Of(report.Json) + "\n"));
        AtomicFile.WriteText(csv, call.Inputs, writer => WriteCsv(report.Data!, writer));
        var pictures = Draw(report, call);
        foreach (var picture in pictures)
        {
            AtomicFile.Write(Path.Combine(folder, picture.Figure.Name + ".png"), call.Inputs, stream => stream.Write(picture.Wide));
        }

        AtomicFile.WriteText(page, call.Inputs, writer => new HtmlReport(writer).Write(report, call.Warnings, pictures));
        call.Terminal.Note($"Wrote {page}.");
    }

    private static List<Picture> Draw(Report report, Invocation call)
    {
        try
        {
            call.Warn(Canvas.HasFont ? null : "No font is installed, so the figures have no text. Install one, such as DejaVu Sans.");
            return [.. report.Figures().Select(figure =>
            {
                call.Cancellation.ThrowIfCancellationRequested();
                return Picture.Of(figure);
            })];
        }
        catch (Exception fault) when (fault is DllNotFoundException or TypeInitializationException)
        {
            var cause = fault.GetBaseException().Message.Split('\n')[0];
            call.Warn($"The figures are left out, since the drawing library does not load here: {cause}");
            return [];
        }
    }

    private static void WriteCsv(Sheet sheet, TextWriter writer)
    {
        using var csv = new CsvWriter(writer, CultureInfo.InvariantCulture, leaveOpen: true);
        foreach (var row in sheet.Rows.Prepend(sheet.Headings))
        {
            foreach (var cell in row)
            {
                // A spreadsheet takes text that starts like a formula as one, unless an apostrophe comes first.
                csv.WriteField(cell is string text
                    ? (text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" : "") + text
                    : Convert.ToString(cell, CultureInfo.InvariantCulture));
            }

            csv.NextRecord();
        }
    }
}
