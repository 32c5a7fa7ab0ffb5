namespace Acuity.Reporting;

/// <summary>Writes the files that an option names, and names that option in any fault. It never replaces an input.</summary>
internal sealed class OutputFiles(string place, IReadOnlyList<string> inputs)
{
    public void CreateFolder(string path)
    {
        Require.That(!File.Exists(path), place, $"{path} is a file, but a folder is needed");
        Guard(path, () => Directory.CreateDirectory(path));
    }

    public void WriteAll(params IReadOnlyList<OutputFile> files)
    {
        foreach (var path in files.Select(file => file.Path))
        {
            Guard(path, () => Prepare(path));
        }

        Blaming(() => AtomicFile.WriteAll(files));
    }

    public void Remove(string path) => Guard(path, () =>
    {
        if (!IsAnInput(path))
        {
            File.Delete(path);
        }
    });

    public void Guard(string path, Action act)
    {
        Require.That(path.Length > 0, place, $"is empty");
        Blaming(() => AtomicFile.Guard(path, act));
    }

    private void Prepare(string path)
    {
        Require.That(!IsAnInput(path), place, $"would overwrite the input {path}. Choose another place");
        if (Path.GetDirectoryName(Path.GetFullPath(path)) is { } folder)
        {
            Directory.CreateDirectory(folder);
        }
    }

    private bool IsAnInput(string path) => File.Exists(path) && inputs.Any(input => AtomicFile.AreSame(input, path));

    private void Blaming(Action act)
    {
        try
        {
            act();
        }
        catch (InputException fault) when (fault.Place != place)
        {
            throw new InputException(place, $"{fault.Place} {fault.Cause}");
        }
    }
}
