using System.Runtime.CompilerServices;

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

    /// <param name="values">A station's values in order of time, with NaN for a gap.</param>
    /// <param name="station">The station.</param>
    public void Examine(ReadOnlySpan<double> values, Station station)
    {
        var steps = new Steps(values);
        var heading = station.Series[0].Cells.Heading(station.Series[0].Column);
        string Name() => station.Name.Contains(heading, StringComparison.Ordinal) ? station.Name : $"{station.Name} ({heading})";
        if (steps.Lowest >= 0 && steps.Highest <= FullTurn && steps.Wraps + steps.HalfTurns > 0)
        {
            var isNamed = Vocabulary.DirectionHeading().IsMatch(station.Name) || Vocabulary.DirectionHeading().IsMatch(heading);
            if (isNamed || (steps.Wraps >= LeastUnnamedWraps && steps.Wraps > steps.HalfTurns && steps.WrapsBothWays))
            {
                directions.Add(Name());
                return;
            }
        }

        if (steps.Rises >= LeastRises && steps.Rises >= RisesPerRestart * steps.Falls && FallsAreRestarts(values, steps.Lowest))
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

    /// <summary>What some values do from one to the next, gaps aside.</summary>
    private readonly struct Steps
    {
        private readonly int wrapsUp;
        private readonly int wrapsDown;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Steps(ReadOnlySpan<double> values)
        {
            Lowest = double.PositiveInfinity;
            Highest = double.NegativeInfinity;
            var previous = double.NaN;
            foreach (var value in values)
            {
                if (double.IsNaN(value))
                {
                    continue;
                }

                var step = value - previous;
                Rises += step > 0 ? 1 : 0;
                Falls += step < 0 ? 1 : 0;
                if (Math.Abs(step) > FullTurn / 2)
                {
                    wrapsUp += step > LeastWrap ? 1 : 0;
                    wrapsDown += step < -LeastWrap ? 1 : 0;
                    HalfTurns += Math.Abs(step) <= LeastWrap ? 1 : 0;
                }

                Lowest = double.MinNative(Lowest, value);
                Highest = double.MaxNative(Highest, value);
                previous = value;
            }
        }

        public double Lowest { get; }

        public double Highest { get; }

        public int Rises { get; }

        public int Falls { get; }

        /// <summary>The steps of more than half a turn that are no wraps.</summary>
        public int HalfTurns { get; }

        public int Wraps => wrapsUp + wrapsDown;

        public bool WrapsBothWays => wrapsUp > 0 && wrapsDown > 0;
    }
}
