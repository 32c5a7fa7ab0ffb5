namespace Acuity.Filters;

/// <summary>Random members. An estimate that is an ensemble already keeps its own members, and only their noise is drawn.</summary>
/// <param name="members">The number of members to draw, at least 2.</param>
public sealed class MonteCarloGenerator(int members) : IEnsembleGenerator
{
    private readonly int members = Require.Between(members, 2, Limits.Members, "members");

    /// <inheritdoc/>
    public Matrix<double> Generate(StateEstimate estimate, IReadOnlyList<Matrix<double>> noiseFactors, Random random)
    {
        ArgumentNullException.ThrowIfNull(estimate);
        ArgumentNullException.ThrowIfNull(noiseFactors);
        ArgumentNullException.ThrowIfNull(random);
        var size = estimate.Mean.Count;
        var count = estimate.IsEnsemble ? estimate.Factor.ColumnCount : members;
        var rows = size + noiseFactors.Sum(factor => (long)factor.RowCount);
        Require.Cells(rows, count, "members");
        var points = new Dense((int)rows, count);
        var offsets = estimate.IsEnsemble
            ? Dense.Of(estimate.Factor).Clone().Scale(Math.Sqrt(count - 1))
            : Normals.Draw(estimate.Factor, count, random);
        offsets.AddToColumns(1, estimate.Mean.ToArray()).CopyTo(points.RowRange(0, size));
        foreach (var factor in noiseFactors)
        {
            Normals.Draw(factor, count, random).CopyTo(points.RowRange(size, factor.RowCount));
            size += factor.RowCount;
        }

        return points.ToMatrix();
    }
}
