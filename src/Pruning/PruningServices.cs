using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Acuity.Pruning;

/// <summary>Dependency injection.</summary>
public static class PruningServices
{
    /// <summary>Adds an <see cref="IPruningStrategy"/> under each of the keys "smallest" and "search".</summary>
    public static IServiceCollection AddPruning(this IServiceCollection services)
    {
        services.TryAddKeyedSingleton<IPruningStrategy, SmallestPruning>("smallest");
        services.TryAddKeyedSingleton<IPruningStrategy>("search", (_, _) => new SearchPruning());
        return services;
    }
}
