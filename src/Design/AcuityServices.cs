using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Logging;

namespace Acuity.Design;

/// <summary>Dependency injection.</summary>
public static class AcuityServices
{
    /// <summary>
    /// Adds a <see cref="Designer"/> under the key of each keyed <see cref="ISdpBackend"/>, and one without a key that uses the
    /// back end registered first. Each can also be asked for as an <see cref="IDesigner"/>. The designers, and the
    /// <see cref="LoopOptions"/> that are added too, log under the category "Acuity" if the container has logging.
    /// </summary>
    public static IServiceCollection AddAcuity(this IServiceCollection services, Action<DesignOptions>? configure = null)
    {
        services.AddCheckedOptions(configure);
        services.AddOptions<DesignOptions>().PostConfigure<IServiceProvider>((options, provider) => options.Logger ??= Logger(provider));
        services.TryAddSingleton(provider => new LoopOptions { Logger = Logger(provider) });
        services.TryAddKeyedSingleton(
            KeyedService.AnyKey,
            (provider, key) => new Designer(provider.GetRequiredKeyedService<ISdpBackend>(key), provider.GetOptions<DesignOptions>()));
        services.TryAddSingleton(provider => new Designer(
            provider.GetKeyedServices<ISdpBackend>(KeyedService.AnyKey).FirstOrDefault()
                ?? throw new InvalidOperationException("No back end is registered: call AddInteriorPoint(), or add a keyed ISdpBackend."),
            provider.GetOptions<DesignOptions>()));
        services.TryAddKeyedSingleton<IDesigner>(KeyedService.AnyKey, (provider, key) => provider.GetRequiredKeyedService<Designer>(key));
        services.TryAddSingleton<IDesigner>(provider => provider.GetRequiredService<Designer>());
        return services;
    }

    private static ILogger? Logger(IServiceProvider provider) => provider.GetService<ILoggerFactory>()?.CreateLogger("Acuity");
}
