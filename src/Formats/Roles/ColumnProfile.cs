namespace Acuity.Formats;

/// <summary>What a column's numbers do from row to row, gaps aside.</summary>
internal sealed class ColumnProfile(Cells cells, int column)
{
    // Steps count as equal within this share, which allows for a clock's jitter and for months of different lengths.
    private const double StepTolerance = 0.01;

    // A calendar's part rises at least this many times for each fall back to its start, as the hours 0, 6, 12, 18 do.
    private const int RisesPerWrap = 3;

    private readonly Tally tally = cells.TallyOf(column);

    /// <summary>The number of cells that hold a number.</summary>
    public int Count => tally.Count;

    public bool IsWhole => tally.AreWhole;

    public int Rises => tally.Rises;

    public int Falls => tally.Falls;

    public bool IsConstant => Rises + Falls == 0;

    /// <summary>Whether every number is beyond the one before it, all in one direction.</summary>
    public bool IsStrictlyMonotone => Count > 1 && Math.Max(Rises, Falls) == Count - 1;

    public IEnumerable<double> Values =>
        Enumerable.Range(0, cells.RowCount).Select(row => cells.Numbers[row, column]).Where(value => !double.IsNaN(value));

    public int Distinct => Values.Distinct().Count();

    public bool HasValuesUpTo(int most) => Values.Distinct().Take(most + 1).Count() <= most;

    public bool IsWithin(double least, double most) => tally.Lowest >= least && tally.Highest <= most;

    /// <summary>The share of the changes in the main direction that are of the most usual size.</summary>
    public double EvenShare()
    {
        var steps = Changes().Where(change => change > 0).Order().ToArray();
        if (steps.Length == 0)
        {
            return 0;
        }

        var usual = steps[steps.Length / 2];
        return steps.Count(step => Math.Abs(step - usual) <= StepTolerance * usual) / (double)steps.Length;
    }

    /// <summary>Whether the numbers only ever go on, or start again from far back, as days and record numbers do.</summary>
    public bool GoesOnOrWraps()
    {
        if (Math.Max(Rises, Falls) < RisesPerWrap * Math.Min(Rises, Falls))
        {
            return false;
        }

        var halfRange = (tally.Highest - tally.Lowest) / 2;
        var reversals = Changes().Where(change => change < 0).ToArray();
        var isRare = reversals.Length * RisesPerWrap * RisesPerWrap * RisesPerWrap <= Math.Max(Rises, Falls);
        return reversals.All(change => -change >= halfRange) || (isRare && Math.Max(Rises, Falls) + reversals.Length == Count - 1);
    }

    /// <summary>The differences between neighbours, signed so that the main direction is positive.</summary>
    private IEnumerable<double> Changes()
    {
        var direction = Rises >= Falls ? 1 : -1;
        return Values.Zip(Values.Skip(1), (before, after) => direction * (after - before));
    }
}
