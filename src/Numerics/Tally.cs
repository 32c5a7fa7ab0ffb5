using System.Runtime.InteropServices;
using Lanes = System.Numerics.Vector<double>;
using Masks = System.Numerics.Vector<long>;
using Vector = System.Numerics.Vector;

namespace Acuity.Numerics;

/// <summary>What some values are, and what they do from one to the next. NaN is a gap. Every column of a table is tallied.</summary>
internal struct Tally
{
    private (double Mean, double Deviation) inner;

    /// <summary>The number of values that are no gaps.</summary>
    public int Count { get; private set; }

    public double Lowest { get; private set; }

    public double Highest { get; private set; }

    public bool AreWhole { get; private set; }

    /// <summary>How many values are above the last one before them, across any gap.</summary>
    public int Rises { get; private set; }

    public int Falls { get; private set; }

    /// <summary>How many values equal the one just before them, with no gap between.</summary>
    public int Repeats { get; private set; }

    public static Tally Of(ReadOnlySpan<double> values)
    {
        var tally = new Tally { Lowest = double.PositiveInfinity, Highest = double.NegativeInfinity, AreWhole = true };
        var first = Math.Min(1, values.Length);
        tally.AddOneByOne(values, 0, first);
        tally.AddOneByOne(values, first + tally.AddUpToAGap(values), values.Length);
        tally.inner = Between(values, tally.Lowest, tally.Highest);
        return tally;
    }

    /// <summary>How far a value lies from those between the extremes, in their standard deviations. NaN where there are none.</summary>
    public readonly double DeviationsFromRest(double value) => Math.Abs(value - inner.Mean) / inner.Deviation;

    /// <summary>The mean and the standard deviation of the values strictly between two others. NaN where there are none.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static (double Mean, double Deviation) Between(ReadOnlySpan<double> values, double low, double high)
    {
        // Sums are taken from the first such value, so that a large mean costs no digits.
        var origin = double.NaN;
        for (var i = 0; i < values.Length && !(origin > low && origin < high); i++)
        {
            origin = values[i];
        }

        var blocks = MemoryMarshal.Cast<double, Lanes>(values);
        var sums = Lanes.Zero;
        var squareSums = Lanes.Zero;
        var counts = Masks.Zero;
        foreach (var block in blocks)
        {
            var isBetween = Vector.GreaterThan(block, new Lanes(low)) & Vector.LessThan(block, new Lanes(high));
            var offsets = (block - new Lanes(origin)) & Vector.AsVectorDouble(isBetween);
            sums += offsets;
            squareSums += offsets * offsets;
            counts -= isBetween;
        }

        var sum = Vector.Sum(sums);
        var squares = Vector.Sum(squareSums);
        var count = Vector.Sum(counts);
        foreach (var value in values[(blocks.Length * Lanes.Count)..])
        {
            if (value > low && value < high)
            {
                sum += value - origin;
                squares += (value - origin) * (value - origin);
                count++;
            }
        }

        return (origin + (sum / count), Math.Sqrt(Math.Max(0, squares - (sum * sum / count)) / count));
    }

    /// <summary>Adds whole vectors of the values after the first, for as long as there is no gap. Gives how many values that is.</summary>
    [MethodImpl(AggressiveOptimization)]
    private int AddUpToAGap(ReadOnlySpan<double> values)
    {
        if (Count == 0)
        {
            return 0;
        }

        var before = MemoryMarshal.Cast<double, Lanes>(values);
        var blocks = MemoryMarshal.Cast<double, Lanes>(values[1..]);
        var lowest = new Lanes(Lowest);
        var highest = new Lanes(Highest);

        // A comparison gives −1 in each lane where it holds.
        var rises = Masks.Zero;
        var falls = Masks.Zero;
        var areWhole = Masks.AllBitsSet;
        var done = 0;
        for (; done < blocks.Length && Vector.EqualsAll(blocks[done], blocks[done]); done++)
        {
            var block = blocks[done];
            lowest = Vector.MinNative(lowest, block);
            highest = Vector.MaxNative(highest, block);
            rises -= Vector.GreaterThan(block, before[done]);
            falls -= Vector.LessThan(block, before[done]);
            areWhole &= Vector.Equals(block - Vector.Floor(block), Lanes.Zero);
        }

        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            Lowest = double.MinNative(Lowest, lowest[lane]);
            Highest = double.MaxNative(Highest, highest[lane]);
            AreWhole &= areWhole[lane] != 0;
        }

        var added = done * Lanes.Count;
        Count += added;
        Rises = (int)Vector.Sum(rises);
        Falls = (int)Vector.Sum(falls);
        Repeats = added - Rises - Falls;
        return added;
    }

    [MethodImpl(AggressiveOptimization)]
    private void AddOneByOne(ReadOnlySpan<double> values, int first, int end)
    {
        var tally = this;
        var justBefore = first > 0 ? values[first - 1] : double.NaN;
        var lastKnown = justBefore;
        foreach (var value in values[first..end])
        {
            if (!double.IsNaN(value))
            {
                tally.Count++;
                tally.Lowest = double.MinNative(tally.Lowest, value);
                tally.Highest = double.MaxNative(tally.Highest, value);
                tally.AreWhole &= double.IsInteger(value);
                tally.Rises += value > lastKnown ? 1 : 0;
                tally.Falls += value < lastKnown ? 1 : 0;
                tally.Repeats += value == justBefore ? 1 : 0;
                lastKnown = value;
            }

            justBefore = value;
        }

        this = tally;
    }
}
