using ArchUnitNET.Fluent;

namespace Acuity.Tests.Layers;

/// <summary>Holds the layers that docs/architecture.md describes.</summary>
public sealed class LayerTests
{
    private static readonly Dictionary<string, string[]> StandsOn = new()
    {
        ["Abstractions"] = [],
        ["Numerics"] = ["Abstractions"],
        ["Backends.Admm"] = ["Numerics"],
        ["Backends.InteriorPoint"] = ["Numerics"],
        ["Filters"] = ["Numerics"],
        ["Models"] = ["Numerics"],
        ["Design"] = ["Filters"],
        ["Pruning"] = ["Design"],
        ["Pruning.Exact"] = ["Pruning"],
        ["Formats"] = ["Design", "Models"],
        ["Acuity"] = ["Backends.Admm", "Backends.InteriorPoint", "Formats", "Pruning.Exact"],
        ["Reporting"] = ["Acuity"],
        ["Cli"] = ["Reporting"],
    };

    [Fact]
    public void SourceMap_Always_PlacesEveryNamedTypeAndSeesUsesInsideLambdas()
    {
        var named = SourceMap.Projects.SelectMany(project => SourceMap.AssemblyOf(project).GetTypes())
            .Where(type => !type.IsNested && type.Namespace?.StartsWith("Acuity", StringComparison.Ordinal) == true);

        Assert.All(named, type => Assert.Contains(type.FullName!.Split('`')[0], SourceMap.Types.Keys));
        Assert.Contains(SourceMap.Uses, use => use is { User.Name: "CompareCommand", Used.Name: "Timing" });
    }

    [Fact]
    public void Projects_Always_UseOnlyThoseThatTheyStandOn()
    {
        static IEnumerable<string> Below(string project) => StandsOn[project].SelectMany(Below).Prepend(project);

        var upwards = SourceMap.Uses.Where(use => !Below(use.User.Project).Contains(use.Used.Project));

        Assert.Empty(upwards);
    }

    [Fact]
    public void Folders_Always_ReferOneWay()
    {
        var across = SourceMap.Uses.Where(use => use.User.Folder != use.Used.Folder).ToList();

        // A use is in no cycle if nothing leads to its folder, or on from the other one. Dropping such uses leaves only the cycles.
        int dropped;
        do
        {
            var users = across.Select(use => use.User.Folder).ToHashSet();
            var used = across.Select(use => use.Used.Folder).ToHashSet();
            dropped = across.RemoveAll(use => !used.Contains(use.User.Folder) || !users.Contains(use.Used.Folder));
        }
        while (dropped > 0);

        Assert.True(across.Count == 0, string.Join('\n', across.DistinctBy(use => (use.User.Folder, use.Used.Folder))));
    }

    [Fact]
    public void ErrorModelsAndValidators_OutsideTheirOwnFolders_AreNamedOnlyWhereTheyArePicked()
    {
        string[] pickers = ["StandingPrior", "SchedulePrior", "DesignValidator"];
        Type[] bases = [typeof(ErrorModel), typeof(DesignValidator)];
        var kinds = typeof(ErrorModel).Assembly.GetTypes().Where(type => bases.Any(type.IsSubclassOf)).Select(type => type.Name).ToList();
        static string Family(Declared type) => string.Join('/', type.Folder.Split('/').Take(2));

        var outside = SourceMap.Uses.Where(use => kinds.Contains(use.Used.Name) && Family(use.User) != Family(use.Used));

        Assert.All(outside, use => Assert.Contains(use.User.Name, (string[])[.. pickers, .. kinds]));
    }

    [Theory]
    [InlineData("Reporting", "ScottPlot|SkiaSharp|CsvHelper")]
    [InlineData("Cli", "Spectre|System.CommandLine")]
    [InlineData("Pruning.Exact", "Google")]
    public void Libraries_OfOneProject_AreUsedByNoOther(string owner, string libraries)
    {
        var others = ArchRuleDefinition.Types().That().DoNotResideInAssembly(SourceMap.AssemblyOf(owner));
        var theirs = ArchRuleDefinition.Types(includeReferenced: true).That().ResideInNamespaceMatching($"^({libraries})");

        var offenders = others.And().DependOnAny(theirs).GetObjects(SourceMap.Architecture);

        Assert.NotEmpty(theirs.GetObjects(SourceMap.Architecture));
        Assert.Empty(offenders);
    }
}
