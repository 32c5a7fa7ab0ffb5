using System.Collections;
using System.Runtime.InteropServices;

namespace Acuity.Formats;

/// <summary>Rows in groups that agree in something, numbered from 0 in order of appearance. Work is then done once a group.</summary>
internal sealed class Groups(int[] codes, List<int> firstRows)
{
    // Pairs of groups are ticked off in a table of bits while it takes no more room than a number for each row would.
    private const int BitsPerRow = 64;

    /// <summary>The group of each row.</summary>
    public int[] Codes { get; } = codes;

    public int[] FirstRows { get; } = [.. firstRows];

    public int Count => FirstRows.Length;

    /// <summary>Each row on its own.</summary>
    public static Groups Singles(int rows) => new(Lists.Indices(rows), [.. Lists.Indices(rows)]);

    /// <summary>All rows together.</summary>
    public static Groups Whole(int rows) => new(new int[rows], [0]);

    public static Groups By<T>(int rows, Func<int, T> keyOfRow, IEqualityComparer<T>? comparer = null)
        where T : notnull
    {
        var known = new Dictionary<T, int>(comparer);
        var codes = new int[rows];
        List<int> firstRows = [];
        for (var row = 0; row < rows; row++)
        {
            ref var code = ref CollectionsMarshal.GetValueRefOrAddDefault(known, keyOfRow(row), out var isKnown);
            if (!isKnown)
            {
                code = firstRows.Count;
                firstRows.Add(row);
            }

            codes[row] = code;
        }

        return new Groups(codes, firstRows);
    }

    /// <summary>By what the rows hold in one column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Groups OfCells(ReadOnlySpan<double> numbers, int[]? texts, int textCount)
    {
        // These hold one more than a group's code, so that 0 is a value not yet seen.
        var ofText = new int[texts is null ? 0 : textCount];
        Dictionary<double, int> ofNumber = [];
        var codes = new int[numbers.Length];
        List<int> firstRows = [];
        for (var row = 0; row < codes.Length; row++)
        {
            ref var next = ref texts is not null && texts[row] != TextCells.None
                ? ref ofText[texts[row]]
                : ref CollectionsMarshal.GetValueRefOrAddDefault(ofNumber, numbers[row], out _);
            if (next == 0)
            {
                firstRows.Add(row);
                next = firstRows.Count;
            }

            codes[row] = next - 1;
        }

        return new Groups(codes, firstRows);
    }

    /// <summary>The rows that agree in both.</summary>
    public Groups With(Groups other)
    {
        if (Count == 1 || other.Count == 1)
        {
            return Count == 1 ? other : this;
        }

        return By(Codes.Length, row => Pair(other, row));
    }

    /// <summary>How many groups <see cref="With"/> would give.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int CountWith(Groups other)
    {
        var pairs = (long)Count * other.Count;
        if (pairs > Math.Min(int.MaxValue, (long)BitsPerRow * Codes.Length))
        {
            var sorted = Lists.Of(Codes.Length, row => Pair(other, row));
            Array.Sort(sorted);
            return Enumerable.Range(0, sorted.Length).Count(k => k == 0 || sorted[k] != sorted[k - 1]);
        }

        var seen = new BitArray((int)pairs);
        var count = 0;
        for (var row = 0; row < Codes.Length; row++)
        {
            var pair = (int)Pair(other, row);
            count += seen[pair] ? 0 : 1;
            seen[pair] = true;
        }

        return count;
    }

    /// <summary>Joins the groups that have the same key.</summary>
    public Groups Merged<T>(Func<int, T> keyOfGroup, IEqualityComparer<T>? comparer = null)
        where T : notnull
    {
        var joined = By(Count, keyOfGroup, comparer);
        return joined.Count == Count ? this : new Groups(joined.Codes.Pick(Codes), [.. FirstRows.Pick(joined.FirstRows)]);
    }

    /// <summary>Whether the numbers never change within a group.</summary>
    public bool Determines(ReadOnlySpan<double> numbers)
    {
        for (var row = 0; row < Codes.Length; row++)
        {
            if (!numbers[row].Equals(numbers[FirstRows[Codes[row]]]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether the groups come in turn or in blocks, each of them several times, as the sites of a long table do.</summary>
    public bool RepeatAsSitesDo() => 2 * Count <= Codes.Length && (Count <= 2 || HasSuccessionsUpTo(2 * Count));

    /// <summary>Whether no more than so many different pairs of groups follow each other from row to row.</summary>
    public bool HasSuccessionsUpTo(int most)
    {
        HashSet<(int, int)> successions = [];
        for (var row = 1; row < Codes.Length && successions.Count <= most; row++)
        {
            successions.Add((Codes[row - 1], Codes[row]));
        }

        return successions.Count <= most;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] Sizes()
    {
        var sizes = new int[Count];
        foreach (var code in Codes)
        {
            sizes[code]++;
        }

        return sizes;
    }

    /// <summary>The rows of each group, in order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[][] Rows()
    {
        var rows = Array.ConvertAll(Sizes(), size => new int[size]);
        var filled = new int[Count];
        for (var row = 0; row < Codes.Length; row++)
        {
            var code = Codes[row];
            rows[code][filled[code]] = row;
            filled[code]++;
        }

        return rows;
    }

    private long Pair(Groups other, int row) => ((long)Codes[row] * other.Count) + other.Codes[row];
}
