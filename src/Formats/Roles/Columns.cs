namespace Acuity.Formats;

/// <summary>A file's cells, with the role of each column.</summary>
internal sealed class Columns(Cells cells, TableKind kind, TableOptions options)
{
    public Cells Cells => cells;

    public TableOptions Options => options;

    /// <summary>The finding on each column. It changes where a history's layout shows a column to be something else.</summary>
    public Finding[] Findings { get; } = new RoleFinder(cells, kind, options).Find();

    public int[] Of(ColumnRole role) => Lists.Where(Findings.Length, column => Findings[column].Role == role);

    public int[] Stations()
    {
        var stations = Of(ColumnRole.Station);
        Require.That(stations.Length > 0, cells.Path, $"holds no numbers besides its labels. `columns` names the stations");
        return stations;
    }

    /// <summary>The columns that label the rows. A history's rows go by their time, and other rows by their first label.</summary>
    public int[] Labels()
    {
        var times = Of(ColumnRole.Time);
        var labels = Of(ColumnRole.Label);
        var byTime = times.Length > 0 && (kind == TableKind.Readings || labels.Length == 0);
        return byTime ? times : [.. labels.Take(1)];
    }

    public TableColumn[] Describe() =>
        [.. Findings.Select((finding, column) => new TableColumn(cells.Name(column), finding.Role, finding.Reason))];

    public IEnumerable<string> SayWhatIsLeftOut()
    {
        var labels = Labels();
        bool IsNamelessIndex(int column) => column < cells.IndexColumns && cells.Heading(column).Length == 0;
        bool NeedsSaying(int column) => Findings[column].Role != ColumnRole.Station
            && !IsNamelessIndex(column)
            && (Findings[column].IsGuess || (Findings[column].Role == ColumnRole.Label && !labels.Contains(column)));
        var advice = kind == TableKind.Readings ? " `columns` overrules that." : "";
        foreach (var alike in Enumerable.Range(0, Findings.Length).Where(NeedsSaying).GroupBy(column => Findings[column]))
        {
            var what = alike.Key.Role == ColumnRole.Time ? "part of the time" : $"a {alike.Key.Role.ToString().ToLowerInvariant()}";
            var settle = advice.Length == 0 && alike.Contains(0) ? " `labels: no` overrules that." : advice;
            yield return $"{cells.Path}: left out {Wording.List(alike.Select(cells.Name))} as {what}, since {alike.Key.Reason}.{settle}";
        }
    }
}
