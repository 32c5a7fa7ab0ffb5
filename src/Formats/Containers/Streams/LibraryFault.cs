namespace Acuity.Formats;

/// <summary>Words the fault of a library that has met a damaged file.</summary>
internal static class LibraryFault
{
    /// <summary>Where the library stumbles, and does not refuse on purpose, its message is about its own code.</summary>
    public static string CauseOf(Exception fault) => fault.GetBaseException() switch
    {
        ArithmeticException or ArgumentException or IndexOutOfRangeException or NullReferenceException or InvalidCastException
            or OutOfMemoryException => "a size or an address in it is damaged",
        var own => own.Message.Replace("System.", "", StringComparison.Ordinal).TrimEnd('.'),
    };
}
