namespace Acuity.Design;

/// <summary>How the whitened posterior FᵀF becomes one ratio.</summary>
internal enum Criterion
{
    /// <summary>The largest eigenvalue.</summary>
    Spectral,

    /// <summary>The largest diagonal entry.</summary>
    Worst,

    /// <summary>The trace.</summary>
    Total,
}

internal static class Criteria
{
    /// <summary>The ratio of a posterior factor F. Within rounding of 1 it is 1, so that a bound met exactly counts as met.</summary>
    public static double Ratio(this Criterion criterion, Dense factor)
    {
        var ratio = criterion switch
        {
            Criterion.Spectral => LargestEigenvalue(factor.Columns <= factor.Rows ? Product.Gram(factor) : Product.Outer(factor)),
            Criterion.Worst => factor.SquaredColumnNorms().Max(),
            _ => factor.SquaredColumnNorms().Sum(),
        };
        return Math.Abs(ratio - 1) <= 4e-15 ? 1 : ratio;
    }

    public static double LargestEigenvalue(Dense symmetric) =>
        symmetric.Rows == 0 ? 0 : Math.Max(0, new SymmetricEigen(symmetric.Rows).Load(symmetric).Value(symmetric.Rows - 1));

    /// <summary>
    /// Where a posterior factor F is too large: F E, for orthonormal combinations E of targets that exceed
    /// <paramref name="level"/>, worst last. The worst is always among them; for a trace, E is the identity.
    /// </summary>
    public static Dense Excess(this Criterion criterion, Dense factor, double level)
    {
        if (criterion == Criterion.Total)
        {
            return factor.Clone();
        }

        var combined = criterion == Criterion.Spectral
            ? Product.Of(factor, SymmetricEigen.Decompose(Product.Gram(factor)).Vectors)
            : factor;
        var sizes = combined.SquaredColumnNorms();
        var least = Math.Min(level, sizes.Max());
        return combined.PickColumns([.. Enumerable.Range(0, sizes.Length).Where(j => sizes[j] >= least).OrderBy(j => sizes[j])]);
    }
}
