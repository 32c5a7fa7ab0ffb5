namespace Acuity.Formats;

/// <summary>Tells the files in a folder or an archive that are no tables, by their names.</summary>
internal static partial class FileKinds
{
    public static bool IsSystemFile(string relativePath) => SystemFile().IsMatch(relativePath.Replace('\\', '/'));

    public static bool IsDocument(string path) => Document().IsMatch(Path.GetFileName(path));

    [GeneratedRegex(@"(^|/)(__MACOSX/|\.[^/.]|~\$|(Thumbs\.db|desktop\.ini)$)")]
    private static partial Regex SystemFile();

    [GeneratedRegex(@"^(readme|licen[cs]e|copying)|\.(md|pdf|html?|xml|json|png|jpe?g|docx?)$", RegexOptions.IgnoreCase)]
    private static partial Regex Document();
}
