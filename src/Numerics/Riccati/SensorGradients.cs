namespace Acuity.Numerics;

/// <summary>
/// For each sensor i, a matrix Dᵢ = Σₖ vᵢₖvᵢₖᵀ, held by its few vectors. In a steady state it is what a unit more of that sensor's
/// precision takes from the posterior: the sum over all later steps of (Aᵏuᵢ)(Aᵏuᵢ)ᵀ, with uᵢ = P hᵢ.
/// </summary>
/// <param name="vectors">One column a vector: the first of every sensor, then the second of every sensor, and so on.</param>
/// <param name="sensors">The number of sensors.</param>
internal sealed class SensorGradients(Dense vectors, int sensors)
{
    // Up to so many terms are not worth merging.
    private const int FewTerms = 8;

    // The most values of the products Xᵢ Yᵢᵀ that are held at once.
    private const int MostPairedValues = 1 << 21;

    /// <summary>The size of each term, where that is known.</summary>
    private double[] Shares { get; init; } = [];

    private int TermCount => vectors.Columns / sensors;

    /// <summary>
    /// Doubles the steps with each power of the loop. An orthogonal mixing of the terms changes no Dᵢ, and the Aᵏu are smooth in k, so
    /// a few dozen mixtures hold all but a share <paramref name="tolerance"/> of any number of steps.
    /// </summary>
    /// <param name="steady">The filter.</param>
    /// <param name="sensors">hᵢ, as columns.</param>
    /// <param name="tolerance">The share that may be left out.</param>
    public static SensorGradients Of(SteadyState steady, Dense sensors, double tolerance)
    {
        // Every state and every sensor is brought to one size, so that none is small enough to be left out.
        var deviations = Array.ConvertAll(steady.Posterior.Diagonal(), variance => variance > 0 ? Math.Sqrt(variance) : 1);
        var reciprocals = Array.ConvertAll(deviations, deviation => 1 / deviation);
        var terms = Product.Of(steady.Posterior, sensors).ScaleRows(reciprocals);
        var lengths = terms.NormalizeColumns();
        foreach (var (doublings, power) in steady.Loop.Powers.Index())
        {
            var scaled = power.Clone().ScaleRows(reciprocals).ScaleColumns(state => deviations[state]);
            if (Vectors.SquaredNorm(scaled.Values) < tolerance)
            {
                break;
            }

            var share = steady.Loop.ShareOfALongMemory(Math.ScaleB(1, doublings));
            terms = Merged(Doubled(terms, scaled), sensors.Columns, tolerance * share);
        }

        var shares = terms.SquaredColumnNorms().Chunk(sensors.Columns).Select(term => term.Average()).ToArray();
        terms.ScaleRows(deviations).ScaleColumns(column => lengths[column % lengths.Length]);
        return new SensorGradients(terms, sensors.Columns) { Shares = shares };
    }

    /// <summary>The first few terms, which leave out no more than a share of a typical first step.</summary>
    public SensorGradients Leading(double tolerance)
    {
        var count = Shares.Length;
        while (count > 1 && Shares[(count - 1)..].Sum() < tolerance)
        {
            count--;
        }

        return new SensorGradients(vectors.ColumnRange(0, count * sensors), sensors);
    }

    /// <summary>TᵀDᵢT for each sensor, given T's columns.</summary>
    public SensorGradients Along(Dense directions) => new(Product.Of(directions.T, vectors), sensors);

    /// <summary>The diagonal of each Dᵢ, as a column.</summary>
    public Dense Diagonals() => DiagonalsWith(this);

    /// <summary>The diagonals of XᵀDᵢY as columns, where this is along X and the other is along Y.</summary>
    public Dense DiagonalsWith(SensorGradients other)
    {
        var sums = new Dense(vectors.Rows, sensors);
        for (var term = 0; term < TermCount; term++)
        {
            Vectors.AddProduct(1, Term(term).Values, other.Term(term).Values, sums.Values);
        }

        return sums;
    }

    /// <summary>hᵢᵀDᵢhᵢ for each sensor, given the hᵢ as columns.</summary>
    public double[] AlongEachOwn(Dense directions)
    {
        var sums = new double[sensors];
        for (var column = 0; column < vectors.Columns; column++)
        {
            var overlap = Vectors.Dot(vectors.Column(column), directions.Column(column % sensors));
            sums[column % sensors] += overlap * overlap;
        }

        return sums;
    }

    /// <summary>⟨Dᵢ, W⟩ for each sensor.</summary>
    public double[] Traces(Dense weight)
    {
        var diagonals = DiagonalsWith(Along(weight));
        return diagonals.Transpose().RowSums();
    }

    /// <summary>Σ xᵢDᵢ.</summary>
    public Dense Combination(double[] factors)
    {
        var weighted = vectors.Clone().ScaleColumns(column => factors[column % sensors]);
        var sum = new Dense(vectors.Rows, vectors.Rows);
        Product.MultiplyLower(1, weighted, vectors.T, 0, sum);
        sum.MirrorLower();
        return sum;
    }

    /// <summary>Adds a multiple of ⟨XᵀDᵢY, XᵀDⱼY⟩, which is tr(X Xᵀ Dᵢ Y Yᵀ Dⱼ), to the lower triangle of a matrix.</summary>
    public void AddPairedTraces(double factor, Dense left, Dense right, Dense matrix)
    {
        if (left.Columns == 0 || right.Columns == 0)
        {
            return;
        }

        var alongLeft = Along(left).BySensor();
        var alongRight = Along(right).BySensor();
        var width = Math.Clamp(MostPairedValues / left.Columns / sensors, 1, right.Columns);
        for (var first = 0; first < right.Columns; first += width)
        {
            var count = Math.Min(width, right.Columns - first);
            using var scratch = new Scratch(left.Columns * count, sensors);
            var pairs = scratch.Matrix;
            Workers.For(sensors, parallel: width < right.Columns, first, (start, sensor) => Product.Multiply(
                1,
                alongLeft.RowRange(sensor * left.Columns, left.Columns),
                alongRight.RowRange((sensor * right.Columns) + start, count).T,
                0,
                pairs.Reshape(sensor * pairs.Rows, left.Columns, count)));
            Product.MultiplyLower(factor, pairs.T, pairs, 1, matrix);
        }
    }

    private static Dense Doubled(Dense terms, Dense power)
    {
        var doubled = Dense.Uninitialized(terms.Rows, 2 * terms.Columns);
        terms.CopyTo(doubled.ColumnRange(0, terms.Columns));
        Product.Multiply(1, power, terms, 0, doubled.ColumnsFrom(terms.Columns));
        return doubled;
    }

    private static Dense Merged(Dense terms, int sensors, double tolerance)
    {
        var count = terms.Columns / sensors;
        if (count <= FewTerms)
        {
            return terms;
        }

        var flat = terms.Reshape(0, terms.Rows * sensors, count);
        var mixtures = Qr.Of(Cholesky.Pivoted(Product.Gram(flat), tolerance * sensors)).Basis();
        return Product.Of(flat, mixtures).Reshape(0, terms.Rows, sensors * mixtures.Columns);
    }

    private Dense Term(int term) => vectors.ColumnRange(term * sensors, sensors);

    /// <summary>One column a term, in which the sensors' vectors stand one under another.</summary>
    private Dense BySensor() => vectors.Reshape(0, vectors.Rows * sensors, TermCount);
}
