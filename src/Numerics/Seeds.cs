namespace Acuity.Numerics;

internal static class Seeds
{
    /// <summary>One of many independent streams from one seed. It is the same in every process and every release.</summary>
    public static Random Derive(int seed, long stream)
    {
        // The constants of SplitMix64, after Steele, Lea and Flood (2014).
        const ulong Increment = 0x9E3779B97F4A7C15;
        const ulong First = 0xBF58476D1CE4E5B9;
        const ulong Second = 0x94D049BB133111EB;
        var mixed = ((ulong)(uint)seed << 32) + ((ulong)(stream + 1) * Increment);
        mixed = (mixed ^ (mixed >> 30)) * First;
        mixed = (mixed ^ (mixed >> 27)) * Second;
        return new Random((int)((mixed ^ (mixed >> 31)) >> 33));
    }
}
