namespace Acuity.Design;

/// <summary>Members that the filter has never seen, drawn once and kept for every design that is tried on them.</summary>
internal sealed class FreshMembers : ITrial
{
    private const int UsualCount = 40_000;
    private const int MaxValues = 50_000_000;

    private readonly Scenario scenario;
    private readonly Forecast forecast;
    private readonly Random random;
    private readonly List<(Dense States, Dense Readings)> drawn = [];

    public FreshMembers(Scenario scenario, Forecast forecast, Random random, int? count)
    {
        (this.scenario, this.forecast, this.random) = (scenario, forecast, random);
        var wanted = count
            ?? Math.Clamp(MaxValues / (forecast.Prior.StateCount + forecast.Prior.SensorCount), 2 * ITrial.BatchCount, UsualCount);
        Samples = Require.Between(wanted, ITrial.BatchCount, Limits.Members, "members") / ITrial.BatchCount * ITrial.BatchCount;
    }

    public int Samples { get; }

    public string Description => Invariant($"{Samples:N0} fresh members");

    public IEnumerable<ErrorSums> Batches(JointPrior prior, IReadOnlyList<double> precisions, bool asMatrix, CancellationToken cancellation)
    {
        Require.That(
            prior.StateCount == forecast.Prior.StateCount && prior.SensorCount == forecast.Prior.SensorCount,
            "the forecast",
            $"does not match the prior");
        var analysis = new Analysis(forecast, [.. forecast.MeasurementMean], precisions);
        var transposedGain = Dense.Of(analysis.Gain).Transpose();
        for (var batch = 0; batch < ITrial.BatchCount; batch++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (batch == drawn.Count)
            {
                var stacked = prior.StateCount > scenario.Model.Dynamics.StateSize;
                var members = scenario.Simulate(scenario.Start, Samples / ITrial.BatchCount, random, stacked);
                drawn.Add((
                    Offsets(members.States, forecast.StateMean, forecast.StateAngles),
                    Offsets(members.Measurements, forecast.MeasurementMean, forecast.SensorAngles)));
            }

            var sums = new ErrorSums(prior.StateCount, asMatrix);
            sums.Add(
                drawn[batch].States.Clone(), analysis.OnUsed(drawn[batch].Readings.ToMatrix()), transposedGain, [.. analysis.Precisions]);
            yield return sums;
        }
    }

    private static Dense Offsets(Matrix<double> points, Vector<double> mean, IReadOnlyList<int> angles)
    {
        var offsets = Dense.Of(points).AddToColumns(-1, mean.ToArray());
        foreach (var row in angles)
        {
            for (var member = 0; member < offsets.Columns; member++)
            {
                offsets[row, member] = Angles.Wrap(offsets[row, member]);
            }
        }

        return offsets;
    }
}
