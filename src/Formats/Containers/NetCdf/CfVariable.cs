namespace Acuity.Formats;

/// <summary>A dimension of a NetCDF file.</summary>
internal sealed record CfDimension(string Name, long Length, bool IsUnlimited = false);

/// <summary>A variable of a NetCDF file of either format, whose values are read when they are asked for.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Dimensions">Its dimensions, the fastest last. That along the letters of a text is left out.</param>
/// <param name="Attributes">Each a string or an array of doubles.</param>
internal sealed record CfVariable(string Name, CfDimension[] Dimensions, IReadOnlyDictionary<string, object> Attributes)
{
    // What the NetCDF library leaves in a float that was never written.
    private const double DefaultFloatFill = 9.969209968386869e36;

    /// <summary>How its numbers are stored; null where it holds none.</summary>
    public BinaryNumbers? Type { get; init; }

    /// <summary>Reads its numbers as they are stored.</summary>
    public Func<double[]>? ReadNumbers { get; init; }

    public Func<string[]>? ReadTexts { get; init; }

    public double Count => Dimensions.Aggregate(1.0, (product, dimension) => product * dimension.Length);

    public string Text(string attribute) => (Attributes.GetValueOrDefault(attribute) as string ?? "").Trim();

    /// <summary>The values as the CF conventions define them: NaN where filled or out of the valid range, then scaled and offset.</summary>
    public double[] Unpack()
    {
        var values = ReadNumbers!();
        var type = Type!.Value;
        var isUnsigned = type.Kind == 'i' && Text("_Unsigned").Equals("true", StringComparison.OrdinalIgnoreCase);
        var wrap = isUnsigned ? Math.ScaleB(1, 8 * type.Size) : 0;

        // An attribute may be stored wider than its variable, which holds only the nearest float to it.
        double Stored(double value) => value < 0 && isUnsigned ? value + wrap : type is { Kind: 'f', Size: 4 } ? (float)value : value;
        double[] fills = [.. (Numbers("_FillValue") ?? DefaultFill(type)).Concat(Numbers("missing_value") ?? []).Select(Stored)];
        var range = Numbers("valid_range") is { Length: 2 } given ? given : null;
        var least = Stored(range?[0] ?? Numbers("valid_min")?[0] ?? (isUnsigned ? 0 : double.NegativeInfinity));
        var most = Stored(range?[1] ?? Numbers("valid_max")?[0] ?? double.PositiveInfinity);
        var scale = Numbers("scale_factor")?[0] ?? 1;
        var offset = Numbers("add_offset")?[0] ?? 0;

        foreach (ref var value in values.AsSpan())
        {
            var stored = Stored(value);
            var isMissing = stored < least || stored > most || fills.AsSpan().Contains(stored);
            value = isMissing ? double.NaN : (stored * scale) + offset;
        }

        return values;
    }

    /// <summary>Bytes have no default fill, since every value of theirs may be meant.</summary>
    private static double[] DefaultFill(BinaryNumbers type) => (type.Kind, type.Size) switch
    {
        ('f', _) => [DefaultFloatFill],
        (_, 1) => [],
        ('i', _) => [1 - Math.ScaleB(1, (8 * type.Size) - 1)],
        _ => [Math.ScaleB(1, 8 * type.Size) - 1],
    };

    /// <summary>Some writers give a number as text.</summary>
    private double[]? Numbers(string attribute)
    {
        if (Attributes.GetValueOrDefault(attribute) is double[] { Length: > 0 } numbers)
        {
            return numbers;
        }

        return NumberStyle.Point.TryParse(Text(attribute).TrimEnd('f'), out var number) ? [number] : null;
    }
}
