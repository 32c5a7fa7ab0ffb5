namespace Acuity.Numerics;

/// <summary>How far one can go from A = L Lᵀ along a symmetric direction D before A + t·D stops being positive definite.</summary>
internal static class Lanczos
{
    // The climb to the lowest root starts safely below it, stays a share short of each step, and ends at a step this small.
    private const double SafelyBelow = 1.001;
    private const double Shortfall = 1e-6;
    private const double SmallestStep = 1e-7;

    // The Krylov space has run out when the next vector is shorter than this share of the error allowed.
    private const double Exhaustion = 1e-3;

    private const int MaxSteps = 40;

    /// <summary>
    /// An estimate of the lowest eigenvalue of L⁻¹D L⁻ᵀ that errs low. Its accuracy is relative to the larger of its own
    /// magnitude and 1, since steps beyond 1 are of no interest.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static double LowestEigenvalue(Dense factor, Dense direction, double accuracy)
    {
        var n = factor.Rows;
        var most = Math.Min(n, MaxSteps);
        using var scratch = new Scratch(n, most + 2);
        var basis = scratch.Matrix;
        var solved = basis.Column(most + 1);
        Span<double> d = stackalloc double[MaxSteps];
        Span<double> e = stackalloc double[MaxSteps];
        Span<double> overlaps = stackalloc double[MaxSteps];
        Vectors.FillIrregular(basis.Column(0), n);
        Vectors.Scale(1 / Vectors.Norm(basis.Column(0)), basis.Column(0));
        var ritz = double.PositiveInfinity;
        for (var steps = 1; ; steps++)
        {
            var next = basis.Column(steps);
            basis.Column(steps - 1).CopyTo(solved);
            Triangular.SolveTransposed(factor, solved);
            Product.DotColumns(direction, solved, next);
            Triangular.Solve(factor, next);

            // Near the optimum many eigenvalues are close to −1, and most of the new vector cancels. Taking that part off
            // first keeps the basis orthogonal; in one pass with the rest, it would soon yield eigenvalues far too low.
            d[steps - 1] = Vectors.Dot(basis.Column(steps - 1), next);
            Vectors.Add(-d[steps - 1], basis.Column(steps - 1), next);
            Product.DotColumns(basis.ColumnRange(0, steps), next, overlaps[..steps]);
            Product.AddTo(-1, basis.ColumnRange(0, steps), overlaps[..steps], next);
            e[steps - 1] = Vectors.Norm(next);

            (ritz, var residual) = LowestRitzPair(d[..steps], e[..steps], ritz);
            var allowed = accuracy * Math.Max(1, -ritz);
            var exhausted = steps == most || !(e[steps - 1] > Exhaustion * allowed);
            if (exhausted || (steps >= 5 && (residual <= allowed || ritz - (4 * residual) > -1)))
            {
                return ritz - residual;
            }

            Vectors.Scale(1 / e[steps - 1], next);
        }
    }

    /// <summary>
    /// Laguerre's iteration on the characteristic polynomial, which climbs to the lowest root from below in a few steps.
    /// The derivative of the last pivot there gives the eigenvector's last entry, and so the residual.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private static (double Value, double Residual) LowestRitzPair(ReadOnlySpan<double> d, ReadOnlySpan<double> e, double previous)
    {
        var n = d.Length;
        if (n == 1)
        {
            return (d[0], e[0]);
        }

        var x = Math.Min(previous, d[n - 1]) - (SafelyBelow * e[n - 2]) - (Shortfall * Math.Abs(previous));
        var lastEntry = 1.0;
        for (var iteration = 0; iteration < 30; iteration++)
        {
            // Pivots q of T − x·I, with r = q′/q and s = q″/q; their sums give the polynomial's logarithmic derivatives.
            double inverse = 0;
            double r = 0;
            double s = 0;
            double slope = 0;
            double first = 0;
            double second = 0;
            for (var i = 0; i < n; i++)
            {
                var coupling = i == 0 ? 0 : e[i - 1] * e[i - 1] * inverse;
                inverse = 1 / (d[i] - x - coupling);
                slope = (coupling * r) - 1;
                s = coupling * (s - (2 * r * r)) * inverse;
                r = slope * inverse;
                first -= r;
                second = second + (r * r) - s;
            }

            var step = n / (first + Math.Sqrt(Math.Max(0, (n - 1) * ((n * second) - (first * first)))));
            if (slope < 0)
            {
                lastEntry = Math.Sqrt(-1 / slope);
            }

            if (!(first > 0 && step > SmallestStep * Math.Max(1, Math.Abs(x))))
            {
                break;
            }

            x += step * (1 - Shortfall);
        }

        return (x, e[n - 1] * lastEntry);
    }
}
