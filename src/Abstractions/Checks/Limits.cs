namespace Acuity.Abstractions;

/// <summary>The largest input accepted. Each is checked before anything of that size is allocated.</summary>
internal static class Limits
{
    public const long Cells = 200_000_000;
    public const long FileBytes = 2_000_000_000;
    public const int Members = 1_000_000;
    public const int Steps = 10_000;
    public const int Substeps = 100_000;
    public const int ModelStates = 10_000;
    public const int Repeats = 1_000_000;
    public const int JsonDepth = 16;
    public const int SdpVariables = 20_000;
    public const int SdpBlocks = 100_000;
    public const int SdpBlockSize = 10_000;
    public const int SdpLinearRows = 10_000_000;

    /// <summary>Magnitudes beyond this would overflow when they are squared and summed.</summary>
    public const double Magnitude = 1e100;
}
