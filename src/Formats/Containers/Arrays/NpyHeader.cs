using System.Buffers.Binary;
using System.Text;

namespace Acuity.Formats;

/// <summary>What a .npy file of version 1 to 3 says of its array. The lengths in its shape may be too large for an integer.</summary>
internal sealed partial record NpyHeader(BinaryNumbers Type, bool IsFortranOrder, double[] Shape)
{
    private const int MaxHeaderBytes = 1 << 16;
    private const int VersionOffset = 6;
    private const int PreambleBytes = 8;
    private const int LatestVersion = 3;

    /// <summary>Whether each value is true or false.</summary>
    public bool IsOfTruths => Type.Kind == 'b';

    /// <summary>Whether several dimensions follow that of the rows.</summary>
    public bool IsOfAGrid => Shape.Length > 2;

    public static NpyHeader Read(Stream stream, string path)
    {
        var text = ReadText(stream, path);
        var type = TypeField().Match(text);
        var order = OrderField().Match(text);
        var shape = ShapeField().Match(text);
        Require.That(order.Success && shape.Success, path, $"has a damaged header");
        Require.That(type.Success, path, $"must hold plain numbers, such as float32, float64 or integers");

        var code = type.Groups["code"].Value;
        var numbers = new BinaryNumbers(code[0], code[1] - '0', type.Groups["order"].Value == ">");
        var lengths = shape.Groups["size"].Captures.Select(size => double.Parse(size.Value, CultureInfo.InvariantCulture));
        return new NpyHeader(numbers, order.Groups[1].Value == "True", [.. lengths]);
    }

    [GeneratedRegex("""['"]descr['"]\s*:\s*['"](?<order>[<>=|])(?<code>f[248]|[iu][1248]|b1)['"]""")]
    private static partial Regex TypeField();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(True|False)""")]
    private static partial Regex OrderField();

    [GeneratedRegex("""['"]shape['"]\s*:\s*\((?:\s*(?<size>(?>[0-9]{1,30}))L?\s*(?:,|(?=\)))){0,8}\s*\)""")]
    private static partial Regex ShapeField();

    private static string ReadText(Stream stream, string path)
    {
        byte[] Next(int count)
        {
            var bytes = new byte[count];
            var isWhole = stream.ReadAtLeast(bytes, count, throwOnEndOfStream: false) == count;
            Require.That(isWhole, path, $"is cut short, or has a damaged header");
            return bytes;
        }

        var version = Next(PreambleBytes)[VersionOffset];
        Require.That(version is >= 1 and <= LatestVersion, path, $"is not a .npy file of version 1, 2 or 3");
        var length = version == 1
            ? BinaryPrimitives.ReadUInt16LittleEndian(Next(sizeof(ushort)))
            : BinaryPrimitives.ReadUInt32LittleEndian(Next(sizeof(uint)));
        Require.That(length <= MaxHeaderBytes, path, $"has a damaged header");
        return Encoding.Latin1.GetString(Next((int)length));
    }
}
