namespace Acuity;

internal static class ProgressLines
{
    /// <summary>Passes each event on as a line of text. Null where nobody listens, so that no event is made.</summary>
    public static IProgress<T>? Worded<T>(this IProgress<string>? listener, Func<T, FormattableString> describe) =>
        listener is null ? null : new Relay<T>(value => listener.Report(Invariant(describe(value))));
}

/// <summary>Unlike <see cref="Progress{T}"/>, it reports at once and on the working thread.</summary>
internal sealed class Relay<T>(Action<T> report) : IProgress<T>
{
    public void Report(T value) => report(value);
}
