namespace Acuity.Design;

/// <summary>Members that the filter has never seen, drawn once and kept for every design that is tried on them.</summary>
internal sealed class FreshMembers(Scenario scenario, Forecast forecast, Random random, int? count) : ITestSet
{
    private const int UsualCount = 40_000;
    private const int MaxValues = 50_000_000;

    // Nobody has asked for a quick check, so it takes few members of a simulator, which may take long for each.
    private const int QuickCount = 2000;
    private const int QuickCountOfASimulator = 80;

    private readonly List<(Dense States, Dense Readings)> drawn = [];

    public int Samples { get; } = InWholeBatches(count ?? Affordable(forecast.Prior));

    public string Description => Invariant($"{Samples:N0} fresh members");

    public void CheckMatches(JointPrior prior) => Require.That(
        prior.StateFactor.Equals(forecast.Prior.StateFactor) && prior.MeasurementFactor.Equals(forecast.Prior.MeasurementFactor),
        "the forecast",
        $"does not match the prior, so its members say nothing of that problem. For derived quantities, keep the prior and set Targets");

    /// <summary>Other members from the same model, drawn without using up this test set's random numbers.</summary>
    public FreshMembers ForAQuickCheck()
    {
        var few = scenario.Model.Dynamics is IBatchFunction ? QuickCountOfASimulator : QuickCount;
        return new(scenario, forecast, Seeds.Derive(0, few), few);
    }

    public IEnumerable<ErrorSums> Batches(
        DesignProblem problem, JointPrior prior, Selection read, bool asMatrix, SolveContext context)
    {
        var filter = new TrainedFilter(problem, prior, read, asMatrix);
        for (var batch = 0; batch < ITestSet.BatchCount; batch++)
        {
            context.ThrowIfStopped();
            if (batch == drawn.Count)
            {
                var isStacked = prior.StateCount > scenario.Model.Dynamics.StateSize;
                var members = scenario.Simulate(Samples / ITestSet.BatchCount, random, isStacked);
                var states = Offsets(members.States, forecast.StateMean, forecast.StateAngles);
                drawn.Add((states, Offsets(members.Measurements, forecast.MeasurementMean, forecast.SensorAngles)));
            }

            yield return filter.Test(drawn[batch].States, drawn[batch].Readings.PickRows(read.Sensors));
        }
    }

    private static int Affordable(JointPrior prior) =>
        Math.Clamp(MaxValues / (prior.StateCount + prior.SensorCount), 2 * ITestSet.BatchCount, UsualCount);

    private static int InWholeBatches(int members) =>
        Require.Between(members, ITestSet.BatchCount, Limits.Members, "members") / ITestSet.BatchCount * ITestSet.BatchCount;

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
