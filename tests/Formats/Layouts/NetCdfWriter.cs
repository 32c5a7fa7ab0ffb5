using System.Buffers.Binary;
using System.Text;

namespace Acuity.Tests.Formats;

/// <summary>Writes a classic NetCDF file of doubles and texts.</summary>
internal sealed class NetCdfWriter(params (string Name, int Length)[] dimensions)
{
    private const int Letters = 16;

    private readonly List<(string Name, int Length)> all = [.. dimensions, ("letters", Letters)];
    private readonly List<(string Name, string[] Along, int Type, byte[] Data, string[] Attributes)> variables = [];

    /// <summary>Dimensions are given as "time station", and attributes as "units=m".</summary>
    public NetCdfWriter Numbers(string name, string along, IEnumerable<double> values, params string[] attributes)
    {
        var bytes = values.Select(BitConverter.DoubleToInt64Bits)
            .Select(BinaryPrimitives.ReverseEndianness)
            .SelectMany(BitConverter.GetBytes);
        variables.Add((name, along.Split(' ', StringSplitOptions.RemoveEmptyEntries), 6, [.. bytes], attributes));
        return this;
    }

    public NetCdfWriter Texts(string name, string along, IEnumerable<string> texts, params string[] attributes)
    {
        var bytes = texts.SelectMany(text => Encoding.UTF8.GetBytes(text).Concat(new byte[Letters]).Take(Letters));
        variables.Add((name, [.. along.Split(' ', StringSplitOptions.RemoveEmptyEntries), "letters"], 2, [.. bytes], attributes));
        return this;
    }

    public byte[] Save() => [.. Header(Header(0).Length), .. variables.SelectMany(variable => variable.Data)];

    public Table Read(TableOptions? options = null) => Histories.Read(Save(), options);

    private static byte[] Word(int value) => BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(value));

    private static byte[] Text(string text) => [.. Word(text.Length), .. Encoding.ASCII.GetBytes(text), .. new byte[-text.Length & 3]];

    private static byte[] Attribute(string[] pair) => [.. Text(pair[0]), .. Word(2), .. Text(pair[1])];

    private byte[] Header(int start)
    {
        List<byte> header = [.. "CDF\u0001"u8, .. Word(0), .. Word(10), .. Word(all.Count)];
        all.ForEach(dimension => header.AddRange([.. Text(dimension.Name), .. Word(dimension.Length)]));
        header.AddRange([.. Word(0), .. Word(0), .. Word(11), .. Word(variables.Count)]);
        foreach (var (name, along, type, data, attributes) in variables)
        {
            header.AddRange([.. Text(name), .. Word(along.Length)]);
            header.AddRange(along.SelectMany(own => Word(all.FindIndex(dimension => dimension.Name == own))));
            header.AddRange([.. Word(12), .. Word(attributes.Length)]);
            header.AddRange(attributes.Select(pair => pair.Split('=')).SelectMany(Attribute));
            header.AddRange([.. Word(type), .. Word(data.Length), .. Word(start)]);
            start += data.Length;
        }

        return [.. header];
    }
}
