namespace Acuity.Numerics;

/// <summary>
/// The Kalman filter of x′ = F x + G w, in place, for long records. It holds U with UᵀU = P. A forecast is a QR of [U Fᵀ; Gᵀ], and each
/// reading is Potter's update, so P stays semidefinite under a vague start or a precise sensor. Once P has reached its steady state, the
/// gains are kept for as long as the same sensors are read.
/// </summary>
internal sealed class SquareRootKalman
{
    // The steady state is reached when a step changes the forecast's factor by no more than this share, which is rounding.
    private const double Rounding = 1e-14;

    private readonly Dense transition;
    private readonly Dense transposedNoiseRoot;
    private readonly Dense sensors;
    private readonly double[] noises;

    private readonly Dense stacked;
    private readonly Dense forecastRoot;
    private readonly Dense gains;
    private readonly double[] innovationDeviations;
    private readonly bool[] isRead;
    private readonly double[] work;
    private bool hasForecast;
    private bool isSteady;

    /// <param name="transition">F.</param>
    /// <param name="noiseRoot">G.</param>
    /// <param name="sensors">Hᵀ: one column a sensor.</param>
    /// <param name="noises">Each sensor's noise variance. It is infinite for one that is never read.</param>
    /// <param name="mean">The first mean.</param>
    /// <param name="factor">A factor of the first covariance, with one row a state.</param>
    public SquareRootKalman(Dense transition, Dense noiseRoot, Dense sensors, double[] noises, double[] mean, Dense factor)
    {
        var size = transition.Rows;
        this.transition = transition;
        transposedNoiseRoot = noiseRoot.Transpose();
        this.sensors = sensors;
        this.noises = noises;
        stacked = new Dense(size + noiseRoot.Columns, size);
        forecastRoot = new Dense(size, size);
        gains = new Dense(size, noises.Length);
        innovationDeviations = new double[noises.Length];
        isRead = new bool[noises.Length];
        work = new double[size];
        Mean = [.. mean];
        Root = new Dense(size, size);
        var first = Qr.CompressColumns(factor);
        first.TransposeTo(Root.RowRange(0, first.Columns));
    }

    public double[] Mean { get; }

    /// <summary>U: one column a state.</summary>
    public Dense Root { get; }

    /// <summary>Moves the mean on. Known inputs may be added to it before <see cref="Analyze"/> completes the step.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void ForecastMean()
    {
        Array.Clear(work);
        Product.AddTo(1, transition, Mean, work);
        work.CopyTo(Mean, 0);
    }

    /// <summary>Takes in the readings, with NaN for a gap, and writes each innovation over its standard deviation.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Analyze(double[] readings, double[] innovations)
    {
        var areTheSame = NoteWhichAreRead(readings);
        if (!(isSteady && areTheSame))
        {
            isSteady = ForecastRoot() && areTheSame;
            UpdateRoot();
        }

        Array.Fill(innovations, double.NaN);
        for (var sensor = 0; sensor < readings.Length; sensor++)
        {
            if (isRead[sensor])
            {
                var innovation = readings[sensor] - Vectors.Dot(sensors.Column(sensor), Mean);
                Vectors.Add(innovation, gains.Column(sensor), Mean);
                innovations[sensor] = innovation / innovationDeviations[sensor];
            }
        }
    }

    /// <summary>Whether they are those of the step before.</summary>
    private bool NoteWhichAreRead(double[] readings)
    {
        var areTheSame = true;
        for (var sensor = 0; sensor < readings.Length; sensor++)
        {
            var isReadNow = double.IsFinite(noises[sensor]) && !double.IsNaN(readings[sensor]);
            areTheSame &= isReadNow == isRead[sensor];
            isRead[sensor] = isReadNow;
        }

        return areTheSame;
    }

    /// <summary>Whether the factor is that of the step before. Its rows are signed so that the diagonal is positive.</summary>
    [MethodImpl(AggressiveOptimization)]
    private bool ForecastRoot()
    {
        Product.Multiply(1, Root, transition.T, 0, stacked.RowRange(0, Mean.Length));
        transposedNoiseRoot.CopyTo(stacked.RowsFrom(Mean.Length));
        Qr.Of(stacked);
        var isUnchanged = hasForecast;
        for (var state = 0; state < Mean.Length; state++)
        {
            var found = stacked.Column(state);
            var kept = forecastRoot.Column(state);
            work[state] = Math.CopySign(1, found[state]);
            for (var row = 0; row <= state; row++)
            {
                var entry = work[row] * found[row];
                isUnchanged &= Math.Abs(entry - kept[row]) <= Rounding * (Math.Abs(entry) + Math.Abs(found[state]));
                kept[row] = entry;
            }
        }

        hasForecast = true;
        forecastRoot.CopyTo(Root);
        return isUnchanged;
    }

    /// <summary>With a = U h and s = aᵀa + r, a sensor's gain is Uᵀa/s, and U loses a aᵀU/(s + √(s r)).</summary>
    [MethodImpl(AggressiveOptimization)]
    private void UpdateRoot()
    {
        for (var sensor = 0; sensor < isRead.Length; sensor++)
        {
            if (!isRead[sensor])
            {
                continue;
            }

            var gain = gains.Column(sensor);
            Array.Clear(work);
            Product.AddTo(1, Root, sensors.Column(sensor), work);
            Product.DotColumns(Root, work, gain);
            var variance = Vectors.SquaredNorm(work) + noises[sensor];
            innovationDeviations[sensor] = Math.Sqrt(variance);
            var share = 1 / (variance + (innovationDeviations[sensor] * Math.Sqrt(noises[sensor])));
            for (var state = 0; state < gain.Length; state++)
            {
                Vectors.Add(-share * gain[state], work, Root.Column(state));
                gain[state] /= variance;
            }
        }
    }
}
