namespace Acuity.Design;

/// <summary>
/// The estimates that some sensors give by the gain of one prior, and their errors on samples that this prior has not seen. The
/// readings' noise is added analytically, as K R Kᵀ.
/// </summary>
internal sealed class TrainedFilter(DesignProblem problem, JointPrior trained, Selection read, bool asMatrix)
{
    private readonly LocalGain? sparse = ErrorModel.Own(trained)?.SparseGain(problem, trained, read);
    private (Dense, Dense)? withoutGaps;

    private SensorSpan Span => field ??= SpanOf(new(Whitening.Observe(trained, problem.Targets, problem.NoiseFloor)), read);

    private (Dense TransposedGain, Dense Noise) WithoutGaps => withoutGaps ??= GainAndNoise(Lists.Indices(read.Sensors.Length));

    /// <summary>A sensor with a gap is left out of that sample's gain, and a target with a gap is not judged in that sample.</summary>
    /// <param name="states">The true states less their expected values, one column a sample, with NaN for a gap.</param>
    /// <param name="readings">The same for the noise-free readings of the sensors in use.</param>
    public ErrorSums Test(Dense states, Dense readings)
    {
        var targets = TargetsOf(states, problem.Targets);
        var sums = new ErrorSums(targets.Rows, asMatrix);
        int[] Gaps(Dense values, int sample) => Lists.Where(values.Rows, row => double.IsNaN(values[row, sample]));
        var all = targets.Over(readings);
        foreach (var alike in Lists.Indices(states.Columns).GroupBy(sample => Gaps(all, sample), SameItems.Instance))
        {
            int[] samples = [.. alike];
            var arrived = Lists.Where(readings.Rows, k => !double.IsNaN(readings[k, samples[0]]));
            var errors = Errors(targets.PickColumns(samples), readings.PickColumns(samples).PickRows(arrived), arrived, samples.Length);
            sums.Add(errors, samples.Length, Gaps(targets, samples[0]));
        }

        return sums;
    }

    /// <summary>The expected squared errors where another prior is the truth, with no sampling.</summary>
    public ErrorSums Against(JointPrior truth)
    {
        static Dense Offsets(IReadOnlyList<double>? actual, IReadOnlyList<double>? assumed, int[] indices)
        {
            var offsets = Array.ConvertAll(indices, i => actual?[i] - assumed?[i] ?? 0);
            return new Dense(Array.ConvertAll(offsets, offset => double.IsNaN(offset) ? 0 : offset), indices.Length, 1);
        }

        var states = Dense.Of(truth.StateFactor).Beside(Offsets(truth.StateMeans, trained.StateMeans, Lists.Indices(truth.StateCount)));
        var readings = Dense.Of(truth.MeasurementFactor).PickRows(read.Sensors)
            .Beside(Offsets(truth.MeasurementMeans, trained.MeasurementMeans, read.Sensors));
        var targets = TargetsOf(states, problem.Targets);
        var sums = new ErrorSums(targets.Rows, asMatrix);
        sums.Add(Errors(targets, readings, Lists.Indices(read.Sensors.Length), 1), 1, []);
        return sums;
    }

    /// <summary>A derived quantity is unknown where any state that has a weight in it is.</summary>
    public static Dense TargetsOf(Dense states, Targets? wanted)
    {
        if (wanted?.Weights is not { } weights)
        {
            return wanted is null ? states : Whitening.TargetRows(states, wanted);
        }

        var known = states.Clone();
        var gaps = new Dense(states.Rows, states.Columns);
        for (var i = 0; i < known.Values.Length; i++)
        {
            if (double.IsNaN(known.Values[i]))
            {
                gaps.Values[i] = 1;
                known.Values[i] = 0;
            }
        }

        var targets = Whitening.TargetRows(known, wanted);
        var spoilt = Product.Of(Dense.Of(weights.PointwiseAbs()), gaps).Values;
        for (var i = 0; i < spoilt.Length; i++)
        {
            if (spoilt[i] > 0)
            {
                targets.Values[i] = double.NaN;
            }
        }

        return targets;
    }

    /// <summary>Only the sensors' span matters to a gain, and there is one gain for each pattern of gaps.</summary>
    private static SensorSpan SpanOf(WhitenedScenario scenario, Selection read) =>
        new(scenario, read.Sensors, scenario.AllTargets, needsBasis: false);

    /// <summary>A local analysis is judged on variances alone, so one column stands for all of the noise.</summary>
    private static Dense Errors(LocalGain gain, Dense targets, Dense readings, int samples)
    {
        for (var column = 0; column < targets.Columns; column++)
        {
            gain.AddTo(-1, readings.Column(column), targets.Column(column));
        }

        return targets.Beside(new Dense(Array.ConvertAll(gain.NoiseVariances, noise => Math.Sqrt(samples * noise)), targets.Rows, 1));
    }

    private Dense Errors(Dense targets, Dense readings, int[] arrived, int samples)
    {
        if (arrived.Length == 0)
        {
            return targets;
        }

        // Only an ensemble is localised, and it has no gaps.
        if (sparse is not null)
        {
            return Errors(sparse, targets, readings, samples);
        }

        var (transposedGain, noise) = arrived.Length == read.Sensors.Length ? WithoutGaps : GainAndNoise(arrived);
        Product.Multiply(-1, transposedGain.T, readings, 1, targets);
        return targets.Beside(noise.Clone().Scale(Math.Sqrt(samples)));
    }

    /// <summary>Kᵀ, and a root of the error K R Kᵀ that the readings' noise brings to one sample.</summary>
    private (Dense TransposedGain, Dense Noise) GainAndNoise(int[] arrived)
    {
        var precisions = read.Precisions.Pick(arrived);
        var transposedGain = new Conditioning(Span.Coordinates.PickColumns(arrived), precisions).TransposedGain(Span.Seen);
        var noise = ReadingNoise.Root(problem.NoiseFloor, read.Sensors.Pick(arrived), precisions);
        return (transposedGain, Product.Of(transposedGain.T, noise));
    }
}
