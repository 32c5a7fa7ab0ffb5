namespace Acuity.Design;

/// <summary>The sensors in use, in ascending order, with their precisions. Those are above 0, and may be infinite.</summary>
internal sealed record Selection(int[] Sensors, double[] Precisions)
{
    public static readonly Selection Empty = new([], []);

    public static Selection Of(IReadOnlyList<double> precisions) => Of(Lists.Where(precisions.Count, i => precisions[i] > 0), precisions);

    /// <summary>The given sensors, each at its entry in a list for all sensors.</summary>
    public static Selection Of(IEnumerable<int> sensors, IReadOnlyList<double> precisions)
    {
        int[] used = [.. sensors.Where(sensor => precisions[sensor] > 0).Order()];
        return new Selection(used, precisions.Pick(used));
    }

    /// <summary>Sensors in ascending order, with one precision each, of which some may be 0.</summary>
    public static Selection Paired(int[] sensors, double[] precisions)
    {
        var used = Lists.Where(sensors.Length, k => precisions[k] > 0);
        return new Selection(sensors.Pick(used), precisions.Pick(used));
    }

    public double PrecisionOf(int sensor)
    {
        var place = Array.BinarySearch(Sensors, sensor);
        return place >= 0 ? Precisions[place] : 0;
    }

    public Selection With(int sensor, double precision)
    {
        var place = Array.BinarySearch(Sensors, sensor);
        var before = place >= 0 ? place : ~place;
        var after = place >= 0 ? place + 1 : before;
        return precision > 0
            ? new([.. Sensors[..before], sensor, .. Sensors[after..]], [.. Precisions[..before], precision, .. Precisions[after..]])
            : new([.. Sensors[..before], .. Sensors[after..]], [.. Precisions[..before], .. Precisions[after..]]);
    }

    /// <summary>The sensors that have another precision in another selection, in ascending order.</summary>
    public List<int> SensorsThatDifferIn(Selection other)
    {
        List<int> different = [];
        var here = 0;
        var there = 0;
        while (here < Sensors.Length || there < other.Sensors.Length)
        {
            var own = here < Sensors.Length ? Sensors[here] : int.MaxValue;
            var others = there < other.Sensors.Length ? other.Sensors[there] : int.MaxValue;
            if (own != others || Precisions[here] != other.Precisions[there])
            {
                different.Add(Math.Min(own, others));
            }

            here += own <= others ? 1 : 0;
            there += others <= own ? 1 : 0;
        }

        return different;
    }

    public Selection Where(Func<int, bool> isKept) =>
        Paired(Sensors, Lists.Of(Sensors.Length, k => isKept(Sensors[k]) ? Precisions[k] : 0));

    public Selection Finite() => Paired(Sensors, Array.ConvertAll(Precisions, precision => double.IsFinite(precision) ? precision : 0));

    /// <summary>Whether both hold the same sensors at the same precisions.</summary>
    public bool Equals(Selection? other) =>
        other is not null && Sensors.SequenceEqual(other.Sensors) && Precisions.SequenceEqual(other.Precisions);

    public override int GetHashCode() => HashCode.Combine(SameItems.Instance.GetHashCode(Sensors), Precisions.Sum());

    /// <summary>A precision for every sensor.</summary>
    public double[] Spread(int count)
    {
        var all = new double[count];
        for (var k = 0; k < Sensors.Length; k++)
        {
            all[Sensors[k]] = Precisions[k];
        }

        return all;
    }
}
