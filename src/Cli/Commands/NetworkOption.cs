using System.CommandLine;

namespace Acuity.Cli;

/// <summary>The option that names an existing network, for the commands that score one or use one.</summary>
internal sealed class NetworkOption(string description)
{
    public Option<string> Option { get; } = new("--design") { HelpName = "FILE", Description = description };

    /// <summary>The precisions of a saved design, and never less than is installed; or just what is installed.</summary>
    public double[] Precisions(Invocation call, DesignProblem posed)
    {
        var path = call.Get(Option);
        call.Inputs.AddRange(path is null ? [] : [path]);
        var saved = path is null ? null : DesignFile.Load(path, posed).Precisions;
        return [.. Enumerable.Range(0, posed.Prior.SensorCount)
            .Select(sensor => Math.Max(saved?[sensor] ?? 0, posed.InstalledPrecision(sensor)))];
    }
}
