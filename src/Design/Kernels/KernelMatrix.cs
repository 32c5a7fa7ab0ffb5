namespace Acuity.Design;

/// <summary>The covariance that a kernel gives among some places. Only the columns that are asked for are ever formed.</summary>
internal sealed class KernelMatrix
{
    // Each place gets this share of its variance as its own, which keeps the matrix definite where the nugget is 0.
    private const double Jitter = 1e-10;

    // The columns are shared among the threads in parts of this many.
    private const int ColumnsPerPart = 16;

    private readonly Kernel kernel;
    private readonly Distances distances;

    // Places with the same owner have the same nugget, and so the same value.
    private readonly int[] owners;

    /// <summary>Stations have values of their own, so two at one point may still differ, by their nuggets.</summary>
    public KernelMatrix(Kernel kernel, Coordinates places, int[] stations)
    {
        this.kernel = kernel;
        distances = Distances.Of(places, kernel);
        owners = distances.FirstAtEachPoint();
        Array.ForEach(stations, station => owners[station] = station);
    }

    /// <summary>The variance of every place.</summary>
    public double Variance => kernel.Sill * (1 + Jitter);

    /// <summary>The whole covariance of some stations.</summary>
    public static Dense OfStations(Kernel kernel, Coordinates places)
    {
        var all = Lists.Indices(places.X.Count);
        return new KernelMatrix(kernel, places, all).Columns(all);
    }

    /// <summary>Replaces a kernel's covariance by its lower triangular root.</summary>
    public static Dense Factor(Dense covariance)
    {
        Require.That(
            Cholesky.TryFactor(covariance),
            "kernel",
            $"is no covariance among these places. A smooth kernel cannot reach so far round the globe: shorten it, or take exponential");
        covariance.ClearUpper();
        return covariance;
    }

    /// <summary>
    /// The columns of the Cholesky factor for some pivots, with one row for every place. Its outer product is exact in the pivots' rows
    /// and columns. Its first columns depend on the first pivots alone.
    /// </summary>
    public Dense Root(int[] pivots)
    {
        var root = Columns(pivots);
        var lower = Factor(root.PickRows(pivots));
        if (pivots.Length < root.Rows)
        {
            Triangular.SolveRightTransposed(lower, root);
        }

        for (var j = 0; j < pivots.Length; j++)
        {
            for (var k = 0; k < pivots.Length; k++)
            {
                root[pivots[k], j] = lower[k, j];
            }
        }

        return root;
    }

    private Dense Columns(int[] places)
    {
        var columns = Dense.Uninitialized(distances.Count, places.Length);
        var parts = Lists.Indices(places.Length).Chunk(ColumnsPerPart).ToArray();
        Workers.For(parts.Length, parallel: true, this, (matrix, part) =>
        {
            foreach (var column in parts[part])
            {
                matrix.Fill(places[column], columns.Column(column));
            }
        });
        return columns;
    }

    [MethodImpl(AggressiveOptimization)]
    private void Fill(int place, Span<double> column)
    {
        for (var other = 0; other < column.Length; other++)
        {
            var nugget = owners[other] == owners[place] ? kernel.Nugget : 0;
            column[other] = (kernel.Variance * kernel.Correlation(distances.Between(other, place))) + nugget;
        }

        column[place] = Variance;
    }
}
