namespace Acuity.Abstractions;

/// <summary>Input that cannot be used. The message reads "place: cause" and is fit to show to a user.</summary>
/// <param name="place">Where the fault is: a file, a field, a row.</param>
/// <param name="cause">What is wrong there.</param>
public sealed class InputException(string place, string cause) : Exception($"{place}: {cause}")
{
    /// <summary>Where the fault is.</summary>
    public string Place { get; } = Require.NotNull(place);

    /// <summary>What is wrong there.</summary>
    public string Cause { get; } = Require.NotNull(cause);
}
