namespace Acuity.Numerics;

/// <inheritdoc/>
internal sealed unsafe class Kernels<TSimd, TVector> : Kernels
    where TSimd : struct, ISimd<TVector>
    where TVector : struct
{
    public override int Width => TSimd.Width;

    [MethodImpl(AggressiveOptimization)]
    public override double Dot(double* x, double* y, int n)
    {
        TVector s0 = default;
        TVector s1 = default;
        TVector s2 = default;
        TVector s3 = default;
        int i = 0;
        int w = TSimd.Width;
        for (; i + (4 * w) <= n; i += 4 * w)
        {
            s0 = TSimd.MultiplyAdd(TSimd.Load(x + i), TSimd.Load(y + i), s0);
            s1 = TSimd.MultiplyAdd(TSimd.Load(x + i + w), TSimd.Load(y + i + w), s1);
            s2 = TSimd.MultiplyAdd(TSimd.Load(x + i + (2 * w)), TSimd.Load(y + i + (2 * w)), s2);
            s3 = TSimd.MultiplyAdd(TSimd.Load(x + i + (3 * w)), TSimd.Load(y + i + (3 * w)), s3);
        }

        for (; i < n; i += w)
        {
            s0 = TSimd.MultiplyAdd(Load(x + i, n - i), Load(y + i, n - i), s0);
        }

        return TSimd.Sum(TSimd.Add(TSimd.Add(s0, s1), TSimd.Add(s2, s3)));
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Blend(double a, double* x, double b, double* y, int n)
    {
        TVector av = TSimd.Splat(a);
        TVector bv = TSimd.Splat(b);
        var i = 0;
        for (; i + TSimd.Width <= n; i += TSimd.Width)
        {
            TSimd.Store(y + i, TSimd.MultiplyAdd(av, TSimd.Load(x + i), TSimd.Multiply(bv, TSimd.Load(y + i))));
        }

        for (; i < n; i++)
        {
            y[i] = double.MultiplyAddEstimate(a, x[i], b * y[i]);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public override void WriteProduct(double a, double* u, double* v, double* y, int n)
    {
        var av = TSimd.Splat(a);
        nint i = 0;
        for (; i + TSimd.Width <= n; i += TSimd.Width)
        {
            TSimd.Store(y + i, TSimd.Multiply(TSimd.Multiply(av, TSimd.Load(u + i)), TSimd.Load(v + i)));
        }

        for (; i < n; i++)
        {
            y[i] = a * u[i] * v[i];
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public override void AddProduct(double a, double* u, double* v, double* y, int n)
    {
        var av = TSimd.Splat(a);
        nint i = 0;
        for (; i + TSimd.Width <= n; i += TSimd.Width)
        {
            TSimd.Store(y + i, TSimd.MultiplyAdd(TSimd.Multiply(av, TSimd.Load(u + i)), TSimd.Load(v + i), TSimd.Load(y + i)));
        }

        for (; i < n; i++)
        {
            y[i] = double.MultiplyAddEstimate(a * u[i], v[i], y[i]);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Rotate(double c, double s, double* x, double* y, int n)
    {
        TVector cv = TSimd.Splat(c);
        TVector sv = TSimd.Splat(s);
        TVector negated = TSimd.Splat(-s);
        for (var i = 0; i < n; i += TSimd.Width)
        {
            TVector xv = Load(x + i, n - i);
            TVector yv = Load(y + i, n - i);
            Store(x + i, TSimd.MultiplyAdd(cv, xv, TSimd.Multiply(negated, yv)), n - i);
            Store(y + i, TSimd.MultiplyAdd(sv, xv, TSimd.Multiply(cv, yv)), n - i);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public override void CombineColumns(
        double alpha, double* a, nint stride, int rows, int columns, double* x, nint step, double beta, double* y)
    {
        TVector av = TSimd.Splat(alpha);
        TVector bv = TSimd.Splat(beta);
        int i = 0;
        int w = TSimd.Width;
        for (; i + (4 * w) <= rows; i += 4 * w)
        {
            TVector s0 = default;
            TVector s1 = default;
            TVector s2 = default;
            TVector s3 = default;
            double* column = a + i;
            double* factor = x;
            for (var j = 0; j < columns; j++, column += stride, factor += step)
            {
                var xv = TSimd.Splat(*factor);
                s0 = TSimd.MultiplyAdd(TSimd.Load(column), xv, s0);
                s1 = TSimd.MultiplyAdd(TSimd.Load(column + w), xv, s1);
                s2 = TSimd.MultiplyAdd(TSimd.Load(column + (2 * w)), xv, s2);
                s3 = TSimd.MultiplyAdd(TSimd.Load(column + (3 * w)), xv, s3);
            }

            TSimd.Store(y + i, TSimd.MultiplyAdd(av, s0, TSimd.Multiply(bv, TSimd.Load(y + i))));
            TSimd.Store(y + i + w, TSimd.MultiplyAdd(av, s1, TSimd.Multiply(bv, TSimd.Load(y + i + w))));
            TSimd.Store(y + i + (2 * w), TSimd.MultiplyAdd(av, s2, TSimd.Multiply(bv, TSimd.Load(y + i + (2 * w)))));
            TSimd.Store(y + i + (3 * w), TSimd.MultiplyAdd(av, s3, TSimd.Multiply(bv, TSimd.Load(y + i + (3 * w)))));
        }

        for (; i < rows; i += w)
        {
            TVector sum = default;
            double* column = a + i;
            double* factor = x;
            for (var j = 0; j < columns; j++, column += stride, factor += step)
            {
                sum = TSimd.MultiplyAdd(Load(column, rows - i), TSimd.Splat(*factor), sum);
            }

            Store(y + i, TSimd.MultiplyAdd(av, sum, TSimd.Multiply(bv, Load(y + i, rows - i))), rows - i);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public override void DotColumns(double* a, nint stride, int rows, int columns, double* x, double* y)
    {
        var j = 0;
        for (; j + 4 <= columns; j += 4, a += 4 * stride)
        {
            TVector s0 = default;
            TVector s1 = default;
            TVector s2 = default;
            TVector s3 = default;
            double* a1 = a + stride;
            double* a2 = a1 + stride;
            double* a3 = a2 + stride;
            nint i = 0;
            for (; i + TSimd.Width <= rows; i += TSimd.Width)
            {
                var xv = TSimd.Load(x + i);
                s0 = TSimd.MultiplyAdd(TSimd.Load(a + i), xv, s0);
                s1 = TSimd.MultiplyAdd(TSimd.Load(a1 + i), xv, s1);
                s2 = TSimd.MultiplyAdd(TSimd.Load(a2 + i), xv, s2);
                s3 = TSimd.MultiplyAdd(TSimd.Load(a3 + i), xv, s3);
            }

            var left = rows - (int)i;
            if (left > 0)
            {
                var xv = TSimd.LoadFirst(x + i, left);
                s0 = TSimd.MultiplyAdd(TSimd.LoadFirst(a + i, left), xv, s0);
                s1 = TSimd.MultiplyAdd(TSimd.LoadFirst(a1 + i, left), xv, s1);
                s2 = TSimd.MultiplyAdd(TSimd.LoadFirst(a2 + i, left), xv, s2);
                s3 = TSimd.MultiplyAdd(TSimd.LoadFirst(a3 + i, left), xv, s3);
            }

            y[j] = TSimd.Sum(s0);
            y[j + 1] = TSimd.Sum(s1);
            y[j + 2] = TSimd.Sum(s2);
            y[j + 3] = TSimd.Sum(s3);
        }

        for (; j < columns; j++, a += stride)
        {
            y[j] = Dot(a, x, rows);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public override double UpdateAndApply(double* a, double s, double* v, double t, double* w, double r, double* p, double* u, int n)
    {
        TVector sv = TSimd.Splat(s);
        TVector tv = TSimd.Splat(t);
        TVector rv = TSimd.Splat(r);
        TVector sum = default;

        // The partial vector goes first, so that successive columns load p just as it was stored, which the processor can forward.
        nint i = n % TSimd.Width;
        var head = (int)i;
        if (head > 0)
        {
            var updated = TSimd.MultiplyAdd(sv, TSimd.LoadFirst(v, head), TSimd.LoadFirst(a, head));
            updated = TSimd.MultiplyAdd(tv, TSimd.LoadFirst(w, head), updated);
            TSimd.StoreFirst(a, updated, head);
            TSimd.StoreFirst(p, TSimd.MultiplyAdd(rv, updated, TSimd.LoadFirst(p, head)), head);
            sum = TSimd.Multiply(updated, TSimd.LoadFirst(u, head));
        }

        for (; i < n; i += TSimd.Width)
        {
            var updated = TSimd.MultiplyAdd(tv, TSimd.Load(w + i), TSimd.MultiplyAdd(sv, TSimd.Load(v + i), TSimd.Load(a + i)));
            TSimd.Store(a + i, updated);
            TSimd.Store(p + i, TSimd.MultiplyAdd(rv, updated, TSimd.Load(p + i)));
            sum = TSimd.MultiplyAdd(updated, TSimd.Load(u + i), sum);
        }

        return TSimd.Sum(sum);
    }

    [MethodImpl(AggressiveOptimization)]
    public override void AddProjection(double alpha, double* a, nint stride, int rows, int columns, double* x)
    {
        // Two vectors of rows go together. The last of an odd number stands for both.
        for (var i = 0; i < rows; i += 2 * TSimd.Width)
        {
            var second = i + TSimd.Width < rows ? TSimd.Width : 0;
            TVector upper = default;
            TVector lower = default;
            var column = a + i;
            for (var j = 0; j < columns; j++)
            {
                var entry = TSimd.Splat(x[j]);
                upper = TSimd.MultiplyAdd(TSimd.Load(column), entry, upper);
                lower = TSimd.MultiplyAdd(TSimd.Load(column + second), entry, lower);
                column += stride;
            }

            upper = TSimd.Multiply(TSimd.Splat(alpha), upper);
            lower = TSimd.Multiply(TSimd.Splat(alpha), lower);
            column = a + i;
            for (var j = 0; j < columns; j++)
            {
                var entry = TSimd.Splat(x[j]);
                var newUpper = TSimd.MultiplyAdd(upper, entry, TSimd.Load(column));
                var newLower = TSimd.MultiplyAdd(lower, entry, TSimd.Load(column + second));
                TSimd.Store(column, newUpper);
                TSimd.Store(column + second, newLower);
                column += stride;
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static TVector Load(double* from, int left) => left >= TSimd.Width ? TSimd.Load(from) : TSimd.LoadFirst(from, left);

    [MethodImpl(AggressiveInlining)]
    private static void Store(double* to, TVector value, int left)
    {
        if (left >= TSimd.Width)
        {
            TSimd.Store(to, value);
        }
        else
        {
            TSimd.StoreFirst(to, value, left);
        }
    }
}
