using System.Text.Json.Serialization;

namespace Acuity.Abstractions;

/// <summary>What a filter knows of the state at one step.</summary>
/// <param name="Mean">The estimate.</param>
/// <param name="Factor">G, one row a state, so that the covariance is G Gᵀ.</param>
[JsonConverter(typeof(StateEstimateConverter))]
public sealed record StateEstimate(Vector<double> Mean, Matrix<double> Factor)
{
    /// <summary>The step that this estimate is of. Default: 0.</summary>
    public int Step { get; init; }

    /// <summary>Whether the N columns of G stand for members: member j is the mean plus √(N−1) times column j.</summary>
    public bool IsEnsemble { get; init; }

    /// <summary>Computes G Gᵀ.</summary>
    public Matrix<double> Covariance() => Factor.TransposeAndMultiply(Factor);

    /// <summary>The members, one column each.</summary>
    /// <exception cref="InvalidOperationException">The estimate is no ensemble.</exception>
    public Matrix<double> Members()
    {
        if (!IsEnsemble)
        {
            throw new InvalidOperationException("The estimate is no ensemble, so it has no members.");
        }

        var scale = Math.Sqrt(Factor.ColumnCount - 1);
        return Matrix<double>.Build.Dense(
            Factor.RowCount, Factor.ColumnCount, (state, member) => Mean[state] + (scale * Factor[state, member]));
    }

    internal Vector<double> Deviations() => Factor.RowNorms(2);
}
