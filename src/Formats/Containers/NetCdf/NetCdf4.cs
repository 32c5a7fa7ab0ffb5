using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.VOL.Native;

namespace Acuity.Formats;

/// <summary>NetCDF-4, which is HDF5 with each dimension as a dataset that the variables refer to.</summary>
internal sealed class NetCdf4(NativeFile file, string path, long fileBytes)
{
    private const int DeepestGroup = 4;
    private const int LongestAttribute = 1 << 16;

    // Deflate packs at most 1,032 bytes into one, so a variable that is larger than that allows was never written.
    private const double MostPacking = 1100;

    private Dictionary<double, string> DimensionsByNumber => field ??= FindDimensions();

    /// <summary>Keeps the file open while its variables are in use.</summary>
    public static T Read<T>(Stream stream, string path, Func<List<CfVariable>, T> use)
    {
        try
        {
            using var guarded = new GuardedStream(stream);
            using var file = H5File.Open(guarded, leaveOpen: true);
            return use([.. new NetCdf4(file, path, stream.Length).Variables()]);
        }
        catch (Exception fault) when (fault is not InputException)
        {
            // A damaged file can fail anywhere in the library, with exceptions of any type.
            var cause = LibraryFault.CauseOf(fault);
            throw new InputException(
                path, $"is not a NetCDF-4 file that can be read: {cause}. If it is sound, convert it with nccopy -k cdf5");
        }
    }

    /// <summary>The library hands over the values in this machine's order of bytes.</summary>
    private static BinaryNumbers? NumbersOf(IH5DataType type) => type switch
    {
        { Class: H5DataTypeClass.FloatingPoint, Size: 2 or 4 or 8 } => new BinaryNumbers('f', type.Size, !BitConverter.IsLittleEndian),
        { Class: H5DataTypeClass.FixedPoint, Size: 1 or 2 or 4 or 8 } =>
            new BinaryNumbers(type.FixedPoint.IsSigned ? 'i' : 'u', type.Size, !BitConverter.IsLittleEndian),
        _ => null,
    };

    private static bool IsText(IH5DataType type) => type.Class == H5DataTypeClass.String
        || (type.Class == H5DataTypeClass.VariableLength && type.VariableLength.BaseType.Size == 1);

    private static double CountOf(IH5Dataspace space) => space.Dimensions.Aggregate(1.0, (product, length) => product * length);

    private static double[] Decode<T>(BinaryNumbers type, T[] stored)
        where T : struct
    {
        var values = new double[stored.Length];
        type.Decode(MemoryMarshal.AsBytes(stored.AsSpan()), values);
        return values;
    }

    private static double[] ReadNumbers(IH5Attribute attribute, BinaryNumbers type) => type.Size switch
    {
        sizeof(long) => Decode(type, attribute.Read<long[]>()),
        sizeof(int) => Decode(type, attribute.Read<int[]>()),
        sizeof(short) => Decode(type, attribute.Read<short[]>()),
        _ => Decode(type, attribute.Read<byte[]>()),
    };

    private static Dictionary<string, object> Attributes(IH5Dataset dataset)
    {
        var attributes = new Dictionary<string, object>();
        var usable = dataset.Attributes().Where(attribute => attribute.Space.Type != H5DataspaceType.Null
            && CountOf(attribute.Space) * attribute.Type.Size is > 0 and <= LongestAttribute);
        foreach (var attribute in usable)
        {
            if (NumbersOf(attribute.Type) is { } type)
            {
                attributes[attribute.Name] = new CfNumbers(ReadNumbers(attribute, type), type.Kind == 'f');
            }
            else if (IsText(attribute.Type))
            {
                attributes[attribute.Name] = string.Join(' ', attribute.Read<string[]>());
            }
        }

        return attributes;
    }

    /// <summary>The datasets in a group and in those under it, each with the names of its groups.</summary>
    private static IEnumerable<(IH5Dataset Dataset, string Prefix)> Datasets(IH5Group group, string prefix, int depth) =>
        group.Children().SelectMany(child => child switch
        {
            IH5Dataset dataset => [(dataset, prefix)],
            IH5Group inner when depth < DeepestGroup => Datasets(inner, $"{prefix}{child.Name}/", depth + 1),
            _ => [],
        });

