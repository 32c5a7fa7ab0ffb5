namespace Acuity.Design;

/// <summary>
/// The prior of a field, from the Cholesky factor [A G] of its kernel with the stations as the first pivots. A is what the stations tell of
/// each place, and G what they leave open.
/// </summary>
internal static class FieldPrior
{
    // A field of very many places has its stations as inducing points, and so many more places all over it.
    private const int SpreadPoints = 400;

    /// <summary>The prior with a whole covariance or, past the limit for that, a Nyström approximation of it.</summary>
    public static JointPrior Of(FieldSource field)
    {
        if (field.Count <= Limits.WholePlaces)
        {
            return Build(field, [.. field.Stations.Union(Lists.Indices(field.Count))]);
        }

        int[] points = [.. field.Stations, .. Distances.Of(field.Places, field.Kernel).Spread(field.Stations, SpreadPoints)];
        return Build(field with { ErrorModel = new NystromModel(points) }, points);
    }

    public static JointPrior OfKernel(Kernel kernel, Coordinates places, double? mean) =>
        Of(new FieldSource(new KernelUse(kernel, places, IsFitted: false, Weight: null)) { Mean = mean });

    /// <summary>The prior whose covariance is exact in the rows and columns of some pivots.</summary>
    public static JointPrior Build(FieldSource field, int[] pivots)
    {
        var kernel = new KernelMatrix(field.Kernel, field.PointsOfThePlaces(), field.Stations);
        var root = kernel.Root(pivots);
        var own = pivots.Length < field.Count ? LeftOver(root, kernel.Variance, pivots) : null;
        var (factor, means) = field.History is { } history ? Extended(history, root, field.Stations) : Levelled(field, root);
        var matrix = factor.ToMatrix();
        return new JointPrior(matrix, matrix)
        {
            Source = field,
            Hints = new FactorHints { HasVagueLevel = field.HasUnknownMean, SuitsColumns = true },
            OwnVariances = own is null ? null : new OwnVariances(own, own, Lists.Indices(field.Count)),
            StateMeans = means,
            MeasurementMeans = means,
        };
    }

    private static double[] LeftOver(Dense root, double variance, int[] pivots)
    {
        var left = Array.ConvertAll(root.SquaredRowNorms(), explained => Math.Max(0, variance - explained));
        Array.ForEach(pivots, pivot => left[pivot] = 0);
        return left;
    }

    private static (Dense Factor, double[] Means) Levelled(FieldSource field, Dense root)
    {
        var level = Dense.Filled(field.Count, field.HasUnknownMean ? 1 : 0, Math.Sqrt(VagueLevel.Vagueness * field.Kernel.Sill));
        var mean = field.Mean ?? field.Survey?.Average() ?? 0;
        return (level.Beside(root), Lists.Of(field.Count, _ => mean));
    }

    /// <summary>
    /// Ordinary kriging makes each place W times the stations, plus an error that is independent of them. With L the stations' rows of A,
    /// c = L⁻¹1 and u = 1 − A c, the weights are W = (A + u cᵀ/cᵀc) L⁻¹, and the error has the factor [u/‖c‖ G].
    /// </summary>
    private static (Dense Factor, double[] Means) Extended(JointPrior history, Dense root, int[] stations)
    {
        var count = stations.Length;
        var weights = root.ColumnRange(0, count);
        var lower = weights.PickRows(stations);
        var ones = Lists.Of(count, _ => 1.0);
        Triangular.Solve(lower, ones);
        var length = Vectors.Norm(ones);
        var lacking = Dense.Filled(root.Rows, 1, 1);
        Product.AddTo(-1, weights, ones, lacking.Values);
        Product.Multiply(1 / length / length, lacking, new Dense(ones, 1, count), 1, weights);
        Triangular.SolveRight(lower, weights);

        var ofStations = Dense.Of(history.WithOwnVariancesAsColumns().StateFactor);
        if (ofStations.Columns > count)
        {
            ofStations = Qr.CompressColumns(ofStations);
        }

        var factor = new Dense(root.Rows, ofStations.Columns + 1 + root.Columns - count);
        Product.Multiply(1, weights, ofStations, 0, factor.ColumnRange(0, ofStations.Columns));
        lacking.Scale(1 / length).CopyTo(factor.ColumnRange(ofStations.Columns, 1));
        root.ColumnsFrom(count).CopyTo(factor.ColumnsFrom(ofStations.Columns + 1));
        var means = new double[root.Rows];
        Product.AddTo(1, weights, history.StateMeans!.ToArray(), means);

        // The stations keep their own covariance and means to the last digit.
        foreach (var (k, station) in stations.Index())
        {
            factor.RowRange(station, 1).Clear();
            ofStations.RowRange(k, 1).CopyTo(factor.Block(station, 0, 1, ofStations.Columns));
            means[station] = history.StateMeans![k];
        }

        return (factor, means);
    }
}
