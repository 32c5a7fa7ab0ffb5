namespace Acuity.Cli;

/// <summary>Writes what --out promises: the JSON, a CSV, the figures and the HTML report. All replace those before, or none does.</summary>
internal static class ReportFolder
{
    private const string Page = "report.html";
    private const string OrderFile = "order.csv";

    public static void Write(string folder, Report report, Invocation call)
    {
        string PathOf(string name) => Path.Combine(folder, name);
        var pictures = Draw(report, call);
        var page = report.Reworded(Flags.InPlaceOfSettings);
        List<OutputFile> files =
        [
            OutputFile.OfText(PathOf(report.Name + ".json"), writer => JsonText.Write(report.Json, writer)),
            OutputFile.OfText(PathOf(report.Name + ".csv"), writer => CsvText.Write(report.Data!, writer)),
            .. pictures.Select(picture => new OutputFile(PathOf(picture.Figure.Name + ".png"), stream => stream.Write(picture.Wide))),
            OutputFile.OfText(PathOf(Page), writer => new HtmlReport(writer).Write(page, call.Warnings, pictures)),
        ];
        if (report.Order is { } order)
        {
            files.Add(OutputFile.OfText(PathOf(OrderFile), writer => CsvText.Write(order, writer)));
        }

        List<string> stale = [];
        OutputFiles.Guard(folder, () => stale.AddRange(Earlier(folder).Except(files.Select(file => file.Path))));
        OutputFiles.WriteAll(files, call);
        foreach (var path in stale)
        {
            OutputFiles.Remove(path, call);
        }

        call.Terminal.Note($"Wrote {PathOf(Page)}.");
    }

    /// <summary>The figures and the order of an earlier report. Its page holds each of them, so no other file is taken for one.</summary>
    private static IEnumerable<string> Earlier(string folder)
    {
        const long LargestFigure = 20_000_000;
        var pagePath = Path.Combine(folder, Page);
        var page = IsPlainFile(pagePath) ? File.ReadAllText(pagePath) : "";
        if (!page.Contains("<title>Acuity ", StringComparison.Ordinal))
        {
            return [];
        }

        bool IsInThePage(string path) => IsPlainFile(path) && new FileInfo(path).Length < LargestFigure
            && Figure.IsUsualName(Path.GetFileNameWithoutExtension(path))
            && page.Contains($"base64,{Convert.ToBase64String(File.ReadAllBytes(path))}\"", StringComparison.Ordinal);
        var order = Path.Combine(folder, OrderFile);
        var isOrderStale = IsPlainFile(order) && page.Contains(HtmlReport.Fingerprint(File.ReadAllText(order)), StringComparison.Ordinal);
        return Directory.EnumerateFiles(folder, "*.png").Where(IsInThePage).Concat(isOrderStale ? [order] : []);
    }

    /// <summary>A pipe, which has no length, would block a reader, and a link is the user's own.</summary>
    private static bool IsPlainFile(string path) => new FileInfo(path) is { Exists: true, Length: > 0, LinkTarget: null };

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
}
