using System.IO.Hashing;
using System.Text;
using Acuity.Numerics;

namespace Acuity.Cli;

/// <summary>Writes what --out promises: the JSON, a CSV, the figures and the HTML report. All replace those before, or none does.</summary>
internal static class ReportFolder
{
    private const string PageFile = "report.html";

    public static void Write(string folder, Report report, Origin origin, Invocation call)
    {
        call.Terminal.WhileWorking(() => WriteFiles(folder, report, origin, call));
        call.Terminal.Note($"Wrote {Path.Combine(folder, PageFile)}.");
    }

    private static void WriteFiles(string folder, Report report, Origin origin, Invocation call)
    {
        string PathOf(string name) => Path.Combine(folder, name);
        var page = report.Page(report.Reworded(Flags.InPlaceOfSettings), call.Cancellation);
        var pictures = Draw(page, call);
        page = page with { Blocks = [.. page.Blocks, .. origin.Blocks(report, call.Warnings.Count)] };

        // These differ from one report to the next. The page has their fingerprints, by which a later report can remove them.
        var named = pictures.Where(each => each.Key.Name is not null);
        (string Name, byte[] Bytes)[] optional =
        [
            .. named.Select(each => (each.Key.Name + ".png", each.Value.File!)),
            .. page.Files.Select(file => (file.Name, Encoding.UTF8.GetBytes(file.Text))),
        ];
        void WritePage(TextWriter writer) => new HtmlReport(writer, call.Warnings.Select(Flags.After), pictures)
            .Write(report, page, optional.Select(file => Fingerprint(file.Bytes)));
        List<OutputFile> files =
        [
            OutputFile.OfText(PathOf(report.Name + ".json"), writer => JsonText.Write(report.Json, writer)),
            OutputFile.OfText(PathOf(report.Name + ".csv"), writer => CsvText.Write(report.Data!, writer)),
            .. optional.Select(file => new OutputFile(PathOf(file.Name), stream => stream.Write(file.Bytes))),
            OutputFile.OfText(PathOf(PageFile), WritePage),
        ];

        List<string> stale = [];
        OutputFiles.Guard(folder, () => stale.AddRange(Earlier(folder).Except(files.Select(file => file.Path))));
        OutputFiles.WriteAll(files, call);
        foreach (var path in stale)
        {
            OutputFiles.Remove(path, call);
        }
    }

    private static string Fingerprint(byte[] bytes) => Comment(Convert.ToHexStringLower(XxHash128.Hash(bytes)));

    private static string Comment(string? hash) => $"<!-- {hash} -->\n";

    /// <summary>The optional files of an earlier report, as long as nobody has changed them.</summary>
    private static IEnumerable<string> Earlier(string folder)
    {
        const long LargestFile = 50_000_000;
        var pagePath = Path.Combine(folder, PageFile);
        var page = IsPlainFile(pagePath) ? File.ReadAllText(pagePath) : "";
        if (!page.Contains("<title>Acuity ", StringComparison.Ordinal))
        {
            return [];
        }

        // A page from before these fingerprints holds each figure's file itself, and the SHA-256 of the order.
        string[] Traces(byte[] bytes) => [Fingerprint(bytes), $"base64,{Convert.ToBase64String(bytes)}\"", Comment(Sha256.Of(bytes))];
        bool IsOfThePage(byte[] bytes) => Traces(bytes).Any(trace => page.Contains(trace, StringComparison.Ordinal));
        return Directory.EnumerateFiles(folder)
            .Where(path => IsUsualName(Path.GetFileName(path)) && IsPlainFile(path) && new FileInfo(path).Length < LargestFile)
            .Where(path => IsOfThePage(File.ReadAllBytes(path)));
    }

    /// <summary>A copy that a user made under another name is theirs.</summary>
    private static bool IsUsualName(string name) => name is DesignPage.OrderFile or DesignPage.AlternativesFile or DesignPage.SitesFile
        || (Path.GetExtension(name) == ".png" && Figure.IsUsualName(Path.GetFileNameWithoutExtension(name)));

    /// <summary>A pipe, which has no length, would block a reader, and a link is the user's own.</summary>
    private static bool IsPlainFile(string path) => new FileInfo(path) is { Exists: true, Length: > 0, LinkTarget: null };

    private static Dictionary<Figure, Picture> Draw(Page page, Invocation call)
    {
        try
        {
            call.Warn(Canvas.HasFont ? null : "No font is installed, so the figures have no text. Install one, such as DejaVu Sans.");
            call.Terminal.Progress.Report("drawing the figures");
            Figure[] figures = [.. page.Blocks.SelectMany(block => block.Figures)];
            var drawn = new Picture[figures.Length];
            Workers.For(figures.Length, parallel: true, call.Cancellation, (cancellation, k) =>
            {
                cancellation.ThrowIfCancellationRequested();
                drawn[k] = Picture.Of(figures[k]);
            });
            return figures.Zip(drawn).ToDictionary();
        }
        catch (Exception fault) when (fault is DllNotFoundException or TypeInitializationException)
        {
            var cause = fault.GetBaseException().Message.Split('\n')[0];
            call.Warn($"The figures are left out, since the drawing library does not load here: {cause}");
            return [];
        }
    }
}
