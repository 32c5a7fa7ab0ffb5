using System.Text.RegularExpressions;

namespace Acuity.Tests.Cli;

/// <summary>The library speaks of settings, and only the tool of its options.</summary>
public partial class FlagTests
{
    private static IEnumerable<string> LibraryLines =>
        from project in Directory.GetDirectories(Path.Combine(Shared.Root, "src"))
        where Path.GetFileName(project) != "Cli"
        from file in Directory.EnumerateFiles(project, "*.cs", SearchOption.AllDirectories)
        where !Path.GetRelativePath(project, file).StartsWith("obj", StringComparison.Ordinal)
        from line in File.ReadLines(file)
        where line.Contains('"', StringComparison.Ordinal)
        select line;

    [Fact]
    public void Library_NoMessage_NamesAFlag() => Assert.DoesNotContain(LibraryLines, Flag().IsMatch);

    [Fact]
    public void Library_EverySettingThatItNames_IsAnOptionOfTheTool()
    {
        string[] commands = ["design", "estimate", "run", "compare"];
        var help = string.Concat(commands.Select(command => Outcome.Of(command, "--help").Output));
        var names = LibraryLines.SelectMany(line => Setting().Matches(line)).Select(match => match.Groups[1].Value).Distinct().ToList();
        Assert.InRange(names.Count, 10, int.MaxValue);
        Assert.All(names, name => Assert.Contains($"  --{name} ", help));
    }

    [Fact]
    public void Fault_ThatASettingSettles_NamesTheOptionInTheToolAlone()
    {
        using var folder = new Folder();
        var path = folder.Write("t.csv", "a\tb\n1,234\t5,678\n2,345\t6,789\n");
        Refused(() => TableFile.Read(path), "`decimal: comma` or `decimal: point`");
        Assert.Contains("--decimal comma or --decimal point", Outcome.Of("inspect", path).Error);
    }

    [Fact]
    public void Warning_ThatNamesASetting_IsAsInTheJsonAndThenNamesTheOption()
    {
        using var folder = new Folder();
        var path = folder.Write("t.csv", "date,a,b\n2020-01-01,1,2\n2020-01-01,3,1\n2020-01-02,2,5\n");
        var outcome = Outcome.Of("inspect", path, "--json");
        var warning = (string)Assert.Single(outcome.Json["warnings"]!.AsArray())!;
        Assert.Equal($"warning: {warning} (--every)", outcome.Error.TrimEnd());
    }

    [GeneratedRegex("[ \"(]--[a-z]{2}")]
    private static partial Regex Flag();

    [GeneratedRegex("`([a-z][a-z-]*)[:`]")]
    private static partial Regex Setting();
}
