using System.Diagnostics.CodeAnalysis;
using Acuity.Filters;

namespace Acuity.Formats;

/// <summary>A problem read from files, with what else they tell.</summary>
public sealed record ProblemFile
{
    private readonly LoadedPrior source;
    private readonly Scenario?[] models;

    internal ProblemFile(DesignProblem problem, IReadOnlyList<LoadedPrior> sources, IReadOnlyList<string> warnings)
    {
        source = sources[0];
        Histories = [.. sources.Select(each => each.History).OfType<Table>()];
        models = [.. sources.Select(each => each.Scenario)];
        Problem = problem with { OtherScenarios = [.. sources.Skip(1).Select(other => other.Prior)] };

        // A window's problem may yet be made a standing one, for which its rates are meant.
        (Problem.Prior.Source.TakesRates || Scenario is null ? Problem : Problem with { Every = [0] }).Check();
        Validator = sources.Count == 1 ? source.Validator : Validator.ForScenarios(sources.Select(each => each.Validator));
        EstimationTime = TimeSpan.FromTicks(sources.Sum(each => each.EstimationTime.Ticks));
        Warnings = [.. warnings.Concat(PriorAudit.Warnings(Problem)).Distinct()];
    }

    /// <summary>The prior, the bound, the costs and the caps.</summary>
    public DesignProblem Problem { get; init; }

    /// <summary>Tests designs on the samples or the model behind the prior.</summary>
    public Validator Validator { get; }

    /// <summary>The model and the filter, for a <c>model</c> prior.</summary>
    public Scenario? Scenario => source.Scenario;

    /// <summary>The table behind a <c>readings</c> prior.</summary>
    public Table? History => source.History;

    /// <summary>The filter's seed.</summary>
    public int Seed => source.Seed;

    /// <summary>The time from a history's rows in memory to their covariance.</summary>
    public TimeSpan EstimationTime { get; }

    /// <summary>The file's own description.</summary>
    public string? Description { get; internal init; }

    /// <summary>What a user should know about the tables, each naming its file.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Every file that was read.</summary>
    public IReadOnlyList<string> Files { get; internal init; } = [];

    /// <summary>The horizon that the file gives for a validation or a calibration.</summary>
    internal Horizon? Horizon { get; init; }

    /// <summary>The number of fresh members that the file asks a validation to take.</summary>
    internal int? TestMembers => source.TestMembers;

    /// <summary>The table of each scenario that has one.</summary>
    internal IReadOnlyList<Table> Histories { get; }

    /// <summary>What was read for it, with the hashes that a report gives.</summary>
    internal InputLog? Inputs { get; private init; }

    /// <summary>How the caller asked for the tables to be read.</summary>
    internal TableOptions Options { get; init; } = new();

    /// <summary>Whether a shrinkage was asked for, even one of 0.</summary>
    internal bool StatesShrinkage => (source.Options?.Shrinkage ?? Options.Shrinkage) is not null;

    /// <summary>Reads a problem file, and the tables that it names.</summary>
    /// <exception cref="InputException">A file is missing or malformed.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in their first parameter, which is never optional.")]
    public static ProblemFile Load(string path, TableOptions? options = null) => Load(new ProblemContext(path, options ?? new()));

    /// <summary>The same, where the name of a filter or a model may be that of a user's own.</summary>
    /// <param name="services">
    /// Has it under that key, as an <see cref="IFilter"/> or a <see cref="StateSpaceModel"/>. One that takes settings is registered as a
    /// function to that from the <see cref="System.Text.Json.JsonElement"/> which names it.
    /// </param>
    /// <param name="path">The problem file.</param>
    /// <param name="options">How to read its tables, or null for the defaults.</param>
    /// <exception cref="InputException">A file is missing or malformed.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in their first parameter, which is never optional.")]
    public static ProblemFile Load(IServiceProvider services, string path, TableOptions? options = null) =>
        Load(new ProblemContext(path, options ?? new()) { Services = Require.NotNull(services) });

    /// <summary>The problem of estimating every station of a history to one standard deviation.</summary>
    /// <exception cref="InputException">The file is missing or malformed.</exception>
    public static ProblemFile FromReadings(
        string path, double deviation, double maxPrecision = double.PositiveInfinity, TableOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        var file = FromHistories([path], Bound.Variance(deviation * Require.Positive(deviation, $"{path}, deviation")), options ?? new());
        Require.Between(maxPrecision, 0, double.PositiveInfinity, $"{path}, sensors.maxPrecision");
        return file with { Problem = file.Problem with { MaxPrecisions = [maxPrecision] } };
    }

