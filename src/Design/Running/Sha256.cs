using Org.BouncyCastle.Crypto.Digests;
using Org.BouncyCastle.Crypto.IO;

namespace Acuity.Design;

/// <summary>SHA-256 as text. The framework's own needs OpenSSL on Linux, and ends the whole process where that is missing.</summary>
internal static class Sha256
{
    public static string Of(ReadOnlyMemory<byte> bytes) => Of(sink => sink.Write(bytes.Span));

    /// <summary>The hash of all that a function writes.</summary>
    public static string Of(Action<Stream> write)
    {
        using var sink = new DigestSink(new Sha256Digest());
        write(sink);
        var hash = new byte[sink.Digest.GetDigestSize()];
        sink.Digest.DoFinal(hash);
        return Convert.ToHexStringLower(hash);
    }
}
