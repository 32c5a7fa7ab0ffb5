namespace Acuity.Numerics;

/// <summary>The modes of a linear system that its sensors do not see, or that its noise does not drive.</summary>
internal static class Modes
{
    // A direction is new to a subspace if more than this share of it lies outside.
    private const double RankTolerance = 1e-11;

    // An eigenvalue this near to the unit circle lies on it.
    private const double OnTheCircle = 1e-10;

    // A proof that an error lasts for ever allows its eigenvalue only rounding.
    private const double NoDecay = 1e-13;

    // A state is part of a mode if it carries at least this share of what the leading state carries.
    private const double NamedShare = 0.05;

    /// <summary>
    /// The states of the modes that do not decay and that these sensors never see, the leading one first. Empty unless that is proven,
    /// by a check that no unit of a state or a sensor has a say in.
    /// </summary>
    public static int[] Unseen(LinearSystem system, int[] sensors)
    {
        // In units of what the sensors see of it, no state is so small that it would pass for rounding.
        var read = system.Sensors.PickColumns(sensors);
        read.NormalizeColumns();
        var units = Array.ConvertAll(StateSizes.Of(system.Transition.Transpose(), read), seen => seen > 0 ? 1 / seen : 1);
        var transition = system.Transition.InUnits(units);
        var hidden = OutsideTheReach(transition.Transpose(), read.ScaleRows(units));
        return IsHidden(hidden, transition, read) ? StatesOf(transition, hidden, radius => radius >= 1 - NoDecay) : [];
    }

    /// <summary>The states of the modes that neither decay nor grow, and that no noise drives.</summary>
    public static int[] Constant(LinearSystem system)
    {
        var undriven = OutsideTheReach(system.Transition, system.NoiseRoot);
        return StatesOf(system.Transition.Transpose(), undriven, radius => Math.Abs(radius - 1) <= OnTheCircle);
    }

    /// <summary>
    /// The certificate of a subspace that no sensor ever sees: HᵀV = 0, and F V = V M for some M. Each entry must hold within a share of
    /// the very terms that it sums, so a sensor that reads a state ever so faintly refutes it.
    /// </summary>
    private static bool IsHidden(Dense subspace, Dense transition, Dense sensors)
    {
        static bool IsRounding(Dense sums, Dense terms) =>
            sums.Values.ToArray().Zip(terms.Values.ToArray()).All(entry => Math.Abs(entry.First) <= RankTolerance * entry.Second);
        var (basis, pivots) = Echelon(subspace);
        var sizes = basis.Magnitudes();
        var residual = Product.Of(transition, basis);
        var terms = Product.Of(transition.Magnitudes(), sizes);
        Product.Multiply(-1, basis, residual.PickRows(pivots), 1, residual);
        Product.Multiply(1, sizes, terms.PickRows(pivots), 1, terms);
        return IsRounding(residual, terms) && IsRounding(Product.Of(sensors.T, basis), Product.Of(sensors.Magnitudes().T, sizes));
    }

    /// <summary>The basis whose rows at some pivots are the identity's. What is left of a 0 by rounding is made 0.</summary>
    private static (Dense Basis, int[] Pivots) Echelon(Dense subspace)
    {
        var basis = subspace.Clone();
        var pivots = new int[basis.Columns];
        for (var j = 0; j < basis.Columns; j++)
        {
            pivots[j] = Vectors.IndexOfMaxMagnitude(basis.Column(j));
            Vectors.Scale(1 / basis[pivots[j], j], basis.Column(j));
            foreach (var other in Lists.Where(basis.Columns, other => other != j))
            {
                Vectors.Add(-basis[pivots[j], other], basis.Column(j), basis.Column(other));
            }
        }

        foreach (ref var entry in basis.Values)
        {
            entry = Math.Abs(entry) > RankTolerance ? entry : 0;
        }

        return (basis, pivots);
    }

    /// <summary>An orthonormal basis of what is orthogonal to S, M S, M²S and so on.</summary>
    private static Dense OutsideTheReach(Dense map, Dense start)
    {
        var size = Math.Sqrt(map.SquaredColumnNorms().Max());
        var rest = Dense.Identity(map.Rows);
        var reached = start.Clone();
        reached.NormalizeColumns();
        while (rest.Columns > 0 && reached.Columns > 0)
        {
            var added = Qr.Pivoted(Product.Of(rest.T, reached), RankTolerance);
            var rotated = added.ApplyTransposed(rest.Transpose()).Transpose();
            reached = Product.Of(map, rotated.ColumnRange(0, added.Rank)).Scale(size > 0 ? 1 / size : 0);
            rest = rotated.ColumnsFrom(added.Rank);
        }

        return rest;
    }

    /// <summary>The states in the eigenvectors of a map, within a subspace that it keeps, whose eigenvalues have a wanted size.</summary>
    private static int[] StatesOf(Dense map, Dense subspace, Func<double, bool> isWanted)
    {
        if (subspace.Columns == 0)
        {
            return [];
        }

        var modes = Product.Of(subspace.T, Product.Of(map, subspace)).ToMatrix().Evd();
        var wanted = Lists.Where(subspace.Columns, mode => isWanted(modes.EigenValues[mode].Magnitude));
        var vectors = Product.Of(subspace, Dense.Of(modes.EigenVectors).PickColumns(wanted));
        vectors.NormalizeColumns();
        var shares = vectors.SquaredRowNorms();
        var least = NamedShare * shares.Max();
        return Lists.Where(shares.Length, state => wanted.Length > 0 && shares[state] >= least).Descending(state => shares[state]);
    }
}
