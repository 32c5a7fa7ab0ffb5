namespace Acuity.Design;

/// <summary>Sums of squared errors over some samples: for each target, or for each pair of targets.</summary>
internal sealed class ErrorSums(int targets, bool asMatrix)
{
    private readonly Dense sums = new(targets, asMatrix ? targets : 1);
    private readonly double[] counts = new double[targets];

    /// <summary>The number of targets that some sample shows the error of.</summary>
    public int SeenTargets => counts.Length - counts.AsSpan().Count(0.0);

    /// <summary>Adds the errors of some samples.</summary>
    /// <param name="errors">Columns whose outer product is the sum. Overwritten.</param>
    /// <param name="samples">The number of samples that they stand for.</param>
    /// <param name="unknown">The targets whose truth is not known in these samples.</param>
    public void Add(Dense errors, int samples, int[] unknown)
    {
        for (var target = 0; target < targets; target++)
        {
            counts[target] += samples;
        }

        foreach (var target in unknown)
        {
            errors.RowRange(target, 1).Clear();
            counts[target] -= samples;
        }

        Vectors.Add(1, asMatrix ? Product.Outer(errors).Values : errors.SquaredRowNorms(), sums.Values);
    }

    /// <summary>Adds errors with one column a sample, and NaN where a target's truth is not known. They are overwritten.</summary>
    public void AddWithGaps(Dense errors)
    {
        var values = errors.Values;
        for (var index = 0; index < values.Length; index++)
        {
            if (double.IsNaN(values[index]))
            {
                values[index] = 0;
                counts[index % targets]--;
            }
        }

        Add(errors, errors.Columns, []);
    }

    public static ErrorSums Pool(IEnumerable<ErrorSums> batches)
    {
        ErrorSums? total = null;
        foreach (var batch in batches)
        {
            total ??= new ErrorSums(batch.counts.Length, batch.sums.Columns > 1);
            Vectors.Add(1, batch.sums.Values, total.sums.Values);
            Vectors.Add(1, batch.counts, total.counts);
        }

        return total!;
    }

    /// <summary>Each target's mean squared error; NaN for one that no sample shows.</summary>
    public double[] Variances() => Lists.Of(targets, target => sums[target, asMatrix ? target : 0] / counts[target]);

    /// <summary>The mean squared errors. Each target is divided by the root of its own count.</summary>
    public Dense Mean()
    {
        var scales = Array.ConvertAll(counts, count => count > 0 ? 1 / Math.Sqrt(count) : 0);
        var mean = sums.Clone().ScaleRows(scales);
        return mean.Columns > 1 ? mean.ScaleColumns(target => scales[target]) : mean.ScaleRows(scales);
    }
}
