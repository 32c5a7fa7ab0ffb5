namespace Acuity.Cli;

/// <summary>The option that names an existing network, for the commands that score one or use one.</summary>
internal sealed class NetworkOption(string description)
{
    public ValueOption Option { get; } = new("--design", "FILE", description);

    /// <summary>The saved design, if one is named.</summary>
    public SensorDesign? Load(Invocation call, ProblemFile file) => Load(call, path => DesignFile.Load(path, file.Problem));

    /// <summary>The same for a command that makes no claim about it.</summary>
    public SensorDesign? LoadUnchecked(Invocation call, ProblemFile file) =>
        Load(call, path => DesignFile.LoadUnchecked(path, file.Problem));

    private SensorDesign? Load(Invocation call, Func<string, SensorDesign> load)
    {
        if (call.Get(Option) is not { } path)
        {
            return null;
        }

        call.Inputs.Add(path);
        return load(path);
    }
}
