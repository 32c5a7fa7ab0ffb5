using System.Runtime.CompilerServices;

namespace Acuity.Formats;

/// <summary>The extremes of some values and the spread of those between them, from two passes. NaN is a gap.</summary>
internal readonly struct ValueSummary
{
    private readonly double innerMean;
    private readonly double innerDeviation;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ValueSummary(ReadOnlySpan<double> values)
    {
        Lowest = double.PositiveInfinity;
        Highest = double.NegativeInfinity;
        var previous = double.NaN;
        foreach (var value in values)
        {
            if (!double.IsNaN(value))
            {
                Count++;
                Repeats += value == previous ? 1 : 0;
                Lowest = double.MinNative(Lowest, value);
                Highest = double.MaxNative(Highest, value);
            }

            previous = value;
        }

        var origin = double.NaN;
        var sum = 0.0;
        var squares = 0.0;
        var inner = 0;
        foreach (var value in values)
        {
            if (value > Lowest && value < Highest)
            {
                if (inner == 0)
                {
                    origin = value;
                }

                sum += value - origin;
                squares += (value - origin) * (value - origin);
                inner++;
            }
        }

        innerMean = origin + (sum / inner);
        innerDeviation = Math.Sqrt(Math.Max(0, squares - (sum * sum / inner)) / inner);
    }

    public int Count { get; }

    /// <summary>How many values equal the one before them.</summary>
    public int Repeats { get; }

    public double Lowest { get; }

    public double Highest { get; }

    /// <summary>How far a value lies from those between the extremes, in their standard deviations. NaN where there are none.</summary>
    public double DeviationsFromRest(double value) => Math.Abs(value - innerMean) / innerDeviation;
}
