namespace Acuity.Formats;

/// <summary>A variable whose places share their times, as cells: a row for each time and member, and a column for each place.</summary>
internal sealed class CfArray(CfScope scope, CfAxes axes, string place)
{
    // ERA5 keeps its final and its early data along this dimension, each at times that the other lacks.
    private const string Versions = "expver";

    private readonly CfVariable variable = scope.Variable;
    private readonly Remarks remarks = new();

    /// <summary>A history runs along time and members both. An ensemble runs along its members, where the file has them.</summary>
    public static CfDimension[] RowDimensions(CfVariable variable, CfAxes axes, TableKind kind)
    {
        CfDimension[] marked = kind == TableKind.Readings
            ? [.. axes.Times, .. axes.Members]
            : [.. axes.Members.Concat(axes.Times).OrderBy(dimension => dimension.Length == 1).Take(1)];
        return marked.Length > 0 ? marked : [.. variable.Dimensions.Where(dimension => dimension.IsUnlimited).Take(1)];
    }

    public Cells Read(TableKind kind)
    {
        var all = variable.Dimensions;
        if (kind == TableKind.Matrix)
        {
            Require.That(all.Length <= 2, place, $"has more than the two dimensions of a matrix");
            var matrix = Dense.Uninitialized((int)all[0].Length, (int)(variable.Count / all[0].Length));
            new Dense(CfDataset.Values(variable, place, remarks), matrix.Columns, matrix.Rows).TransposeTo(matrix);
            return new Cells(place, matrix) { Remarks = remarks };
        }

        Require.That(all.Distinct().Count() == all.Length, place, $"has a dimension twice, as only a matrix may");
        var marked = RowDimensions(variable, axes, kind);
        if (marked.Length == 0)
        {
            remarks.Warnings.Add($"{place}: no dimension is marked as time or member, so the first, {all[0].Name}, gives the rows.");
        }

        var rows = new CfSpace(marked.Length > 0 ? marked : [all[0]]);
        var versions = new CfSpace([.. all.Except(rows.Dimensions).Where(dimension => dimension.Name == Versions)]);
        var places = new CfSpace([.. all.Except(rows.Dimensions).Except(versions.Dimensions)]);
        SayWhatRowsAre(rows, versions);

        var values = Arrange(rows, places, versions);
        var grid = new CfGrid(places, scope);
        var unmasked = GridShape.Unmasked(values);
        var timeline = kind == TableKind.Readings && axes.Times.Length > 0 ? axes.Timeline(rows, Lists.Indices(rows.Count), place) : null;
        var cells = GridShape.ToCells(place, values, unmasked, grid.Names(unmasked), grid.Places(unmasked), timeline);
        cells.Remarks.Add(remarks);
        cells.Remarks.Notes.Add($"{place}: {grid.Describe()}.");
        return cells;
    }

    private void SayWhatRowsAre(CfSpace rows, CfSpace versions)
    {
        string[] names = [.. rows.Dimensions.Where(dimension => dimension.Length > 1).Select(dimension => dimension.Name)];
        if (names.Length > 1)
        {
            remarks.Warnings.Add($"{place}: has a row for each {string.Join(" and ", names)}.");
        }

        if (versions.Count > 1)
        {
            remarks.Warnings.Add($"{place}: the versions along {Versions} are merged. Where several have a value, the first counts.");
        }
    }

    private Dense Arrange(CfSpace rows, CfSpace places, CfSpace versions)
    {
        const int BandRows = 64;
        var stored = CfDataset.Values(variable, place, remarks);
        var ofRows = rows.Offsets(variable.Dimensions);
        var ofPlaces = places.Offsets(variable.Dimensions);
        var ofVersions = versions.Offsets(variable.Dimensions);
        var values = Dense.Uninitialized(rows.Count, places.Count);

        // A band of rows at a time keeps what is read in the cache, whichever dimension runs fastest.
        for (var first = 0; first < values.Rows; first += BandRows)
        {
            for (var column = 0; column < values.Columns; column++)
            {
                for (var row = first; row < Math.Min(values.Rows, first + BandRows); row++)
                {
                    values[row, column] = FirstFilled(stored.AsSpan(ofRows[row] + ofPlaces[column]), ofVersions);
                }
            }
        }

        return values;
    }

    private static double FirstFilled(ReadOnlySpan<double> stored, int[] offsets)
    {
        foreach (var offset in offsets)
        {
            if (!double.IsNaN(stored[offset]))
            {
                return stored[offset];
            }
        }

        return double.NaN;
    }
}
