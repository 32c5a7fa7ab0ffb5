namespace Acuity.Design;

/// <summary>One row's estimates. Each variance has a part that the sensors' noise fixes, and a part that rests on the covariance.</summary>
internal sealed record AdaptiveEstimate(double[] Values, double[] FromNoise, double[] FromCovariance)
{
    public double Deviation(int target, double widening) => Math.Sqrt(FromNoise[target] + (widening * widening * FromCovariance[target]));
}

/// <summary>
/// Estimates the targets of a history row after row, for a covariance that may have gone stale. It is a limited translation estimator:
/// the Kalman gain may move a station only so far from its own reading. The variances follow the normalised innovations.
/// </summary>
/// <remarks>
/// With the innovations' covariance S = L Lᵀ, a row's whitened innovations are z = L⁻¹ν. The estimate moves by K L z, and leaves each
/// reading the residual R L⁻ᵀz. A gap takes that sensor's column of L⁻¹ out of z, so one gain serves every pattern of gaps.
/// </remarks>
internal sealed class AdaptiveEstimator
{
    // The shares of a variance that are steady, that follow this row's surprise, and that follow the recent rows' surprise.
    private const double SteadyShare = 0.2;
    private const double CurrentShare = 0.4;
    private const double RecentShare = 0.4;

    // The recent surprise is an exponential mean over about so many rows.
    private const double RecentRows = 20;

    private readonly double[] targetMeans;
    private readonly double[] sensorMeans;
    private readonly Dense whitener;
    private readonly Dense gain;
    private readonly Dense residuals;
    private readonly double[] fromNoise;
    private readonly double[] fromCovariance;
    private readonly OwnSensor[] ownSensors;
    private readonly bool areTargetsStations;

    /// <summary>For a problem's first scenario, whose sensors must each read the state of the same index.</summary>
    public AdaptiveEstimator(DesignProblem problem, Selection read, IReadOnlyList<double> limits)
    {
        var observables = Whitening.Observe(problem.Prior, problem.Targets, problem.NoiseFloor);
        var count = read.Sensors.Length;
        var kalman = Gain.Of(observables, read);
        var signals = observables.SensorVectors(read.Sensors, observables.OwnersAmong(read.Sensors)).Transpose();
        var root = Qr.CompressColumns(signals.Beside(ReadingNoise.Root(null, read.Sensors, read.Precisions)));
        var noiseRoot = ReadingNoise.Root(problem.NoiseFloor, read.Sensors, read.Precisions);
        whitener = Dense.Identity(count);
        Triangular.SolveLeft(root, whitener);
        gain = Product.Of(kalman.Matrix, root);
        residuals = Product.Of(noiseRoot, Product.Of(whitener, noiseRoot).T);
        fromNoise = Product.Of(kalman.Matrix, noiseRoot).SquaredRowNorms();
        fromCovariance = Lists.Of(fromNoise.Length, target => Math.Max(0, kalman.Variances[target] - fromNoise[target]));
        targetMeans = Estimator.TargetMeans(problem);
        sensorMeans = Array.ConvertAll(read.Sensors, sensor => problem.Prior.MeasurementMeans?[sensor] ?? 0);

        var noises = noiseRoot.SquaredRowNorms();
        ownSensors = Lists.Of(count, k => new OwnSensor(noises[k], limits[read.Sensors[k]], WeightsOn(read.Sensors[k], problem)));
        areTargetsStations = problem.Targets?.Weights is null;
    }

