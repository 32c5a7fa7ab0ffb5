using System.Diagnostics.CodeAnalysis;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Options;

namespace Acuity.Abstractions;

/// <summary>Options that know their valid ranges, so that <c>new</c> and dependency injection apply the same rules.</summary>
internal interface ICheckedOptions
{
    /// <summary>Throws an <see cref="InputException"/> that names the first setting out of range.</summary>
    void Check();
}

internal static class CheckedOptions
{
    /// <summary>The given options, or the defaults, once checked.</summary>
    public static T OrDefault<T>(T? options)
        where T : class, ICheckedOptions, new()
    {
        options ??= new T();
        options.Check();
        return options;
    }

    public static IServiceCollection AddCheckedOptions<T>(this IServiceCollection services, Action<T>? configure)
        where T : class, ICheckedOptions
    {
        ArgumentNullException.ThrowIfNull(services);
        services.AddOptions<T>().Configure(options => configure?.Invoke(options));
        services.TryAddEnumerable(ServiceDescriptor.Singleton<IValidateOptions<T>, Validator<T>>());
        return services;
    }

    public static T GetOptions<[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicParameterlessConstructor)] T>(
        this IServiceProvider services)
        where T : class => services.GetRequiredService<IOptions<T>>().Value;

    private sealed class Validator<T> : IValidateOptions<T>
        where T : class, ICheckedOptions
    {
        public ValidateOptionsResult Validate(string? name, T options)
        {
            try
            {
                options.Check();
                return ValidateOptionsResult.Success;
            }
            catch (InputException fault)
            {
                return ValidateOptionsResult.Fail(fault.Message);
            }
        }
    }
}
