namespace Acuity.Numerics;

/// <summary>
/// A few rows of a covariance's factor, conditioned on readings of one after another by Potter's square-root update. It is as stable as
/// Gram-Schmidt, however precise a reading is. One instance serves many sets of rows without allocating.
/// </summary>
/// <param name="mostRows">The most rows that it will hold.</param>
/// <param name="columns">The columns of the factor.</param>
internal sealed unsafe class PotterRows(int mostRows, int columns)
{
    // Where a reading leaves less than this share of its own row, subtracting would lose digits.
    private const double LeastSubtracted = 0.01;

    private readonly double[] storage = new double[Padded(mostRows) * columns];
    private readonly double[] read = new double[columns];
    private readonly double[] covariances = new double[Padded(mostRows)];
    private int height;
    private int count;

    /// <summary>Starts afresh, with some rows of one factor and, below them, one row of another.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Load(Dense factor, ReadOnlySpan<int> rows, Dense other, int lastRow)
    {
        Shapes.Match(rows.Length < mostRows && factor.Columns == columns && other.Columns == columns && (uint)lastRow < other.Rows);
        Shapes.Match(!rows.ContainsAnyExceptInRange(0, factor.Rows - 1));
        count = rows.Length + 1;
        height = Padded(count);
        fixed (double* source = &factor.Origin, target = storage)
        {
            for (var j = 0; j < columns; j++)
            {
                var from = source + ((nint)j * factor.Stride);
                var to = target + (j * height);
                for (var k = 0; k < rows.Length; k++)
                {
                    to[k] = from[rows[k]];
                }

                to[rows.Length] = other[lastRow, j];
                for (var k = count; k < height; k++)
                {
                    to[k] = 0;
                }
            }
        }
    }

    /// <summary>The variance of what a row stands for. The row is copied out on the way, for a reading of it.</summary>
    [MethodImpl(AggressiveOptimization)]
    public double Variance(int row)
    {
        Shapes.Match((uint)row < count);
        var sum = 0.0;
        fixed (double* rows = storage, phi = read)
        {
            var entry = rows + row;
            var stride = height;
            for (var j = 0; j < read.Length; j++)
            {
                phi[j] = *entry;
                sum += *entry * *entry;
                entry += stride;
            }
        }

        return sum;
    }

    /// <summary>A row's covariances with all, of which those before a first may be wrong. The next call overwrites them.</summary>
    [MethodImpl(AggressiveOptimization)]
    public ReadOnlySpan<double> Covariances(int row, int firstNeeded)
    {
        Shapes.Match((uint)row < count && (uint)firstNeeded < count);
        var first = firstNeeded & -Kernels.Active.Width;
        fixed (double* rows = storage, products = covariances)
        {
            Kernels.Active.CombineColumns(1, rows + first, height, height - first, columns, rows + row, height, 0, products + first);
        }

        return covariances.AsSpan(0, count);
    }

    /// <summary>
    /// Conditions on a reading of one row φ, whose noise has the variance r. With t = |φ|² + r, each row u loses φ (φ·u) / (t + √(t r)).
    /// </summary>
    /// <param name="row">The row that is read.</param>
    /// <param name="noise">r, which is above 0.</param>
    /// <param name="firstNeeded">The rows before this one may be left wrong.</param>
    [MethodImpl(AggressiveOptimization)]
    public void Condition(int row, double noise, int firstNeeded)
    {
        Shapes.Match((uint)firstNeeded < count);
        var total = Variance(row) + noise;
        var left = Math.Sqrt(noise / total);
        var first = firstNeeded & -Kernels.Active.Width;
        fixed (double* rows = storage, phi = read)
        {
            Kernels.Active.AddProjection(-1 / (total * (1 + left)), rows + first, height, height - first, columns, phi);
            if (left < LeastSubtracted && row >= firstNeeded)
            {
                for (var j = 0; j < columns; j++)
                {
                    rows[row + (j * height)] = left * phi[j];
                }
            }
        }
    }

    private static int Padded(int rows) => (rows + Kernels.Active.Width - 1) & -Kernels.Active.Width;
}
