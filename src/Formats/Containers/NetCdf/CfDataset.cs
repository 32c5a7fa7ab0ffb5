namespace Acuity.Formats;

/// <summary>Chooses what to read in a NetCDF file, and which of the layouts of the CF conventions it is in.</summary>
internal static partial class CfDataset
{
    private static readonly string[] AttributesThatNameOthers = ["bounds", "climatology", "coordinates", "ancillary_variables"];
    private static readonly string[] AttributesOfHelpers =
        ["cf_role", "sample_dimension", "instance_dimension", "flag_values", "flag_masks"];

    public static Cells Read(IReadOnlyList<CfVariable> variables, string path, TableKind kind, TableOptions options)
    {
        Require.That(variables.Count > 0, path, $"holds no variable");
        var chosen = options.Variable is { } wanted ? [Named(variables, path, wanted)] : Candidates(variables, kind);
        var scopes = chosen.ConvertAll(variable => new CfScope(variable, variables));
        var areColumns = kind == TableKind.Readings && scopes.Count > 0 && scopes.TrueForAll(scope => CfColumns.Fits(scope, scopes[0]));
        var listed = Wording.List((chosen.Count > 0 ? chosen : variables).Select(variable => variable.Name));
        Require.That(chosen.Count == 1 || areColumns, path, $"holds the variables {listed}. Choose one with `variable`");

        var place = chosen.Count == 1 ? $"{path}, variable {Wording.Quote(chosen[0].Name)}" : path;
        var count = chosen.Sum(variable => variable.Count);
        Require.That(chosen[0].ReadNumbers is not null && chosen[0].Dimensions.Length > 0, place, $"is not an array of numbers");
        Require.That(count > 0, place, $"holds no numbers");
        Require.That(count <= Limits.Cells, place, $"has {count:N0} values, more than the limit of {Limits.Cells:N0}");
        if (areColumns)
        {
            return CfColumns.Read(scopes, place);
        }

        var axes = new CfAxes(scopes[0]);
        var hasOwnTimes = kind == TableKind.Readings && (axes.Stations.Length > 0 || CfSeries.IsRagged(scopes[0]));
        var cells = hasOwnTimes ? new CfSeries(scopes[0], axes, place).Read() : new CfArray(scopes[0], axes, place).Read(kind);
        cells.Unit = chosen[0].Text("units");
        return cells;
    }

    /// <summary>A variable's values, with a warning where its valid range makes gaps of some.</summary>
    public static double[] Values(CfVariable variable, string place, Remarks remarks)
    {
        var values = new CfPacking(variable).Unpack(out var outOfRange);
        if (outOfRange > 0)
        {
            remarks.Warnings.Add($"{place}: the valid range of {variable.OwnName} makes gaps of {Wording.Count(outOfRange, "value")}.");
        }

        return values;
    }

    [GeneratedRegex("(^|_)(bnds|bounds)($|_)", RegexOptions.IgnoreCase)]
    private static partial Regex BoundsName();

    /// <summary>By its whole path, or by its own name where only one group has that.</summary>
    private static CfVariable Named(IReadOnlyList<CfVariable> variables, string path, string wanted)
    {
        string[] names = [.. variables.Select(variable => variable.Name)];
        var namesakes = new NameIndex([.. variables.Select(variable => variable.OwnName)]).FindAll(wanted);
        var found = new NameIndex(names).Find(wanted.TrimStart('/')) ?? (namesakes.Count == 1 ? namesakes[0] : null);
        var advice = namesakes.Count > 1 ? $"Its groups have {Wording.List(names.Pick(namesakes))}" : Wording.Suggest(wanted, names);
        Require.That(found is not null, path, $"holds no variable {Wording.Quote(wanted)}. {advice}");
        return variables[found!.Value];
    }

    private static List<CfVariable> Candidates(IReadOnlyList<CfVariable> variables, TableKind kind)
    {
        var auxiliary = variables.SelectMany(variable => AttributesThatNameOthers.SelectMany(name => variable.Text(name).Split(' ', '/')))
            .ToHashSet();
        bool IsHelper(CfVariable variable) => auxiliary.Contains(variable.OwnName)
            || BoundsName().IsMatch(variable.OwnName)
            || AttributesOfHelpers.Any(variable.Attributes.ContainsKey)
            || variable.Dimensions.Any(dimension => dimension.Name == variable.OwnName)
            || CfGrid.IsPlace(variable)
            || CfTime.IsTime(variable);
        var data = variables.Where(variable => variable.ReadNumbers is not null && variable.Dimensions.Length > 0)
            .Where(variable => !IsHelper(variable))
            .ToList();
        var arrays = data.FindAll(variable => variable.Dimensions.Length > 1);

        // A mask or a depth that has no time cannot be the readings.
        CfAxes Axes(CfVariable variable) => new(new CfScope(variable, variables));
        var histories = data.FindAll(variable => CfArray.RowDimensions(variable, Axes(variable), TableKind.Readings).Length > 0);
        List<CfVariable>[] preferred = [[.. histories.Intersect(arrays)], kind == TableKind.Readings ? histories : [], arrays];
        return Array.Find(preferred, some => some.Count > 0) ?? [];
    }
}