    /// <summary>The estimates for rows in order of time. Each row has a reading for each sensor in use, or NaN.</summary>
    public IEnumerable<AdaptiveEstimate> Follow(IEnumerable<double[]> rows)
    {
        var recent = 1.0;
        var gaps = GapsAt([]);
        foreach (var readings in rows)
        {
            SolveContext.ThrowIfAbandoned((double)gain.Rows * gain.Columns * gain.Columns);
            var innovations = Lists.Of(readings.Length, k => readings[k] - sensorMeans[k]);
            var missing = Lists.Where(innovations.Length, k => double.IsNaN(innovations[k]));
            gaps = missing.SequenceEqual(gaps.Missing) ? gaps : GapsAt(missing);
            var whitened = Whitened(innovations, gaps);
            var arrived = innovations.Length - missing.Length;
            var surprise = arrived > 0 ? Vectors.SquaredNorm(whitened) / arrived : recent;
            var scale = SteadyShare + (CurrentShare * surprise) + (RecentShare * recent);
            yield return Estimate(whitened, gaps, scale);
            recent += (surprise - recent) / RecentRows;
        }
    }

    /// <summary>The targets that a station has a part in, each with its weight there.</summary>
    private static (int Target, double Weight)[] WeightsOn(int station, DesignProblem problem)
    {
        if (problem.Targets is not { } targets)
        {
            return [(station, 1)];
        }

        double Weight(int target) => targets.Weights?[target, station] ?? (targets.States![target] == station ? 1 : 0);
        return [.. Lists.Where(targets.Count, target => Weight(target) != 0).Select(target => (target, Weight(target)))];
    }

    private Gaps GapsAt(int[] missing)
    {
        var basis = Qr.Of(whitener.PickColumns(missing)).Basis();
        var variances = Product.Of(gain, basis).SquaredRowNorms();
        Vectors.Add(1, fromCovariance, variances);
        return new Gaps(missing, basis, variances);
    }

    private double[] Whitened(double[] innovations, Gaps gaps)
    {
        innovations.AsSpan().Replace(double.NaN, 0);
        var whitened = new double[innovations.Length];
        Product.AddTo(1, whitener, innovations, whitened);
        var alongGaps = new double[gaps.Missing.Length];
        Product.DotColumns(gaps.Basis, whitened, alongGaps);
        Product.AddTo(-1, gaps.Basis, alongGaps, whitened);
        return whitened;
    }

    private AdaptiveEstimate Estimate(double[] whitened, Gaps gaps, double scale)
    {
        var estimate = new AdaptiveEstimate([.. targetMeans], [.. fromNoise], Array.ConvertAll(gaps.Variances, each => scale * each));
        Product.AddTo(1, gain, whitened, estimate.Values);
        var left = new double[whitened.Length];
        Product.AddTo(1, residuals, whitened, left);
        for (var k = 0; k < left.Length; k++)
        {
            if (Array.BinarySearch(gaps.Missing, k) < 0)
            {
                KeepNear(ownSensors[k], left[k], estimate);
            }
        }

        return estimate;
    }

    /// <summary>Moves a station's estimate to within the limit of its reading, given the residual between the two.</summary>
    private void KeepNear(OwnSensor sensor, double residual, AdaptiveEstimate estimate)
    {
        var reach = sensor.Limit * Math.Sqrt(sensor.Noise);
        var shift = residual - Math.Clamp(residual, -reach, reach);
        foreach (var (target, weight) in sensor.Weights)
        {
            estimate.Values[target] += weight * shift;
            estimate.FromNoise[target] += weight * shift * weight * shift;

            // A station that is held so near to its reading errs about as its sensor does, whatever the covariance says.
            if (areTargetsStations && sensor.Limit <= 1)
            {
                estimate.FromNoise[target] = sensor.Noise + Math.Min(shift * shift, reach * reach);
                estimate.FromCovariance[target] = 0;
            }
        }
    }

    /// <param name="Missing">The places, among the sensors in use, of those with no reading.</param>
    /// <param name="Basis">An orthonormal basis of their columns of L⁻¹.</param>
    /// <param name="Variances">What each target's variance then owes to the covariance.</param>
    private sealed record Gaps(int[] Missing, Dense Basis, double[] Variances);

    /// <param name="Noise">The variance of its noise.</param>
    /// <param name="Limit">See <see cref="Adaptation.Limits"/>.</param>
    /// <param name="Weights">The targets that its station has a part in.</param>
    private sealed record OwnSensor(double Noise, double Limit, (int Target, double Weight)[] Weights);
}
