namespace Acuity.Cli;

/// <summary>The option that names an existing network, for the commands that score one or use one.</summary>
internal sealed class NetworkOption(string description)
{
    public ValueOption Option { get; } = new("--design", "FILE", description);

    /// <summary>The saved design, if one is named.</summary>
    public SensorDesign? Load(Invocation call, ProblemFile file)
    {
        if (call.Get(Option) is not { } path)
        {
            return null;
        }

        call.Inputs.Add(path);
        return DesignFile.Load(path, file.Problem);
    }
}
