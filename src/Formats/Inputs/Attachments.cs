using System.Text;

namespace Acuity.Formats;

/// <summary>
/// Inputs that another program sends from its memory. While they are in use, each stands for a file of its name, such as
/// &lt;readings&gt;, wherever a path is taken. So they pass through the same roles, checks and messages as files do.
/// </summary>
internal sealed class Attachments
{
    private static readonly Ambient<Attachments> Current = new();

    private readonly Dictionary<string, byte[]> documents = [];
    private readonly Dictionary<string, IAttachedTable> tables = [];

    /// <summary>The models of the program whose attachments are in use; null if there is none.</summary>
    public static ICallersModels? Models => Current.Value?.Caller;

    public ICallersModels? Caller { get; set; }

    /// <summary>Reads the attachments that an object describes by name. Their numbers follow each other in the stream.</summary>
    /// <exception cref="InputException">A table is empty, or past a limit.</exception>
    public static Attachments Read(JsonElement descriptions, Stream numbers)
    {
        var all = new Attachments();
        foreach (var described in descriptions.EnumerateObject())
        {
            var name = described.Name;
            var content = described.Value;
            var kind = content.GetProperty("kind").GetString()!;
            if (kind == "document")
            {
                all.documents[name] = Encoding.UTF8.GetBytes(content.GetProperty("text").GetString()!);
            }
            else
            {
                all.tables[name] = ReadTable(name, kind, content, numbers);
            }
        }

        return all;
    }

    /// <summary>The cells of the table that has this name; null if none has.</summary>
    public static Cells? Cells(string path, TableKind kind, TableOptions options)
    {
        var cells = Current.Value?.tables.GetValueOrDefault(path)?.Open(kind, options);
        if (cells is not null)
        {
            InputLog.NoteTable(path, cells.Numbers);
        }

        return cells;
    }

    /// <summary>Whether this is the name of an array without labels, which means what the same rows would in a problem file.</summary>
    public static bool IsArray(string path) => Current.Value?.tables.GetValueOrDefault(path) is AttachedArray;

    /// <summary>The JSON document that has this name; null if none has.</summary>
    public static Stream? Document(string path)
    {
        Require.That(Current.Value?.tables.ContainsKey(path) != true, path, $"is a table, but JSON is needed");
        if (Current.Value?.documents.GetValueOrDefault(path) is not { } bytes)
        {
            return null;
        }

        InputLog.NoteDocument(path, bytes);
        return new MemoryStream(bytes);
    }

    /// <summary>Does some work, for which these attachments stand for files.</summary>
    public T Use<T>(Func<T> work) => Current.During(this, work);

    private static IAttachedTable ReadTable(string name, string kind, JsonElement content, Stream numbers) => kind switch
    {
        "array" => new AttachedArray(name, Description.Header(content), numbers),
        "frame" => new AttachedFrame(name, content, numbers),
        "history" => new AttachedHistory(name, content, numbers),
        "grid" => new AttachedGrid(name, content.GetProperty("variables"), numbers),
        _ => throw new InputException(name, $"is of the unknown kind {Wording.Quote(kind)}"),
    };
}

/// <summary>A table among the <see cref="Attachments"/>.</summary>
internal interface IAttachedTable
{
    /// <summary>Its cells, which share its numbers. Each attachment has one use, so it is always opened in the same way.</summary>
    Cells Open(TableKind kind, TableOptions options);
}
