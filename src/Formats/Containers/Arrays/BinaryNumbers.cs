using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;

namespace Acuity.Formats;

/// <summary>How an array stores one number.</summary>
/// <param name="Kind">NumPy's letter: f for a float, i for an integer, u for one without a sign, b for a truth.</param>
/// <param name="Size">Its bytes.</param>
/// <param name="IsBigEndian">Whether the highest byte comes first.</param>
internal readonly record struct BinaryNumbers(char Kind, int Size, bool IsBigEndian)
{
    private const int ChunkValues = 1 << 14;

    public void Read(Stream stream, Span<double> values)
    {
        var areDoubles = Kind == 'f' && Size == sizeof(double) && IsBigEndian != BitConverter.IsLittleEndian;
        var buffer = areDoubles ? [] : new byte[Size * Math.Min(ChunkValues, values.Length)];
        for (var first = 0; first < values.Length; first += ChunkValues)
        {
            var part = values.Slice(first, Math.Min(ChunkValues, values.Length - first));
            if (areDoubles)
            {
                stream.ReadExactly(MemoryMarshal.AsBytes(part));
                continue;
            }

            var bytes = buffer.AsSpan(0, Size * part.Length);
            stream.ReadExactly(bytes);
            Decode(bytes, part);
        }
    }

    /// <summary>Fills the values from the bytes, which it may reorder.</summary>
    public void Decode(Span<byte> bytes, Span<double> values)
    {
        if (IsBigEndian == BitConverter.IsLittleEndian)
        {
            Reverse(bytes);
        }

        Action<Span<byte>, Span<double>> widen = (Kind, Size) switch
        {
            ('f', 8) => (from, to) => MemoryMarshal.Cast<byte, double>(from).CopyTo(to),
            ('f', 4) => Widen<float>,
            ('f', _) => Widen<Half>,
            ('i', 8) => Widen<long>,
            ('i', 4) => Widen<int>,
            ('i', 2) => Widen<short>,
            ('i', _) => Widen<sbyte>,
            (_, 8) => Widen<ulong>,
            (_, 4) => Widen<uint>,
            (_, 2) => Widen<ushort>,
            _ => Widen<byte>,
        };
        widen(bytes, values);
    }

    private static void Widen<T>(Span<byte> bytes, Span<double> values)
        where T : struct, INumberBase<T>
    {
        var numbers = MemoryMarshal.Cast<byte, T>(bytes);
        for (var i = 0; i < numbers.Length; i++)
        {
            values[i] = double.CreateTruncating(numbers[i]);
        }
    }

    private void Reverse(Span<byte> bytes)
    {
        switch (Size)
        {
            case sizeof(long):
                var longs = MemoryMarshal.Cast<byte, long>(bytes);
                BinaryPrimitives.ReverseEndianness(longs, longs);
                break;
            case sizeof(int):
                var ints = MemoryMarshal.Cast<byte, int>(bytes);
                BinaryPrimitives.ReverseEndianness(ints, ints);
                break;
            case sizeof(short):
                var shorts = MemoryMarshal.Cast<byte, short>(bytes);
                BinaryPrimitives.ReverseEndianness(shorts, shorts);
                break;
        }
    }
}
