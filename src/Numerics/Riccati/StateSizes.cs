namespace Acuity.Numerics;

/// <summary>A size for each state of a linear system, in that state's own unit.</summary>
internal static class StateSizes
{
    /// <summary>
    /// The size that some columns give each state in the first steps of a map, or in as many as it takes to get there. For F and the
    /// noise, that is a deviation. For Fᵀ and the sensors, it is how much they see of the state. See <see cref="Spread"/> for the rest.
    /// </summary>
    public static double[] Of(Dense map, Dense start)
    {
        var own = Array.ConvertAll(start.SquaredRowNorms(), Math.Sqrt);
        var sizes = Lists.Of(own.Length, state => Math.Max(own[state], Received(map, own, state)));
        Spread(map, sizes);
        return sizes;
    }

    /// <summary>Sizes the states that have none from those that drive them, or else those that they drive. Any other keeps 0.</summary>
    public static void Spread(Dense map, double[] sizes)
    {
        double Sent(int state) =>
            Enumerable.Range(0, map.Rows).Max(other => sizes[other] > 0 ? Math.Abs(map[other, state]) / sizes[other] : 0);
        bool isGrowing;
        do
        {
            FillIn(sizes, state => Received(map, sizes, state));
            isGrowing = FillIn(sizes, state => Sent(state) > 0 ? 1 / Sent(state) : 0);
        }
        while (isGrowing);
    }

    private static double Received(Dense map, double[] sizes, int state) =>
        Enumerable.Range(0, map.Rows).Max(other => Math.Abs(map[state, other]) * sizes[other]);

    /// <summary>Gives sizes to the states that have none, for as long as that leads to more. True if any got one.</summary>
    private static bool FillIn(double[] sizes, Func<int, double> size)
    {
        var open = Lists.Where(sizes.Length, state => sizes[state] == 0);
        foreach (var state in open)
        {
            sizes[state] = size(state);
        }

        var hasGrown = Array.Exists(open, state => sizes[state] > 0);
        if (hasGrown)
        {
            FillIn(sizes, size);
        }

        return hasGrown;
    }
}
