using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace Acuity.Formats;

/// <summary>
/// Finds the rows of each sheet of an .xlsx file that hold a value. The workbook library sizes a sheet by its farthest cell, even
/// one that is only coloured, and gives every cell up to there: billions of them, for one stray click.
/// </summary>
internal static class FilledRows
{
    /// <summary>By sheet, the numbers of its rows from 1. Empty for the older formats, whose sheets are small.</summary>
    public static Dictionary<string, HashSet<int>> Of(Stream stream, string path)
    {
        Dictionary<string, HashSet<int>> bySheet = [];
        if (stream.ReadByte() == 'P')
        {
            using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
            UnpackedStream.CheckSize(archive.Entries.Sum(entry => (double)entry.Length), path);
            var links = Elements(archive, "xl/_rels/workbook.xml.rels", "Relationship");
            foreach (var sheet in Elements(archive, "xl/workbook.xml", "sheet"))
            {
                var target = Attribute(links.Find(link => Attribute(link, "Id") == Attribute(sheet, "id")), "Target");
                if (archive.GetEntry(target.StartsWith('/') ? target[1..] : "xl/" + target) is { } part)
                {
                    bySheet[Attribute(sheet, "name")] = Scan(part);
                }
            }
        }

        stream.Position = 0;
        return bySheet;
    }

    private static string Attribute(XElement? element, string name) =>
        element?.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value ?? "";

    private static List<XElement> Elements(ZipArchive archive, string part, string name)
    {
        if (archive.GetEntry(part) is not { } entry)
        {
            return [];
        }

        using var content = entry.Open();
        using var reader = XmlReader.Create(content);
        return [.. XDocument.Load(reader).Descendants().Where(element => element.Name.LocalName == name)];
    }

    private static HashSet<int> Scan(ZipArchiveEntry part)
    {
        using var content = part.Open();
        using var reader = XmlReader.Create(content);
        HashSet<int> filled = [];
        var row = 0;
        while (reader.Read())
        {
            if (reader is { NodeType: XmlNodeType.Element, LocalName: "row" })
            {
                row = int.TryParse(reader.GetAttribute("r"), CultureInfo.InvariantCulture, out var stated) ? stated : row + 1;
            }
            else if (reader is { NodeType: XmlNodeType.Element, LocalName: "v" or "is", IsEmptyElement: false })
            {
                filled.Add(row);
            }
        }

        return filled;
    }
}
