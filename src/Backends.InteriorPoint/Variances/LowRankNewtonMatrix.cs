namespace Acuity.Backends.InteriorPoint;

/// <summary>
/// The Newton matrix of very many sensors as D + V Vᵀ, with a diagonal D and a narrow V, so that a step takes time in proportion to their
/// number. V holds the limits' gradients and a <see cref="CurvatureRoot"/>. Only the step is approximate, never the residuals that end
/// the solve. The sensors that D holds firmly are eliminated through C = I + VᵀD⁻¹V. For the few loose ones that would lose all digits, so
/// they keep a dense matrix, D + V C⁻¹Vᵀ.
/// </summary>
internal sealed class LowRankNewtonMatrix
{
    // A sensor is loose where its curvature is so many times its entry in D.
    private const double Loose = 1e3;

    // The gradients of limits that are far from binding are left out, up to this trace over D between them.
    private const double Negligible = 0.5;

    // A step is refined until a correction is at most this share of it, or no longer shrinks.
    private const double Converged = 1e-8;
    private const int MostRefinements = 6;

    private readonly double[] diagonal;

    // For the firm sensors D^(−1/2), and D^(−1/2)·V; 0 for the loose ones.
    private readonly double[] scales;
    private readonly Dense ofFirm;

    // The factor R of C. For the loose sensors V and V R⁻ᵀ, and the factor of their matrix.
    private readonly Dense root;
    private readonly int[] loose;
    private readonly Dense looseRows;
    private readonly Dense ofLoose;
    private readonly Dense looseRoot;

    private LowRankNewtonMatrix(double[] diagonal, Dense columns, int[] loose)
    {
        this.loose = loose;
        this.diagonal = diagonal;
        looseRows = columns.PickRows(loose);
        ofLoose = looseRows.Clone();
        scales = Array.ConvertAll(diagonal, entry => 1 / Math.Sqrt(entry));
        Array.ForEach(loose, sensor => scales[sensor] = 0);
        ofFirm = columns.ScaleRows(scales);
        root = new Dense(columns.Columns, columns.Columns);
        looseRoot = new Dense(loose.Length, loose.Length);
    }

    /// <summary>Factors the matrix, with V held in the given room. Null if the curvature needs more columns than the room has.</summary>
    public static LowRankNewtonMatrix? TryFactor(NewtonTerms terms, Dense room)
    {
        var diagonal = terms.Diagonal;
        var limits = LimitsThatMatter(terms);
        if (limits.Length >= room.Columns)
        {
            return null;
        }

        foreach (var (k, limit) in limits.Index())
        {
            terms.Gradients.Column(limit).CopyTo(room.Column(k));
            Vectors.Scale(Math.Sqrt(terms.Weights[limit]), room.Column(k));
        }

        var curvature = new CurvatureRoot(terms.Curvatures, diagonal, room.ColumnsFrom(limits.Length));
        if (!curvature.TryComplete())
        {
            return null;
        }

        var raised = Lists.Of(diagonal.Length, i => diagonal[i] + Math.Max(0, curvature.Left[i]));
        var loose = Lists.Where(diagonal.Length, i => curvature.Whole[i] > Loose * raised[i]);
        var matrix = new LowRankNewtonMatrix(raised, room.ColumnRange(0, limits.Length + curvature.Rank), loose);
        return matrix.TryFactorBoth() ? matrix : null;
    }

    /// <summary>x ← N⁻¹x.</summary>
    public void Solve(double[] x)
    {
        double[] given = [.. x];
        SolveRoughly(x);

        // Binding limits weigh so much that this leaves few digits along their gradients. Each further solve adds as many again.
        var previous = double.PositiveInfinity;
        for (var refinement = 0; refinement < MostRefinements; refinement++)
        {
            var correction = Times(x);
            Vectors.Blend(1, given, -1, correction);
            SolveRoughly(correction);
            Vectors.Add(1, correction, x);
            var size = Vectors.Norm(correction);
            if (size <= Converged * Vectors.Norm(x) || size >= previous)
            {
                return;
            }

            previous = size;
        }
    }

    private static int[] LimitsThatMatter(NewtonTerms terms)
    {
        var reciprocals = Array.ConvertAll(terms.Diagonal, entry => 1 / entry);
        var scaled = new double[reciprocals.Length];
        double Trace(int limit)
        {
            Vectors.WriteProduct(terms.Weights[limit], reciprocals, terms.Gradients.Column(limit), scaled);
            return Vectors.Dot(scaled, terms.Gradients.Column(limit));
        }

        return Lists.Where(terms.Weights.Length, limit => Trace(limit) > Negligible / terms.Weights.Length);
    }

    private double[] Times(double[] x)
    {
        var roots = Lists.Of(x.Length, sensor => diagonal[sensor] * scales[sensor]);
        var product = new double[x.Length];
        var shared = new double[root.Rows];
        var fromLooseOnes = new double[root.Rows];
        Vectors.WriteProduct(1, roots, x, product);
        Product.DotColumns(ofFirm, product, shared);
        Product.DotColumns(looseRows, x.Pick(loose), fromLooseOnes);
        Vectors.Add(1, fromLooseOnes, shared);

        Product.AddTo(1, ofFirm, shared, product);
        Vectors.Multiply(roots, product);
        foreach (var (k, sensor) in loose.Index())
        {
            product[sensor] = diagonal[sensor] * x[sensor];
        }

        var ofLooseOnes = product.Pick(loose);
        Product.AddTo(1, looseRows, shared, ofLooseOnes);
        Place(ofLooseOnes, product);
        return product;
    }

    private void Place(double[] ofLooseOnes, double[] all)
    {
        foreach (var (k, sensor) in loose.Index())
        {
            all[sensor] = ofLooseOnes[k];
        }
    }

    private void SolveRoughly(double[] x)
    {
        // With z = Vᵀx, the firm rows give C z = VᵀD⁻¹b + Vᵀx over the loose ones. Here z is held as Rᵀz until the end.
        var ofLooseOnes = x.Pick(loose);
        Vectors.Multiply(scales, x);
        var shared = new double[root.Rows];
        Product.DotColumns(ofFirm, x, shared);
        Triangular.Solve(root, shared);

        Product.AddTo(-1, ofLoose, shared, ofLooseOnes);
        Cholesky.Solve(looseRoot, ofLooseOnes);
        var fromLooseOnes = new double[root.Rows];
        Product.DotColumns(ofLoose, ofLooseOnes, fromLooseOnes);
        Vectors.Add(1, fromLooseOnes, shared);

        Triangular.SolveTransposed(root, shared);
        Product.AddTo(-1, ofFirm, shared, x);
        Vectors.Multiply(scales, x);
        Place(ofLooseOnes, x);
    }

    private bool TryFactorBoth()
    {
        var capacitance = new Dense(root.Rows, root.Rows);
        Product.MultiplyLower(1, ofFirm.T, ofFirm, 0, capacitance);
        capacitance.AddToDiagonal(1);
        if (!Cholesky.TryFactorShifted(capacitance, root))
        {
            return false;
        }

        Triangular.SolveRightTransposed(root, ofLoose);
        var amongLoose = Product.Outer(ofLoose);
        foreach (var (k, sensor) in loose.Index())
        {
            amongLoose[k, k] += diagonal[sensor];
        }

        return Cholesky.TryFactorShifted(amongLoose, looseRoot);
    }
}
