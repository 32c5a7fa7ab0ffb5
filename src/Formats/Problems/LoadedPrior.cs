using Acuity.Filters;

namespace Acuity.Formats;

/// <summary>A prior, and what it was made from.</summary>
internal sealed record LoadedPrior(JointPrior Prior, Validator Validator, Scenario? Scenario = null, int Seed = 0)
{
    /// <summary>The table of a history.</summary>
    public Table? History { get; init; }

    /// <summary>How that table, or a survey, was read.</summary>
    public TableOptions? Options { get; init; }

    /// <summary>For a field with no history: the places that are given as its stations.</summary>
    public IReadOnlyList<string> ListedStations { get; init; } = [];

    public TimeSpan EstimationTime { get; init; }

    /// <summary>For a model: the object that names its filter, if there is one.</summary>
    public Fields? FilterSettings { get; init; }

    /// <summary>For a model: where a user's own filters are found.</summary>
    public IServiceProvider? Services { get; init; }

    /// <summary>For a model: the number of fresh members to validate on, if it was given.</summary>
    public int? TestMembers { get; init; }

    /// <summary>The prior of a model's first window.</summary>
    public static LoadedPrior OfAWindow(Scenario scenario, int seed, int? testMembers)
    {
        var random = new Random(seed);
        var forecast = scenario.Forecast(random);
        var joint = forecast.Prior with { StateMeans = [.. forecast.StateMean], MeasurementMeans = [.. forecast.MeasurementMean] };
        return new LoadedPrior(joint, Validator.ForModel(scenario, forecast, random, testMembers), scenario, seed)
        {
            TestMembers = testMembers,
        };
    }

    public NamedValues Sensors() => NamedValues.OfSensors(Prior, History?.LeftOut ?? []);

    public DeviceNames DevicesOf(DesignProblem problem) => new(problem, History?.LeftOut ?? []);

    /// <summary>The sensors of one step.</summary>
    public NamedValues Channels() =>
        new(() => Lists.Of(Prior.DeviceCount, Prior.SensorName), History?.LeftOut ?? []) { NumberedBy = Sensors().NumberedBy };

    public NamedValues States() => NamedValues.OfStates(Prior, History?.LeftOut ?? []);

    /// <summary>Where the sensors of one step are, if the prior, a table of stations or the history tells.</summary>
    public Coordinates? Places(DesignProblem problem, TableOptions options, ICollection<string> warnings) =>
        Prior.Source.KernelUse?.Places
        ?? (options.Places.Stations is { } path
            ? StationTable.Read(path, Channels().Names, options, warnings, problem.NameOf)
            : History?.Coordinates);

    /// <summary>Where no sensor bears the name "all", it means every station, and no further place.</summary>
    public int[]? AllStations(string name)
    {
        if (!name.Trim().Equals("all", StringComparison.OrdinalIgnoreCase) || Sensors().Find(name).Count > 0)
        {
            return null;
        }

        int[] stations = Prior.Source.Places is null && History is not null
            ? [.. Lists.Indices(Prior.SensorCount).Except(Prior.UnknownStates)]
            : [.. Prior.Source.Stations.Union(ListedStations.SelectMany(Sensors().Find))];
        return stations.Length > 0 ? stations : null;
    }

    /// <summary>This scenario, once it is in the order of the first, with that one's spelling of the names.</summary>
    public LoadedPrior NamedAs(LoadedPrior? first) =>
        first is null || first.Prior.StateCount != Prior.StateCount || first.Prior.SensorCount != Prior.SensorCount
            || first.Prior.Steps != Prior.Steps || Prior.Source.Places is not null
            ? this
            : this with { Prior = Prior with { StateNames = first.Prior.StateNames, SensorNames = first.Prior.SensorNames } };
}
