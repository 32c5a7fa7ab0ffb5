namespace Acuity.Backends.InteriorPoint;

/// <summary>The Newton matrix as a diagonal, plus G·diag(weights)·Gᵀ, plus some entrywise products.</summary>
internal sealed record NewtonTerms(double[] Diagonal, Dense Gradients, double[] Weights, Curvature[] Curvatures);

/// <summary>The factored Newton matrix of a variance problem: of low rank while that is the cheaper, and otherwise dense.</summary>
/// <remarks>Under ties x = T z, a step is T (TᵀN T)⁻¹ Tᵀr.</remarks>
internal sealed class NewtonMatrix(Constraints constraints, MatrixLimit[] matrices, TiedVariables? ties)
{
    // A low rank pays from so many sensors on, if the vectors of the sensors and the columns of V are at most this share of their number.
    private const int LeastSensors = 600;
    private const double LargestShare = 0.8;

    // However many sensors there are, the curvature gets room for no more columns than this.
    private const int MostColumns = 2000;

    private readonly int count = constraints.Caps.Count;
    private bool needsFullRank;
    private LowRankNewtonMatrix? lowRank;
    private Dense? room;
    private Dense? matrix;
    private Dense? factor;

    private bool MayHaveLowRank =>
        !needsFullRank && ties is null && count >= LeastSensors && constraints.Dimension < LargestShare * count;

    /// <summary>From now on the matrix is exact.</summary>
    public void StopApproximating() => needsFullRank = true;

    public bool TryFactor(double[] slacks, double[] multipliers)
    {
        lowRank = null;
        if (matrices.Length == 0 && MayHaveLowRank)
        {
            room ??= Dense.Uninitialized(count, Math.Min((int)(LargestShare * count), constraints.LimitCount + MostColumns));
            lowRank = LowRankNewtonMatrix.TryFactor(constraints.NewtonTerms(slacks, multipliers), room.Value);
        }

        // The rank only grows on the way to the optimum.
        needsFullRank = lowRank is null;
        return lowRank is not null || TryFactorDense(slacks, multipliers);
    }

    public void Solve(double[] x)
    {
        if (ties is not null)
        {
            var ofGroups = ties.Sums(x);
            Cholesky.Solve(factor!.Value, ofGroups);
            ties.Spread(ofGroups).CopyTo(x, 0);
        }
        else if (lowRank is null)
        {
            Cholesky.Solve(factor!.Value, x);
        }
        else
        {
            lowRank.Solve(x);
        }
    }

    private bool TryFactorDense(double[] slacks, double[] multipliers)
    {
        matrix ??= new Dense(count, count);
        factor ??= new Dense(ties?.Count ?? count, ties?.Count ?? count);
        constraints.WriteNewtonMatrix(slacks, multipliers, matrix.Value);
        return matrices.All(limit => limit.TryAddToNewtonMatrix(matrix.Value))
            && Cholesky.TryFactorShifted(ties is null ? matrix.Value : OfGroups(matrix.Value, ties), factor.Value);
    }

    /// <summary>TᵀN T, from the lower triangle of N.</summary>
    private Dense OfGroups(Dense whole, TiedVariables tied)
    {
        whole.MirrorLower();
        var sums = new Dense(tied.Count, tied.Count);
        for (var column = 0; column < count; column++)
        {
            Vectors.Add(1, tied.Sums(whole.Column(column).ToArray()), sums.Column(tied.GroupOf(column)));
        }

        return sums;
    }
}
