namespace Acuity.Filters;

/// <summary>The sensors near to one state, at every step of a window, in ascending order. One thread uses it for many states.</summary>
internal sealed class NearbySensors(DomainLocalization localization, int steps)
{
    private readonly int[] sensors = new int[localization.MostNeighbours * steps];
    private readonly double[] tapers = new double[localization.MostNeighbours * steps];
    private readonly int devices = localization.Devices.RowCount;

    public int Count { get; private set; }

    /// <summary>The most that there can be.</summary>
    public int Capacity => sensors.Length;

    public ReadOnlySpan<int> Sensors => sensors.AsSpan(0, Count);

    public ReadOnlySpan<double> Tapers => tapers.AsSpan(0, Count);

    /// <summary>Finds those near to a state whose value is above 0, in a list with one for every sensor.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Find(int state, double[] values)
    {
        var near = localization.Neighbours(state);
        var weights = localization.Tapers(state);
        Count = 0;
        for (var first = 0; first < values.Length; first += devices)
        {
            for (var k = 0; k < near.Length; k++)
            {
                if (values[first + near[k]] > 0)
                {
                    sensors[Count] = first + near[k];
                    tapers[Count] = weights[k];
                    Count++;
                }
            }
        }
    }
}