    /// <summary>
    /// The problem of meeting a bound in each of some histories of the same stations, such as a summer and a winter. With
    /// <see cref="TableOptions.Join"/>, the files are the stations of one history.
    /// </summary>
    /// <exception cref="InputException">A file is missing or malformed.</exception>
    public static ProblemFile FromHistories(IReadOnlyList<string> paths, Bound bound, TableOptions options)
    {
        ArgumentNullException.ThrowIfNull(paths);
        ArgumentNullException.ThrowIfNull(bound);
        ArgumentNullException.ThrowIfNull(options);
        Require.That(paths.Count > 0, nameof(paths), $"is empty");
        Require.That(!options.Places.Localizes, paths[0], $"is a history, but {PlaceOptions.NeedsAnEnsemble}");
        return Logged(() => OfHistories(paths, bound, options));
    }

    /// <summary>The problem of meeting a bound, from the survey or the kernel in <see cref="TableOptions.Places"/>.</summary>
    /// <exception cref="InputException">A file is missing or malformed.</exception>
    public static ProblemFile FromPlaces(Bound bound, TableOptions options)
    {
        ArgumentNullException.ThrowIfNull(bound);
        ArgumentNullException.ThrowIfNull(options);
        Require.That(!options.Places.Localizes, "the prior", $"is a field, but {PlaceOptions.NeedsAnEnsemble}");
        List<string> warnings = [];
        return Logged(() => Of([PriorReader.WithoutHistory(null, null, options, warnings)], bound, [], options, warnings));
    }

    /// <summary>
    /// This problem for a standing network: each device is one sensor, which is read at every step, and the bound is on the running
    /// filter's steady-state error.
    /// </summary>
    /// <exception cref="InputException">The prior is no model, or a device's cost, cap or noise differs from step to step.</exception>
    public ProblemFile AsStanding() =>
        ErrorModel.Of(Problem).Terms.Setting == Provenance.Standing ? this : this with { Problem = StandingReader.Of(Problem, models) };

    /// <summary>A filter by its name, with those of the file's settings that it has, to compare with others.</summary>
    /// <param name="name">A built-in or a registered filter. Settings may follow, as in enkf:members=80:localization=none.</param>
    /// <exception cref="InputException">The name or a setting is not known.</exception>
    public IFilter FindFilter(string name) => FilterReader.Other(Require.NotNull(name), source.FilterSettings, source.Services);

    /// <summary>The indices of the sensors that a name means: a device's channels at all steps or, as in name@2, at one.</summary>
    /// <param name="name">The name, in any case. Unless a sensor bears it, "all" means every station that has a history.</param>
    /// <param name="place">Where the name was given, for the message if it is not known.</param>
    /// <exception cref="InputException">No sensor has that name.</exception>
    public IReadOnlyList<int> FindSensors(string name, string place) =>
        source.AllStations(Require.NotNull(name)) ?? source.DevicesOf(Problem).Require(name, place);

    /// <summary>The same for states.</summary>
    public IReadOnlyList<int> FindStates(string name, string place) => source.States().Require(name, place);

    /// <summary>Reads later readings of some sensors, in the way that the problem's own history was read.</summary>
    /// <param name="path">The table. Its columns bind by name, and it may have gaps, and other columns.</param>
    /// <param name="sensors">The indices of the sensors that are wanted.</param>
    /// <param name="options">How to read the table, where the problem has no history.</param>
    /// <returns>A table with one column for each of those sensors, in their order.</returns>
    /// <exception cref="InputException">The file is missing or malformed, or has none of the sensors.</exception>
    public Table ReadNewReadings(string path, IReadOnlyList<int> sensors, TableOptions options)
    {
        ArgumentNullException.ThrowIfNull(sensors);
        ArgumentNullException.ThrowIfNull(options);
        return new NewReadings(path, source, sensors).Read(source.Options ?? options);
    }

