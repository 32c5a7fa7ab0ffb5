using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Acuity.Backends.Admm;

/// <summary>Dependency injection.</summary>
public static class AdmmServices
{
    /// <summary>Adds an <see cref="ISdpBackend"/> with the key "admm".</summary>
    public static IServiceCollection AddAdmm(this IServiceCollection services, Action<AdmmOptions>? configure = null)
    {
        services.AddCheckedOptions(configure).TryAddKeyedSingleton<ISdpBackend>(
            AdmmBackend.Key, (provider, _) => new AdmmBackend(provider.GetOptions<AdmmOptions>()));
        return services;
    }
}
