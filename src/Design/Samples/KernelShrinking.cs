namespace Acuity.Design;

/// <summary>
/// Moves a history's covariance S to (1 − w)·S + w·K, where K is a kernel plus a mode that all stations share. Unlike shrinking towards
/// the diagonal, that keeps near stations alike.
/// </summary>
internal static class KernelShrinking
{
    // The weight is the likeliest of these on so many contiguous folds of the rows. Fewer rows than this get the kernel alone.
    private const int Folds = 5;
    private const int LeastRows = 10;

    // Gaps are filled under a covariance with this weight where stations outnumber rows, and with less as the rows grow.
    private const double WeightForGaps = 0.3;

    private static readonly double[] Weights = [0.02, 0.05, 0.1, 0.2, 0.3, 0.45, 0.6, 0.75, 0.9, 1];

    /// <summary>Shrinks a history by the likeliest weight. A station that does not vary stays as it is.</summary>
    /// <param name="history">Its prior, unshrunk and with its rows.</param>
    /// <param name="places">Where its stations are.</param>
    /// <param name="given">The kernel, or null to fit one.</param>
    public static JointPrior Apply(JointPrior history, Coordinates places, Kernel? given)
    {
        var known = KnownStations(history);
        var factor = Dense.Of(history.StateFactor).PickRows(known);
        var kernel = given ?? new KernelFit(places.Pick(known), factor).Best();
        var covariance = Product.Outer(factor);
        var target = Target(kernel, places.Pick(known), covariance);
        var anomalies = Dense.Of(((SampleSource)history.Source).States).PickColumns(known).Transpose()
            .AddToColumns(-1, history.StateMeans!.Pick(known));
        var weight = BestWeight(anomalies, covariance, target);
        return Shrunk(history, known, Blend(covariance, target, weight), new KernelUse(kernel, places, given is null, weight));
    }

    /// <summary>Shrinks the prior of other rows of the same stations, by the same weight. A fitted kernel is fitted again.</summary>
    public static JointPrior Again(JointPrior history, KernelUse like)
    {
        var known = KnownStations(history);
        if (known.Length == 0)
        {
            return history;
        }

        var factor = Dense.Of(history.StateFactor).PickRows(known);
        var places = like.Places.Pick(known);
        var isRefitted = like.IsFitted && FieldChecks.CanBeFitted(places, factor);
        var kernel = isRefitted ? new KernelFit(places, factor).Near(like.Kernel) : like.Kernel;
        var covariance = Product.Outer(factor);
        var blend = Blend(covariance, Target(kernel, places, covariance), like.Weight!.Value);
        return Shrunk(history, known, blend, like with { Kernel = kernel });
    }

    /// <summary>The stations whose readings vary.</summary>
    public static int[] KnownStations(JointPrior history)
    {
        var variances = Dense.Of(history.StateFactor).SquaredRowNorms();
        return Lists.Where(variances.Length, station => variances[station] > 0);
    }

    /// <summary>The shared mode has the variance by which the kriged mean of the stations varies more than the kernel expects.</summary>
    private static Dense Target(Kernel kernel, Coordinates places, Dense covariance)
    {
        var target = KernelMatrix.OfStations(kernel, places);
        var weights = Lists.Of(target.Rows, _ => 1.0);
        Cholesky.Solve(KernelMatrix.Factor(target.Clone()), weights);
        var total = weights.Sum();
        var image = new double[weights.Length];
        Product.AddTo(1, covariance, weights, image);
        var shared = Math.Max(0, (Vectors.Dot(weights, image) / total / total) - (1 / total));
        return target.AddToColumns(shared, Lists.Of(target.Rows, _ => 1.0));
    }

    private static Dense Blend(Dense covariance, Dense target, double weight)
    {
        var blend = covariance.Clone();
        Vectors.Blend(weight, target.Values, 1 - weight, blend.Values);
        return blend;
    }

    private static JointPrior Shrunk(JointPrior history, int[] known, Dense covariance, KernelUse how)
    {
        var root = new Dense(known.Length, known.Length);
        Cholesky.TryFactorShifted(covariance, root);
        root.ClearUpper();
        var matrix = root.SpreadRows(known, history.StateCount).ToMatrix();
        return history.WithFactors(matrix, matrix) with
        {
            Source = history.Source with { KernelUse = how },
            StateMeans = history.StateMeans,
            MeasurementMeans = history.MeasurementMeans,
        };
    }

    /// <summary>The weight for S and K, by cross-validation. The anomalies have one column a time, and NaN for a gap.</summary>
    private static double BestWeight(Dense anomalies, Dense covariance, Dense target)
    {
        var read = anomalies.PickColumns(Lists.Where(anomalies.Columns, row => anomalies.Column(row).ContainsAnyExcept(double.NaN)));
        if (read.Columns < LeastRows)
        {
            return 1;
        }

        var samples = Completed(read, Blend(covariance, target, WeightForGaps * read.Rows / (read.Rows + read.Columns)));
        Triangular.SolveLeft(KernelMatrix.Factor(target.Clone()), samples);
        var losses = new double[Weights.Length];
        for (var fold = 0; fold < Folds; fold++)
        {
            bool IsHeldOut(int row) => (long)row * Folds / samples.Columns == fold;
            var training = samples.PickColumns(Lists.Where(samples.Columns, row => !IsHeldOut(row)));
            Vectors.Add(1, Losses(training, samples.PickColumns(Lists.Where(samples.Columns, IsHeldOut))), losses);
        }

        return Weights[Array.IndexOf(losses, losses.Min())];
    }

    private static Dense Completed(Dense anomalies, Dense covariance)
    {
        if (!anomalies.Values.Contains(double.NaN))
        {
            return anomalies;
        }

        var samples = anomalies.Clone();
        samples.Values.Replace(double.NaN, 0);
        new GapFiller(samples, anomalies).Fill(Cholesky.InverseShifted(covariance), 0);
        return samples;
    }

    /// <summary>
    /// For each weight, twice the negative log-likelihood of some held-out samples. All are whitened, so that K is the identity, and the
    /// blend has the eigenvalues (1 − w)·e + w.
    /// </summary>
    private static double[] Losses(Dense training, Dense heldOut)
    {
        var means = Array.ConvertAll(training.RowSums(), sum => sum / training.Columns);
        training.AddToColumns(-1, means).Scale(1 / Math.Sqrt(training.Columns - 1));
        heldOut.AddToColumns(-1, means);
        var whole = Vectors.SquaredNorm(heldOut.Values);

        // With fewer samples than stations, the eigenvalues above 0 lie in the samples' span.
        if (training.Columns < training.Rows)
        {
            var span = Qr.Of(training);
            training = span.Coordinates();
            span.ApplyTransposed(heldOut);
        }

        var (values, vectors) = SymmetricEigen.Decompose(Product.Outer(training));
        var along = Product.Of(vectors.T, heldOut.RowRange(0, values.Length)).SquaredRowNorms();
        var outside = whole - along.Sum();
        return Array.ConvertAll(Weights, weight =>
        {
            var variances = Array.ConvertAll(values, value => ((1 - weight) * Math.Max(0, value)) + weight);
            var logDeterminant = variances.Sum(Math.Log) + ((heldOut.Rows - values.Length) * Math.Log(weight));
            var squares = along.Zip(variances, (square, variance) => square / variance).Sum() + (outside / weight);
            return (heldOut.Columns * logDeterminant) + squares;
        });
    }
}
