namespace Acuity.Numerics;

internal static class Shapes
{
    /// <summary>Guards a pointer kernel against operands that do not fit together.</summary>
    public static void Match(bool fit)
    {
        if (!fit)
        {
            throw new ArgumentException("The operands' sizes do not match.");
        }
    }
}
