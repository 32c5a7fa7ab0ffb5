namespace Acuity.Formats;

/// <summary>An array with named dimensions, and then its coordinates, as the variables of a NetCDF file.</summary>
internal sealed class AttachedGrid(string name, JsonElement descriptions, Stream numbers) : IAttachedTable
{
    private readonly CfVariable[] variables = [.. descriptions.EnumerateArray().Select(described => Read(name, described, numbers))];

    public Cells Open(TableKind kind, TableOptions options)
    {
        var array = variables[0];
        var cells = CfDataset.Read(variables, name, kind, options with { Variable = array.Name });
        if (kind == TableKind.Readings)
        {
            return cells;
        }

        // A matrix binds to other tables by the coordinates along both its dimensions, and an ensemble by those of its members.
        var scope = new CfScope(array, variables);
        string[]? LabelsAlong(CfDimension? dimension) => dimension is null ? null : scope.CoordinateOf(dimension)?.Labels();
        if (kind == TableKind.Ensemble)
        {
            cells.RowLabels = LabelsAlong(CfArray.RowDimensions(array, new CfAxes(scope), kind).FirstOrDefault(array.Dimensions[0]));
            return cells;
        }

        return new Cells(cells.Path, cells.Numbers)
        {
            RowLabels = LabelsAlong(array.Dimensions[0]),
            Headings = LabelsAlong(array.Dimensions.ElementAtOrDefault(1)),
            HasOnlyStations = true,
            Remarks = cells.Remarks,
        };
    }

    private static CfVariable Read(string place, JsonElement described, Stream numbers)
    {
        var names = Description.Texts(described, "dimensions")!;
        var lengths = described.GetProperty("shape").EnumerateArray().Select(length => length.GetInt64());
        CfDimension[] dimensions = [.. names.Zip(lengths, (name, length) => new CfDimension(name, length))];
        var attributes = described.GetProperty("attributes").EnumerateObject().ToDictionary(each => each.Name, ValueOf);
        var variable = new CfVariable(described.GetProperty("name").GetString()!, dimensions, attributes);
        if (Description.Texts(described, "texts") is { } texts)
        {
            return variable with { ReadTexts = () => texts };
        }

        Require.Cells(1, (long)variable.Count, place);
        var type = Description.Header(described).Type;
        var values = new double[(int)variable.Count];
        type.Read(numbers, values);

        // Unpacking changes the values, and may be done more than once.
        return variable with { Type = type, ReadNumbers = () => [.. values] };
    }

    /// <summary>An attribute is a text, or a list of numbers. Those are sent as texts too, since JSON has no NaN.</summary>
    private static object ValueOf(JsonProperty attribute)
    {
        if (attribute.Value.ValueKind == JsonValueKind.String)
        {
            return attribute.Value.GetString()!;
        }

        var texts = attribute.Value.EnumerateArray().Select(item => item.GetString()!).ToList();
        var areFloats = !texts.TrueForAll(text => long.TryParse(text, CultureInfo.InvariantCulture, out _));
        return new CfNumbers([.. texts.Select(text => double.Parse(text, CultureInfo.InvariantCulture))], areFloats);
    }
}
