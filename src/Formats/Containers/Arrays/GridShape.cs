namespace Acuity.Formats;

/// <summary>The dimensions of a grid whose cells are numbered with the last index running fastest.</summary>
internal sealed class GridShape(int[] lengths)
{
    public int Rank => lengths.Length;

    /// <summary>The columns that hold a reading at some time. The others are masked, as land is in a grid of the sea.</summary>
    public static int[] Unmasked(Dense values) => Lists.Where(values.Columns, cell => values.Column(cell).ContainsAnyExcept(double.NaN));

    /// <summary>The cells of a grid without its masked ones. Names and places are those of the unmasked cells.</summary>
    public static Cells ToCells(string path, Dense values, int[] unmasked, string[] names, Coordinates? places, Timeline? timeline)
    {
        Require.That(unmasked.Length > 0, path, $"holds only gaps");
        var masked = values.Columns - unmasked.Length;
        var warning = Invariant($"{path}: {masked:N0} of {values.Columns:N0} cells are masked at all times, and are left out.");
        return new Cells(path, masked == 0 ? values : values.PickColumns(unmasked))
        {
            Headings = names,
            HasOnlyStations = true,
            Coordinates = places,
            Timeline = timeline,
            Remarks = new() { Warnings = masked == 0 ? [] : [warning] },
        };
    }

    /// <summary>A cell's index along one dimension.</summary>
    public int Index(int cell, int axis)
    {
        for (var later = lengths.Length - 1; later > axis; later--)
        {
            cell /= lengths[later];
        }

        return cell % lengths[axis];
    }

    /// <summary>A cell's number where the first index runs fastest.</summary>
    public int FortranOffset(int cell)
    {
        var offset = 0;
        for (var axis = lengths.Length - 1; axis >= 0; axis--)
        {
            offset = (offset * lengths[axis]) + Index(cell, axis);
        }

        return offset;
    }
}
