namespace Acuity.Formats;

/// <summary>The variables that may describe one: those that it names, then those of its group and of the groups above it.</summary>
internal sealed class CfScope
{
    private readonly HashSet<string> named;

    public CfScope(CfVariable variable, IReadOnlyList<CfVariable> all)
    {
        Variable = variable;
        var visible = all.Where(other => other.Name != variable.Name && variable.Group.StartsWith(other.Group, StringComparison.Ordinal))
            .OrderByDescending(other => other.Group.Length)
            .DistinctBy(other => other.OwnName)
            .ToList();
        CfVariable? Find(string name) =>
            all.FirstOrDefault(other => name.Contains('/', StringComparison.Ordinal) && other.Name == name.TrimStart('/'))
            ?? visible.Find(other => other.OwnName == name[(name.LastIndexOf('/') + 1)..]);
        var names = variable.Text("coordinates").Split([' ', ','], StringSplitOptions.RemoveEmptyEntries);
        var coordinates = names.Select(Find).OfType<CfVariable>().ToList();
        named = [.. coordinates.Select(coordinate => coordinate.Name)];
        Others = [.. coordinates.Concat(visible).DistinctBy(other => other.Name)];
    }

    public CfVariable Variable { get; }

    public CfVariable[] Others { get; }

    /// <summary>Whether the variable's `coordinates` names the other, or the other is the coordinate of a dimension.</summary>
    public bool IsCoordinate(CfVariable other) =>
        named.Contains(other.Name) || (other.Dimensions is [{ } only] && only.Name == other.OwnName);

    /// <summary>The variable that gives a value for each step along a dimension, and has its name.</summary>
    public CfVariable? CoordinateOf(CfDimension dimension) =>
        Array.Find(Others, other => other.OwnName == dimension.Name && other.Dimensions.Length == 1 && other.Count == dimension.Length);
}
