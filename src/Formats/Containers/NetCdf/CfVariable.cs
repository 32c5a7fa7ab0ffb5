using System.Text;
using System.Text.Unicode;

namespace Acuity.Formats;

/// <summary>A dimension of a NetCDF file.</summary>
internal sealed record CfDimension(string Name, long Length, bool IsUnlimited = false);

/// <summary>The numbers of an attribute, and whether they are stored as floats.</summary>
internal sealed record CfNumbers(double[] Values, bool AreFloats);

/// <summary>A variable of a NetCDF file of either format, whose values are read when they are asked for.</summary>
/// <param name="Name">Its name, after those of its groups, as in "north/tas".</param>
/// <param name="Dimensions">Its dimensions, the fastest last. That along the letters of a text is left out.</param>
/// <param name="Attributes">Each a string or <see cref="CfNumbers"/>.</param>
internal sealed record CfVariable(string Name, CfDimension[] Dimensions, IReadOnlyDictionary<string, object> Attributes)
{
    /// <summary>How its numbers are stored; null where it holds none.</summary>
    public BinaryNumbers? Type { get; init; }

    /// <summary>Reads its numbers as they are stored.</summary>
    public Func<double[]>? ReadNumbers { get; init; }

    public Func<string[]>? ReadTexts { get; init; }

    /// <summary>The names of its groups, each with a slash after it.</summary>
    public string Group => Name[..(Name.LastIndexOf('/') + 1)];

    public string OwnName => Name[Group.Length..];

    public double Count => Dimensions.Aggregate(1.0, (product, dimension) => product * dimension.Length);

    /// <summary>A text from its letters, which end at the first zero. Older files have Latin-1 in place of UTF-8.</summary>
    public static string Decode(byte[] letters)
    {
        var text = letters.AsSpan(0, letters.Contains((byte)0) ? Array.IndexOf(letters, (byte)0) : letters.Length);
        return (Utf8.IsValid(text) ? Encoding.UTF8 : Encoding.Latin1).GetString(text);
    }

    public string Text(string attribute) => (Attributes.GetValueOrDefault(attribute) as string ?? "").Trim();

    /// <summary>Some writers give a number as text.</summary>
    public CfNumbers? Numbers(string attribute)
    {
        if (Attributes.GetValueOrDefault(attribute) is CfNumbers { Values.Length: > 0 } numbers)
        {
            return numbers;
        }

        return NumberStyle.Point.TryParse(Text(attribute).TrimEnd('f'), out var number) ? new([number], !double.IsInteger(number)) : null;
    }

    /// <summary>The values as the CF conventions define them, with NaN for a gap.</summary>
    public double[] Unpack() => new CfPacking(this).Unpack(out _);

    /// <summary>Each value as a name.</summary>
    public string[] Labels() => ReadTexts is not null
        ? Array.ConvertAll(ReadTexts(), text => text?.Trim() ?? "")
        : Array.ConvertAll(Unpack(), number => double.IsNaN(number) ? "" : number.ToString("R", CultureInfo.InvariantCulture));

    /// <summary>Whether it has one value for each place along some of these dimensions.</summary>
    public bool LiesOn(IReadOnlyCollection<CfDimension> dimensions) =>
        Count > 0 && Dimensions.All(dimensions.Contains) && Dimensions.Distinct().Count() == Dimensions.Length;
}
