using Lanes = System.Numerics.Vector<double>;
using Simd = System.Numerics.Vector;

namespace Acuity.Numerics;

/// <summary>Eigenproblems of a symmetric tridiagonal matrix with diagonal d, where e[i] couples rows i and i + 1.</summary>
internal static class Tridiagonal
{
    // These keep a pivot, and the scale of a zero matrix, from being exactly 0.
    private const double LeastCoupling = 1e-300;
    private const double LeastScale = 1e-100;

    private const double Epsilon = 2.3e-16;
    private const int MaxSweeps = 60;

    /// <summary>
    /// Implicit QL. Leaves the eigenvalues in d, unsorted, and rotates the columns of <paramref name="vectors"/> along,
    /// if it has any. Needs e as long as d, and destroys it.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Diagonalize(Span<double> d, Span<double> e, Dense vectors)
    {
        var negligible = Epsilon * Radius(d, e);
        for (var first = 0; first < d.Length; first++)
        {
            SolveContext.ThrowIfAbandoned((double)d.Length * d.Length);
            for (var sweep = 0; sweep < MaxSweeps; sweep++)
            {
                var last = first;
                while (last < d.Length - 1 && Math.Abs(e[last]) > negligible)
                {
                    last++;
                }

                if (last == first)
                {
                    break;
                }

                Sweep(d, e, vectors, first, last);
            }
        }
    }

    /// <summary>The number of negative eigenvalues, by Sturm's count.</summary>
    public static int CountNegative(ReadOnlySpan<double> d, ReadOnlySpan<double> e) => (int)CountBelow(d, e, Lanes.Zero)[0];

    /// <summary>The eigenvalues from the <paramref name="first"/>-lowest upwards, by bisection, one to a vector lane.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Bisect(ReadOnlySpan<double> d, ReadOnlySpan<double> e, int first, Span<double> values)
    {
        const int Halvings = 54;
        var radius = Radius(d, e);
        for (var done = 0; done < values.Length; done += Lanes.Count)
        {
            Lanes wanted = Lanes.Indices + new Lanes(first + done), low = new(-radius), high = new(radius);
            for (var halving = 0; halving < Halvings; halving++)
            {
                var middle = (low + high) * 0.5;
                var above = Simd.GreaterThan(CountBelow(d, e, middle), wanted);
                low = Simd.ConditionalSelect(above, low, middle);
                high = Simd.ConditionalSelect(above, middle, high);
            }

            for (var lane = 0; lane < Math.Min(Lanes.Count, values.Length - done); lane++)
            {
                values[done + lane] = high[lane];
            }
        }
    }

    /// <summary>Orthonormal eigenvectors for ascending <paramref name="values"/>, by inverse iteration.</summary>
    public static void InverseIterate(ReadOnlySpan<double> d, ReadOnlySpan<double> e, ReadOnlySpan<double> values, Dense vectors)
    {
        var scale = Math.Max(Radius(d, e), LeastScale);
        using Scratch upper = new(d.Length, 3);
        using Scratch overlaps = new(values.Length);
        var shift = double.NegativeInfinity;
        for (var j = 0; j < values.Length; j++)
        {
            // Equal shifts would give the same vector again.
            shift = Math.Max(values[j], shift + (4 * Epsilon * scale));
            var vector = vectors.Column(j);
            Vectors.FillIrregular(vector, j);
            for (var iteration = 0; iteration < 3; iteration++)
            {
                SolveShifted(d, e, shift, Epsilon * scale, upper.Matrix, vector);
                Product.DotColumns(vectors.ColumnRange(0, j), vector, overlaps.Values[..j]);
                Product.AddTo(-1, vectors.ColumnRange(0, j), overlaps.Values[..j], vector);
                Vectors.Scale(1 / Vectors.Norm(vector), vector);
            }
        }
    }

