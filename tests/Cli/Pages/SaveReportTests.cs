using System.Security.Cryptography;

namespace Acuity.Tests.Cli;

/// <summary>The report, from C#.</summary>
public sealed class SaveReportTests : IDisposable
{
    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void SaveReport_OfAFile_WritesWhatTheToolDoes()
    {
        var path = Shared.Example("valley/shop.json");
        Outcome.Of("design", path, "--out", folder["tool"]);

        new Planner().Answer(ProblemFile.Load(path)).SaveReport(folder["library"]);

        Assert.Equal(Names("tool"), Names("library"));
        Assert.Equal(File.ReadAllText(folder["tool/order.csv"]), File.ReadAllText(folder["library/order.csv"]));
        var page = File.ReadAllText(folder["library/report.html"]);
        Assert.Contains(Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(path))), page);
        Assert.Contains("Ask again with `calibrate`", page);
    }

    [Fact]
    public void SaveReport_OfAProblemMadeInCode_OpensWithItsVerdict()
    {
        var answer = new Planner().Answer(new DesignProblem(Prior.FromLinear(Identity(2), Identity(2)), Bound.Variance(0.5)));

        answer.SaveReport(folder.Root);

        Assert.Contains(answer.ToString(), File.ReadAllText(folder["report.html"]));
        Assert.Equal(answer.ToJson(), File.ReadAllText(folder["design.json"]));
    }

    [Fact]
    public void SaveReport_OverAnInput_IsRefused()
    {
        var path = folder.Write("design.csv", "a,b", new Random(1).Noise(60, 2));
        var before = File.ReadAllText(path);
        var answer = new Planner().Answer(ProblemFile.FromReadings(path, deviation: 0.5));

        Refused(() => answer.SaveReport(folder.Root), "folder", "would overwrite the input");

        Assert.Equal(before, File.ReadAllText(path));
    }

    [Theory]
    [InlineData("looking for alternatives")]
    [InlineData(ReportAnalysis.WeighingSites)]
    [InlineData("drawing the figures")]
    public void SaveReport_CancelledAtAnyStage_LeavesNoFile(string stage)
    {
        using var signal = new CancellationTokenSource();
        void Listen(string line)
        {
            if (line == stage)
            {
                signal.Cancel();
            }
        }

        var file = ProblemFile.Load(Shared.Example("valley/problem.json"));
        var answer = new Planner().Answer(file, new() { Progress = new Relay<string>(Listen) });

        Assert.ThrowsAny<OperationCanceledException>(() => answer.SaveReport(folder.Root, signal.Token));
        Assert.Empty(Directory.EnumerateFileSystemEntries(folder.Root));
    }

    private IEnumerable<string?> Names(string report) => Directory.GetFiles(folder[report]).Select(Path.GetFileName).Order();
}
