using System.Runtime.InteropServices;

namespace Acuity.Numerics;

/// <summary>Compares lists of indices by what they hold.</summary>
internal sealed class SameItems : IEqualityComparer<int[]>
{
    public static readonly SameItems Instance = new();

    public bool Equals(int[]? x, int[]? y) => x.AsSpan().SequenceEqual(y);

    public int GetHashCode(int[] obj)
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(obj.AsSpan()));
        return hash.ToHashCode();
    }
}
