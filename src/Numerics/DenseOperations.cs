namespace Acuity.Numerics;

/// <summary>Rearranging and scaling a <see cref="Dense"/>.</summary>
internal static class DenseOperations
{
    // Two tiles of this edge fit the first-level cache.
    private const int Tile = 32;

    public static Dense Transpose(this Dense source)
    {
        var target = Dense.Uninitialized(source.Columns, source.Rows);
        source.TransposeTo(target);
        return target;
    }

    public static unsafe void TransposeTo(this Dense source, Dense target)
    {
        Shapes.Match(target.Rows == source.Columns && target.Columns == source.Rows);
        fixed (double* from = &source.Origin, to = &target.Origin)
        {
            Transposition.Copy(from, source.Stride, source.Rows, source.Columns, to, target.Stride);
        }
    }

    /// <summary>Copies the lower triangle onto the upper.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void MirrorLower(this Dense a)
    {
        const int Edge = 8;
        for (var first = 0; first < a.Rows; first += Edge)
        {
            var end = Math.Min(first + Edge, a.Rows);
            for (var j = first; j < end; j++)
            {
                for (var i = j + 1; i < end; i++)
                {
                    a[j, i] = a[i, j];
                }
            }

            a.Block(first, 0, end - first, first).TransposeTo(a.Block(0, first, first, end - first));
        }
    }

    /// <summary>A ← (A + Aᵀ)/2.</summary>
    public static void Symmetrize(this Dense a)
    {
        using var scratch = new Scratch(a.Rows, Math.Min(Tile, a.Rows));
        for (var first = 0; first < a.Rows; first += Tile)
        {
            var width = Math.Min(Tile, a.Rows - first);
            var mirrored = scratch.Matrix.Block(0, 0, a.Rows - first, width);
            a.Block(first, first, width, a.Rows - first).TransposeTo(mirrored);
            for (var j = 0; j < width; j++)
            {
                Vectors.Blend(0.5, mirrored.Column(j), 0.5, a.Column(first + j)[first..]);
            }
        }

        a.MirrorLower();
    }

    public static void ClearUpper(this Dense a)
    {
        for (var j = 1; j < a.Columns; j++)
        {
            a.Column(j)[..Math.Min(j, a.Rows)].Clear();
        }
    }

    public static double[] Diagonal(this Dense a) => Lists.Of(Math.Min(a.Rows, a.Columns), i => a[i, i]);

    public static void AddToDiagonal(this Dense a, double value)
    {
        for (var i = 0; i < Math.Min(a.Rows, a.Columns); i++)
        {
            a[i, i] += value;
        }
    }

    public static Dense Scale(this Dense a, double factor)
    {
        for (var j = 0; j < a.Columns; j++)
        {
            Vectors.Scale(factor, a.Column(j));
        }

        return a;
    }

    /// <summary>I − A, as a new matrix.</summary>
    public static Dense SubtractedFromIdentity(this Dense a)
    {
        var rest = a.Clone().Scale(-1);
        rest.AddToDiagonal(1);
        return rest;
    }

    /// <summary>D⁻¹A D for a diagonal D, as a new matrix: the same map in other units. Its diagonal stays to the last digit.</summary>
    public static Dense InUnits(this Dense a, double[] units)
    {
        var scaled = a.Clone().ScaleRows(Array.ConvertAll(units, unit => 1 / unit)).ScaleColumns(j => units[j]);
        for (var i = 0; i < units.Length; i++)
        {
            scaled[i, i] = a[i, i];
        }

        return scaled;
    }

    /// <summary>A new matrix of the entries' absolute values.</summary>
    public static Dense Magnitudes(this Dense a)
    {
        var magnitudes = a.Clone();
        foreach (ref var entry in magnitudes.Values)
        {
            entry = Math.Abs(entry);
        }

        return magnitudes;
    }

    public static Dense ScaleColumns(this Dense a, Func<int, double> factor)
    {
        for (var j = 0; j < a.Columns; j++)
        {
            Vectors.Scale(factor(j), a.Column(j));
        }

        return a;
    }

