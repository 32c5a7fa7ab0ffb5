namespace Acuity.Formats;

/// <summary>What the fields of one problem file share: its tables, its warnings, and the way from a fault back to a file.</summary>
internal sealed class ProblemContext(string path, TableOptions options)
{
    private readonly Dictionary<string, string> tableOfField = [];
    private readonly Dictionary<(string, TableKind, TableOptions), Table> tables = [];
    private readonly List<string> tableFiles = [];
    private readonly HashSet<InputException> located = [];

    public string FileName => path;

    public List<string> Warnings { get; } = [];

    /// <summary>Where a user's own filters and models are found.</summary>
    public IServiceProvider? Services { get; init; }

    public TableOptions Options { get; set; } = options;

    public IEnumerable<string> Files => tableOfField.Values.Prepend(path).Union(tableFiles).Union(Options.Places.Files);

    public InputException Fault(string field, FormattableString cause) =>
        Located(new InputException(field.Length == 0 ? path : $"{path}, {field}", Invariant(cause)));

    public string PlaceOf(string field) => $"{path}, {field}" + (tableOfField.TryGetValue(field, out var file) ? $" ({file})" : "");

    /// <summary>Runs code whose faults name their whole place already.</summary>
    public T Placing<T>(Func<T> build)
    {
        try
        {
            return build();
        }
        catch (InputException fault)
        {
            located.Add(fault);
            throw;
        }
    }

    /// <summary>A path that starts from the problem file's folder.</summary>
    public string Beside(string name) => Path.Combine(Path.GetDirectoryName(path) ?? "", name);

    /// <summary>The path of a file that a field names, which from now on counts among the inputs.</summary>
    public string Resolve(string field, string name)
    {
        if (name.Length == 0 || name.Contains('\0', StringComparison.Ordinal))
        {
            throw Fault(field, $"is not a file name");
        }

        var file = Beside(name);
        if (!File.Exists(file))
        {
            // The problem file may have been written on Windows.
            file = file.Replace('\\', Path.DirectorySeparatorChar);
        }

        tableOfField[field] = file;
        return file;
    }

    /// <summary>The table in a file, or in several that are joined.</summary>
    public Table Table(string field, string[] names, TableKind kind, TableOptions? own)
    {
        var files = Array.ConvertAll(names, name => Resolve(field, name));
        tableOfField[field] = files[0];
        var reading = own ?? Options;
        var key = (string.Join('\0', files), kind, reading);
        if (!tables.TryGetValue(key, out var table))
        {
            try
            {
                table = TableFile.Build(TableFiles.Open(files, kind, reading), kind, reading);
                tableFiles.AddRange(files.SelectMany(file => TableFiles.FilesAt(file, [])));
                tables[key] = table;
            }
            catch (InputException fault)
            {
                throw Located(new InputException(fault.Place, $"{fault.Cause} (named by {field} in {path})"));
            }

            Warnings.AddRange(table.Warnings);
        }

        return table;
    }

    /// <summary>The library names a fault by a bare field. This adds the file, the path to the field, and its table.</summary>
    public T Locating<T>(string prefix, Func<T> build)
    {
        try
        {
            return build();
        }
        catch (InputException fault) when (!located.Contains(fault))
        {
            var parts = fault.Place.Split(',', 2);
            var table = tableOfField.TryGetValue(prefix + parts[0], out var file) ? $" ({file})" : "";
            throw Fault(prefix + parts[0] + table + (parts.Length > 1 ? "," + parts[1] : ""), $"{fault.Cause}");
        }
    }

    private InputException Located(InputException fault)
    {
        located.Add(fault);
        return fault;
    }
}
