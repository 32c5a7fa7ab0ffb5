using System.IO.Compression;
using System.Text.RegularExpressions;

namespace Acuity.Formats;

/// <summary>A zip archive, which NumPy's .npz is too. One of its entries is the table.</summary>
internal static partial class Zip
{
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

    public static Cells Open(Stream stream, string path, TableOptions options, Func<Stream, string, Cells> openEntry)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        Require.That(archive.GetEntry("content.xml") is null, path, $"is an OpenDocument file, which is not read. Save it as .xlsx or CSV");
        var entries = archive.Entries.Where(entry => entry.Length > 0 && !SystemFile().IsMatch(entry.FullName)).ToList();
        Require.That(entries.Count > 0, path, $"is an archive that holds no file");

        var chosen = Choose(entries, path, options.Variable);
        var entryPath = $"{path}, {Wording.Quote(NameOf(chosen))}";
        Require.That(!chosen.IsEncrypted, entryPath, $"is encrypted. Unpack it first");
        UnpackedStream.CheckSize(chosen.Length, entryPath);
        using var content = new UnpackedStream(
            entryPath, chosen.Open, checksum => Require.That(checksum == chosen.Crc32, entryPath, $"is damaged: its checksum does not match"));
        var cells = openEntry(content, entryPath);
        if (entries.Count > 1 && options.Variable is null)
        {
            var others = Wording.List(entries.Where(entry => entry != chosen).Select(NameOf));
            cells.Warnings.Add($"{path}: {NameOf(chosen)} is read, and {others} left out. `variable` chooses another.");
        }

        return cells;
    }

    [GeneratedRegex(@"(^|/)(__MACOSX/|\.[^/.]|Thumbs\.db$)")]
    private static partial Regex SystemFile();

    [GeneratedRegex(@"^(readme|licen[cs]e|copying)|\.(md|pdf|html?|xml|json|png|jpe?g|docx?)$", RegexOptions.IgnoreCase)]
    private static partial Regex Document();

    private static bool IsArray(ZipArchiveEntry entry) => entry.FullName.EndsWith(".npy", StringComparison.Ordinal);

    private static string NameOf(ZipArchiveEntry entry) => IsArray(entry) ? entry.FullName[..^".npy".Length] : entry.FullName;

    private static ZipArchiveEntry Choose(List<ZipArchiveEntry> entries, string path, string? wanted)
    {
        var names = entries.ConvertAll(NameOf);
        if (entries.Count == 1 && !IsArray(entries[0]))
        {
            return entries[0];
        }

        if (wanted is not null)
        {
            var index = new NameIndex(names).Find(wanted) ?? new NameIndex(entries.ConvertAll(entry => entry.Name)).Find(wanted);
            return index is { } found
                ? entries[found]
                : throw new InputException(path, $"holds no {Wording.Quote(wanted)}. {Wording.Suggest(wanted, names)}");
        }

        var tables = entries.Count == 1 ? entries : entries.FindAll(entry => MayBeTable(entry, path));
        Require.That(tables.Count == 1, path, $"holds {Wording.List(names)}. Choose one with `variable`");
        return tables[0];
    }

    private static bool MayBeTable(ZipArchiveEntry entry, string path)
    {
        if (!IsArray(entry))
        {
            return !Document().IsMatch(entry.Name);
        }

        try
        {
            using var stream = entry.Open();
            return NpyHeader.Read(stream, path).Shape.Length > 1;
        }
        catch (Exception fault) when (fault is InputException or InvalidDataException or NotSupportedException)
        {
            // Arrays of names or of dates often lie beside the numbers.
            return false;
        }
    }
}
