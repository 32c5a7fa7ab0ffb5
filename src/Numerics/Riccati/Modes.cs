namespace Acuity.Numerics;

/// <summary>The modes of a linear system that its sensors do not see, or that its noise does not drive.</summary>
internal static class Modes
{
    // A direction is new to a subspace if more than this share of it lies outside.
    private const double RankTolerance = 1e-11;

    // An eigenvalue this near to the unit circle lies on it.
    private const double OnTheCircle = 1e-10;

    // A state is part of a mode if it carries at least this share of what the leading state carries.
    private const double NamedShare = 0.05;

    /// <summary>The states of the modes that do not decay and that these sensors never see, the leading one first.</summary>
    public static int[] Unseen(LinearSystem system, int[] sensors)
    {
        var hidden = OutsideTheReach(system.Transition.Transpose(), system.Sensors.PickColumns(sensors));
        return StatesOf(system.Transition, hidden, radius => radius >= 1 - OnTheCircle);
    }

    /// <summary>The states of the modes that neither decay nor grow, and that no noise drives.</summary>
    public static int[] Constant(LinearSystem system)
    {
        var undriven = OutsideTheReach(system.Transition, system.NoiseRoot);
        return StatesOf(system.Transition.Transpose(), undriven, radius => Math.Abs(radius - 1) <= OnTheCircle);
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
