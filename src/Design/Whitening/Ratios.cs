namespace Acuity.Design;

internal static class Ratios
{
    /// <summary>A ratio this near to 1 is 1, so that a bound that is met exactly counts as met.</summary>
    public const double Rounding = 4e-15;

    /// <summary>A ratio this near to 1 could lie on either side of it after a long calculation, so nothing is claimed of it.</summary>
    public const double Undecided = 1e-12;

    public static double Snap(double ratio) => Math.Abs(ratio - 1) <= Rounding ? 1 : ratio;

    public static double LargestEigenvalue(Dense symmetric) =>
        symmetric.Rows == 0 ? 0 : Math.Max(0, new SymmetricEigen(symmetric.Rows).Load(symmetric).Value(symmetric.Rows - 1));
}
