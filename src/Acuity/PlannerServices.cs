using Acuity.Backends.InteriorPoint;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Acuity;

/// <summary>Dependency injection.</summary>
public static class PlannerServices
{
    /// <summary>
    /// Adds a <see cref="Planner"/> under the name of each back end, keyed or built in, and one without a key that uses the back end
    /// registered first, or else the interior-point one. It also adds all that <see cref="AcuityServices.AddAcuity"/> does.
    /// </summary>
    public static IServiceCollection AddPlanner(this IServiceCollection services, Action<DesignOptions>? configure = null)
    {
        services.AddAcuity(configure);
        services.TryAddKeyedSingleton(
            KeyedService.AnyKey,
            (provider, key) => new Planner(Backend(provider, key), provider.GetOptions<DesignOptions>()));
        services.TryAddSingleton(provider => new Planner(FirstBackend(provider), provider.GetOptions<DesignOptions>()));
        return services;
    }

    private static ISdpBackend Backend(IServiceProvider provider, object? key) =>
        (key is string name ? BuiltInBackends.Registry(provider).Find(name) : null) ?? provider.GetRequiredKeyedService<ISdpBackend>(key);

    private static ISdpBackend FirstBackend(IServiceProvider provider) =>
        provider.GetKeyedServices<ISdpBackend>(KeyedService.AnyKey).FirstOrDefault()
        ?? provider.GetService<ISdpBackend>()
        ?? new InteriorPointBackend();
}
