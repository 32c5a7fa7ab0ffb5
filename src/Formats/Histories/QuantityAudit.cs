namespace Acuity.Formats;

/// <summary>Points out quantities whose covariance does not mean what it seems to: directions and running totals.</summary>
internal sealed class QuantityAudit
{
    private const int MostNamed = 5;
    private const double FullTurn = 360;

    // A step of more than this many degrees goes through north. Where no name says so, it takes several, and few steps of middle size.
    private const double LeastWrap = 270;
    private const int LeastUnnamedWraps = 3;

    // A total rises at least this often, and this many times for each time that it starts again.
    private const int LeastRises = 10;
    private const int RisesPerRestart = 5;

    // It starts again from within this share of its height above its lowest value.
    private const double RestartShare = 0.25;

    private readonly List<string> directions = [];
    private readonly List<string> totals = [];

    /// <summary>Examines a station's values, which are in order of time and have NaN for a gap.</summary>
    public void Examine(ReadOnlySpan<double> values, Tally tally, Station station)
    {
        var heading = station.Series[0].Cells.Heading(station.Series[0].Column);
        string Name() => station.Name.Contains(heading, StringComparison.Ordinal) ? station.Name : $"{station.Name} ({heading})";
        var mayWrap = tally.Lowest >= 0 && tally.Highest <= FullTurn && tally.Highest - tally.Lowest > FullTurn / 2;
        var steps = mayWrap ? new LongSteps(values) : default;
        if (steps.Wraps + steps.HalfTurns > 0)
        {
            var isNamed = Vocabulary.DirectionHeading().IsMatch(station.Name) || Vocabulary.DirectionHeading().IsMatch(heading);
            if (isNamed || (steps.Wraps >= LeastUnnamedWraps && steps.Wraps > steps.HalfTurns && steps.WrapsBothWays))
            {
                directions.Add(Name());
                return;
            }
        }

        if (tally.Rises >= LeastRises && tally.Rises >= RisesPerRestart * tally.Falls && FallsAreRestarts(values, tally.Lowest))
        {
            totals.Add(Name());
        }
    }

    public IEnumerable<string> Warnings(string path)
    {
        if (directions.Count > 0)
        {
            yield return $"{path}: seems to be a direction that wraps at north: {Wording.List(directions, MostNamed)}. "
                + "359 and 1 count as far apart. Give its east and north components instead.";
        }

        if (totals.Count > 0)
        {
            yield return $"{path}: rises like a running total: {Wording.List(totals, MostNamed)}. "
                + "Totals correlate whatever they add up. Give the amount in each step instead.";
        }
    }

    private static bool FallsAreRestarts(ReadOnlySpan<double> values, double lowest)
    {
        var previous = double.NaN;
        foreach (var value in values)
        {
            if (value < previous && value - lowest > RestartShare * (previous - lowest))
            {
                return false;
            }

            if (!double.IsNaN(value))
            {
                previous = value;
            }
        }

        return true;
    }

    /// <summary>The steps of more than half a turn from one value to the next, gaps aside.</summary>
    private readonly struct LongSteps
    {
        private readonly int wrapsUp;
        private readonly int wrapsDown;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public LongSteps(ReadOnlySpan<double> values)
        {
            var previous = double.NaN;
            foreach (var value in values)
            {
                if (double.IsNaN(value))
                {
                    continue;
                }

                var step = value - previous;
                if (Math.Abs(step) > FullTurn / 2)
                {
                    wrapsUp += step > LeastWrap ? 1 : 0;
                    wrapsDown += step < -LeastWrap ? 1 : 0;
                    HalfTurns += Math.Abs(step) <= LeastWrap ? 1 : 0;
                }

                previous = value;
            }
        }

        /// <summary>The steps of more than half a turn that are no wraps.</summary>
        public int HalfTurns { get; }

        public int Wraps => wrapsUp + wrapsDown;

        public bool WrapsBothWays => wrapsUp > 0 && wrapsDown > 0;
    }
}