    /// <summary>The problem of meeting a bound, from the paths of an ensemble's two tables.</summary>
    internal static ProblemFile FromEnsemble(string states, string measurements, Bound bound, TableOptions options)
    {
        Require.That(!options.Places.AreOfAField, states, $"is an ensemble, but {PlaceOptions.NeedAField}");
        Table Read(string path) => TableFile.Build(TableFiles.Open([path], TableKind.Ensemble, options), TableKind.Ensemble, options);
        var stateTable = Read(states);
        var measurementTable = Read(measurements);
        List<string> warnings = [.. stateTable.Warnings, .. measurementTable.Warnings];
        try
        {
            var source = PriorReader.Ensemble(stateTable, measurementTable, steps: 1, $"{states} and {measurements}", options, warnings);
            source = source with { Prior = LocalizationReader.Localized(source.Prior, options, context: null) };
            return Of([source], bound, [states, measurements], options, warnings);
        }
        catch (InputException fault) when (fault.Place is nameof(states) or nameof(measurements))
        {
            throw new InputException(fault.Place == nameof(states) ? states : measurements, fault.Cause);
        }
    }

    /// <summary>A record for a model's filter. Its pages have a column for each of some sensors, and then one for each input.</summary>
    internal RecordFile OpenRecord(string path, int[] sensors, IReadOnlyList<string> inputs)
    {
        var devices = source.Channels();
        var known = new NamedValues(() => [.. devices.Names, .. inputs], []) { NumberedBy = inputs.Count == 0 ? devices.NumberedBy : null };
        int[] wanted = [.. sensors, .. Enumerable.Range(devices.Names.Count, inputs.Count)];
        return new RecordFile(path, new NewReadings(path, source, wanted, known) { Inputs = inputs.Count }, Options, known.Names.Count + 1);
    }

    /// <summary>The survey's own values as one row of readings, with a gap for each sensor that it did not cover.</summary>
    internal Table SurveyedValues(int[] sensors)
    {
        var survey = source.Prior.Source.Survey;
        Require.That(survey is not null, "`new`", $"is needed, to give the readings to estimate from");
        var unread = sensors.Where(sensor => sensor >= survey!.Count).Select(source.Prior.SensorName).ToList();
        var values = Array.ConvertAll(sensors, sensor => sensor < survey!.Count ? survey[sensor] : double.NaN);
        return new Table(new Dense(values, 1, values.Length).ToMatrix())
        {
            Warnings = unread.Count == 0 ? [] : [$"Only the survey is mapped: there are no `new` readings for {Wording.List(unread)}."],
        };
    }

    private static ProblemFile Load(ProblemContext context) => Logged(() => ProblemReader.Read(JsonFile.Read(context).Object()));

    private static ProblemFile OfHistories(IReadOnlyList<string> paths, Bound bound, TableOptions options)
    {
        List<LoadedPrior> sources = [];
        List<string> warnings = [];
        foreach (var own in options.Join ? [[.. paths]] : paths.Chunk(1))
        {
            var files = TableFiles.Open(own, TableKind.Readings, options);
            var path = files.Path;
            var table = TableFile.Build(files, TableKind.Readings, options);
            if (sources.Count > 0)
            {
                Joining.CheckScenario(sources[0].History!, table, path, warnings);
            }

            Require.That(table.Values.RowCount >= 2, path, $"has one row of readings, but a covariance needs at least 2, one a time");
            warnings.AddRange(table.Warnings);
            var first = sources.FirstOrDefault();
            var ordered = new Binding(path, warnings).Columns(table, first?.History!.ColumnNames);
            Require.Size(ordered.Values.ColumnCount, (first?.History ?? ordered).Values.ColumnCount, path, "stations");
            sources.Add(PriorReader.Readings(ordered, path, first, options, warnings));
        }

        return Of(sources, bound, paths.SelectMany(path => TableFiles.FilesAt(path, [])), options, warnings);
    }

    private static ProblemFile Logged(Func<ProblemFile> load) => InputLog.Noting(log => load() with { Inputs = log });

    private static ProblemFile Of(
        List<LoadedPrior> sources, Bound bound, IEnumerable<string> files, TableOptions options, List<string> warnings)
    {
        var problem = new DesignProblem(sources[0].Prior, bound);
        problem = problem with { Sites = new Sites { Coordinates = sources[0].Places(problem, options, warnings) } };
        return new ProblemFile(problem, sources, warnings) { Files = [.. files, .. options.Places.Files], Options = options };
    }
}
