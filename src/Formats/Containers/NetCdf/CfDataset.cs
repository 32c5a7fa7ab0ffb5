using System.Text.RegularExpressions;

namespace Acuity.Formats;

/// <summary>One variable of a NetCDF file as cells: a row for each time, and a column for each cell or station.</summary>
internal static partial class CfDataset
{
    private static readonly string[] AttributesThatNameOthers = ["bounds", "climatology", "coordinates", "ancillary_variables"];

    public static Cells Read(IReadOnlyList<CfVariable> variables, string path, TableKind kind, TableOptions options)
    {
        var variable = Choose(variables, path, options.Variable);
        var place = $"{path}, variable {Wording.Quote(variable.Name)}";
        Require.That(variable.ReadNumbers is not null && variable.Dimensions.Length > 0, place, $"is not an array of numbers");
        Require.That(variable.Count > 0, place, $"holds no numbers");
        Require.That(variable.Count <= Limits.Cells, place, $"has {variable.Count:N0} values, more than the limit of {Limits.Cells:N0}");

        var rowAxis = kind == TableKind.Matrix ? 0 : FindRowAxis(variable, variables, kind);
        var values = Arrange(variable, rowAxis ?? 0);
        if (kind == TableKind.Matrix)
        {
            Require.That(variable.Dimensions.Length <= 2, place, $"has more than the two dimensions of a matrix");
            return new Cells(place, values);
        }

        var rows = variable.Dimensions[rowAxis ?? 0];
        var grid = new CfGrid([.. variable.Dimensions.Where((_, axis) => axis != (rowAxis ?? 0))], variables);
        var unmasked = GridShape.Unmasked(values);
        var times = CoordinateOf(rows, variables) is { } coordinate ? CfTime.Read(coordinate) : null;
        var cells = GridShape.ToCells(place, values, unmasked, grid.Names(unmasked), grid.Places(unmasked), times);
        if (rowAxis is null)
        {
            cells.Warnings.Add($"{place}: no dimension is marked as time or member, so the first, {rows.Name}, gives the rows.");
        }

        return cells;
    }

    /// <summary>The variable that gives a value for each step along a dimension, and has its name.</summary>
    public static CfVariable? CoordinateOf(CfDimension dimension, IReadOnlyList<CfVariable> variables) => variables.FirstOrDefault(
        variable => variable.Name == dimension.Name && variable.Dimensions.Length == 1 && variable.Count == dimension.Length);

    [GeneratedRegex("^(t|time.*|.*_time|date|day|month|year)$", RegexOptions.IgnoreCase)]
    private static partial Regex TimeName();

    [GeneratedRegex("^(member.*|ens.*|reali[sz]ation|number|sample)$", RegexOptions.IgnoreCase)]
    private static partial Regex MemberName();

    [GeneratedRegex("(^|_)(bnds|bounds)($|_)", RegexOptions.IgnoreCase)]
    private static partial Regex BoundsName();

    private static CfVariable Choose(IReadOnlyList<CfVariable> variables, string path, string? wanted)
    {
        Require.That(variables.Count > 0, path, $"holds no variable");
        if (wanted is not null)
        {
            string[] names = [.. variables.Select(variable => variable.Name)];
            return new NameIndex(names).Find(wanted) is { } found
                ? variables[found]
                : throw new InputException(path, $"holds no variable {Wording.Quote(wanted)}. {Wording.Suggest(wanted, names)}");
        }

        var auxiliary = variables.SelectMany(variable => AttributesThatNameOthers.SelectMany(name => variable.Text(name).Split(' ')))
            .ToHashSet();
        var arrays = variables
            .Where(variable => variable.ReadNumbers is not null && variable.Dimensions.Length > 1)
            .Where(variable => !auxiliary.Contains(variable.Name) && !BoundsName().IsMatch(variable.Name) && !CfGrid.IsPlace(variable))
            .ToList();

        // A mask or a depth that has no time cannot be the readings.
        var histories = arrays.FindAll(variable => FindRowAxis(variable, variables, TableKind.Readings) is not null);
        var candidates = histories.Count > 0 ? histories : arrays;
        var listed = Wording.List((candidates.Count > 0 ? candidates : variables).Select(variable => variable.Name));
        Require.That(candidates.Count == 1, path, $"holds the variables {listed}. Choose one with `variable`");
        return candidates[0];
    }

    /// <summary>Readings run along time, and an ensemble along its members, where the file has both.</summary>
    private static int? FindRowAxis(CfVariable variable, IReadOnlyList<CfVariable> variables, TableKind kind)
    {
        bool IsTime(CfDimension dimension) => TimeName().IsMatch(dimension.Name)
            || (CoordinateOf(dimension, variables) is { } coordinate && CfTime.IsTime(coordinate));
        bool IsMember(CfDimension dimension) => MemberName().IsMatch(dimension.Name);

        Predicate<CfDimension>[] tests = kind == TableKind.Ensemble ? [IsMember, IsTime] : [IsTime, IsMember];
        foreach (var test in tests.Append(dimension => dimension.IsUnlimited))
        {
            var axis = Array.FindIndex(variable.Dimensions, test);
            if (axis >= 0)
            {
                return axis;
            }
        }

        return null;
    }

    private static Dense Arrange(CfVariable variable, int rowAxis)
    {
        var flat = variable.Unpack();
        var rows = (int)variable.Dimensions[rowAxis].Length;
        var inner = variable.Dimensions.Skip(rowAxis + 1).Aggregate(1, (product, dimension) => product * (int)dimension.Length);
        var values = new Dense(rows, flat.Length / rows);
        var stored = new Dense(flat, inner, flat.Length / inner);
        for (var outer = 0; outer < stored.Columns / rows; outer++)
        {
            stored.ColumnRange(outer * rows, rows).TransposeTo(values.ColumnRange(outer * inner, inner));
        }

        return values;
    }
}
