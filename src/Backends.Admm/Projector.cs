namespace Acuity.Backends.Admm;

/// <summary>Splits a symmetric matrix into its positive and negative parts, from whichever has fewer eigenvectors.</summary>
internal sealed class Projector(int size)
{
    private readonly SymmetricEigen eigen = new(size);
    private readonly double[] values = new double[size];
    private readonly Dense vectors = new(size, (size / 2) + 1);

    /// <summary>N ⪰ 0 such that V + N ⪰ 0 and the two are orthogonal.</summary>
    public void NegativePart(Dense matrix, Dense part)
    {
        var negatives = eigen.Load(matrix).CountNegative();
        var fromNegative = 2 * negatives <= size;
        var count = fromNegative ? negatives : size - negatives;
        var root = vectors.ColumnRange(0, count);
        eigen.Pairs(fromNegative ? 0 : negatives, values.AsSpan(0, count), root);
        for (var j = 0; j < count; j++)
        {
            Vectors.Scale(Math.Sqrt(Math.Abs(values[j])), root.Column(j));
        }

        if (!fromNegative)
        {
            matrix.CopyTo(part);
        }

        Product.MultiplyLower(1, root, root.T, fromNegative ? 0 : -1, part);
        part.MirrorLower();
    }
}
