namespace Acuity.Formats;

/// <summary>How a variable's values are stored: its fill values, its valid range, its scale and its offset.</summary>
internal sealed class CfPacking
{
    // What the NetCDF library leaves in a float that was never written.
    private const double DefaultFloatFill = 9.969209968386869e36;

    private readonly CfVariable variable;
    private readonly BinaryNumbers type;
    private readonly double wrap;
    private readonly double scale;
    private readonly double offset;
    private readonly double[] fills;

    // Attributes of packed integers are to be packed too. Those that are floats are often in the unpacked units all the same.
    private readonly bool isPacked;

    public CfPacking(CfVariable variable)
    {
        this.variable = variable;
        type = variable.Type!.Value;
        var isUnsigned = type.Kind == 'i' && variable.Text("_Unsigned").Equals("true", StringComparison.OrdinalIgnoreCase);
        wrap = isUnsigned ? Math.ScaleB(1, 8 * type.Size) : 0;
        scale = variable.Numbers("scale_factor")?.Values[0] ?? 1;
        offset = variable.Numbers("add_offset")?.Values[0] ?? 0;
        isPacked = type.Kind != 'f' && (scale != 1 || offset != 0);

        var missing = variable.Numbers("missing_value");
        double[] declared = [.. variable.Numbers("_FillValue")?.Values ?? DefaultFill(), .. missing?.Values ?? []];
        var repacked = isPacked && missing is { AreFloats: true } ? missing.Values.Select(Packed) : [];
        fills = [.. declared.Select(Stored), .. repacked];
    }

    /// <summary>The values, with NaN where one is a fill value or is out of the valid range.</summary>
    /// <param name="outOfRange">How many are gaps only for being out of that range.</param>
    public double[] Unpack(out int outOfRange)
    {
        var values = variable.ReadNumbers!();
        foreach (ref var value in values.AsSpan())
        {
            value = IsFill(Stored(value)) ? double.NaN : Stored(value);
        }

        var (least, most) = StoredRange(values);
        outOfRange = 0;
        foreach (ref var value in values.AsSpan())
        {
            var isOut = value < least || value > most;
            outOfRange += isOut ? 1 : 0;
            value = isOut ? double.NaN : (value * scale) + offset;
        }

        return values;
    }

    private double Packed(double value) => Math.Round((value - offset) / scale);

    /// <summary>An attribute may be stored wider than its variable, which holds only the nearest float to it.</summary>
    private double Stored(double value) =>
        value < 0 && wrap > 0 && double.IsFinite(value) ? value + wrap : type is { Kind: 'f', Size: 4 } ? (float)value : value;

    /// <summary>An attribute may also be stored narrower, and is then only the nearest float to what the variable holds.</summary>
    private bool IsFill(double stored)
    {
        foreach (var fill in fills)
        {
            if (stored == fill || (type.Kind == 'f' && fill != 0 && (float)stored == fill))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The valid range in the stored units. One of floats beside packed integers is taken the way that keeps more.</summary>
    private (double Least, double Most) StoredRange(double[] stored)
    {
        var both = variable.Numbers("valid_range") is { Values.Length: 2 } range ? range : null;
        var lower = both ?? variable.Numbers("valid_min");
        var upper = both ?? variable.Numbers("valid_max");
        var least = lower?.Values[0] ?? double.NegativeInfinity;
        var most = upper?.Values[^1] ?? double.PositiveInfinity;
        var asPacked = (Least: Stored(least), Most: Stored(most));
        if (!isPacked || (lower ?? upper) is not { AreFloats: true })
        {
            return asPacked;
        }

        double[] ends = [Packed(least), Packed(most)];
        var asUnpacked = (Least: ends.Min(), Most: ends.Max());
        int Kept((double Least, double Most) valid) => stored.Count(value => value >= valid.Least && value <= valid.Most);
        return Kept(asUnpacked) >= Kept(asPacked) ? asUnpacked : asPacked;
    }

    /// <summary>Bytes have no default fill, since every value of theirs may be meant.</summary>
    private double[] DefaultFill() => (type.Kind, type.Size) switch
    {
        ('f', _) => [DefaultFloatFill],
        (_, 1) => [],
        ('i', _) => [1 - Math.ScaleB(1, (8 * type.Size) - 1)],
        _ => [Math.ScaleB(1, 8 * type.Size) - 1],
    };
}