    /// <summary>Gershgorin's bound on the magnitude of every eigenvalue.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static double Radius(ReadOnlySpan<double> d, ReadOnlySpan<double> e)
    {
        var radius = 0.0;
        for (var i = 0; i < d.Length; i++)
        {
            radius = Math.Max(radius, Math.Abs(d[i]) + (i > 0 ? Math.Abs(e[i - 1]) : 0) + (i < d.Length - 1 ? Math.Abs(e[i]) : 0));
        }

        return radius;
    }

    [MethodImpl(AggressiveOptimization)]
    private static Lanes CountBelow(ReadOnlySpan<double> d, ReadOnlySpan<double> e, Lanes shift)
    {
        // The tiny addend keeps 0/0 away: a zero pivot then gives an infinite one, which the recurrence handles.
        Lanes pivot = Lanes.One, count = Lanes.Zero;
        for (var i = 0; i < d.Length; i++)
        {
            pivot = new Lanes(d[i]) - shift - (new Lanes(i == 0 ? 0 : (e[i - 1] * e[i - 1]) + LeastCoupling) / pivot);
            count += Simd.ConditionalSelect(Simd.LessThan(pivot, Lanes.Zero), Lanes.One, Lanes.Zero);
        }

        return count;
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Sweep(Span<double> d, Span<double> e, Dense vectors, int first, int last)
    {
        // Wilkinson's shift, then a bulge chased from the last row to the first.
        var g = (d[first + 1] - d[first]) / (2 * e[first]);
        g = d[last] - d[first] + (e[first] / (g + Math.CopySign(Math.Sqrt((g * g) + 1), g)));
        double s = 1;
        double c = 1;
        double p = 0;
        for (var i = last - 1; i >= first; i--)
        {
            double f = s * e[i];
            double b = c * e[i];
            double r = Math.Sqrt((f * f) + (g * g));
            e[i + 1] = r;
            if (r == 0)
            {
                d[i + 1] -= p;
                e[last] = 0;
                return;
            }

            s = f / r;
            c = g / r;
            g = d[i + 1] - p;
            r = ((d[i] - g) * s) + (2 * c * b);
            p = s * r;
            d[i + 1] = g + p;
            g = (c * r) - b;
            if (vectors.Columns > 0)
            {
                Vectors.Rotate(c, s, vectors.Column(i), vectors.Column(i + 1));
            }
        }

        d[first] -= p;
        e[first] = g;
        e[last] = 0;
    }

    /// <summary>x ← (T − shift·I)⁻¹x by elimination with row exchanges. No pivot is let fall below <paramref name="tiny"/>.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void SolveShifted(ReadOnlySpan<double> d, ReadOnlySpan<double> e, double shift, double tiny, Dense upper, Span<double> x)
    {
        var n = d.Length;
        Span<double> inversePivots = upper.Column(0);
        Span<double> near = upper.Column(1);
        Span<double> far = upper.Column(2);
        double diagonal = d[0] - shift;
        double right = n > 1 ? e[0] : 0;
        for (var i = 0; i < n - 1; i++)
        {
            double below = e[i];
            double nextDiagonal = d[i + 1] - shift;
            double nextRight = i + 2 < n ? e[i + 1] : 0;
            double beyond = 0;
            if (Math.Abs(below) > Math.Abs(diagonal))
            {
                (diagonal, below) = (below, diagonal);
                (right, nextDiagonal) = (nextDiagonal, right);
                (beyond, nextRight) = (nextRight, beyond);
                (x[i], x[i + 1]) = (x[i + 1], x[i]);
            }

            inversePivots[i] = 1 / (Math.Abs(diagonal) < tiny ? tiny : diagonal);
            near[i] = right;
            far[i] = beyond;
            var multiplier = below * inversePivots[i];
            diagonal = nextDiagonal - (multiplier * right);
            right = nextRight - (multiplier * beyond);
            x[i + 1] -= multiplier * x[i];
        }

        x[n - 1] /= Math.Abs(diagonal) < tiny ? tiny : diagonal;
        for (var i = n - 2; i >= 0; i--)
        {
            x[i] = (x[i] - (near[i] * x[i + 1]) - (i + 2 < n ? far[i] * x[i + 2] : 0)) * inversePivots[i];
        }
    }
}
