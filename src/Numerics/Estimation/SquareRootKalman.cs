namespace Acuity.Numerics;

/// <summary>
/// The Kalman filter of x′ = F x + G w, in place, for long records. It holds U with UᵀU = P. A forecast is a QR of [U Fᵀ; Gᵀ], and each
/// reading is Potter's update, so P stays semidefinite under a vague start or a precise sensor.
/// </summary>
internal sealed class SquareRootKalman
{
    private readonly Dense transition;
    private readonly Dense transposedNoiseRoot;
    private readonly Dense stacked;
    private readonly double[] projection;
    private readonly double[] cross;

    /// <param name="transition">F.</param>
    /// <param name="noiseRoot">G.</param>
    /// <param name="mean">The first mean.</param>
    /// <param name="factor">A factor of the first covariance, with one row a state.</param>
    public SquareRootKalman(Dense transition, Dense noiseRoot, double[] mean, Dense factor)
    {
        var size = transition.Rows;
        this.transition = transition;
        transposedNoiseRoot = noiseRoot.Transpose();
        stacked = new Dense(size + noiseRoot.Columns, size);
        projection = new double[size];
        cross = new double[size];
        Mean = [.. mean];
        Root = new Dense(size, size);
        var first = Qr.CompressColumns(factor);
        first.TransposeTo(Root.RowRange(0, first.Columns));
    }

    public double[] Mean { get; }

    /// <summary>U: one column a state.</summary>
    public Dense Root { get; }

    [MethodImpl(AggressiveOptimization)]
    public void Forecast()
    {
        Array.Clear(cross);
        Product.AddTo(1, transition, Mean, cross);
        cross.CopyTo(Mean, 0);

        Product.Multiply(1, Root, transition.T, 0, stacked.RowRange(0, Mean.Length));
        transposedNoiseRoot.CopyTo(stacked.RowsFrom(Mean.Length));
        Qr.Of(stacked);
        Root.Clear();
        for (var state = 0; state < Mean.Length; state++)
        {
            stacked.Column(state)[..(state + 1)].CopyTo(Root.Column(state));
        }
    }

    /// <summary>Takes in a reading of hᵀx with a noise variance, and gives its innovation over its standard deviation.</summary>
    [MethodImpl(AggressiveOptimization)]
    public double Update(ReadOnlySpan<double> sensor, double reading, double noise)
    {
        // With a = U h and s = aᵀa + r, the gain is Uᵀa/s, and U loses a aᵀU/(s + √(s r)).
        Array.Clear(projection);
        Product.AddTo(1, Root, sensor, projection);
        Product.DotColumns(Root, projection, cross);
        var variance = Vectors.SquaredNorm(projection) + noise;
        var innovation = reading - Vectors.Dot(sensor, Mean);
        Vectors.Add(innovation / variance, cross, Mean);
        var deviation = Math.Sqrt(variance);
        var share = 1 / (variance + (deviation * Math.Sqrt(noise)));
        for (var state = 0; state < Mean.Length; state++)
        {
            Vectors.Add(-share * cross[state], projection, Root.Column(state));
        }

        return innovation / deviation;
    }
}
