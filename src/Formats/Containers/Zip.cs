using System.IO.Compression;

namespace Acuity.Formats;

/// <summary>A zip archive, which NumPy's .npz is too. One of its entries is the table.</summary>
internal static class Zip
{
    private static ReadOnlySpan<byte> Signature => "PK\u0003\u0004"u8;

    /// <summary>An archive too damaged to tell counts as a workbook, which is what most such files are.</summary>
    public static bool IsWorkbook(Stream stream)
    {
        try
        {
            using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
            return archive.Entries.Any(entry => entry.FullName.StartsWith("xl/", StringComparison.OrdinalIgnoreCase));
        }
        catch (InvalidDataException)
        {
            return true;
        }
        finally
        {
            stream.Position = 0;
        }
    }

    /// <summary>Whether the stream is an archive of files, and neither a workbook nor NumPy's archive of arrays.</summary>
    public static bool IsOfFiles(Stream stream)
    {
        Span<byte> start = stackalloc byte[Signature.Length];
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        if (!start.SequenceEqual(Signature) || IsWorkbook(stream))
        {
            return false;
        }

        using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        return !archive.Entries.All(IsArray);
    }

    /// <summary>Reads the one entry that is the table. The variable chooses it, or else is looked for inside it.</summary>
    public static Cells Open(
        Stream stream, string path, TableKind kind, TableOptions options, Func<Stream, string, TableOptions, Cells> openEntry)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        var entries = Entries(archive, path);
        var mask = entries.Find(entry => entry.FullName == "mask.npy");
        var named = Named(entries, options.Variable);
        var chosen = named ?? OnlyTable(entries.FindAll(entry => entry != mask || entries.Count == 1), path, options.Variable);
        var own = named is null ? options : options with { Variable = null };

        // NumPy saves a masked array as its data and its mask.
        var isMasked = mask is not null && chosen != mask && IsArray(chosen) && entries.Remove(mask);
        var cells = isMasked
            ? ReadMasked(chosen, mask!, path, kind)
            : Unpack(chosen, path, (content, place) => openEntry(content, place, own));
        if (entries.Count > 1 && named is null)
        {
            var others = Wording.List(entries.Where(entry => entry != chosen).Select(NameOf));
            cells.Remarks.Warnings.Add($"{path}: {NameOf(chosen)} is read, and {others} left out. `variable` chooses another.");
        }

        return cells;
    }

    /// <summary>Hands each table to a reader, with its name and its place for messages, and notes the documents among them.</summary>
    public static void OpenEach(Stream stream, string path, List<string> documents, Action<Stream, string, string> read)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        var entries = Entries(archive, path)
            .OrderBy(entry => entry.FullName, StringComparer.Ordinal)
            .ToLookup(entry => FileKinds.IsDocument(entry.Name));
        documents.AddRange(entries[true].Select(NameOf));
        foreach (var entry in entries[false])
        {
            Unpack(entry, path, (content, place) =>
            {
                read(content, entries[false].Count() == 1 ? path : entry.FullName, place);
                return entry;
            });
        }
    }

    private static List<ZipArchiveEntry> Entries(ZipArchive archive, string path)
    {
        Require.That(archive.GetEntry("content.xml") is null, path, $"is an OpenDocument file, which is not read. Save it as .xlsx or CSV");
        var entries = archive.Entries.Where(entry => entry.Length > 0 && !FileKinds.IsSystemFile(entry.FullName)).ToList();
        Require.That(entries.Count > 0, path, $"is an archive that holds no file");
        return entries;
    }

    private static T Unpack<T>(ZipArchiveEntry entry, string path, Func<UnpackedStream, string, T> read)
    {
        var place = $"{path}, {Wording.Quote(NameOf(entry))}";
        Require.That(!entry.IsEncrypted, place, $"is encrypted. Unpack it first");
        UnpackedStream.CheckSize(entry.Length, place);
        void Check(uint checksum) => Require.That(checksum == entry.Crc32, place, $"is damaged: its checksum does not match");
        using var content = new UnpackedStream(place, entry.Open, Check);
        return read(content, place);
    }

    private static Cells ReadMasked(ZipArchiveEntry data, ZipArchiveEntry mask, string path, TableKind kind)
    {
        using var maskBytes = Unpack(mask, path, NpyFile.Unpack);
        return Unpack(data, path, (content, place) =>
        {
            using var bytes = NpyFile.Unpack(content, place);
            return NpyFile.Read(bytes, place, kind, maskBytes);
        });
    }

    private static bool IsArray(ZipArchiveEntry entry) => entry.FullName.EndsWith(".npy", StringComparison.Ordinal);

    private static string NameOf(ZipArchiveEntry entry) => IsArray(entry) ? entry.FullName[..^".npy".Length] : entry.FullName;

    private static ZipArchiveEntry? Named(List<ZipArchiveEntry> entries, string? wanted)
    {
        int? Find(Converter<ZipArchiveEntry, string> name) => new NameIndex(entries.ConvertAll(name)).Find(wanted!);
        return wanted is not null && (Find(NameOf) ?? Find(entry => entry.Name)) is { } found ? entries[found] : null;
    }

    private static ZipArchiveEntry OnlyTable(List<ZipArchiveEntry> entries, string path, string? wanted)
    {
        var names = entries.ConvertAll(NameOf);
        var tables = entries.Count == 1 ? entries : entries.FindAll(entry => MayBeTable(entry, path));
        if (wanted is not null && (tables.Count != 1 || IsArray(tables[0])))
        {
            throw new InputException(path, $"holds no {Wording.Quote(wanted)}. {Wording.Suggest(wanted, names)}");
        }

        var advice = tables.Exists(IsArray) ? "" : ", or say `join` if each is a station";
        Require.That(tables.Count == 1, path, $"holds {Wording.List(names)}. Choose one with `variable`{advice}");
        return tables[0];
    }

    private static bool MayBeTable(ZipArchiveEntry entry, string path)
    {
        if (!IsArray(entry))
        {
            return !FileKinds.IsDocument(entry.Name);
        }

        try
        {
            using var stream = entry.Open();
            return NpyHeader.Read(stream, path) is { Shape.Length: > 1, IsOfTruths: false };
        }
        catch (Exception fault) when (fault is InputException or InvalidDataException or NotSupportedException)
        {
            // Arrays of names or of dates often lie beside the numbers.
            return false;
        }
    }
}
