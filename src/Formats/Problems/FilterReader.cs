using Acuity.Filters;

namespace Acuity.Formats;

/// <summary>The <c>filter</c> of a model prior.</summary>
internal static class FilterReader
{
    public static (IFilter Filter, int Seed) Read(Fields filter, Matrix<double>? positions)
    {
        var registry = new Registry<IFilter>(filter.Context.Services)
        {
            BuiltIn =
            {
                ["kalman"] = () => WithoutSettings(filter, new KalmanFilter()),
                ["ekf"] = () => WithoutSettings(filter, new ExtendedKalmanFilter()),
                ["ukf"] = () => new UnscentedFilter(Unscented(filter)),
                ["enkf"] = () => new StochasticEnsembleFilter(Ensemble(filter, positions)),
                ["etkf"] = () => new EnsembleTransformFilter(Ensemble(filter, positions)),
            },
        };
        return (filter.Part(registry, "seed"), filter.Optional("seed")?.Integer() ?? 0);
    }

    private static IFilter WithoutSettings(Fields fields, IFilter filter)
    {
        fields.Allow("name", "seed");
        return filter;
    }

    private static UnscentedOptions Unscented(Fields filter)
    {
        filter.Allow("name", "alpha", "beta", "kappa", "seed", "centerOnMeanState");
        var options = new UnscentedOptions { Window = Window(filter) };
        options.Alpha = filter.Optional("alpha")?.Number() ?? options.Alpha;
        options.Beta = filter.Optional("beta")?.Number() ?? options.Beta;
        options.Kappa = filter.Optional("kappa")?.Number() ?? options.Kappa;
        return options;
    }

    private static EnsembleOptions Ensemble(Fields filter, Matrix<double>? positions)
    {
        filter.Allow("name", "members", "inflation", "posteriorInflation", "localization", "rotate", "seed", "centerOnMeanState");
        ICovarianceEstimator estimator = new SampleEstimator();
        if (filter.Optional("inflation") is { } inflation)
        {
            estimator = new InflatedEstimator(estimator, inflation.Number());
        }

        if (filter.Optional("localization") is { } halfWidth)
        {
            Require.That(positions is not null, "localization", $"needs a model whose states have places, such as lorenz96");
            estimator = new LocalizedEstimator(estimator, positions!, positions!, halfWidth.Number());
        }

        return new EnsembleOptions
        {
            Members = filter.Optional("members")?.Integer(),
            Estimator = estimator,
            PosteriorInflation = filter.Optional("posteriorInflation")?.Number() ?? 1,
            Rotate = filter.Optional("rotate")?.Boolean() ?? false,
            Window = Window(filter),
        };
    }

    private static WindowOptions Window(Fields filter) =>
        new() { CenterOnMeanState = filter.Optional("centerOnMeanState")?.Boolean() ?? false };
}
