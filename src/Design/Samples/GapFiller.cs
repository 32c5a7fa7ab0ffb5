namespace Acuity.Design;

/// <summary>
/// The expectation step. With the precision matrix Ω, the gaps M of a sample y have the mean y_M − Ω_MM⁻¹(Ω y)_M and the
/// covariance Ω_MM⁻¹, whatever they hold now. So a sample costs only as much as its gaps, and samples with the same gaps share that.
/// </summary>
/// <param name="samples">One column a sample, which each fill completes in place.</param>
/// <param name="given">The same samples with NaN at their gaps.</param>
internal sealed class GapFiller(Dense samples, Dense given)
{
    // A fixed number of parts keeps the order of the sums, and so the result, the same on every machine.
    private const int Parts = 4;

    private readonly Pattern[] patterns = PatternsOf(given);

    /// <summary>About how many multiplications one step takes.</summary>
    public double Work => (2.0 * samples.Rows * samples.Rows * samples.Columns) + patterns.Sum(pattern => Math.Pow(pattern.Gaps.Length, 3));

    /// <summary>Fills the gaps, and returns the sum of their covariances over the samples, in its lower triangle.</summary>
    /// <param name="precision">Ω, the inverse of the covariance plus a ridge.</param>
    /// <param name="ridge">That ridge, which is no part of the gaps' covariance.</param>
    public Dense Fill(Dense precision, double ridge)
    {
        var residuals = Product.Of(precision, samples);
        var sums = Lists.Of(Parts, _ => new Dense(samples.Rows, samples.Rows));
        Workers.For(Parts, parallel: true, this, (filler, part) =>
        {
            for (var k = part; k < patterns.Length; k += Parts)
            {
                filler.Fill(patterns[k], precision, ridge, residuals, sums[part]);
            }
        });
        foreach (var sum in sums[1..])
        {
            Vectors.Add(1, sum.Values, sums[0].Values);
        }

        return sums[0];
    }

    private static Pattern[] PatternsOf(Dense given)
    {
        int[] GapsOf(int sample) => Lists.Where(given.Rows, row => double.IsNaN(given[row, sample]));
        var groups = Lists.Indices(given.Columns).GroupBy(GapsOf, SameItems.Instance);
        return [.. groups.Where(alike => alike.Key.Length > 0).Select(alike => new Pattern(alike.Key, [.. alike]))];
    }

    [MethodImpl(AggressiveOptimization)]
    private void Fill(Pattern pattern, Dense precision, double ridge, Dense residuals, Dense sum)
    {
        var gaps = pattern.Gaps;
        var size = gaps.Length;
        using var scratch = new Scratch(size, (3 * size) + 1);
        var root = scratch.Matrix.ColumnRange(0, size);
        var covariance = scratch.Matrix.ColumnRange(size, size);
        var change = scratch.Matrix.Column(3 * size);
        for (var j = 0; j < size; j++)
        {
            var source = precision.Column(gaps[j]);
            var target = root.Column(j);
            for (var i = j; i < size; i++)
            {
                target[i] = source[gaps[i]];
            }
        }

        if (!Cholesky.TryFactor(root))
        {
            throw new InvalidOperationException("A ridge keeps the precision matrix definite.");
        }

        foreach (var sample in pattern.Samples)
        {
            for (var i = 0; i < size; i++)
            {
                change[i] = residuals[gaps[i], sample];
            }

            Cholesky.Solve(root, change);
            for (var i = 0; i < size; i++)
            {
                samples[gaps[i], sample] -= change[i];
            }
        }

        Cholesky.Invert(root, scratch.Matrix.ColumnRange(2 * size, size), covariance);
        covariance.AddToDiagonal(-ridge);
        for (var j = 0; j < size; j++)
        {
            var source = covariance.Column(j);
            var target = sum.Column(gaps[j]);
            for (var i = j; i < size; i++)
            {
                target[gaps[i]] += pattern.Samples.Length * source[i];
            }
        }
    }

    private sealed record Pattern(int[] Gaps, int[] Samples);
}
