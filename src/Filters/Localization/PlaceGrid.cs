namespace Acuity.Filters;

/// <summary>Places sorted into the cells of a grid, so that those near to a point are found without a look at the rest.</summary>
internal sealed class PlaceGrid
{
    // A cell's number has so many bits for each axis. The places take up to half of that range, which leaves cells to either side.
    private const int BitsPerAxis = 21;
    private const int MostCells = 1 << (BitsPerAxis - 1);

    private readonly double[] origin;
    private readonly double cellSize;
    private readonly long[] cells;
    private readonly int[] placesByCell;

    /// <param name="places">One row a place.</param>
    /// <param name="radius">How far a search looks.</param>
    public PlaceGrid(Dense places, double radius)
    {
        origin = Lists.Of(places.Columns, axis => places.Column(axis).ToArray().Min());
        var extent = Lists.Indices(places.Columns).Max(axis => places.Column(axis).ToArray().Max() - origin[axis]);
        cellSize = Math.Max(radius, extent / MostCells);
        cells = Lists.Of(places.Rows, place => CellOf(places, place));
        placesByCell = Lists.Indices(places.Rows);
        Array.Sort(cells, placesByCell);
    }

    [MethodImpl(AggressiveInlining)]
    public static double Distance(Dense places, int place, Dense others, int other)
    {
        var squares = 0.0;
        for (var axis = 0; axis < places.Columns; axis++)
        {
            var difference = places[place, axis] - others[other, axis];
            squares += difference * difference;
        }

        return Math.Sqrt(squares);
    }

    /// <summary>Adds to a list all places within the radius of a point, and some beyond.</summary>
    public void AddCandidates(Dense points, int point, List<int> found) => AddAround(CellOf(points, point), origin.Length - 1, found);

    private void AddAround(long cell, int axis, List<int> found)
    {
        if (axis == 0)
        {
            // Along the first axis, neighbouring cells follow one another.
            found.AddRange(placesByCell.AsSpan(FirstFrom(cell - 1)..FirstFrom(cell + 2)));
            return;
        }

        for (var step = -1L; step <= 1; step++)
        {
            AddAround(cell + (step << (axis * BitsPerAxis)), axis - 1, found);
        }
    }

    private long CellOf(Dense points, int point)
    {
        var cell = 0L;
        for (var axis = 0; axis < origin.Length; axis++)
        {
            var along = Math.Clamp(Math.Floor((points[point, axis] - origin[axis]) / cellSize), -1, MostCells + 1);
            cell += ((long)along + 2) << (axis * BitsPerAxis);
        }

        return cell;
    }

    /// <summary>The position of the first place in a cell, or in any later one.</summary>
    private int FirstFrom(long cell)
    {
        var low = 0;
        var high = cells.Length;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (cells[middle] < cell)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }
}
