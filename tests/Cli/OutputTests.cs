using System.Diagnostics;
using Acuity.Cli;

namespace Acuity.Tests.Cli;

public sealed class OutputTests : IDisposable
{
    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(
        "alternatives alternatives.csv periods precisions pruning sites.geojson states stations",
        "design", "valley/problem.json", "--prune", "smallest", "--stations", "valley/stations.csv")]
    [InlineData("alternatives alternatives.csv convergence-interior-point errors precisions states", "design", "orbit.json")]
    [InlineData("states", "design", "paper/ukf-q3.json")]
    [InlineData("cost heatmap", "sweep", "paper/enkf-q3.json", "--from", "0.9", "--to", "0.1", "--points", "4")]
    [InlineData("convergence-admm convergence-interior-point", "compare", "paper/enkf-q1.json", "--repeat", "1")]
    [InlineData("cost error ratio", "run", "tracking.json", "--cycles", "3")]
    public void Out_EachCommand_WritesItsFilesAndASelfContainedPage(string figures, params string[] words)
    {
        var outcome = Outcome.Of(
            [.. words.Select(word => File.Exists(Shared.Example(word)) ? Shared.Example(word) : word), "--json", "--out", folder.Root]);
        var optional = figures.Split(' ').Select(name => Path.HasExtension(name) ? name : name + ".png");
        string[] expected = [$"{words[0]}.csv", $"{words[0]}.json", "report.html", .. optional];
        Assert.Equal(expected.Order(), Directory.GetFiles(folder.Root).Select(Path.GetFileName).Order());
        Assert.Equal(outcome.Output.TrimEnd(), File.ReadAllText(folder[$"{words[0]}.json"]).TrimEnd());
        var page = File.ReadAllText(folder["report.html"]);
        Assert.Contains("<body>\n<h1", page);
        Assert.DoesNotMatch("(src|srcset|href)=\"(?!data:)", page);
    }

    [Fact]
    public void Names_ThatLookLikeMarkup_StayText()
    {
        var readings = folder.Write("r.csv", "=1+1,<b>,[red],a\u001b[2J\n1,0,0,3\n0,2,0,1\n0,0,3,2\n1,1,1,9\n-2,0,1,0\n0,5,5,1\n");
        var outcome = Outcome.Of("design", "--readings", readings, "--std", "0.1", "--out", folder["out"]);
        Assert.Contains("[red]", outcome.Output);
        Assert.DoesNotContain('\u001b', outcome.Output);
        Assert.Contains("\n'=1+1,", File.ReadAllText(folder["out/design.csv"]));
        Assert.Contains("&lt;b&gt;", File.ReadAllText(folder["out/report.html"]));
        Assert.DoesNotContain("<b>", File.ReadAllText(folder["out/report.html"]));
    }

    [Fact]
    public void Out_OntoAnInput_IsRefused()
    {
        const string Text = "a,b\n1,2\n2,1\n4,4\n";
        var outcome = Outcome.Of("design", "--readings", folder.Write("design.csv", Text), "--std", "1", "--out", folder.Root);
        Assert.Equal((2, Text), (outcome.Status, File.ReadAllText(folder["design.csv"])));
        Assert.Contains("would overwrite the input", outcome.Error);
    }

    [Fact]
    public void AtomicFile_WriterFails_LeavesTheOldFileAlone()
    {
        var path = folder.Write("kept.txt", "old");
        Assert.Throws<OperationCanceledException>(() => AtomicFile.WriteAll(OutputFile.OfText(path, writer =>
        {
            writer.Write("half");
            throw new OperationCanceledException();
        })));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Root))));
    }

    /// <summary>SIGTERM takes the same path as Ctrl-C, which a test runner's children may have been told to ignore.</summary>
    [LinuxFact]
    public void Tool_Interrupted_EndsWithoutWritingAFile()
    {
        string[] words =
        [
            typeof(Tool).Assembly.Location,
            "run",
            Shared.Example("tracking.json"),
            "--cycles",
            "1000000",
            "--out",
            folder["out"],
        ];
        using var tool = Process.Start(new ProcessStartInfo("dotnet", words) { RedirectStandardError = true })!;
        SpinWait.SpinUntil(() => Directory.Exists(folder["out"]) || tool.HasExited);
        using var signal = Process.Start("sh", ["-c", Invariant($"kill -TERM {tool.Id}")]);
        Assert.Contains("interrupted", tool.StandardError.ReadToEnd());
        tool.WaitForExit();
        Assert.Equal(130, tool.ExitCode);
        Assert.Empty(Directory.GetFiles(folder["out"]));
    }
}
