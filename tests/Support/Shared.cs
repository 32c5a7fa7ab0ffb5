using System.Text.Json.Nodes;

namespace Acuity.Tests;

/// <summary>The repository, and the reference problems that may lie beside it in ../shared.</summary>
internal static class Shared
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string? SkipReason => Directory.Exists(Path("cases")) ? null : "The reference data in ../shared is absent.";

    public static IEnumerable<string> CaseNames =>
        Directory.GetDirectories(Path("cases")).Select(folder => new DirectoryInfo(folder).Name).Order();

    public static string Path(string relative) => System.IO.Path.GetFullPath(System.IO.Path.Combine(Root, "..", "shared", relative));

    public static string Example(string relative) => System.IO.Path.Combine(Root, "examples", relative);

    public static string Fixture(string relative) => System.IO.Path.Combine(Root, "tests", "Fixtures", relative);

    /// <summary>The reference answers count a gap as a zero anomaly.</summary>
    public static ProblemFile Case(string name) => ProblemFile.Load(Path($"cases/{name}/problem.json"), new() { Gaps = GapRule.Zero });

    public static JsonNode Expected(string name) => JsonNode.Parse(File.ReadAllText(Path($"cases/{name}/expected.json")))!;

    private static string FindRoot(string folder) =>
        File.Exists(System.IO.Path.Combine(folder, "Framework.sln")) ? folder : FindRoot(Directory.GetParent(folder)!.FullName);
}

internal sealed class SharedFactAttribute : FactAttribute
{
    public SharedFactAttribute() => Skip = Shared.SkipReason;
}

internal sealed class SharedTheoryAttribute : TheoryAttribute
{
    public SharedTheoryAttribute() => Skip = Shared.SkipReason;
}

internal sealed class LinuxFactAttribute : FactAttribute
{
    public LinuxFactAttribute() => Skip = OperatingSystem.IsLinux() ? null : "This needs the signals, pipes and file names of Linux.";
}

/// <summary>Programs that some tests need, and that a machine may lack.</summary>
internal static class Programs
{
    public static string? Find(string name) => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Select(folder => Path.Combine(folder, name))
        .FirstOrDefault(File.Exists);

    public static string? SkipReason(string[] names) =>
        names.All(name => Find(name) is not null) ? null : $"This needs {string.Join(" and ", names)} on the path.";
}

internal sealed class ProgramFactAttribute : FactAttribute
{
    public ProgramFactAttribute(params string[] names) => Skip = Programs.SkipReason(names);
}