    private IEnumerable<CfVariable> Variables() =>
        Datasets(file, "", 0).Select(found => ToVariable(found.Dataset, found.Prefix)).OfType<CfVariable>();

    private CfVariable? ToVariable(IH5Dataset dataset, string prefix)
    {
        var variable = new CfVariable(prefix + dataset.Name, Dimensions(dataset), Attributes(dataset));
        if (variable.Text("NAME").StartsWith("This is a netCDF dimension but not", StringComparison.Ordinal))
        {
            return null;
        }

        if (NumbersOf(dataset.Type) is { } type)
        {
            return variable with { Type = type, ReadNumbers = () => ReadNumbers(dataset, type) };
        }

        if (dataset.Type is { Class: H5DataTypeClass.String, Size: 1 } && variable.Dimensions is [.., { Length: > 0 }])
        {
            var letters = (int)variable.Dimensions[^1].Length;
            return variable with
            {
                Dimensions = variable.Dimensions[..^1],
                ReadTexts = () => [.. ReadChecked<byte[]>(dataset).Chunk(letters).Select(CfVariable.Decode)],
            };
        }

        return IsText(dataset.Type) ? variable with { ReadTexts = () => ReadChecked<string[]>(dataset) } : null;
    }

    private double[] ReadNumbers(IH5Dataset dataset, BinaryNumbers type) => type.Size switch
    {
        sizeof(long) => Decode(type, ReadChecked<long[]>(dataset)),
        sizeof(int) => Decode(type, ReadChecked<int[]>(dataset)),
        sizeof(short) => Decode(type, ReadChecked<short[]>(dataset)),
        _ => Decode(type, ReadChecked<byte[]>(dataset)),
    };

    /// <summary>The sizes that the file declares are held to the limits before the library takes memory for them.</summary>
    private T ReadChecked<T>(IH5Dataset dataset)
    {
        var count = CountOf(dataset.Space);
        var chunk = dataset.Layout.Class == H5DataLayoutClass.Chunked
            ? dataset.Layout.Chunks.Aggregate(1.0, (product, length) => product * length)
            : 0;
        Require.That(count <= Limits.Cells, path, $"{dataset.Name} has more values than the limit of {Limits.Cells:N0}");
        var bytes = Math.Max(count, chunk) * dataset.Type.Size;
        UnpackedStream.CheckSize(bytes, path);
        Require.That(
            bytes <= MostPacking * fileBytes,
            path,
            $"{dataset.Name} declares {bytes:N0} bytes, which a file of {fileBytes:N0} cannot hold. It is damaged, or mostly unwritten");
        return dataset.Read<T>();
    }

    private CfDimension[] Dimensions(IH5Dataset dataset)
    {
        var lengths = dataset.Space.Dimensions;
        var names = DimensionNames(dataset);
        string Name(int axis) => names.ElementAtOrDefault(axis) ?? Invariant($"axis{axis}");
        return [.. lengths.Select((length, axis) => new CfDimension(Name(axis), checked((long)length)))];
    }

    /// <summary>
    /// By the dimensions' numbers where the file has them. The library takes memory for a list of references by the length that
    /// the file states, before that can be checked, so the list is read only in files too old to have the numbers.
    /// </summary>
    private string[] DimensionNames(IH5Dataset dataset)
    {
        var attributes = Attributes(dataset);
        if (attributes.GetValueOrDefault("_Netcdf4Coordinates") is CfNumbers { Values: { } numbers }
            && numbers.All(DimensionsByNumber.ContainsKey))
        {
            return [.. numbers.Select(number => DimensionsByNumber[number])];
        }

        if (dataset.AttributeExists("DIMENSION_LIST"))
        {
            return [.. dataset.Attribute("DIMENSION_LIST").Read<NativeObjectReference1[][]>().Select(scales => file.Get(scales[0]).Name)];
        }

        return attributes.ContainsKey("CLASS") ? [dataset.Name] : [];
    }

    private Dictionary<double, string> FindDimensions()
    {
        var names = new Dictionary<double, string>();
        foreach (var dataset in Datasets(file, "", 0).Select(found => found.Dataset))
        {
            var attributes = Attributes(dataset);
            if (attributes.ContainsKey("CLASS") && attributes.GetValueOrDefault("_Netcdf4Dimid") is CfNumbers { Values: [var number] })
            {
                names[number] = dataset.Name;
            }
        }

        return names;
    }
}
