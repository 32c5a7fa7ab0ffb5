using System.Diagnostics;
using System.Text.Json;
using Acuity.Filters;

namespace Acuity.Formats;

/// <summary>A prior, and what it was made from.</summary>
internal sealed record LoadedPrior(JointPrior Prior, Validator Validator, Scenario? Scenario = null, int Seed = 0)
{
    /// <summary>The table of a history.</summary>
    public Table? History { get; init; }

    /// <summary>How that table was read.</summary>
    public TableOptions? Options { get; init; }

    public TimeSpan EstimationTime { get; init; }

    public NamedValues Sensors() => new(() => Lists.Of(Prior.SensorCount, Prior.SensorName), History?.LeftOut ?? [], Prior.Steps);

    public NamedValues Devices() => new(() => Lists.Of(Prior.DeviceCount, Prior.SensorName), History?.LeftOut ?? []);

    public NamedValues States() => new(() => Lists.Of(Prior.StateCount, Prior.StateName), History?.LeftOut ?? []);

    /// <summary>This scenario, once it is in the order of the first, with that one's spelling of the names.</summary>
    public LoadedPrior NamedAs(LoadedPrior? first) =>
        first is null || first.Prior.StateCount != Prior.StateCount || first.Prior.SensorCount != Prior.SensorCount
            || first.Prior.Steps != Prior.Steps
            ? this
            : this with { Prior = Prior with { StateNames = first.Prior.StateNames, SensorNames = first.Prior.SensorNames } };
}

/// <summary>The <c>prior</c> of a problem file, or one of its <c>scenarios</c>.</summary>
/// <param name="prior">Its fields.</param>
/// <param name="first">The first scenario, into whose order a later one is put by its names.</param>
internal sealed class PriorReader(Fields prior, LoadedPrior? first)
{
    private IReadOnlyList<string>? StateNames => first?.Prior.StateNames;

    private IReadOnlyList<string>? SensorNames => first?.Prior.SensorNames;

    private int Steps => prior.Optional("steps")?.Integer() ?? 1;

    public static LoadedPrior Readings(Table table, TableOptions options)
    {
        var started = Stopwatch.GetTimestamp();
        var estimation = options.Estimation();
        var joint = Prior.FromReadings(table.Values, table.ColumnNames, estimation);
        return new LoadedPrior(joint, Validator.ForReadings(table.Values, estimation))
        {
            History = table,
            Options = options,
            EstimationTime = Stopwatch.GetElapsedTime(started),
        };
    }

    public LoadedPrior Read() => prior.Locating(() =>
    {
        var kind = prior.Required("kind").Choice("ensemble", "covariances", "linear", "readings", "model");
        var isSampled = kind is "ensemble" or "readings";
        Require.That(isSampled || prior.Context.Options.Shrinkage is null, "kind", $"is '{kind}', but `shrinkage` needs rows or members");
        return kind switch
        {
            "ensemble" => Ensemble().NamedAs(first),
            "covariances" => Covariances().NamedAs(first),
            "linear" => Linear().NamedAs(first),
            "readings" => Readings().NamedAs(first),
            _ => Model(),
        };
    });

    private static Table InOrder(Field field, Table table, IReadOnlyList<string>? names) =>
        field.Placing(() => field.Binding().Columns(table, names));

    private LoadedPrior Readings()
    {
        prior.Allow(["kind", "file", .. ReadingFields.OfAHistory]);
        var options = ReadingFields.Read(prior, prior.Context.Options);
        var file = prior.Required("file");
        var isList = file.Value.ValueKind == JsonValueKind.Array
            && file.Value.EnumerateArray().Any(item => item.ValueKind == JsonValueKind.String);
        Require.That(!isList || options.Join, "file", $"is a list of files, which goes with `join`. Several histories are scenarios");
        var table = isList
            ? prior.Context.Table(file.Path, file.Texts(), TableKind.Readings, options)
            : file.Table(TableKind.Readings, ifNull: double.NaN, options);
        return Readings(InOrder(file, table, SensorNames), options);
    }

    private LoadedPrior Ensemble()
    {
        prior.Allow(["kind", "states", "measurements", "steps", .. ReadingFields.OfAnEnsemble]);
        var options = ReadingFields.Read(prior, prior.Context.Options);
        Table Members(string name, IReadOnlyList<string>? names) =>
            InOrder(prior.Required(name), prior.Required(name).Table(TableKind.Ensemble, options: options), names);
        var stateTable = Members("states", StateNames);
        var measurementTable = Members("measurements", SensorNames);
        var (states, measurements) = Formats.Members.Pair(stateTable, measurementTable, prior.Place, prior.Context.Warnings);
        var joint = Prior.FromEnsemble(states.Values, measurements.Values, Steps, options.Estimation());
        return new LoadedPrior(
            joint with { StateNames = states.ColumnNames, SensorNames = measurements.ColumnNames },
            Validator.ForEnsemble(states.Values, measurements.Values));
    }

    private LoadedPrior Covariances()
    {
        prior.Allow("kind", "state", "cross", "measurement", "steps");
        var state = prior.Required("state").Square(StateNames);
        var measurement = prior.Required("measurement").Square(SensorNames);
        var stateNames = Binding.NamesOf(state);
        var sensorNames = Binding.NamesOf(measurement);
        var flatWidth = state.Values.RowCount == 1 ? measurement.Values.RowCount : 0;
        var cross = prior.Required("cross").Rectangle(stateNames, sensorNames, flatWidth);
        var joint = Prior.FromCovariances(state.Values, cross.Values, measurement.Values, Steps);
        return new LoadedPrior(joint with { StateNames = stateNames, SensorNames = sensorNames }, Validator.None);
    }

    private LoadedPrior Linear()
    {
        prior.Allow("kind", "covariance", "sensorMatrix");
        var covariance = prior.Required("covariance").Square(StateNames);
        var stateNames = Binding.NamesOf(covariance);
        var sensors = prior.Required("sensorMatrix").Rectangle(SensorNames, stateNames, covariance.Values.RowCount);
        var joint = Prior.FromLinear(covariance.Values, sensors.Values);
        var sensorNames = sensors.RowLabels is { } labels && !Binding.IsNumbering(labels) ? labels : null;
        return new LoadedPrior(joint with { StateNames = stateNames, SensorNames = sensorNames }, Validator.None);
    }

    private LoadedPrior Model()
    {
        prior.Allow("kind", "model", "mean", "covariance", "steps", "filter");
        var order = new StateOrder();
        var (model, positions) = ModelReader.Read(prior.Required("model").Object(), order);
        order.Adopt(model.Dynamics.Names);
        var mean = order.Vector(prior.Required("mean"));
        Require.Size(mean.Length, model.Dynamics.StateSize, "mean", "values");
        var (filter, seed) = FilterReader.Read(prior.Required("filter").Object(), positions);
        var start = Gaussian.Estimate(Vector<double>.Build.Dense(mean), order.Covariance(prior.Required("covariance"), mean.Length));
        var scenario = new Scenario(model, start, filter, Steps);
        var random = new Random(seed);
        var forecast = scenario.Forecast(random);
        var joint = forecast.Prior with { StateMeans = [.. forecast.StateMean], MeasurementMeans = [.. forecast.MeasurementMean] };
        return new LoadedPrior(joint, Validator.ForModel(scenario, forecast, random), scenario, seed);
    }
}