    public static Dense ScaleRows(this Dense a, ReadOnlySpan<double> factors)
    {
        for (var j = 0; j < a.Columns; j++)
        {
            Vectors.Multiply(factors, a.Column(j));
        }

        return a;
    }

    /// <summary>Adds a multiple of one vector to every column.</summary>
    public static Dense AddToColumns(this Dense a, double factor, ReadOnlySpan<double> vector)
    {
        for (var j = 0; j < a.Columns; j++)
        {
            Vectors.Add(factor, vector, a.Column(j));
        }

        return a;
    }

    public static double[] RowSums(this Dense a)
    {
        var sums = new double[a.Rows];
        for (var j = 0; j < a.Columns; j++)
        {
            Vectors.Add(1, a.Column(j), sums);
        }

        return sums;
    }

    /// <summary>Scales each nonzero column to unit length and returns the lengths.</summary>
    public static double[] NormalizeColumns(this Dense a)
    {
        var lengths = Array.ConvertAll(a.SquaredColumnNorms(), Math.Sqrt);
        a.ScaleColumns(j => lengths[j] > 0 ? 1 / lengths[j] : 0);
        return lengths;
    }

    public static double[] SquaredColumnNorms(this Dense a)
    {
        var norms = new double[a.Columns];
        for (var j = 0; j < a.Columns; j++)
        {
            norms[j] = Vectors.SquaredNorm(a.Column(j));
        }

        return norms;
    }

    [MethodImpl(AggressiveOptimization)]
    public static double[] SquaredRowNorms(this Dense a)
    {
        var norms = new double[a.Rows];
        for (var j = 0; j < a.Columns; j++)
        {
            Vectors.AddProduct(1, a.Column(j), a.Column(j), norms);
        }

        return norms;
    }

    public static Dense PickColumns(this Dense a, IReadOnlyList<int> columns)
    {
        var picked = Dense.Uninitialized(a.Rows, columns.Count);
        for (var j = 0; j < columns.Count; j++)
        {
            a.Column(columns[j]).CopyTo(picked.Column(j));
        }

        return picked;
    }

    [MethodImpl(AggressiveOptimization)]
    public static Dense PickRows(this Dense a, IReadOnlyList<int> rows)
    {
        var picked = Dense.Uninitialized(rows.Count, a.Columns);
        var indices = rows as int[] ?? [.. rows];
        for (var j = 0; j < a.Columns; j++)
        {
            var source = a.Column(j);
            var target = picked.Column(j);
            for (var i = 0; i < indices.Length; i++)
            {
                target[i] = source[indices[i]];
            }
        }

        return picked;
    }

    /// <summary>The reverse of <see cref="PickRows"/>: so many rows, with these at their places and zeros elsewhere.</summary>
    public static Dense SpreadRows(this Dense a, int[] places, int rows)
    {
        var spread = new Dense(rows, a.Columns);
        Array.ForEach(Lists.Indices(places.Length), k => a.RowRange(k, 1).CopyTo(spread.RowRange(places[k], 1)));
        return spread;
    }

    /// <summary>A new matrix with <paramref name="bottom"/> under <paramref name="top"/>.</summary>
    public static Dense Over(this Dense top, Dense bottom)
    {
        var stacked = new Dense(top.Rows + bottom.Rows, top.Columns);
        top.CopyTo(stacked.RowRange(0, top.Rows));
        bottom.CopyTo(stacked.RowsFrom(top.Rows));
        return stacked;
    }

    /// <summary>A new matrix with the columns of <paramref name="left"/>, then those of <paramref name="right"/>.</summary>
    public static Dense Beside(this Dense left, Dense right)
    {
        var joined = new Dense(left.Rows, left.Columns + right.Columns);
        left.CopyTo(joined.ColumnRange(0, left.Columns));
        right.CopyTo(joined.ColumnsFrom(left.Columns));
        return joined;
    }
}
