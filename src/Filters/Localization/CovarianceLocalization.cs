namespace Acuity.Filters;

/// <summary>Covariance localisation: each covariance is multiplied by the taper. That suits up to thousands of states.</summary>
internal sealed class CovarianceLocalization : Localization
{
    /// <inheritdoc/>
    public CovarianceLocalization(Matrix<double> states, Matrix<double> devices, double halfWidth)
        : base(states, devices, halfWidth) => CheckSize((long)states.RowCount + devices.RowCount);

    public override string Description =>
        Invariant($"The members' covariances were tapered with distance, by a half-width of {HalfWidth:G6}.");

    /// <summary>Tapering and factoring again is cheaper than modulating every member by every mode of the taper.</summary>
    protected override JointPrior Localized(JointPrior prior)
    {
        CheckSize((long)prior.StateCount + prior.SensorCount);
        var ofStates = Dense.Of(States).PickRows(Lists.Of(prior.StateCount, state => state % States.RowCount));
        var ofSensors = Dense.Of(Devices).PickRows(Lists.Of(prior.SensorCount, sensor => sensor % Devices.RowCount));
        var states = Dense.Of(prior.StateFactor);
        var readsEachState = prior.Steps == 1 && States.Equals(Devices) && prior.StateFactor.Equals(prior.MeasurementFactor);
        var factor = readsEachState
            ? Tapered(states, ofStates)
            : Tapered(states.Over(Dense.Of(prior.MeasurementFactor)), ofStates.Over(ofSensors));
        var stateFactor = factor.RowRange(0, prior.StateCount).ToMatrix();
        var measurementFactor = readsEachState ? stateFactor : factor.RowsFrom(prior.StateCount).ToMatrix();
        var tapered = prior.WithFactors(stateFactor, measurementFactor);
        return tapered with { StateMeans = prior.StateMeans, MeasurementMeans = prior.MeasurementMeans };
    }

    private static void CheckSize(long size)
    {
        const string Remedy = "The filter 'letkf' forms none, and nor does `local-analysis` of a supplied ensemble";
        var isSmall = (double)size * size <= Limits.Cells;
        Require.That(isSmall, Place, $"would form {size} × {size} values, more than the limit of {Limits.Cells:N0}. {Remedy}");
    }

    /// <summary>A factor of the tapered covariance of some rows, given the place of each.</summary>
    private Dense Tapered(Dense rows, Dense places)
    {
        var covariance = Product.Outer(rows);
        for (var j = 0; j < places.Rows; j++)
        {
            var column = covariance.Column(j);
            for (var i = j + 1; i < column.Length; i++)
            {
                column[i] *= GaspariCohn(PlaceGrid.Distance(places, i, places, j) / HalfWidth);
            }
        }

        covariance.MirrorLower();
        return CovarianceRoot.Of(covariance.ToMatrix(), Place);
    }
}
