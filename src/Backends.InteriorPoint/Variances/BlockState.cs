namespace Acuity.Backends.InteriorPoint;

/// <summary>
/// One block's limits at a point x. With M = I + Σ xᵢvᵢvᵢᵀ, a variance u = wᵀM⁻¹w has the gradient −J, where Jᵢ = Pᵢ² and
/// P = VᵀM⁻¹w, and the Hessian 2·(P Pᵀ) ∘ Q, where Q = VᵀM⁻¹V. A limit enters as limit/u − 1 ≥ 0, which is concave, and linear
/// for a single sensor, so Newton steps stay good over many orders of magnitude. Under a floor p, the reading of a sensor leaves the share
/// s = 1/(1 + p·x) of that floor unknown. Then x counts as s·x in M, v counts as s·v in P and Q, and Q gains s·p on its diagonal.
/// </summary>
internal sealed class BlockState(VarianceBlock block) : ILimits
{
    // Up to this trace of M, forming M costs few enough digits, and is several times faster than a QR of its factor.
    private const double LargestFormedTrace = 1e7;

    // Vᵀ over Wᵀ.
    private readonly Dense rows = Dense.Of(block.Sensors).Beside(Dense.Of(block.Targets)).Transpose();
    private readonly Dense solved = new(block.Sensors.ColumnCount + block.Targets.ColumnCount, block.Sensors.RowCount);
    private readonly Dense information = new(block.Sensors.RowCount, block.Sensors.RowCount);
    private readonly Dense cross = new(block.Sensors.ColumnCount, block.Targets.ColumnCount);
    private readonly double[] variances = new double[block.Limits.Count];
    private double[]? unknownShares;

    public int LimitCount => variances.Length;

    /// <summary>The length of the vectors v and w.</summary>
    public int Dimension => solved.Columns;

    private int SensorCount => cross.Rows;

    public void Evaluate(double[] precisions, Span<double> values, Dense gradients)
    {
        unknownShares = block.Floors is { } floors ? Lists.Of(SensorCount, i => 1 / (1 + (floors[i] * precisions[i]))) : null;
        var root = InformationRoot(Lists.Of(SensorCount, i => precisions[i] * (unknownShares?[i] ?? 1)));
        rows.CopyTo(solved);
        if (unknownShares is not null)
        {
            solved.RowRange(0, SensorCount).ScaleRows(unknownShares);
        }

        Triangular.SolveRightTransposed(root, solved);
        var targets = solved.RowsFrom(SensorCount);
        Product.Multiply(1, solved.RowRange(0, SensorCount), targets.T, 0, cross);

        var ofTargets = targets.SquaredRowNorms();
        Array.Clear(variances);
        for (var j = 0; j < ofTargets.Length; j++)
        {
            variances[LimitOf(j)] += ofTargets[j];
        }

        gradients.Clear();
        for (var j = 0; j < ofTargets.Length; j++)
        {
            Vectors.AddProduct(Slope(LimitOf(j)), cross.Column(j), cross.Column(j), gradients.Column(LimitOf(j)));
        }

        for (var limit = 0; limit < LimitCount; limit++)
        {
            values[limit] = (block.Limits[limit] / variances[limit]) - 1;
        }
    }

    public void AddCurvature(ReadOnlySpan<double> multipliers, Dense hessian)
    {
        using var outer = new Scratch(SensorCount, SensorCount);
        using var covariance = new Scratch(SensorCount, SensorCount);
        var (weighted, sensors, diagonal) = CurvatureAt(multipliers);
        Product.MultiplyLower(1, weighted, weighted.T, 0, outer.Matrix);
        Product.MultiplyLower(1, sensors, sensors.T, 0, covariance.Matrix);
        for (var i = 0; i < SensorCount; i++)
        {
            Vectors.AddProduct(1, outer.Matrix.Column(i)[i..], covariance.Matrix.Column(i)[i..], hessian.Column(i)[i..]);
            hessian[i, i] += diagonal[i];
        }
    }

    /// <summary>What <see cref="AddCurvature"/> adds, in factors.</summary>
    public Curvature CurvatureAt(ReadOnlySpan<double> multipliers)
    {
        // With this many targets for each entry of their vectors, it pays to merge them first.
        const int ManyTargets = 2;
        var weights = new double[cross.Columns];
        for (var j = 0; j < weights.Length; j++)
        {
            weights[j] = Math.Sqrt(2 * multipliers[LimitOf(j)] * Slope(LimitOf(j)));
        }

        var sensors = solved.RowRange(0, SensorCount);
        var weighted = weights.Length > ManyTargets * Dimension
            ? Product.Of(sensors, Qr.CompressColumns(solved.RowsFrom(SensorCount).Transpose().ScaleColumns(j => weights[j])))
            : cross.Clone().ScaleColumns(j => weights[j]);
        var diagonal = new double[SensorCount];
        if (block.Floors?.ToArray() is { } floors)
        {
            Vectors.WriteProduct(1, floors, unknownShares, diagonal);
            Vectors.Multiply(weighted.SquaredRowNorms(), diagonal);
        }

        return new Curvature(weighted, sensors, diagonal);
    }

    public double Slope(int limit) => block.Limits[limit] / variances[limit] / variances[limit];

    private int LimitOf(int target) => LimitCount == 1 ? 0 : target;

    private Dense InformationRoot(double[] precisions)
    {
        var weighted = solved.RowRange(0, SensorCount);
        rows.RowRange(0, SensorCount).CopyTo(weighted);
        weighted.ScaleRows(Array.ConvertAll(precisions, Math.Sqrt));
        if (weighted.SquaredColumnNorms().Sum() <= LargestFormedTrace)
        {
            Product.MultiplyLower(1, weighted.T, weighted, 0, information);
            information.AddToDiagonal(1);
            if (Cholesky.TryFactor(information))
            {
                return information;
            }
        }

        return Conditioning.InformationRoot(weighted.Transpose());
    }
}
