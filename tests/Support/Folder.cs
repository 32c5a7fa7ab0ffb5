namespace Acuity.Tests;

/// <summary>A temporary folder.</summary>
internal sealed class Folder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("acuity").FullName;

    public string this[string name] => Path.Combine(Root, name);

    public string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    /// <summary>Writes rows under a header, as CSV.</summary>
    public string Write(string name, string header, Matrix<double> rows)
    {
        var lines = rows.EnumerateRows().Select(row => string.Join(',', row.Select(value => Invariant($"{value:F3}"))));
        return Write(name, string.Join('\n', lines.Prepend(header)));
    }

    public string Write(string name, byte[] bytes)
    {
        File.WriteAllBytes(this[name], bytes);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
