using System.Buffers.Binary;
using System.Text;
using System.Text.RegularExpressions;

namespace Acuity.Formats;

/// <summary>NumPy's .npy format, versions 1 to 3: floats or integers of 4 or 8 bytes, in either order and byte order.</summary>
internal static partial class NpyFile
{
    private const int MaxHeaderBytes = 1 << 16;

    public static Table Read(Stream stream, string path, bool allowGaps)
    {
        var header = ReadHeader(stream, path);
        var (type, order, shape) = (Type().Match(header), Order().Match(header), Shape().Match(header));
        Require.That(order.Success && shape.Success, path, $"has a damaged header, or an array of more than two dimensions");
        Require.That(type.Success, path, $"must hold float32, float64, int32 or int64 values");
        var sizes = shape.Groups["size"].Captures.Select(size => double.Parse(size.Value, CultureInfo.InvariantCulture))
            .Append(1)
            .Append(1)
            .ToArray();
        Require.That(sizes[0] * sizes[1] > 0, path, $"holds no numbers");
        Require.That(
            sizes[0] * sizes[1] <= Limits.Cells,
            path,
            $"declares {sizes[0]} × {sizes[1]} values, more than the limit of {Limits.Cells:N0}");
        var (rows, columns, width) = ((int)sizes[0], (int)sizes[1], type.Groups["width"].Value[0] - '0');
        var (needed, held) = ((long)rows * columns * width, stream.Length - stream.Position);
        Require.That(held == needed, path, $"declares {rows} × {columns} values, which take {needed} bytes, but holds {held}");

        var (values, byColumns) = (new double[rows * columns], order.Groups[1].Value == "True");
        var (reversed, isFloat) = ((type.Groups["order"].Value == ">") == BitConverter.IsLittleEndian, type.Groups["kind"].Value == "f");
        Span<byte> bytes = stackalloc byte[width];
        for (var i = 0; i < values.Length; i++)
        {
            stream.ReadExactly(bytes);
            var (row, column) = byColumns ? (i % rows, i / rows) : (i / columns, i % columns);
            var value = values[row + (column * rows)] = Decode(bytes, reversed, isFloat);
            if (!allowGaps && double.IsNaN(value))
            {
                throw Require.Unusable(value, Invariant($"{path}, row {row + 1}, column {column + 1}"));
            }
        }

        return new Table(Matrix<double>.Build.Dense(rows, columns, values));
    }

    [GeneratedRegex("""['"]descr['"]\s*:\s*['"](?<order>[<>=])(?<kind>[fi])(?<width>[48])['"]""")]
    private static partial Regex Type();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(True|False)""")]
    private static partial Regex Order();

    [GeneratedRegex("""['"]shape['"]\s*:\s*\((?:\s*(?<size>(?>[0-9]{1,30}))L?\s*(?:,|(?=\)))){0,2}\s*\)""")]
    private static partial Regex Shape();

    private static string ReadHeader(Stream stream, string path)
    {
        Span<byte> start = stackalloc byte[12];
        var complete = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false) == start.Length;
        Require.That(complete && start[6] is >= 1 and <= 3, path, $"is cut short, or is not a .npy file of version 1, 2 or 3");
        (var length, stream.Position) = start[6] == 1
            ? (BinaryPrimitives.ReadUInt16LittleEndian(start[8..]), 10)
            : (BinaryPrimitives.ReadUInt32LittleEndian(start[8..]), 12);
        Require.That(length <= Math.Min(MaxHeaderBytes, stream.Length - stream.Position), path, $"has a damaged header");
        var header = new byte[length];
        stream.ReadExactly(header);
        return Encoding.Latin1.GetString(header);
    }

    private static double Decode(Span<byte> bytes, bool reversed, bool isFloat)
    {
        if (reversed)
        {
            bytes.Reverse();
        }

        return (isFloat, bytes.Length) switch
        {
            (true, 8) => BitConverter.ToDouble(bytes),
            (true, _) => BitConverter.ToSingle(bytes),
            (false, 8) => BitConverter.ToInt64(bytes),
            (false, _) => BitConverter.ToInt32(bytes),
        };
    }
}
