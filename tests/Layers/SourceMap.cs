using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;

namespace Acuity.Tests.Layers;

/// <summary>A type of the product, by its outermost name, with the folder of src that declares it.</summary>
internal sealed record Declared(string Name, string Folder)
{
    public string Project => Folder.Split('/')[0];
}

/// <summary>Which type uses which, by the compiled code. A project has one namespace, so only the source tells a type's folder.</summary>
internal static partial class SourceMap
{
    private static readonly string Source = Path.Combine(Shared.Root, "src");

    public static string[] Projects { get; } = [.. Directory.GetDirectories(Source).Select(folder => Path.GetFileName(folder))];

    public static Dictionary<string, Declared> Types { get; } = Projects.SelectMany(DeclaredIn).DistinctBy(type => type.Key).ToDictionary();

    public static Architecture Architecture { get; } = new ArchLoader().LoadAssemblies([.. Projects.Select(AssemblyOf)]).Build();

    public static (Declared User, Declared Used)[] Uses { get; } = [.. Architecture.Types.SelectMany(UsesBy).Distinct()];

    public static System.Reflection.Assembly AssemblyOf(string project) => System.Reflection.Assembly.Load(NamespaceOf(project));

    private static string NamespaceOf(string project) => project == "Acuity" ? project : $"Acuity.{project}";

    private static IEnumerable<(string Key, Declared Type)> DeclaredIn(string project) =>
        from file in Directory.GetFiles(Path.Combine(Source, project), "*.cs", SearchOption.AllDirectories)
        let folder = Path.GetRelativePath(Source, Path.GetDirectoryName(file)!).Replace('\\', '/')
        where !folder.Split('/').Intersect(["bin", "obj"]).Any()
        from match in Declaration().Matches(File.ReadAllText(file))
        select ($"{NamespaceOf(project)}.{match.Groups["name"]}", new Declared(match.Groups["name"].Value, folder));

    private static IEnumerable<(Declared, Declared)> UsesBy(IType type) =>
        from user in Find(type)
        from dependency in type.Dependencies
        from target in dependency.TargetGenericArguments.Select(argument => argument.Type).Prepend(dependency.Target)
        where !target.IsGenericParameter
        from used in Find(target)
        select (user, used);

    private static IEnumerable<Declared> Find(IType type) =>
        Types.TryGetValue(type.FullName.Split('+', '/', '`', '[', '&')[0], out var declared) ? [declared] : [];

    [GeneratedRegex(@"(?m)^(public|internal) ([a-z]+ )*((class|record|struct|interface|enum) |delegate \S+ )(?<name>[A-Z]\w*)")]
    private static partial Regex Declaration();
}
