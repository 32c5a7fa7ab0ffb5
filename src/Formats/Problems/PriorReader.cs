using System.Diagnostics;
using Acuity.Filters;

namespace Acuity.Formats;

/// <summary>Reads the <c>prior</c> of a problem file, or a later one of its <c>scenarios</c>, which takes the first one's order.</summary>
internal sealed class PriorReader(Fields prior, LoadedPrior? first)
{
    private IReadOnlyList<string>? StateNames => first?.Prior.StateNames;

    private IReadOnlyList<string>? SensorNames => first?.Prior.SensorNames;

    private int Steps => prior.Optional("steps")?.Integer() ?? 1;

    /// <summary>The prior of a history. A later scenario's table is in the order of the first scenario, and takes its names.</summary>
    public static LoadedPrior Readings(Table table, string path, LoadedPrior? first, TableOptions options, ICollection<string> warnings)
    {
        var started = Stopwatch.GetTimestamp();
        var names = first?.History?.Values.ColumnCount == table.Values.ColumnCount ? first.History.ColumnNames : table.ColumnNames;
        var joint = new FieldReader(options, warnings).OfHistory(table with { ColumnNames = names }, path);
        var described = joint.Source with { Unit = table.Unit, RowNames = new RowNames(table.Times, table.RowLabels) };
        var withNames = joint with { Source = described };
        var validator = Validator.ForRowsOf(new DesignProblem(withNames, Bound.Unstated));
        var loaded = new LoadedPrior(withNames, validator) { History = table, Options = options };
        return loaded.NamedAs(first) with { EstimationTime = Stopwatch.GetElapsedTime(started) };
    }

    /// <summary>The prior of two tables that have one row a member. The place is what messages call them together.</summary>
    public static LoadedPrior Ensemble(
        Table stateTable, Table measurementTable, int steps, string place, TableOptions options, ICollection<string> warnings)
    {
        var (states, measurements) = Members.Pair(stateTable, measurementTable, place, warnings);
        var joint = Prior.FromEnsemble(states.Values, measurements.Values, steps, options.Estimation());
        return new LoadedPrior(
            joint with { StateNames = states.ColumnNames, SensorNames = measurements.ColumnNames },
            Validator.ForEnsemble(states.Values, measurements.Values));
    }

    public static LoadedPrior WithoutHistory(
        Func<Coordinates?, PlaceList>? sites, double? mean, TableOptions options, ICollection<string> warnings)
    {
        var started = Stopwatch.GetTimestamp();
        var reader = new FieldReader(options, warnings);
        var loaded = new LoadedPrior(reader.WithoutHistory(sites, mean), Validator.None)
        {
            // New readings are read as the survey was, but the choice of its column says nothing of them.
            Options = options with { Variable = null, Sheet = null },
        };
        return loaded with { ListedStations = reader.ListedStations, EstimationTime = Stopwatch.GetElapsedTime(started) };
    }

    public LoadedPrior Read() => prior.Locating(() =>
    {
        var kind = prior.Required("kind").Choice("ensemble", "covariances", "linear", "readings", "field", "model");
        var given = prior.Context.Options;
        var isSampled = kind is "ensemble" or "readings";
        Require.That(isSampled || given.Shrinkage is null, "kind", $"is '{kind}', but `shrinkage` needs rows or members");
        Require.That(kind is "readings" or "field" || !given.Places.AreOfAField, "kind", $"is '{kind}', but {PlaceOptions.NeedAField}");
        Require.That(kind == "ensemble" || !given.Places.Localizes, "kind", $"is '{kind}', but {PlaceOptions.NeedsAnEnsemble}");
        return kind switch
        {
            "ensemble" => Ensemble(),
            "covariances" => Covariances().NamedAs(first),
            "linear" => Linear().NamedAs(first),
            "readings" => Readings(),
            "field" => Field(),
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
        var ordered = InOrder(file, table, first?.Prior.Source.Places is null ? SensorNames : first.History?.ColumnNames);
        var hasPlaces = options.Places.AddsPlaces || options.Estimation().TowardsKernel;
        LoadedPrior Build() => Readings(ordered, file.Place, first, options, prior.Context.Warnings);
        return hasPlaces ? prior.Context.Placing(Build) : Build();
    }

    private LoadedPrior Field()
    {
        prior.Allow(["kind", "sites", "mean", "survey", "missing", "variable", .. PlaceFields.Names]);
        var options = ReadingFields.Read(prior, prior.Context.Options);
        var sites = prior.Optional("sites") is { } listed ? PlaceFields.Sites(listed) : null;
        var mean = prior.Optional("mean")?.Number();
        return prior.Context.Placing(() => WithoutHistory(sites, mean, options, prior.Context.Warnings));
    }

    private LoadedPrior Ensemble()
    {
        prior.Allow(["kind", "states", "measurements", "steps", .. ReadingFields.OfAnEnsemble, .. LocalizationReader.Names]);
        var options = ReadingFields.Read(prior, prior.Context.Options);
        Table Members(string name, IReadOnlyList<string>? names) =>
            InOrder(prior.Required(name), prior.Required(name).Table(TableKind.Ensemble, options: options), names);
        var stateTable = Members("states", StateNames);
        var measurementTable = Members("measurements", SensorNames);
        var loaded = Ensemble(stateTable, measurementTable, Steps, prior.Place, options, prior.Context.Warnings).NamedAs(first);
        var localizing = options with { Places = LocalizationReader.Read(prior, options.Places) };
        return loaded with { Prior = LocalizationReader.Localized(loaded.Prior, localizing, prior.Context) };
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
        prior.Allow("kind", "model", "mean", "covariance", "steps", "filter", "testMembers");
        var order = new StateOrder();
        var model = ModelReader.Read(prior, order, first?.Prior);
        order.Adopt(model.Dynamics.Names);
        var mean = order.Vector(prior.Required("mean"));
        Require.Size(mean.Length, model.Dynamics.StateSize, "mean", "values");
        var settings = prior.Optional("filter") is null && LinearMatrices.Of(model) is not null ? null : prior.Required("filter").Object();
        var (filter, seed) = settings is null ? (new KalmanFilter(), 0) : FilterReader.Read(settings);
        var start = Gaussian.Estimate(Vector<double>.Build.Dense(mean), order.Covariance(prior.Required("covariance"), mean.Length));
        var members = prior.Optional("testMembers")?.Integer();
        Require.Between(members ?? Limits.Members, ITestSet.BatchCount, Limits.Members, "testMembers");
        try
        {
            var placed = LocalizationReader.WithCoordinates(model, filter, prior.Context);
            var window = LoadedPrior.OfAWindow(new Scenario(placed, start, filter, Steps), seed, members);
            return window with { FilterSettings = settings, Services = prior.Context.Services };
        }
        catch (InputException fault) when (fault.Place == Localization.Place)
        {
            throw new InputException($"filter.{fault.Place}", fault.Cause);
        }
    }
}
