namespace Acuity.Numerics;

/// <summary>One register-sized piece of a product: C ← α·A B + β·C, with A packed.</summary>
internal unsafe struct Tile
{
    public double* A;
    public double* B;
    public double* C;
    public nint InnerStep;
    public nint ColumnStep;
    public nint Stride;
    public double Alpha;
    public double Beta;
    public int Rows;
    public int Columns;
    public int Depth;
}

/// <summary>The micro-kernel: up to three vectors high, and eight columns wide with 32 registers or four with 16.</summary>
[SkipLocalsInit]
internal static unsafe class TileProduct<TSimd, TVector>
    where TSimd : struct, ISimd<TVector>
    where TVector : struct
{
    [MethodImpl(AggressiveInlining)]
    public static void Run(in Tile tile)
    {
        if (tile.Rows > TSimd.Width)
        {
            Tall(tile);
        }
        else
        {
            Short(tile);
        }
    }

    // The sums are separate locals because only those are kept in registers.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Tall(in Tile tile)
    {
        TVector t0 = default;
        TVector t1 = default;
        TVector t2 = default;
        TVector t3 = default;
        TVector t4 = default;
        TVector t5 = default;
        TVector t6 = default;
        TVector t7 = default;
        TVector m0 = default;
        TVector m1 = default;
        TVector m2 = default;
        TVector m3 = default;
        TVector m4 = default;
        TVector m5 = default;
        TVector m6 = default;
        TVector m7 = default;
        TVector l0 = default;
        TVector l1 = default;
        TVector l2 = default;
        TVector l3 = default;
        TVector l4 = default;
        TVector l5 = default;
        TVector l6 = default;
        TVector l7 = default;
        double* a = tile.A;
        double* b = tile.B;
        nint step = tile.InnerStep;
        nint one = tile.ColumnStep;
        nint three = 3 * one;
        var far = b + (4 * one);
        for (var k = tile.Depth; k > 0; k--, a += 3 * TSimd.Width, b += step, far += step)
        {
            TVector top = TSimd.Load(a);
            TVector middle = TSimd.Load(a + TSimd.Width);
            TVector low = TSimd.Load(a + (2 * TSimd.Width));
            var x = TSimd.Splat(b[0]);
            t0 = TSimd.MultiplyAdd(top, x, t0);
            m0 = TSimd.MultiplyAdd(middle, x, m0);
            l0 = TSimd.MultiplyAdd(low, x, l0);
            x = TSimd.Splat(b[one]);
            t1 = TSimd.MultiplyAdd(top, x, t1);
            m1 = TSimd.MultiplyAdd(middle, x, m1);
            l1 = TSimd.MultiplyAdd(low, x, l1);
            x = TSimd.Splat(b[2 * one]);
            t2 = TSimd.MultiplyAdd(top, x, t2);
            m2 = TSimd.MultiplyAdd(middle, x, m2);
            l2 = TSimd.MultiplyAdd(low, x, l2);
            x = TSimd.Splat(b[three]);
            t3 = TSimd.MultiplyAdd(top, x, t3);
            m3 = TSimd.MultiplyAdd(middle, x, m3);
            l3 = TSimd.MultiplyAdd(low, x, l3);
            if (TSimd.HasManyRegisters)
            {
                x = TSimd.Splat(far[0]);
                t4 = TSimd.MultiplyAdd(top, x, t4);
                m4 = TSimd.MultiplyAdd(middle, x, m4);
                l4 = TSimd.MultiplyAdd(low, x, l4);
                x = TSimd.Splat(far[one]);
                t5 = TSimd.MultiplyAdd(top, x, t5);
                m5 = TSimd.MultiplyAdd(middle, x, m5);
                l5 = TSimd.MultiplyAdd(low, x, l5);
                x = TSimd.Splat(far[2 * one]);
                t6 = TSimd.MultiplyAdd(top, x, t6);
                m6 = TSimd.MultiplyAdd(middle, x, m6);
                l6 = TSimd.MultiplyAdd(low, x, l6);
                x = TSimd.Splat(far[three]);
                t7 = TSimd.MultiplyAdd(top, x, t7);
                m7 = TSimd.MultiplyAdd(middle, x, m7);
                l7 = TSimd.MultiplyAdd(low, x, l7);
            }
        }

        Unsafe.SkipInit(out Sums sums);
        sums[0] = t0;
        sums[1] = m0;
        sums[2] = l0;
        sums[3] = t1;
        sums[4] = m1;
        sums[5] = l1;
        sums[6] = t2;
        sums[7] = m2;
        sums[8] = l2;
        sums[9] = t3;
        sums[10] = m3;
        sums[11] = l3;
        if (TSimd.HasManyRegisters)
        {
            sums[12] = t4;
            sums[13] = m4;
            sums[14] = l4;
            sums[15] = t5;
            sums[16] = m5;
            sums[17] = l5;
            sums[18] = t6;
            sums[19] = m6;
            sums[20] = l6;
            sums[21] = t7;
            sums[22] = m7;
            sums[23] = l7;
        }

        Write(tile, sums);
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Short(in Tile tile)
    {
        TVector t0 = default;
        TVector t1 = default;
        TVector t2 = default;
        TVector t3 = default;
        TVector t4 = default;
        TVector t5 = default;
        TVector t6 = default;
        TVector t7 = default;
        double* a = tile.A;
        double* b = tile.B;
        nint step = tile.InnerStep;
        nint one = tile.ColumnStep;
        nint three = 3 * one;
        var far = b + (4 * one);
        for (var k = tile.Depth; k > 0; k--, a += 3 * TSimd.Width, b += step, far += step)
        {
            var top = TSimd.Load(a);
            t0 = TSimd.MultiplyAdd(top, TSimd.Splat(b[0]), t0);
            t1 = TSimd.MultiplyAdd(top, TSimd.Splat(b[one]), t1);
            t2 = TSimd.MultiplyAdd(top, TSimd.Splat(b[2 * one]), t2);
            t3 = TSimd.MultiplyAdd(top, TSimd.Splat(b[three]), t3);
            if (TSimd.HasManyRegisters)
            {
                t4 = TSimd.MultiplyAdd(top, TSimd.Splat(far[0]), t4);
                t5 = TSimd.MultiplyAdd(top, TSimd.Splat(far[one]), t5);
                t6 = TSimd.MultiplyAdd(top, TSimd.Splat(far[2 * one]), t6);
                t7 = TSimd.MultiplyAdd(top, TSimd.Splat(far[three]), t7);
            }
        }

        Unsafe.SkipInit(out Sums sums);
        sums[0] = t0;
        sums[3] = t1;
        sums[6] = t2;
        sums[9] = t3;
        sums[12] = t4;
        sums[15] = t5;
        sums[18] = t6;
        sums[21] = t7;
        Write(tile, sums);
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Write(in Tile tile, in Sums sums)
    {
        TVector alpha = TSimd.Splat(tile.Alpha);
        TVector beta = TSimd.Splat(tile.Beta);

        // With β = 0 the old C is not read: it may hold anything, NaN included.
        var keep = tile.Beta != 0;
        var columns = tile.Columns;
        var stride = tile.Stride;
        for (int vector = 0, left = tile.Rows; left > 0; vector++, left -= TSimd.Width)
        {
            var c = tile.C + (vector * TSimd.Width);
            for (var j = 0; j < columns; j++, c += stride)
            {
                var value = TSimd.Multiply(alpha, sums[(3 * j) + vector]);
                if (left >= TSimd.Width)
                {
                    TSimd.Store(c, keep ? TSimd.MultiplyAdd(beta, TSimd.Load(c), value) : value);
                }
                else
                {
                    TSimd.StoreFirst(c, keep ? TSimd.MultiplyAdd(beta, TSimd.LoadFirst(c, left), value) : value, left);
                }
            }
        }
    }

    [InlineArray(24)]
    private struct Sums
    {
        private TVector first;
    }
}
