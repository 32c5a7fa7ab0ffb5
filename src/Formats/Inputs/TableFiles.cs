namespace Acuity.Formats;

/// <summary>A file's cells, and its name in its folder or archive.</summary>
internal sealed record OpenedFile(string Name, Cells Cells);

/// <summary>The files of one table, and what messages call them together. Only a joined history has several.</summary>
internal sealed record TableFiles(string Path, IReadOnlyList<OpenedFile> Opened)
{
    // This also ends a walk along links that form a circle.
    private const int MostDepth = 3;

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public static TableFiles Open(IReadOnlyList<string> paths, TableKind kind, TableOptions options)
    {
        if (kind != TableKind.Readings || !options.Join)
        {
            var isFolder = kind == TableKind.Readings && Directory.Exists(paths[0]);
            Require.That(!isFolder, paths[0], $"is a folder, but a file is needed. If it holds one file a station, say `join`");
            return new TableFiles(paths[0], [new(paths[0], ReadCells(paths[0], kind, options))]);
        }

        var together = Wording.List(paths, most: 2);
        List<OpenedFile> opened = [];
        List<string> documents = [];
        var cells = 0L;
        void Add(Stream stream, string name, string place) => Keep(new OpenedFile(name, Container.Open(stream, place, kind, options)));
        void Keep(OpenedFile file)
        {
            opened.Add(file);
            cells += (long)file.Cells.RowCount * file.Cells.ColumnCount;
            Require.That(cells <= Limits.Cells, together, $"together hold more than the limit of {Limits.Cells:N0} cells");
        }

        foreach (var file in paths.SelectMany(path => FilesAt(path, documents)))
        {
            if (Attachments.Cells(file, kind, options) is { } attached)
            {
                Keep(new OpenedFile(file, attached));
                continue;
            }

            InputFile.Read(file, stream =>
            {
                if (Zip.IsOfFiles(stream))
                {
                    Zip.OpenEach(stream, file, documents, Add);
                }
                else
                {
                    Add(stream, file, file);
                }

                return opened.Count;
            });
        }

        Require.That(opened.Count > 0, together, $"holds no table");
        return new TableFiles(together, opened)
        {
            Warnings = documents.Count == 0 ? [] : [$"{together}: left out as no tables: {Wording.List(documents)}."],
        };
    }

    /// <summary>A file, or the tables in a folder and in the folders under it, in order of their names.</summary>
    public static IEnumerable<string> FilesAt(string path, List<string> documents)
    {
        if (!Directory.Exists(path))
        {
            return [path];
        }

        var everywhere = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = MostDepth, IgnoreInaccessible = false };
        var files = InputFile.Guarding(path, () => Directory.GetFiles(path, "*", everywhere))
            .Where(file => !FileKinds.IsSystemFile(System.IO.Path.GetRelativePath(path, file)))
            .Order(StringComparer.Ordinal)
            .ToLookup(FileKinds.IsDocument);
        documents.AddRange(files[true].Select(file => System.IO.Path.GetRelativePath(path, file)));
        return files[false];
    }

    public static Cells ReadCells(string path, TableKind kind, TableOptions options) =>
        Attachments.Cells(path, kind, options) ?? InputFile.Read(path, stream => Container.Open(stream, path, kind, options));
}
