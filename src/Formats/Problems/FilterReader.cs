using System.Text.Json.Nodes;
using Acuity.Filters;

namespace Acuity.Formats;

/// <summary>The <c>filter</c> of a model prior.</summary>
internal static class FilterReader
{
    private static readonly string[] OfAnEnsemble =
        ["members", "inflation", "posteriorInflation", "localization", "rotate", "centerOnMeanState"];

    private static readonly OrderedDictionary<string, Kind> BuiltIn = new(StringComparer.OrdinalIgnoreCase)
    {
        ["kalman"] = new([], _ => new KalmanFilter()),
        ["ekf"] = new([], _ => new ExtendedKalmanFilter()),
        ["ukf"] = new(["alpha", "beta", "kappa", "centerOnMeanState"], filter => new UnscentedFilter(Unscented(filter))),
        ["enkf"] = new(OfAnEnsemble, filter => new StochasticEnsembleFilter(Ensemble(filter))),
        ["etkf"] = new(OfAnEnsemble, filter => new EnsembleTransformFilter(Ensemble(filter))),
        ["letkf"] = new(OfAnEnsemble, filter => new LocalEnsembleTransformFilter(Ensemble(filter))),
    };

    public static (IFilter Filter, int Seed) Read(Fields filter)
    {
        var registry = new Registry<IFilter>(filter.Context.Services);
        foreach (var (name, kind) in BuiltIn)
        {
            registry.BuiltIn[name] = () => kind.Make(filter.Allow(["name", .. kind.Settings, "seed"]));
        }

        return (filter.Part(registry, "seed"), filter.Optional("seed")?.Integer() ?? 0);
    }

    /// <summary>Another filter, with those of a file's settings that it has, and any that follow its name as in ukf:alpha=1.</summary>
    public static IFilter Other(string text, Fields? given, IServiceProvider? services)
    {
        var context = new ProblemContext("`filters`", new TableOptions()) { Services = services };
        var parts = text.Split(':', StringSplitOptions.TrimEntries);
        var name = parts[0];
        var isTheFiles = string.Equals(given?.Required("name").Text().Trim(), name, StringComparison.OrdinalIgnoreCase);
        var settings = new JsonObject(new JsonNodeOptions { PropertyNameCaseInsensitive = true });
        foreach (var setting in (isTheFiles ? given!.Names : BuiltIn.GetValueOrDefault(name)?.Settings) ?? [])
        {
            settings[setting] = given?.Optional(setting) is { } field ? JsonNode.Parse(field.Value.GetRawText()) : null;
        }

        foreach (var part in parts.Skip(1))
        {
            var pair = part.Split('=', 2, StringSplitOptions.TrimEntries);
            var isOwn = pair.Length == 2 && pair[0].ToLowerInvariant() is not ("name" or "seed");
            Require.That(isOwn, context.FileName, $"{Wording.Quote(part)} is no setting such as members=40. All take the file's seed");
            settings[pair[0]] = Value(pair[1]);
        }

        settings["name"] = name;
        return Read(new Fields(JsonElement.Parse(settings.ToJsonString()), name, context)).Filter;
    }

    /// <summary>Whether a prior's filter makes a local analysis.</summary>
    public static bool IsLocal(Fields prior)
    {
        var filter = prior.Required("filter").Object();
        var isLetkf = filter.Required("name").Text().Trim().Equals("letkf", StringComparison.OrdinalIgnoreCase);
        return isLetkf && filter.Optional("localization") is not null;
    }

    private static JsonNode? Value(string text) => text.ToLowerInvariant() switch
    {
        "none" => null,
        "true" => true,
        "false" => false,
        _ => double.TryParse(text, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number) ? number : text,
    };

    private static UnscentedOptions Unscented(Fields filter)
    {
        var options = new UnscentedOptions { Window = Window(filter) };
        options.Alpha = filter.Optional("alpha")?.Number() ?? options.Alpha;
        options.Beta = filter.Optional("beta")?.Number() ?? options.Beta;
        options.Kappa = filter.Optional("kappa")?.Number() ?? options.Kappa;
        return options;
    }

    private static EnsembleOptions Ensemble(Fields filter)
    {
        ICovarianceEstimator estimator = new SampleEstimator();
        if (filter.Optional("inflation") is { } inflation)
        {
            estimator = new InflatedEstimator(estimator, inflation.Number());
        }

        return new EnsembleOptions
        {
            Members = filter.Optional("members")?.Integer(),
            Estimator = estimator,
            Localization = filter.Optional("localization")?.Number(),
            PosteriorInflation = filter.Optional("posteriorInflation")?.Number() ?? 1,
            Rotate = filter.Optional("rotate")?.Boolean() ?? false,
            Window = Window(filter),
        };
    }

    private static WindowOptions Window(Fields filter) =>
        new() { CenterOnMeanState = filter.Optional("centerOnMeanState")?.Boolean() ?? false };

    private sealed record Kind(string[] Settings, Func<Fields, IFilter> Make);
}
