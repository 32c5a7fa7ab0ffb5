using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace Acuity.Formats;

/// <summary>SHA-256 as text. On Linux the runtime takes it from OpenSSL, and ends the whole process where that is missing.</summary>
internal static class Sha256
{
    private static readonly string[] OpenSslNames = ["libssl.so.3", "libssl.so.1.1"];

    private static readonly Lazy<bool> IsAtHand = new(() => !OperatingSystem.IsLinux() || OpenSslNames.Any(CanBeLoaded));

    /// <summary>The hash of all that a function appends; null without OpenSSL.</summary>
    public static string? Of(Action<IncrementalHash> append)
    {
        if (!IsAtHand.Value)
        {
            return null;
        }

        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        append(hash);
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    public static string? Of(ReadOnlyMemory<byte> bytes) => Of(hash => hash.AppendData(bytes.Span));

    public static string? Of(Stream stream) => IsAtHand.Value ? Convert.ToHexStringLower(SHA256.HashData(stream)) : null;

    private static bool CanBeLoaded(string library) => NativeLibrary.TryLoad(library, out _);
}
