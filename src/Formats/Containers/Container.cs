namespace Acuity.Formats;

/// <summary>The first step of reading a table: a file of any kind gives its cells. The content decides the kind, not the name.</summary>
internal static class Container
{
    // A workbook in a zip in a gzip is the deepest that anyone packs on purpose.
    private const int MostLayers = 3;
    private const int SignatureLength = 512;

    // A tar archive has its signature after the first entry's name and attributes.
    private const int TarSignatureOffset = 257;

    private static readonly string[] Binary =
        ["\u001f\u008b", "PK\u0003\u0004", "\u00d0\u00cf\u0011\u00e0", "\u0093NUMPY", "CDF", "PAR1", "\u0089HDF"];

    private static readonly (string Signature, string Name, string Advice)[] Foreign =
    [
        ("MATLAB ", "a MATLAB file", "Save the matrix as text with writematrix(X, 'readings.csv')"),
        ("ARROW1", "an Arrow (Feather) file", "Convert it with pandas.read_feather(path).to_csv('readings.csv')"),
        ("GRIB", "a GRIB file", "Convert it to NetCDF with cdo -f nc copy IN OUT"),
        ("SQLite format", "an SQLite database", "Export the table as CSV"),
        ("BZh91AY", "packed with bzip2", "Unpack it first"),
        ("\u00fd7zXZ", "packed with xz", "Unpack it first"),
        ("(\u00b5/\u00fd", "packed with Zstandard", "Unpack it first"),
        ("7z\u00bc\u00af", "packed with 7-Zip", "Unpack it first"),
    ];

    public static Cells Open(Stream stream, string path, TableKind kind, TableOptions options, int layers = 0)
    {
        Require.That(layers <= MostLayers, path, $"is packed more than {MostLayers} times over. Unpack it first");
        var start = ReadSignature(stream);
        Require.That(start.Length > 0, path, $"is empty");
        RefuseForeign(start, path);

        bool Starts(string signature) => start.StartsWith(signature, StringComparison.Ordinal);
        Cells OpenPacked(Stream inner, string innerPath, TableOptions own) => Open(inner, innerPath, kind, own, layers + 1);

        if (stream is UnpackedStream streamed && Array.Exists(Binary, Starts))
        {
            using var whole = Starts("\u0093NUMPY") ? NpyFile.Unpack(streamed, path) : streamed.ToMemory();
            return Open(whole, path, kind, options, layers);
        }

        if (Starts("\u001f\u008b"))
        {
            using var unpacked = Gzip.Unpack(stream, path);
            return OpenPacked(unpacked, path, options);
        }

        if (Starts("PK\u0003\u0004") && !Zip.IsWorkbook(stream))
        {
            return Zip.Open(stream, path, kind, options, OpenPacked);
        }

        if (Starts("PK\u0003\u0004") || Starts("\u00d0\u00cf\u0011\u00e0"))
        {
            return CellReader.Read(Workbook.Open(stream, path, options), kind, options);
        }

        if (Starts("\u0093NUMPY"))
        {
            return NpyFile.Read(stream, path, kind);
        }

        // A text table may well begin with a station called PAR1.
        if (Starts("PAR1") && IsBinary(start))
        {
            return ParquetFile.Read(stream, path, options);
        }

        if (Starts("CDF\u0001") || Starts("CDF\u0002") || Starts("CDF\u0005"))
        {
            return CfDataset.Read(NetCdfClassic.Variables(stream, path), path, kind, options);
        }

        return Starts("\u0089HDF")
            ? NetCdf4.Read(stream, path, variables => CfDataset.Read(variables, path, kind, options))
            : CellReader.Read(DelimitedText.Open(stream, path, options), kind, options);
    }

    /// <summary>The text in a file, which may be packed with gzip. Null for a file of any other kind.</summary>
    public static Stream? TextIn(Stream stream, string path)
    {
        var unpacked = ReadSignature(stream).StartsWith(Binary[0], StringComparison.Ordinal) ? Gzip.Unpack(stream, path) : stream;
        var start = ReadSignature(unpacked);
        RefuseForeign(start, path);
        return Array.Exists(Binary, signature => start.StartsWith(signature, StringComparison.Ordinal)) ? null : unpacked;
    }

    /// <summary>The first bytes, each as one character.</summary>
    private static string ReadSignature(Stream stream)
    {
        Span<byte> start = stackalloc byte[SignatureLength];
        stream.Position = 0;
        var length = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        return System.Text.Encoding.Latin1.GetString(start[..length]);
    }

    private static bool IsBinary(string start) => start.Any(character => character is < '\t' or (> '\r' and < '\u001a'));

    private static void RefuseForeign(string start, string path)
    {
        var isBinary = IsBinary(start);
        foreach (var (signature, name, advice) in Foreign)
        {
            var matches = isBinary && start.StartsWith(signature, StringComparison.Ordinal);
            Require.That(!matches, path, $"is {name}, which is not read. {advice}");
        }

        var isTar = start.Length > TarSignatureOffset && start.AsSpan(TarSignatureOffset).StartsWith("ustar");
        Require.That(!(isTar && isBinary), path, $"is a tar archive, which is not read. Unpack it first");
    }
}
