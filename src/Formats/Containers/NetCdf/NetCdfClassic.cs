using System.Text;

namespace Acuity.Formats;

/// <summary>The classic NetCDF format and its two 64-bit variants: a header, the fixed variables, then the records.</summary>
internal sealed class NetCdfClassic
{
    private const int WordBytes = 4;
    private const int WideCountsVersion = 5;
    private const int CharType = 2;

    // By the format's own numbers, from 1.
    private static readonly (char Kind, int Size)[] Types =
        [('i', 1), ('u', 1), ('i', 2), ('i', 4), ('f', 4), ('f', 8), ('u', 1), ('u', 2), ('u', 4), ('i', 8), ('u', 8)];

    private readonly Stream stream;
    private readonly string path;
    private readonly int countBytes;
    private readonly int offsetBytes;
    private double recordBytes;

    private NetCdfClassic(Stream stream, string path)
    {
        this.stream = stream;
        this.path = path;
        var version = ReadBytes(WordBytes)[^1];
        countBytes = version == WideCountsVersion ? sizeof(long) : WordBytes;
        offsetBytes = version == 1 ? WordBytes : sizeof(long);
    }

    public static List<CfVariable> Variables(Stream stream, string path) => new NetCdfClassic(stream, path).ReadHeader();

    private static double Padded(double bytes) => Math.Ceiling(bytes / WordBytes) * WordBytes;

    private List<CfVariable> ReadHeader()
    {
        var records = ReadInteger(countBytes);
        var dimensions = ReadList(() =>
        {
            var name = ReadName();
            var length = ReadInteger(countBytes);
            return new CfDimension(name, length == 0 ? records : length, IsUnlimited: length == 0);
        });
        ReadAttributes();
        var layouts = ReadList(() => ReadLayout(dimensions));

        // Each variable's part of a record is padded, unless it is the only one.
        var slabs = layouts.Where(layout => layout.IsInRecords).Select(layout => layout.SlabBytes).ToList();
        recordBytes = slabs.Count == 1 ? slabs[0] : slabs.Sum(Padded);
        return layouts.ConvertAll(ToVariable);
    }

    private Layout ReadLayout(List<CfDimension> dimensions)
    {
        var name = ReadName();
        var own = new CfDimension[ReadCount(countBytes)];
        for (var axis = 0; axis < own.Length; axis++)
        {
            var index = ReadInteger(countBytes);
            Check(index < dimensions.Count);
            own[axis] = dimensions[(int)index];
        }

        var attributes = ReadAttributes();
        var code = ReadInteger(WordBytes);
        ReadBytes(countBytes);
        return new Layout(new CfVariable(name, own, attributes), TypeOf(code), code == CharType, ReadInteger(offsetBytes));
    }

    private CfVariable ToVariable(Layout layout)
    {
        var variable = layout.Variable;
        if (!layout.IsText)
        {
            return variable with { Type = layout.Type, ReadNumbers = () => ReadValues(layout) };
        }

        if (variable.Dimensions.Length == 0 || variable.Dimensions[^1].Length == 0)
        {
            return variable;
        }

        string Decode(double[] letters) => CfVariable.Decode(Array.ConvertAll(letters, letter => (byte)letter));
        return variable with
        {
            Dimensions = variable.Dimensions[..^1],
            ReadTexts = () => [.. ReadValues(layout).Chunk((int)variable.Dimensions[^1].Length).Select(Decode)],
        };
    }

    private double[] ReadValues(Layout layout)
    {
        var slabs = layout.IsInRecords ? layout.Variable.Dimensions[0].Length : 1;
        var end = layout.Start + ((slabs - 1) * recordBytes) + layout.SlabBytes;
        Require.That(end <= stream.Length, path, $"is cut short: {layout.Variable.Name} needs {end:N0} bytes, of {stream.Length:N0}");
        Check(layout.Variable.Count is > 0 and <= Limits.Cells);

        var values = new double[(int)layout.Variable.Count];
        var slabLength = (int)(values.Length / slabs);
        for (var slab = 0; slab < slabs; slab++)
        {
            stream.Position = layout.Start + (long)(slab * recordBytes);
            layout.Type.Read(stream, values.AsSpan(slab * slabLength, slabLength));
        }

        return values;
    }

    private Dictionary<string, object> ReadAttributes()
    {
        var attributes = new Dictionary<string, object>();
        foreach (var (name, value) in ReadList(() => (ReadName(), ReadAttributeValue())))
        {
            attributes[name] = value;
        }

        return attributes;
    }

    private object ReadAttributeValue()
    {
        var code = ReadInteger(WordBytes);
        var type = TypeOf(code);
        var count = ReadCount(type.Size);
        var bytes = ReadPadded(count * type.Size);
        if (code == CharType)
        {
            return Encoding.UTF8.GetString(bytes).TrimEnd('\0');
        }

        var values = new double[count];
        type.Decode(bytes, values);
        return new CfNumbers(values, type.Kind == 'f');
    }

    private List<T> ReadList<T>(Func<T> readItem)
    {
        // The tag that says what the list holds follows from its place.
        ReadBytes(WordBytes);
        List<T> items = [];
        for (var left = ReadCount(WordBytes); left > 0; left--)
        {
            items.Add(readItem());
        }

        return items;
    }

    private BinaryNumbers TypeOf(long code)
    {
        Check(code >= 1 && code <= Types.Length);
        var (kind, size) = Types[code - 1];
        return new BinaryNumbers(kind, size, IsBigEndian: true);
    }

    private string ReadName() => Encoding.UTF8.GetString(ReadPadded(ReadCount(1)));

    /// <summary>A number of items, which the rest of the file must be able to hold.</summary>
    private int ReadCount(int itemBytes)
    {
        var count = ReadInteger(countBytes);
        Check((double)count * itemBytes <= stream.Length - stream.Position);
        return (int)count;
    }

    private long ReadInteger(int bytes)
    {
        var value = ReadBytes(bytes).Aggregate(0L, (high, low) => (high << 8) | low);
        Check(value >= 0);
        return value;
    }

    private byte[] ReadPadded(int count) => ReadBytes((int)Padded(count))[..count];

    private byte[] ReadBytes(int count)
    {
        var bytes = new byte[count];
        Check(stream.ReadAtLeast(bytes, count, throwOnEndOfStream: false) == count);
        return bytes;
    }

    private void Check(bool isSound) => Require.That(isSound, path, $"is a NetCDF file whose header is damaged or cut short");

    /// <summary>Where and how a variable is stored.</summary>
    private sealed record Layout(CfVariable Variable, BinaryNumbers Type, bool IsText, long Start)
    {
        public bool IsInRecords => Variable.Dimensions is [{ IsUnlimited: true }, ..];

        /// <summary>Its bytes in one record, or in all where it has no records.</summary>
        public double SlabBytes =>
            Variable.Dimensions.Skip(IsInRecords ? 1 : 0).Aggregate((double)Type.Size, (bytes, dimension) => bytes * dimension.Length);
    }
}
