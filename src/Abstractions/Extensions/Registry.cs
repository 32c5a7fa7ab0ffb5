using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;

namespace Acuity.Abstractions;

/// <summary>Finds a filter, a model or a back end by its name: first among a user's keyed services, then among the built-in ones.</summary>
internal sealed class Registry<TPart>(IServiceProvider? services)
    where TPart : class
{
    /// <summary>How each built-in part is made. Their names are matched without regard to case.</summary>
    public OrderedDictionary<string, Func<TPart>> BuiltIn { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The part of a name; null if there is none.</summary>
    /// <param name="name">The name.</param>
    /// <param name="settings">The object that names it. A service that is a function from that to the part reads its own settings.</param>
    /// <param name="hasSettings">Whether that object has more than the name.</param>
    /// <exception cref="InputException">There are settings for a finished part, which would silently ignore them.</exception>
    public TPart? Find(string name, JsonElement settings = default, bool hasSettings = false)
    {
        var keyed = services as IKeyedServiceProvider;
        if (keyed?.GetKeyedService<Func<JsonElement, TPart>>(name) is { } make)
        {
            return make(settings) ?? throw new InputException("name", $"is {Wording.Quote(name)}, whose function returned null");
        }

        var own = keyed?.GetKeyedService<TPart>(name);
        if (own is not null && !hasSettings)
        {
            return own;
        }

        // AddFilters registers the built-in filters as services too. Settings then ask for another one of the same kind.
        var builtIn = BuiltIn.GetValueOrDefault(name)?.Invoke();
        Require.That(
            own is null || own.GetType() == builtIn?.GetType(),
            "name",
            $"is {Wording.Quote(name)}, a service that takes no settings. Leave them out, or register a function from a JsonElement to it");
        return builtIn;
    }
}
