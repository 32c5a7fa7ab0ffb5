using Acuity.Filters;

namespace Acuity.Formats;

/// <summary>A prior, and what it was made from.</summary>
internal sealed record LoadedPrior(JointPrior Prior, Validator Validator, Scenario? Scenario = null, int Seed = 0)
{
    /// <summary>The table of a history.</summary>
    public Table? History { get; init; }

    public NamedValues Sensors() => new(Lists.Of(Prior.SensorCount, Prior.SensorName), History?.LeftOut ?? [], Prior.Steps);

    public NamedValues States() => new(Lists.Of(Prior.StateCount, Prior.StateName), History?.LeftOut ?? []);
}

/// <summary>The <c>prior</c> of a problem file.</summary>
internal static class PriorReader
{
    public static LoadedPrior Read(Fields prior) => prior.Locating(() =>
        prior.Required("kind").Choice("ensemble", "covariances", "linear", "readings", "model") switch
        {
            "ensemble" => Ensemble(prior.Allow(["kind", "states", "measurements", "steps", .. ReadingFields.OfAnEnsemble])),
            "covariances" => Covariances(prior.Allow("kind", "state", "cross", "measurement", "steps")),
            "linear" => Linear(prior.Allow("kind", "covariance", "sensorMatrix")),
            "readings" => Readings(prior.Allow(["kind", "file", .. ReadingFields.OfAHistory])),
            _ => Model(prior.Allow("kind", "model", "mean", "covariance", "steps", "filter")),
        });

    public static LoadedPrior Readings(Table table, TableOptions options)
    {
        var estimation = new CovarianceOptions { Gaps = options.Gaps ?? GapRule.Likelihood };
        var prior = Prior.FromReadings(table.Values, table.ColumnNames, estimation);
        return new LoadedPrior(prior, Validator.ForReadings(table.Values, estimation)) { History = table };
    }

    private static int Steps(Fields prior) => prior.Optional("steps")?.Integer() ?? 1;

    private static LoadedPrior Readings(Fields prior)
    {
        var options = ReadingFields.Read(prior, prior.Context.Options);
        return Readings(prior.Required("file").Table(TableKind.Readings, ifNull: double.NaN, options), options);
    }

    private static LoadedPrior Ensemble(Fields prior)
    {
        var options = ReadingFields.Read(prior, prior.Context.Options);
        var (states, measurements) = Members.Pair(
            prior.Required("states").Table(TableKind.Ensemble, options: options),
            prior.Required("measurements").Table(TableKind.Ensemble, options: options),
            prior.Place,
            prior.Context.Warnings);
        var joint = Prior.FromEnsemble(states.Values, measurements.Values, Steps(prior));
        return new LoadedPrior(
            joint with { StateNames = states.ColumnNames, SensorNames = measurements.ColumnNames },
            Validator.ForEnsemble(states.Values, measurements.Values));
    }

    private static LoadedPrior Covariances(Fields prior)
    {
        var state = prior.Required("state").Square();
        var measurement = prior.Required("measurement").Square();
        var stateNames = Binding.NamesOf(state);
        var sensorNames = Binding.NamesOf(measurement);
        var flatWidth = state.Values.RowCount == 1 ? measurement.Values.RowCount : 0;
        var cross = prior.Required("cross").Rectangle(stateNames, sensorNames, flatWidth);
        var joint = Prior.FromCovariances(state.Values, cross.Values, measurement.Values, Steps(prior));
        return new LoadedPrior(joint with { StateNames = stateNames, SensorNames = sensorNames }, Validator.None);
    }

    private static LoadedPrior Linear(Fields prior)
    {
        var covariance = prior.Required("covariance").Square();
        var stateNames = Binding.NamesOf(covariance);
        var sensors = prior.Required("sensorMatrix").Rectangle(null, stateNames, covariance.Values.RowCount);
        var joint = Prior.FromLinear(covariance.Values, sensors.Values);
        var sensorNames = sensors.RowLabels is { } labels && !Binding.IsNumbering(labels) ? labels : null;
        return new LoadedPrior(joint with { StateNames = stateNames, SensorNames = sensorNames }, Validator.None);
    }

    private static LoadedPrior Model(Fields prior)
    {
        var order = new StateOrder();
        var (model, positions) = ModelReader.Read(prior.Required("model").Object(), order);
        order.Adopt(model.Dynamics.Names);
        var mean = order.Vector(prior.Required("mean"));
        Require.Size(mean.Length, model.Dynamics.StateSize, "mean", "values");
        var start = Gaussian.Estimate(Vector<double>.Build.Dense(mean), order.Covariance(prior.Required("covariance"), mean.Length));
        var (filter, seed) = FilterReader.Read(prior.Required("filter").Object(), positions);
        var scenario = new Scenario(model, start, filter, Steps(prior));
        var random = new Random(seed);
        var forecast = scenario.Forecast(random);
        return new LoadedPrior(forecast.Prior, Validator.ForModel(scenario, forecast, random), scenario, seed);
    }
}
