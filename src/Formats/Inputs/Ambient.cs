namespace Acuity.Formats;

/// <summary>A value that every reader sees for as long as some work goes on, without its being passed down.</summary>
internal sealed class Ambient<TValue>
    where TValue : class
{
    private readonly AsyncLocal<TValue?> current = new();

    /// <summary>Null outside such work.</summary>
    public TValue? Value => current.Value;

    public T During<T>(TValue value, Func<T> work)
    {
        var outer = current.Value;
        current.Value = value;
        try
        {
            return work();
        }
        finally
        {
            current.Value = outer;
        }
    }
}
