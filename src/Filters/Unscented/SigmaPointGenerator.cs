namespace Acuity.Filters;

/// <summary>
/// The 2nₐ + 1 scaled sigma points of a state augmented with its process noise to nₐ entries: the mean, then the mean plus,
/// then minus, α√(nₐ + κ) times each column of the covariance's lower triangular root.
/// </summary>
/// <param name="options">α and κ, or null for the defaults.</param>
public sealed class SigmaPointGenerator(UnscentedOptions? options = null) : IEnsembleGenerator
{
    private readonly UnscentedOptions options = CheckedOptions.OrDefault(options);

    /// <inheritdoc/>
    public Matrix<double> Generate(StateEstimate estimate, IReadOnlyList<Matrix<double>> noiseFactors, Random random)
    {
        ArgumentNullException.ThrowIfNull(estimate);
        ArgumentNullException.ThrowIfNull(noiseFactors);
        var rows = estimate.Mean.Count + noiseFactors.Sum(factor => (long)factor.RowCount);
        Require.Cells(rows, (2 * rows) + 1, "steps");
        var size = (int)rows;
        var first = 0;
        var points = new Dense(size, (2 * size) + 1);
        var reach = Math.Sqrt(options.SquaredReach(size));
        foreach (var factor in noiseFactors.Prepend(estimate.Factor))
        {
            // A singular covariance has fewer columns, and its remaining points stay at the mean.
            var root = Qr.CompressColumns(Dense.Of(factor));
            root.Scale(reach).CopyTo(points.Block(first, 1 + first, root.Rows, root.Columns));
            root.Scale(-1).CopyTo(points.Block(first, 1 + size + first, root.Rows, root.Columns));
            first += root.Rows;
        }

        points.RowRange(0, estimate.Mean.Count).AddToColumns(1, estimate.Mean.ToArray());
        return points.ToMatrix();
    }
}
