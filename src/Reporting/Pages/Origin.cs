using System.Reflection;

namespace Acuity.Reporting;

/// <summary>Where a report's numbers come from: the call, as its caller would write it, and the inputs that were read.</summary>
internal sealed record Origin(string Command)
{
    public InputLog Inputs { get; init; } = new();

    /// <summary>Writes the settings that a text names in the caller's way. Default: as the library does.</summary>
    public Func<string, string> InText { get; init; } = text => text;

    /// <summary>The same for a warning or a note on the reading.</summary>
    public Func<string, string> InWarning { get; init; } = text => text;

    /// <summary>The release, and the commit that it was built from.</summary>
    private static string Version =>
        typeof(Origin).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary>The last part of every page.</summary>
    public IEnumerable<Block> Blocks(Report report, int warnings)
    {
        List<object?[]> facts = [["Version", $"Acuity {Version}"], ["Command", Command]];
        if (report.Seed is { } seed)
        {
            facts.Add(["Seed", Invariant($"{seed}")]);
        }

        foreach (var (index, history) in report.Histories.Index())
        {
            facts.AddRange(FactsOf(history, report.Histories.Count > 1 ? Invariant($"Scenario {index + 1}") : "History"));
        }

        facts.Add(["Warnings of the run", warnings == 0 ? "None" : Invariant($"{warnings}, given above")]);
        var inputs = Inputs.Digests().Select(input => (object?[])[input.Name, input.Text]).ToList();
        yield return new Heading("Where these numbers come from");
        yield return new TableBlock(new Sheet("Facts", ["What", "Value"], facts));
        if (inputs.Count > 0)
        {
            yield return new TableBlock(new Sheet("Inputs", ["Name", "SHA-256"], inputs)) { MostRows = int.MaxValue };
        }
    }

    private IEnumerable<object?[]> FactsOf(Table history, string name)
    {
        const int MostNamed = 200;
        var span = history switch
        {
            { Times: { } times } => $"from {TimeText.Format(times[0])} to {TimeText.Format(times[^1])}",
            { RowLabels: { } labels } => $"from {labels[0]} to {labels[^1]}",
            _ => "with no times",
        };
        var size = $"{Wording.Count(history.Values.RowCount, "row")} of {Wording.Count(history.Values.ColumnCount, "station")}";
        yield return [name, $"{size}, {span}{(history.Unit is null ? "" : $", in {history.Unit}")}"];
        var names = Wording.List(history.LeftOut.Distinct(), MostNamed);
        var columns = names.Length == 0 ? "No column" : $"Not read as stations: {names}";
        yield return ["Left out", $"{columns}. For any rows and readings, see the warnings."];
        foreach (var note in history.Notes)
        {
            yield return ["In reading", InWarning(note)];
        }
    }
}
