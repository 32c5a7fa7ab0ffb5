namespace Acuity.Formats;

/// <summary>Each row of a record counts as one step. This tells where the rows' times, or their numbers, put that in doubt.</summary>
internal sealed class RowSpacing(string path)
{
    // Months differ in length, and loggers jitter. An interval is uneven if it differs from the usual one by more than this share.
    private const double Tolerance = 0.4;

    // A clock is put back by no more than this, in ticks.
    private const double ClockChange = TimeSpan.TicksPerHour;

    private double? usual;
    private (double Time, string Label)? last;

    /// <summary>A warning of the page's first uneven interval; null if it has none.</summary>
    /// <exception cref="InputException">The times go back.</exception>
    public string? Follow(Table page)
    {
        if (TimesOf(page) is not { } times)
        {
            return null;
        }

        string? warning = null;
        usual ??= times.Length < 2 ? null : MedianInterval(times);
        for (var row = 0; row < times.Length; row++)
        {
            var label = page.RowLabels![row];
            if (last is { } before && !(usual > 0 && Math.Abs(times[row] - before.Time - usual.Value) <= Tolerance * usual))
            {
                var interval = $"from {Wording.Quote(before.Label)} to {Wording.Quote(label)}";
                var goesBack = page.Times is not null && times[row] < before.Time - ClockChange;
                Require.That(!goesBack, path, $"goes back {interval}, but a filter needs its rows in order of time. Sort them");
                warning ??= $"{path}: the rows are not evenly spaced in time, first {interval}. Each row still counts as one step. "
                    + "Give a step that has no reading a row too, with empty cells for the sensors.";
            }

            last = (times[row], label);
        }

        return warning;
    }

    private static double MedianInterval(double[] times) =>
        times.Zip(times.Skip(1), (early, late) => late - early).Order().ElementAt((times.Length - 2) / 2);

    private static double[]? TimesOf(Table page)
    {
        static double Number(string label) => double.TryParse(label, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;
        var times = page.Times?.Select(time => (double)time.Ticks).ToArray() ?? page.RowLabels?.Select(Number).ToArray();
        return page.RowLabels is not null && times!.All(double.IsFinite) ? times : null;
    }
}
