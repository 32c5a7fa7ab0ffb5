namespace Acuity.Design;

/// <summary>The rows of a history, or the members of an ensemble, that a prior is estimated from. They are held, not copied.</summary>
/// <param name="States">One row a time or a member.</param>
/// <param name="Measurements">The same rows; in a history, the same matrix.</param>
/// <param name="Gaps">What is done about a history's gaps; null for an ensemble, which has none.</param>
internal sealed record SampleSource(Matrix<double> States, Matrix<double> Measurements, GapRule? Gaps) : PriorSource
{
    public override string Noun => Gaps is null ? "state" : "station";

    public override bool AreStatesPlaces => Gaps is not null;

    public override bool CanBeShrunk => Localization is null;

    /// <summary>A history, in which each station is a state and a sensor, and NaN is a gap.</summary>
    public static SampleSource OfHistory(Matrix<double> readings, GapRule gaps)
    {
        Require.FiniteOrGaps(readings, "readings");
        Require.That(readings.RowCount >= 2, "readings", $"has {readings.RowCount} row, but a covariance needs at least 2, one a time");
        return new SampleSource(readings, readings, gaps);
    }

    public static SampleSource OfEnsemble(Matrix<double> states, Matrix<double> measurements)
    {
        var members = Require.Finite(states, "states").RowCount;
        if (Require.Finite(measurements, "measurements").RowCount != members)
        {
            var transposed = states.ColumnCount switch
            {
                var columns when columns == measurements.ColumnCount => "; both look transposed",
                var columns when columns == measurements.RowCount => "; the states look transposed",
                _ => members == measurements.ColumnCount ? "; the measurements look transposed" : "",
            };
            throw new InputException(
                "measurements",
                Invariant($"has {measurements.RowCount} rows, but the states have {members}. Each needs one row a member{transposed}"));
        }

        Require.That(members >= 2, "states", $"has {members} member, but a covariance needs at least 2, one a row");
        return new SampleSource(states, measurements, null);
    }

    /// <summary>The prior of these rows. The shrinkage is the weight of the diagonal, or null for the best weight.</summary>
    public JointPrior Estimate(int steps, double? shrinkage)
    {
        var isHistory = Gaps is not null;
        var isOneTable = ReferenceEquals(States, Measurements);
        var ofStates = SampleCovariance.Of(Dense.Of(States), Gaps ?? GapRule.Zero, mayReduce: isHistory);
        var ofMeasurements = isOneTable ? ofStates : SampleCovariance.Of(Dense.Of(Measurements), GapRule.Zero, mayReduce: false);
        var stateFactor = ofStates.Factor.ToMatrix();
        var prior = new JointPrior(stateFactor, isOneTable ? stateFactor : ofMeasurements.Factor.ToMatrix(), steps)
        {
            Source = this,
            Hints = new FactorHints { Formed = ofStates.Formed?.ToMatrix() },
            SampleCount = ofStates.Samples,
            StateMeans = ofStates.Means,
            MeasurementMeans = ofMeasurements.Means,
            UnknownStates = Lists.Where(ofStates.Counts.Length, station => ofStates.Counts[station] < 2),
        };
        shrinkage ??= DiagonalShrinkage.BestWeight(isHistory ? Dense.Of(States) : Dense.Of(States).Beside(Dense.Of(Measurements)));
        return DiagonalShrinkage.Apply(prior, shrinkage.Value);
    }

    /// <summary>The same source with only some of its rows, in their order.</summary>
    public SampleSource Pick(int[] rows)
    {
        var states = Dense.Of(States).PickRows(rows).ToMatrix();
        var measurements = ReferenceEquals(States, Measurements) ? states : Dense.Of(Measurements).PickRows(rows).ToMatrix();
        return Gaps is { } rule ? OfHistory(states, rule) : OfEnsemble(states, measurements);
    }
}
