using System.Diagnostics;
using System.Security.Cryptography;

namespace Acuity.Tests.Formats;

public sealed class InputLogTests : IDisposable
{
    private const string Rows = "a,b\n1,2\n2,1\n4,4\n";

    private static readonly string HashOfRows = Convert.ToHexStringLower(SHA256.HashData(System.Text.Encoding.UTF8.GetBytes(Rows)));

    private readonly Folder folder = new();
    private readonly InputLog log = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Digests_OfAProblemFile_NameItAndEachOfItsTablesOnce()
    {
        folder.Write("rows.csv", Rows);
        const string History = """{"kind": "readings", "file": "rows.csv"}""";
        var path = folder.Write("p.json", $$"""{"scenarios": [{{History}}, {{History}}], "bound": {"variance": 1} }""");
        log.Use(() => ProblemFile.Load(path));
        Assert.Equal([path, folder["rows.csv"]], log.Digests().Select(input => input.Name));
        Assert.Equal(HashOfRows, log.Digests().Last().Text);
    }

    [Fact]
    public void Digests_OfAFileThatHasChangedOrGone_GiveNoHash()
    {
        var path = folder.Write("rows.csv", Rows);
        log.Use(() => TableFile.Read(path));
        folder.Write("rows.csv", Rows + "5,5\n");
        Assert.StartsWith("not known", Assert.Single(log.Digests()).Text);
        File.Delete(path);
        Assert.StartsWith("not known", Assert.Single(log.Digests()).Text);
    }

    [LinuxFact]
    public async Task Digests_OfAPipe_AreOfWhatCameThrough()
    {
        using var making = Process.Start("mkfifo", [folder["pipe"]]);
        await making.WaitForExitAsync();
        var writing = Task.Run(() => File.WriteAllText(folder["pipe"], Rows));
        log.Use(() => TableFile.Read(folder["pipe"]));
        await writing;
        Assert.Equal(HashOfRows, Assert.Single(log.Digests()).Text);
    }
}
