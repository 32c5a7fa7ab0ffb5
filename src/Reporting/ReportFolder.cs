using System.Collections.Concurrent;
using System.IO.Hashing;
using System.Text;

namespace Acuity.Reporting;

/// <summary>Writes a report's folder: the JSON, a CSV, the figures and the page. All replace the earlier files, or none does.</summary>
internal sealed class ReportFolder(string folder, OutputFiles output, SolveContext context)
{
    public const string PageFile = "report.html";

    private readonly List<string> ofDrawing = [];

    /// <summary>Gives the warnings that drawing adds to those of the run.</summary>
    public List<string> Write(Report report, Origin origin, IReadOnlyList<string> ofTheRun)
    {
        string PathOf(string name) => Path.Combine(folder, name);
        var page = report.Page(report.Reworded(origin.InText), context);
        var pictures = Draw(page);
        string[] warnings = [.. ofTheRun.Union(ofDrawing).Select(origin.InWarning)];
        page = page with { Blocks = [.. page.Blocks, .. origin.Blocks(report, warnings.Length)] };

        // These differ from one report to the next. The page has their fingerprints, by which a later report can remove them.
        var named = pictures.Where(each => each.Key.Name is not null);
        (string Name, byte[] Bytes)[] optional =
        [
            .. named.Select(each => (each.Key.Name + ".png", each.Value.File!)),
            .. page.Files.Select(file => (file.Name, Encoding.UTF8.GetBytes(file.Text))),
        ];
        void WritePage(TextWriter writer) => new HtmlReport(writer, warnings, pictures)
            .Write(report, page, optional.Select(file => Fingerprint(file.Bytes)));
        List<OutputFile> files =
        [
            OutputFile.OfText(PathOf(report.Name + ".json"), writer => JsonText.Write(report.Json, writer)),
            OutputFile.OfText(PathOf(report.Name + ".csv"), writer => CsvText.Write(report.Data!, writer)),
            .. optional.Select(file => new OutputFile(PathOf(file.Name), stream => stream.Write(file.Bytes))),
            OutputFile.OfText(PathOf(PageFile), WritePage),
        ];

        List<string> stale = [];
        output.Guard(folder, () => stale.AddRange(Earlier(folder).Except(files.Select(file => file.Path))));
        context.ThrowIfDiscarded();
        output.WriteAll(files);
        stale.ForEach(output.Remove);
        return ofDrawing;
    }

    private static string Fingerprint(byte[] bytes) => Comment(Convert.ToHexStringLower(XxHash128.Hash(bytes)));

    private static string Comment(string hash) => $"<!-- {hash} -->\n";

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
    private static bool IsUsualName(string name) =>
        name is DesignPage.OrderFile or DesignPage.AlternativesFile or DesignPage.SitesFile or DesignPage.ScheduleFile
        || (Path.GetExtension(name) == ".png" && Figure.IsUsualName(Path.GetFileNameWithoutExtension(name)));

    /// <summary>A pipe, which has no length, would block a reader, and a link is the user's own.</summary>
    private static bool IsPlainFile(string path) => new FileInfo(path) is { Exists: true, Length: > 0, LinkTarget: null };

    private static Exception Unwrapped(Exception fault) => fault is AggregateException several ? several.InnerExceptions[0] : fault;

    private Dictionary<Figure, Picture> Draw(Page page)
    {
        try
        {
            if (!Canvas.HasFont)
            {
                ofDrawing.Add("No font is installed, so the figures have no text. Install one, such as DejaVu Sans.");
            }

            context.Progress?.Report("drawing the figures");
            Figure[] figures = [.. page.Blocks.SelectMany(block => block.Figures)];
            var drawn = new Picture[figures.Length];
            var threads = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount, CancellationToken = context.Stop };

            // Figures take very unequal times, so a thread takes only one at once.
            var oneByOne = Partitioner.Create(figures.Index(), EnumerablePartitionerOptions.NoBuffering);
            Parallel.ForEach(oneByOne, threads, figure => drawn[figure.Index] = Picture.Of(figure.Item));
            return figures.Zip(drawn).ToDictionary();
        }
        catch (Exception fault) when (Unwrapped(fault) is DllNotFoundException or TypeInitializationException)
        {
            var cause = Unwrapped(fault).GetBaseException().Message.Split('\n')[0];
            ofDrawing.Add($"The figures are left out, since the drawing library does not load here: {cause}");
            return [];
        }
    }
}
