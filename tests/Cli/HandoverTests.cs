using System.Diagnostics;
using System.Runtime.Versioning;
using Acuity.Cli;

namespace Acuity.Tests.Cli;

/// <summary>Files as other programs hand them over and take them: pipes, links, permissions and signals.</summary>
[SupportedOSPlatform("linux")]
public sealed class HandoverTests : IDisposable
{
    private const string NewReadings = "Alder,Fir\n10.5,14.2\n9.1,13.0\n";
    private const string Header = "row,Alder,Alder_std,";
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    private static readonly string History = Tiny.History;

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [LinuxFact]
    public async Task Out_ANamedPipe_IsWrittenToAndStaysAPipe()
    {
        var pipe = Pipe("out.csv");
        var received = Task.Run(() => File.ReadAllText(pipe));
        Assert.Equal(0, Estimate(pipe).Status);
        Assert.StartsWith(Header, await received);
        Assert.Equal(0, Shell($"test -p '{pipe}'"));
    }

    [LinuxFact]
    public void Out_ALink_StaysALinkWhetherOrNotItsFileExists()
    {
        File.CreateSymbolicLink(folder["link.csv"], "real.csv");
        for (var run = 0; run < 2; run++)
        {
            Assert.Equal(0, Estimate(folder["link.csv"]).Status);
            Assert.Equal("real.csv", new FileInfo(folder["link.csv"]).LinkTarget);
            Assert.StartsWith(Header, File.ReadAllText(folder["real.csv"]));
        }
    }

    [LinuxFact]
    public void Out_APrivateFile_StaysPrivate()
    {
        var path = folder.Write("out.csv", "old");
        File.SetUnixFileMode(path, OwnerOnly);
        Assert.Equal(0, Estimate(path).Status);
        Assert.Equal(OwnerOnly, File.GetUnixFileMode(path));
        Assert.StartsWith(Header, File.ReadAllText(path));
    }

    [LinuxFact]
    public void Out_AnInputsNameInAnotherCase_IsAnotherFile()
    {
        Assert.Equal(0, Estimate(folder["NEW.csv"]).Status);
        Assert.Equal(NewReadings, File.ReadAllText(folder["new.csv"]));
        Assert.Contains("would overwrite the input", Estimate(folder["new.csv"]).Error);
    }

    [Fact]
    public void Out_ADash_IsStandardOutputOrIsRefused()
    {
        var estimated = Estimate("-");
        Assert.StartsWith(Header, estimated.Output);
        Assert.Equal(3, estimated.Output.TrimEnd().Split('\n').Length);
        Assert.Equal(2, Estimate("-", "--json").Status);

        var exported = Outcome.Of("export", "--readings", History, "--std", "0.6", "--out", "-").Output;
        Assert.NotEmpty(SdpaFile.Read(folder.Write("p.dat-s", exported)).Blocks);
        Assert.Contains("needs a folder", Outcome.Of("design", "--readings", History, "--std", "0.6", "--out", "-").Error);
        Assert.False(Path.Exists("-"));
    }

    [LinuxFact]
    public async Task New_ThroughAPipe_IsReadOnce()
    {
        // Whole numbers that count up pass for an index at first, so the table is built a second time.
        var pipe = Pipe("pipe.csv");
        var sent = Task.Run(() => File.WriteAllText(pipe, "Alder,Fir\n1,14.2\n2,13.0\n3,13.5\n4,13.1\n"));
        var outcome = Outcome.Of("estimate", "--readings", History, "--installed", "Alder=25,Fir=25", "--new", pipe, "--out", "-");
        await sent;
        Assert.Equal((0, 5), (outcome.Status, outcome.Output.TrimEnd().Split('\n').Length));
    }

    [LinuxFact]
    public async Task Checkpoint_OntoALinkOrAPipe_ReplacesNeither()
    {
        var model = new StateSpaceModel(Dynamics.Linear(Identity(1)), Devices.Identity(1));
        var scenario = new Scenario(model, Gaussian.Estimate(Values(0), Identity(1)), new UnscentedFilter());
        var loop = SensingLoop.Create(scenario, window => new(window.Forecast.Prior, Bound.Variance(0.5)), Exact, new());
        File.SetUnixFileMode(folder.Write("real.json", "old"), OwnerOnly);
        File.CreateSymbolicLink(folder["link.json"], "real.json");
        loop.Save(folder["link.json"]);
        Assert.Equal(("real.json", OwnerOnly), (new FileInfo(folder["link.json"]).LinkTarget, File.GetUnixFileMode(folder["real.json"])));

        var pipe = Pipe("pipe.json");
        var received = Task.Run(() => File.ReadAllText(pipe));
        loop.Save(pipe);
        Assert.Equal(File.ReadAllText(folder["real.json"]), await received);
    }

    [LinuxFact]
    public void Tool_HungUpWhileItWrites_LeavesNoTemporaryFile()
    {
        // The report's first file is written beside its place, and then the tool waits for ever at a pipe that nobody reads.
        Directory.CreateDirectory(folder["out"]);
        var pipe = Pipe("out/design.csv");
        string[] words = [typeof(Tool).Assembly.Location, "design", "--readings", History, "--std", "0.6", "--out", folder["out"]];

        // A test runner's children may have been told to ignore the signal.
        var start = new ProcessStartInfo("env", ["--default-signal=HUP", "dotnet", .. words]);
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;
        using var tool = Process.Start(start)!;
        SpinWait.SpinUntil(() => Directory.GetFiles(folder["out"]).Length > 1 || tool.HasExited);
        Shell(Invariant($"kill -HUP {tool.Id}"));
        tool.WaitForExit();
        Assert.Equal(130, tool.ExitCode);
        Assert.Equal([pipe], Directory.GetFiles(folder["out"]));
    }

    [LinuxFact]
    public void PruneExact_WithoutTheNativeLibrary_WarnsAndGivesTheSearchsAnswer()
    {
        // The runtime finds native libraries in the folder named runtimes, which this copy of the tool lacks.
        var tool = Path.GetFileName(typeof(Tool).Assembly.Location);
        foreach (var file in Directory.GetFiles(AppContext.BaseDirectory))
        {
            File.Copy(file, folder[Path.GetFileName(file)]);
        }

        var command = $"dotnet '{folder[tool]}' design --readings '{History}' --std 0.45 --noise 0.2 --prune exact --json";
        Assert.Equal(0, Shell($"{command} > '{folder["answer"]}' 2> '{folder["errors"]}'"));
        Assert.Contains("OR-Tools does not load here", File.ReadAllText(folder["errors"]));
        Assert.Contains("The proof was not finished", File.ReadAllText(folder["answer"]));
    }

    private static int Shell(string command)
    {
        using var process = Process.Start("sh", ["-c", command]);
        process.WaitForExit();
        return process.ExitCode;
    }

    private string Pipe(string name)
    {
        Assert.Equal(0, Shell($"mkfifo '{folder[name]}'"));
        return folder[name];
    }

    private Outcome Estimate(string target, params string[] more)
    {
        var fresh = folder.Write("new.csv", NewReadings);
        return Outcome.Of(["estimate", "--readings", History, "--installed", "Alder=25,Fir=25", "--new", fresh, "--out", target, .. more]);
    }
}
