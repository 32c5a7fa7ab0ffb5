using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Acuity.Backends.InteriorPoint;

/// <summary>Dependency injection.</summary>
public static class InteriorPointServices
{
    /// <summary>Adds an <see cref="ISdpBackend"/> with the key "interior-point".</summary>
    public static IServiceCollection AddInteriorPoint(this IServiceCollection services, Action<InteriorPointOptions>? configure = null)
    {
        services.AddCheckedOptions(configure).TryAddKeyedSingleton<ISdpBackend>(
            InteriorPointBackend.Key, (provider, _) => new InteriorPointBackend(provider.GetOptions<InteriorPointOptions>()));
        return services;
    }
}
