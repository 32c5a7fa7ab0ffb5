namespace Acuity.Formats;

/// <summary>Averages readings that fall on one time, or in one step of time.</summary>
internal static class Averaging
{
    /// <summary>The start of the step of time that each row falls in.</summary>
    public static DateTime[] Steps(RowTimes? times, string path, TableOptions options)
    {
        var step = TimeStep.Parse(options.Every!, "`every`");
        Require.That(times is not null, path, $"has no date in every row that can be understood, and `every` needs one");
        Require.That(
            !times!.IsOrderGuessed || step <= TimeSpan.FromDays(1),
            path,
            $"has dates in which the day could come first or second. Settle it with `dates: dmy` or `dates: mdy`");
        return TimeStep.Snap(times.Times, step);
    }

    /// <summary>The distinct values in ascending order, and the place of each given value among them.</summary>
    public static (int[] Places, T[] Distinct) Number<T>(T[] values)
    {
        T[] distinct = [.. values.Distinct().Order()];
        return (Array.ConvertAll(values, value => Array.BinarySearch(distinct, value)), distinct);
    }

    /// <summary>Fills a column with the mean of the readings of each row, or NaN. Returns how many readings had to share a row.</summary>
    public static int Into(Span<double> column, ReadOnlySpan<double> readings, int[] rows)
    {
        var counts = new int[column.Length];
        for (var k = 0; k < readings.Length; k++)
        {
            if (!double.IsNaN(readings[k]))
            {
                column[rows[k]] += readings[k];
                counts[rows[k]]++;
            }
        }

        for (var row = 0; row < column.Length; row++)
        {
            column[row] = counts[row] > 0 ? column[row] / counts[row] : double.NaN;
        }

        return counts.Sum(count => Math.Max(0, count - 1));
    }

    public static Table OntoSteps(Table table, DateTime[] steps, List<string> warnings, string path)
    {
        var (rows, distinct) = Number(steps);
        var readings = Dense.Of(table.Values);
        var averages = new Dense(distinct.Length, readings.Columns);
        var shared = 0L;
        for (var station = 0; station < readings.Columns; station++)
        {
            shared += Into(averages.Column(station), readings.Column(station), rows);
        }

        if (shared > 0)
        {
            warnings.Add(
                Invariant($"{path}: {readings.Rows:N0} rows are averaged into {distinct.Length:N0}. The bound holds for such averages."));
        }

        return table with { Values = averages.ToMatrix(), Times = distinct, RowLabels = Array.ConvertAll(distinct, TimeText.Format) };
    }
}
