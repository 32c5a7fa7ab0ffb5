using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Acuity.Pruning.Exact;

/// <summary>Dependency injection.</summary>
public static class ExactServices
{
    /// <summary>Adds an <see cref="IPruningStrategy"/> with the key "exact".</summary>
    public static IServiceCollection AddExactPruning(this IServiceCollection services, Action<ExactOptions>? configure = null)
    {
        services.AddCheckedOptions(configure)
            .TryAddKeyedSingleton<IPruningStrategy>("exact", (provider, _) => new ExactPruning(provider.GetOptions<ExactOptions>()));
        return services;
    }
}
