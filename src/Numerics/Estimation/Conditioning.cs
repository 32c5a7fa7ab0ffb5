namespace Acuity.Numerics;

/// <summary>
/// What readings of yᵢ = bᵢᵀz at precisions λᵢ do to z ~ N(0, I): its covariance becomes M⁻¹, with M = I + Σ λᵢ bᵢbᵢᵀ.
/// Held as M⁻¹ = HᵀH by orthogonal transformations only, so no condition number is squared.
/// A precision may be 0 (no reading) or infinite (a perfect one).
/// </summary>
internal sealed class Conditioning
{
    /// <summary>A perfect sensor adds nothing when less than this share of its length is new.</summary>
    public const double RankTolerance = 1e-9;

    // Beyond this trace of M, the rounding of a strong reading could drown a weak one unless the factorisation pivots.
    private const double LargestUnpivotedTrace = 1e8;

    private readonly Qr perfect;
    private readonly Qr? span;
    private readonly int[] noisy;
    private readonly double[] weights;
    private readonly Dense coordinates;
    private readonly Dense root;

    /// <param name="sensors">bᵢ, as columns.</param>
    /// <param name="precisions">λᵢ.</param>
    /// <param name="grades">The size of each entry of z in the states, where a small entry of bᵢ is as exact as a large one.</param>
    public Conditioning(Dense sensors, IReadOnlyList<double> precisions, double[]? grades = null)
    {
        noisy = Lists.Where(sensors.Columns, i => precisions[i] is > 0 and < double.PositiveInfinity);
        var exact = Lists.Where(sensors.Columns, i => double.IsPositiveInfinity(precisions[i]));
        perfect = Qr.OfSpan(sensors.PickColumns(exact), RankTolerance, grades);
        weights = Array.ConvertAll(noisy, i => Math.Sqrt(precisions[i]));
        coordinates = perfect.ApplyTransposed(sensors.PickColumns(noisy)).RowsFrom(perfect.Rank).ScaleColumns(j => weights[j]);
        if (coordinates.SquaredColumnNorms().Sum() > LargestUnpivotedTrace)
        {
            span = Qr.Pivoted(coordinates, 0);
        }
        else if (coordinates.Columns < coordinates.Rows)
        {
            span = Qr.Of(coordinates);
        }

        coordinates = span?.Coordinates() ?? coordinates;
        root = InformationRoot(coordinates);
    }

    /// <summary>The sensors with a finite precision above 0.</summary>
    public IReadOnlyList<int> Used => noisy;

    /// <summary>The lower triangular L with L Lᵀ = I + C Cᵀ, by a QR of [Cᵀ; I].</summary>
    public static Dense InformationRoot(Dense weighted) => Qr.CompressColumns(weighted.Beside(Dense.Identity(weighted.Rows)));

    /// <summary>H A. For quantities Aᵀz, the Gram matrix of the result is their posterior covariance.</summary>
    public Dense Residual(Dense quantities)
    {
        var result = perfect.ApplyTransposed(quantities.Clone());
        result.RowRange(0, perfect.Rank).Clear();
        var rest = result.RowsFrom(perfect.Rank);
        span?.ApplyTransposed(rest);
        Triangular.SolveLeft(root, rest.RowRange(0, root.Rows));
        return result;
    }

    /// <summary>R ← HᵀR, which turns a <see cref="Residual"/> of A into M⁻¹A.</summary>
    public Dense Lift(Dense residual)
    {
        residual.RowRange(0, perfect.Rank).Clear();
        var rest = residual.RowsFrom(perfect.Rank);
        Triangular.SolveLeftTransposed(root, rest.RowRange(0, root.Rows));
        span?.Apply(rest);
        return perfect.Apply(residual);
    }

    /// <summary>The Kalman gain of quantities Aᵀz, one row for each sensor in <see cref="Used"/>. For finite precisions only.</summary>
    public Dense TransposedGain(Dense quantities)
    {
        // Kᵀ = Λ Bᵀ M⁻¹ A, taken inside the sensors' span, where high precisions cannot magnify rounding from outside it.
        var solved = Residual(quantities).RowRange(perfect.Rank, root.Rows);
        Triangular.SolveLeftTransposed(root, solved);
        return Product.Of(coordinates.T, solved).ScaleRows(weights);
    }
}
