using System.Text;

namespace Acuity.Tests;

/// <summary>Small histories, written with a bar for each line break.</summary>
internal static class Histories
{
    public static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text.Replace('|', '\n'));

    public static Table Read(string text, TableOptions? options = null) => Read(Bytes(text), options);

    public static Table Read(byte[] bytes, TableOptions? options = null) =>
        Read(new MemoryStream(bytes), "in", TableKind.Readings, options ?? new());

    public static Table Read(Stream stream, string path, TableKind kind, TableOptions options) =>
        TableFile.Build(new TableFiles(path, [new(path, Container.Open(stream, path, kind, options))]), kind, options);

    public static string Lines(int count, Func<int, FormattableString> line) =>
        string.Concat(Enumerable.Range(0, count).Select(row => "|" + Invariant(line(row))));

    public static string[] Times(Table table) => [.. table.Times!.Select(TimeText.Format)];

    public static void Says(IEnumerable<string> remarks, params string[] parts) =>
        Assert.Contains(remarks, remark => parts.All(part => remark.Contains(part, StringComparison.Ordinal)));
}
