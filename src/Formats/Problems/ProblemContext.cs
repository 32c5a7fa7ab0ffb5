namespace Acuity.Formats;

/// <summary>What the fields of one problem file share: its tables, its warnings, and the way from a fault back to a file.</summary>
internal sealed class ProblemContext(string path, TableOptions options)
{
    private readonly Dictionary<string, string> tableOfField = [];
    private readonly Dictionary<(string, TableKind), Table> tables = [];
    private readonly HashSet<InputException> located = [];

    public List<string> Warnings { get; } = [];

    public IEnumerable<string> Files => tableOfField.Values.Prepend(path);

    public InputException Fault(string field, FormattableString cause) =>
        Located(new InputException(field.Length == 0 ? path : $"{path}, {field}", Invariant(cause)));

    public Table Table(string field, string name, TableKind kind)
    {
        if (name.Length == 0 || name.Contains('\0', StringComparison.Ordinal))
        {
            throw Fault(field, $"is not a file name");
        }

        var file = Path.Combine(Path.GetDirectoryName(path) ?? "", name);
        file = tableOfField[field] = File.Exists(file) ? file : file.Replace('\\', Path.DirectorySeparatorChar);
        if (!tables.TryGetValue((file, kind), out var table))
        {
            try
            {
                table = tables[(file, kind)] = TableFile.Read(file, kind, options);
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
