using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Acuity.Filters;

/// <summary>Dependency injection.</summary>
public static class FilterServices
{
    /// <summary>Adds an <see cref="IFilter"/> under each of the keys "kalman", "ekf", "ukf", "enkf", "etkf" and "letkf".</summary>
    public static IServiceCollection AddFilters(
        this IServiceCollection services, Action<EnsembleOptions>? ensemble = null, Action<UnscentedOptions>? unscented = null)
    {
        services.AddCheckedOptions(ensemble).AddCheckedOptions(unscented);
        services.TryAddKeyedSingleton<IFilter>(
            "enkf", (provider, _) => new StochasticEnsembleFilter(provider.GetOptions<EnsembleOptions>()));
        services.TryAddKeyedSingleton<IFilter>(
            "etkf", (provider, _) => new EnsembleTransformFilter(provider.GetOptions<EnsembleOptions>()));
        services.TryAddKeyedSingleton<IFilter>(
            "letkf", (provider, _) => new LocalEnsembleTransformFilter(provider.GetOptions<EnsembleOptions>()));
        services.TryAddKeyedSingleton<IFilter>("ukf", (provider, _) => new UnscentedFilter(provider.GetOptions<UnscentedOptions>()));
        services.TryAddKeyedSingleton<IFilter, KalmanFilter>("kalman");
        services.TryAddKeyedSingleton<IFilter, ExtendedKalmanFilter>("ekf");
        return services;
    }
}
