namespace Acuity.Formats;

/// <summary>A station's readings in order of time, each with the row of the history that it falls in.</summary>
internal sealed class ReadingOrder
{
    private readonly Series[] pattern;

    // Each reading's number among those of all the station's series, taken one after the other. Null where that is their order.
    private readonly int[]? readings;
    private readonly int[] rows;

    // The readings without a row come first.
    private readonly int untimed;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadingOrder(Series[] series, TimeAxis axis)
    {
        pattern = series;
        rows = new int[series.Sum(each => each.Count)];
        var count = 0;
        foreach (var each in series)
        {
            var rowsOfGroups = axis.RowsOf(each.Timeline);
            var groups = each.Timeline.Groups.Codes;
            for (var k = 0; k < each.Count; k++)
            {
                rows[count] = rowsOfGroups[groups[each.Row(k)]];
                untimed += rows[count] < 0 ? 1 : 0;
                IsChanged |= count > 0 && rows[count] < rows[count - 1];
                count++;
            }
        }

        if (IsChanged)
        {
            var keys = Lists.Of(count, k => ((long)rows[k] * count) + k);
            readings = Lists.Indices(count);
            Array.Sort(keys, readings);
            rows = rows.Pick(readings);
        }
    }

    /// <summary>Whether the files have the readings in another order.</summary>
    public bool IsChanged { get; }

    /// <summary>Whether the order holds for these series too, as it does for all columns of one file.</summary>
    public bool Fits(Series[] series) =>
        series is [{ } one] && pattern is [{ } other] && ReferenceEquals(one.Timeline, other.Timeline) && one.Rows == other.Rows;

    /// <summary>The series that the k-th reading in order of time is from, and its number there.</summary>
    public (Series Series, int Reading) Origin(Series[] series, int k) => Find(series, untimed + k);

    /// <summary>The one series, where the values in order of time are a column of the file as it stands.</summary>
    public Series? WholeColumn(Series[] series) => series is [{ Rows: null } whole] && !IsChanged && untimed == 0 ? whole : null;

    /// <summary>Gives the values in order of time. A value without a time is refused.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> Values(Series[] series, ref double[] buffer)
    {
        if (WholeColumn(series) is { } whole)
        {
            return whole.Cells.Numbers.Column(whole.Column);
        }

        if (buffer.Length < rows.Length)
        {
            buffer = new double[rows.Length];
        }

        for (var k = 0; k < rows.Length; k++)
        {
            var (own, reading) = Find(series, k);
            buffer[k] = own.Cells.Numbers[own.Row(reading), own.Column];
            if (k < untimed && !double.IsNaN(buffer[k]))
            {
                var place = own.Cells.Place(own.Row(reading), own.Timeline.Columns.FirstOrDefault(own.Column));
                throw new InputException(place, "is empty, but a reading needs its time");
            }
        }

        return buffer.AsSpan(untimed, rows.Length - untimed);
    }

    /// <summary>Fills a column with the mean of each row's values, or NaN. Returns how many values had to share a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Average(ReadOnlySpan<double> values, Span<double> column)
    {
        column.Fill(double.NaN);
        var shared = 0;
        var next = 0;
        while (next < values.Length)
        {
            var row = rows[untimed + next];
            var sum = 0.0;
            var count = 0;
            for (; next < values.Length && rows[untimed + next] == row; next++)
            {
                sum += double.IsNaN(values[next]) ? 0 : values[next];
                count += double.IsNaN(values[next]) ? 0 : 1;
            }

            column[row] = count > 0 ? sum / count : double.NaN;
            shared += Math.Max(0, count - 1);
        }

        return shared;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Series Series, int Reading) Find(Series[] series, int place)
    {
        var reading = readings?[place] ?? place;
        var index = 0;
        while (index + 1 < series.Length && reading >= series[index].Count)
        {
            reading -= series[index].Count;
            index++;
        }

        return (series[index], reading);
    }
}
