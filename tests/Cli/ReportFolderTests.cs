using Acuity.Cli;

namespace Acuity.Tests.Cli;

public sealed class ReportFolderTests : IDisposable
{
    private static readonly string[] Valley = ["design", "--readings", Shared.Example("valley/readings.csv"), "--std", "1.5"];

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Design_IntoAnEarlierReport_RemovesOnlyWhatThatWrote()
    {
        Outcome.Of([.. Valley, "--instrument", "basic:0.2:5", "--stations", Shared.Example("valley/stations.csv"), "--out", folder.Root]);
        Assert.Contains("Total,,,", File.ReadAllText(folder["order.csv"]), StringComparison.Ordinal);
        File.Copy(folder["stations.png"], folder["my-map.png"]);
        folder.Write("count.png", "a user's own file");

        Outcome.Of([.. Valley, "--out", folder.Root]);
        Assert.Equal(
            ["alternatives.csv", "alternatives.png", "convergence-interior-point.png", "count.png", "design.csv", "design.json",
                "errors.png", "my-map.png", "periods.png", "precisions.png", "report.html", "states.png"],
            Directory.GetFiles(folder.Root).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void Design_IntoAReportOfAnEarlierRelease_RemovesItsFigureAndItsOrder()
    {
        var image = $"<img src=\"data:image/png;base64,{Convert.ToBase64String("old"u8)}\">";
        var hash = Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData("site"u8));
        folder.Write("report.html", $"<title>Acuity design</title>{image}<!-- {hash} -->\n");
        folder.Write("order.csv", "site");
        folder.Write("pruning.png", "old");
        folder.Write("sites.geojson", "a user's own file");
        Outcome.Of([.. Valley, "--noise", "100", "--out", folder.Root]);
        Assert.Equal(
            ["design.csv", "design.json", "report.html", "sites.geojson", "states.png"],
            Directory.GetFiles(folder.Root).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void WriteAll_TheLastFileFails_LeavesTheEarlierReportWhole()
    {
        var first = folder.Write("design.json", "old");
        OutputFile[] files = [OutputFile.OfText(first, writer => writer.Write("new")),
            new(folder["report.html"], _ => throw new IOException("No space left"))];
        var fault = Assert.Throws<InputException>(() => AtomicFile.WriteAll(files));
        Assert.Contains("report.html: cannot be written: No space left", fault.Message, StringComparison.Ordinal);
        Assert.Equal(["old"], Directory.GetFiles(folder.Root).Select(File.ReadAllText));
    }

    [Fact]
    public void Design_StandardOutputOnAFullDisk_IsNoInternalError()
    {
        using var error = new StringWriter();
        using var full = new FullDisk();
        Assert.Equal(ExitCode.BadInput, Tool.Run([.. Valley, "--json"], new Terminal(full, error), CancellationToken.None));
        Assert.Contains("cannot be written: No space left", error.ToString(), StringComparison.Ordinal);
    }

    private sealed class FullDisk : StringWriter
    {
        public override void Write(string? value) => throw new IOException("No space left");
    }
}
