using Acuity.Filters;

namespace Acuity.Formats;

/// <summary>A prior, and what it was made from.</summary>
internal sealed record LoadedPrior(JointPrior Prior, Validator Validator, Scenario? Scenario = null, int Seed = 0);

/// <summary>The <c>prior</c> of a problem file.</summary>
internal static class PriorReader
{
    public static LoadedPrior Read(Fields prior) => prior.Locating(() =>
        prior.Required("kind").Choice("ensemble", "covariances", "linear", "readings", "model") switch
        {
            "ensemble" => Ensemble(prior.Allow("kind", "states", "measurements", "steps")),
            "covariances" => Covariances(prior.Allow("kind", "state", "cross", "measurement", "steps")),
            "linear" => Linear(prior.Allow("kind", "covariance", "sensorMatrix")),
            "readings" => Readings(prior.Allow("kind", "file").Required("file").Table(TableKind.Readings, ifNull: double.NaN)),
            _ => Model(prior.Allow("kind", "model", "mean", "covariance", "steps", "filter")),
        });

    public static LoadedPrior Readings(Table table) =>
        new(Prior.FromReadings(table.Values, table.ColumnNames), Validator.ForReadings(table.Values));

    /// <summary>A flat array is one row where only that fits.</summary>
    public static Matrix<double> WithColumns(Matrix<double> matrix, int columns) =>
        matrix.ColumnCount == 1 && matrix.RowCount == columns ? matrix.Transpose() : matrix;

    /// <summary>A covariance in full, or as its diagonal, or as a number times the identity.</summary>
    public static Matrix<double> Covariance(Field field, int size) => field.Matrix() switch
    {
        { RowCount: 1, ColumnCount: 1 } number => Matrix<double>.Build.DenseDiagonal(size, number[0, 0]),
        var vector when vector.RowCount * vector.ColumnCount == size && Math.Min(vector.RowCount, vector.ColumnCount) == 1 =>
            Matrix<double>.Build.DenseOfDiagonalArray(field.Vector()),
        var matrix => matrix,
    };

    private static int Steps(Fields prior) => prior.Optional("steps")?.Integer() ?? 1;

    private static LoadedPrior Ensemble(Fields prior)
    {
        var states = prior.Required("states").Table(TableKind.Ensemble);
        var measurements = prior.Required("measurements").Table(TableKind.Ensemble);

        // Members carry the same labels in both tables; states and sensors do not.
        Require.That(
            states.RowLabels is null || measurements.RowLabels is null || states.RowLabels.Intersect(measurements.RowLabels).Any()
                || states.Values.ColumnCount != measurements.Values.ColumnCount || states.RowLabels.All(Vocabulary.IsWholeNumber),
            "states",
            $"looks transposed, as do the measurements: their rows have different labels. Each needs one row a member");
        var joint = Prior.FromEnsemble(states.Values, measurements.Values, Steps(prior));
        return new(
            joint with { StateNames = states.ColumnNames, SensorNames = measurements.ColumnNames },
            Validator.ForEnsemble(states.Values, measurements.Values));
    }

    private static LoadedPrior Covariances(Fields prior)
    {
        var (state, measurement) = (prior.Required("state").Table(), prior.Required("measurement").Table());
        var cross = prior.Required("cross").Matrix();
        var joint = Prior.FromCovariances(
            state.Values,
            state.Values.RowCount == 1 ? WithColumns(cross, measurement.Values.RowCount) : cross,
            measurement.Values,
            Steps(prior));
        return new(joint with { StateNames = state.ColumnNames, SensorNames = measurement.ColumnNames }, Validator.None);
    }

    private static LoadedPrior Linear(Fields prior)
    {
        var (covariance, sensors) = (prior.Required("covariance").Table(), prior.Required("sensorMatrix").Table());
        var joint = Prior.FromLinear(covariance.Values, WithColumns(sensors.Values, covariance.Values.RowCount));
        var names = sensors.RowLabels?.Count == joint.SensorCount && !sensors.RowLabels.All(Vocabulary.IsWholeNumber)
            ? sensors.RowLabels
            : null;
        return new(joint with { StateNames = covariance.ColumnNames, SensorNames = names }, Validator.None);
    }

    private static LoadedPrior Model(Fields prior)
    {
        var (model, ring) = ModelReader.Read(prior.Required("model").Object());
        var mean = prior.Required("mean").Vector();
        Require.Size(mean.Length, model.Dynamics.StateSize, "mean", "values");
        var start = Gaussian.Estimate(Vector<double>.Build.Dense(mean), Covariance(prior.Required("covariance"), mean.Length));
        var (filter, seed) = FilterReader.Read(prior.Required("filter").Object(), ring);
        var (scenario, random) = (new Scenario(model, start, filter, Steps(prior)), new Random(seed));
        var forecast = scenario.Forecast(random);
        return new(forecast.Prior, Validator.ForModel(scenario, forecast, random), scenario, seed);
    }
}
