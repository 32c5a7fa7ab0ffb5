namespace Acuity.Cli;

/// <summary>Writes what --out names. No input of the run is ever replaced or removed.</summary>
internal static class OutputFiles
{
    public const string Option = "--out";

    /// <summary>The name that stands for standard output.</summary>
    public const string StandardOutput = "-";

    public static void CreateFolder(string path)
    {
        Require.That(path != StandardOutput, Option, $"needs a folder, but - stands for standard output. --json prints the answer there");
        Require.That(!File.Exists(path), Option, $"{path} is a file, but a folder is needed");
        Guard(path, () => Directory.CreateDirectory(path));
    }

    public static void WriteText(string path, Invocation call, Action<TextWriter> write)
    {
        if (path == StandardOutput)
        {
            Require.That(call.Receiver is null, Option, $"is -, which only the tool prints to. Name a file");
            write(call.Terminal.Output);
        }
        else
        {
            WriteAll([OutputFile.OfText(path, write)], call);
        }
    }

    public static void WriteAll(IReadOnlyList<OutputFile> files, Invocation call)
    {
        foreach (var path in files.Select(file => file.Path))
        {
            Guard(path, () => Prepare(path, call));
        }

        AsFaultOfTheOption(() => AtomicFile.WriteAll(files));
    }

    public static void Remove(string path, Invocation call) => Guard(path, () =>
    {
        if (!IsAnInput(path, call))
        {
            File.Delete(path);
        }
    });

    public static void Guard(string path, Action act)
    {
        Require.That(path.Length > 0, Option, $"is empty");
        AsFaultOfTheOption(() => AtomicFile.Guard(path, act));
    }

    private static void Prepare(string path, Invocation call)
    {
        Require.That(!IsAnInput(path, call), Option, $"would overwrite the input {path}. Choose another place");
        if (Path.GetDirectoryName(Path.GetFullPath(path)) is { } folder)
        {
            Directory.CreateDirectory(folder);
        }
    }

    private static bool IsAnInput(string path, Invocation call) =>
        File.Exists(path) && call.Inputs.Exists(input => AtomicFile.AreSame(input, path));

    private static void AsFaultOfTheOption(Action act)
    {
        try
        {
            act();
        }
        catch (InputException fault) when (fault.Place != Option)
        {
            throw new InputException(Option, $"{fault.Place} {fault.Cause}");
        }
    }
}
