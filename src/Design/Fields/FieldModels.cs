namespace Acuity.Design;

/// <summary>Makes the model of a field from a survey or from a history, whose stations are the first of its places.</summary>
internal static class FieldModels
{
    // Near repeats are a practice of the survey if there are so many, and they are at this share of its places.
    private const int LeastPlanned = 4;
    private const double LeastPlannedShare = 0.05;

    public static FieldSource OfSurvey(IReadOnlyList<double> values, Coordinates places, Kernel? given)
    {
        Require.That(values.Count > 0, "survey", $"is empty");
        FieldChecks.Stations(values.Count, places, "survey");
        var scatter = Dense.Of(Require.Finite(Matrix<double>.Build.DenseOfColumnArrays(values.ToArray()), "survey"));
        Anomalies.Subtract(scatter, Anomalies.Means(scatter), 1, scatter);
        var stations = Lists.Indices(values.Count);
        if (given is null)
        {
            FieldChecks.Fittable(places.Pick(stations), scatter, FieldChecks.LeastForASurvey, "survey");
        }

        var originals = MergedSamples(places.Pick(stations), scatter, isFitted: given is null);
        var means = stations.GroupBy(sample => originals[sample], sample => values[sample])
            .ToDictionary(alike => alike.Key, alike => alike.Average());
        int[] distinct = [.. originals.Distinct()];
        return Of(places, distinct, scatter.PickRows(distinct), given, history: null) with
        {
            Survey = Array.ConvertAll(originals, original => means[original]),
            RepeatedSamples = stations.Except(distinct).ToDictionary(sample => sample, sample => originals[sample]),
        };
    }

    /// <summary>
    /// The mean of a new place is unknown too, so the kernel is fitted to the covariance and the differences between the stations' means
    /// together. A station whose readings do not vary counts as a new place.
    /// </summary>
    public static FieldSource OfHistory(Matrix<double> readings, Coordinates places, Kernel? given, CovarianceOptions options)
    {
        var (history, stations) = Unshrunk(readings, places, given, options.Gaps);
        if (stations.Length < readings.ColumnCount)
        {
            readings = Dense.Of(readings).PickColumns(stations).ToMatrix();
            history = SampleSource.OfHistory(readings, options.Gaps).Estimate(steps: 1, shrinkage: 0);
        }

        var means = new Dense([.. history.StateMeans!], stations.Length, 1);
        Anomalies.Subtract(means, Anomalies.Means(means), 1, means);
        var scatter = Dense.Of(history.StateFactor).Beside(means);
        var shrunk = options.TowardsKernel
            ? KernelShrinking.Apply(history, places.Pick(stations), given)
            : DiagonalShrinkage.Apply(history, options.Shrinkage ?? DiagonalShrinkage.BestWeight(Dense.Of(readings)));
        return Of(places, stations, scatter, given, shrunk);
    }

    /// <summary>The plain prior of a history that is fit for a kernel, and those of its stations whose readings vary.</summary>
    public static (JointPrior History, int[] Stations) Unshrunk(Matrix<double> readings, Coordinates places, Kernel? given, GapRule gaps)
    {
        FieldChecks.Stations(readings.ColumnCount, places, "readings");
        var history = SampleSource.OfHistory(readings, gaps).Estimate(steps: 1, shrinkage: 0);
        var stations = KernelShrinking.KnownStations(history);
        Require.That(stations.Length > 0, "readings", $"has no station whose readings vary");
        if (given is null)
        {
            var factor = Dense.Of(history.StateFactor).PickRows(stations);
            FieldChecks.Fittable(places.Pick(stations), factor, FieldChecks.LeastForAHistory, "readings");
        }

        return (history, stations);
    }

    /// <summary>
    /// For each sample, the first that it counts as one with. Repeats at one point always do. Those that are merely near do where the
    /// kernel is fitted and they are too many to be chance. A given kernel says itself what near places tell.
    /// </summary>
    private static int[] MergedSamples(Coordinates places, Dense scatter, bool isFitted)
    {
        var originals = Repeats.Originals(places, scatter);
        var points = new Distances(places).FirstAtEachPoint();
        bool IsApart(int sample) => points[sample] != points[originals[sample]];
        var near = Lists.Where(originals.Length, sample => IsApart(sample) && points[sample] == sample).Length;
        var arePlanned = isFitted && near >= Math.Max(LeastPlanned, LeastPlannedShare * originals.Distinct().Count());
        int Merged(int sample) => originals[points[sample]] == originals[sample] ? points[sample] : sample;
        return arePlanned ? originals : Lists.Of(originals.Length, sample => IsApart(sample) ? Merged(sample) : originals[sample]);
    }

    private static FieldSource Of(Coordinates places, int[] stations, Dense scatter, Kernel? given, JointPrior? history)
    {
        var kernel = given ?? new KernelFit(places.Pick(stations), scatter).ForNewPlaces();
        var use = new KernelUse(kernel, places, IsFitted: given is null, history?.Source.KernelUse?.Weight);
        return new FieldSource(use) { Stations = stations, Scatter = scatter.ToMatrix(), History = history };
    }
}
