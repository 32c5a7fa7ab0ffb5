namespace Acuity.Design;

/// <summary>
/// Sums the squares along each row of a posterior covariance P = X − A Bᵀ of sensors with targets, without forming it. X is the prior's,
/// and row i gives ‖Xᵢ‖² − 2Aᵢ·(X B)ᵢ + AᵢBᵀB Aᵢᵀ. B comes from the rows of X that are read, so X times each of those is kept.
/// </summary>
internal sealed class SquaredCross
{
    // The values of X that are formed at once.
    private const int BlockValues = 1 << 19;

    private readonly Observables observables;
    private readonly int[] linked;
    private readonly double[] rowNorms;
    private readonly KeptColumns images;

    public SquaredCross(Observables observables)
    {
        this.observables = observables;
        linked = Lists.Where(observables.Targets.Count, target => observables.LinkOf(target) >= 0);
        rowNorms = observables.SuitsCovariance ? NormsByBlocks() : NormsByFactors();
        images = new KeptColumns(sensors => Times(observables.TargetsWithSensors(sensors)));
    }

    /// <summary>X times its rows for some sensors, which are in ascending order.</summary>
    public Dense TimesRows(int[] sensors)
    {
        var product = Dense.Uninitialized(observables.Sensors.Count, sensors.Length);
        foreach (var (k, column) in images.Of(sensors).Index())
        {
            column.CopyTo(product.ColumnRange(k, 1));
        }

        return product;
    }

    /// <summary>X times some columns.</summary>
    public Dense Times(Dense columns)
    {
        var along = Product.Of(observables.Targets.BesideTheLevel.T, columns.Clone().ScaleRows(observables.Targets.Scales));
        var product = Product.Of(observables.Sensors.BesideTheLevel, along).ScaleRows(observables.Sensors.Scales);
        foreach (var target in linked)
        {
            var covariance = observables.LinkCovariance(target);
            for (var k = 0; k < columns.Columns; k++)
            {
                product[observables.LinkOf(target), k] += covariance * columns[target, k];
            }
        }

        return product;
    }

    /// <summary>The sums for A of the sensors and B of the targets, given the image X B, which is overwritten.</summary>
    public double[] Sums(Dense ofSensors, Dense ofTargets, Dense image)
    {
        double[] sums = [.. rowNorms];
        if (image.Columns > 0)
        {
            Product.Multiply(1, ofSensors, Product.Gram(ofTargets), -2, image);
            AddRowProducts(ofSensors, image, sums);
        }

        return Array.ConvertAll(sums, sum => Math.Max(0, sum));
    }

    private static void AddRowProducts(Dense first, Dense second, Span<double> sums)
    {
        for (var k = 0; k < first.Columns; k++)
        {
            Vectors.AddProduct(1, first.Column(k), second.Column(k), sums);
        }
    }

    private double[] NormsByBlocks()
    {
        var norms = new double[observables.Sensors.Count];
        var width = Math.Max(1, BlockValues / norms.Length);
        using var scratch = new Scratch(norms.Length, width);
        foreach (var targets in Lists.Indices(observables.Targets.Count).Chunk(width))
        {
            var block = observables.SensorsWithTargets(targets, scratch.Matrix.ColumnRange(0, targets.Length));
            AddRowProducts(block, block, norms);
        }

        return norms;
    }

    /// <summary>Row i has the norm bᵢᵀ(Σ aⱼaⱼᵀ)bᵢ. Each link adds a term c to one of its entries t, and so 2tc + c² to that.</summary>
    private double[] NormsByFactors()
    {
        var sensors = observables.Sensors;
        var targets = observables.Targets;
        static Dense Rows(Quantities quantities, int[] some) =>
            quantities.BesideTheLevel.PickRows(some).ScaleRows(quantities.Scales.Pick(some));

        var gram = new Dense(targets.BesideTheLevel.Columns, targets.BesideTheLevel.Columns);
        foreach (var some in Lists.Indices(targets.Count).Chunk(Quantities.BlockRows))
        {
            Vectors.Add(1, Product.Gram(Rows(targets, some)).Values, gram.Values);
        }

        var norms = new double[sensors.Count];
        foreach (var some in Lists.Indices(sensors.Count).Chunk(Quantities.BlockRows))
        {
            var rows = Rows(sensors, some);
            AddRowProducts(rows, Product.Of(rows, gram), norms.AsSpan(some[0], some.Length));
        }

        foreach (var some in linked.Chunk(Quantities.BlockRows))
        {
            var shared = new double[some.Length];
            AddRowProducts(Rows(sensors, Array.ConvertAll(some, observables.LinkOf)), Rows(targets, some), shared);
            foreach (var (k, target) in some.Index())
            {
                var own = observables.LinkCovariance(target);
                norms[observables.LinkOf(target)] += own * ((2 * shared[k]) + own);
            }
        }

        return norms;
    }
}
