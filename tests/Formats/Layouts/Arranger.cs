namespace Acuity.Tests.Formats;

/// <summary>The files of one layout, each with its name and its rows.</summary>
internal sealed record Arranged(string Layout, (string Name, object?[][] Rows)[] Files, TableOptions Options, bool IsOneRectangle = false);

/// <summary>Lays one history out in every way that a table can have it.</summary>
internal sealed class Arranger(RandomHistory history, TimeForm form, Func<int[], int[]> order)
{
    public IEnumerable<Arranged> All()
    {
        object?[][] wide = [[.. form.Headings, .. history.Names], .. WideRows()];
        yield return One("wide", wide) with { IsOneRectangle = true };
        yield return One("long", Long()) with { IsOneRectangle = true };
        yield return One("a time for each station", OwnTimes());
        yield return One("names above the header", NamesAbove());
        yield return One("a block for each site", [.. history.Stations.SelectMany(Block)]);
        yield return Joined("one file a station", station => (history.Names[station], Single(station)));
        yield return Joined("facts above each", station => (Invariant($"export{station}"), WithFacts(station)));
        if (form.Headings.Length == 1)
        {
            var turned = wide[0].Select((_, column) => wide.Select(row => row[column]).ToArray()).ToArray();
            turned[0][0] = "station";
            yield return One("one row a station", turned) with { Options = new() { Transpose = true } };
        }
    }

    private static Arranged One(string layout, object?[][] rows) => new(layout, [("readings", rows)], new());

    private Arranged Joined(string layout, Func<int, (string, object?[][])> file) =>
        new(layout, [.. history.Stations.Select(file)], new() { Join = true });

    private object?[][] Block(int station) => [[$"Station: {history.Names[station]}"], .. Single(station)];

    private int[] Rows() => order([.. history.Rows]);

    private int[] RowsOf(int station) => [.. Rows().Where(row => history.Cell(row, station) is not null)];

    private object[] Time(int row) => form.Cells(history.Times[row]);

    private IEnumerable<object?[]> WideRows() =>
        Rows().Select(row => (object?[])[.. Time(row), .. history.Stations.Select(station => history.Cell(row, station))]);

    private object?[][] Long()
    {
        var count = history.Names.Length;
        var readings = order([.. Enumerable.Range(0, history.Times.Length * count)])
            .Where(k => history.Cell(k / count, k % count) is not null);
        object?[] Reading(int k) => [.. Time(k / count), history.Names[k % count], history.Cell(k / count, k % count)];
        return [[.. form.Headings, "station", "value"], .. readings.Select(Reading)];
    }

    private object?[][] Single(int station) =>
        [[.. form.Headings, "value"], .. RowsOf(station).Select(row => (object?[])[.. Time(row), history.Cell(row, station)])];

    private object?[][] WithFacts(int station) =>
        [["name", "latitude", "longitude", "elevation"], [history.Names[station], 50.5 + station, 4.25, 12], [], .. Single(station)];

    private object?[][] OwnTimes()
    {
        var tables = history.Stations.Select(Single).ToArray();
        foreach (var station in history.Stations)
        {
            tables[station][0][^1] = history.Names[station];
        }

        var blank = new object?[form.Headings.Length + 1];
        return [.. tables[0].Select((_, row) => tables.SelectMany(table => table.ElementAtOrDefault(row) ?? blank).ToArray())];
    }

    private object?[][] NamesAbove() =>
    [
        ["Site Name", .. new object?[form.Headings.Length - 1], .. history.Names],
        [.. form.Headings, .. history.Names.Select(_ => "NO2")],
        .. WideRows(),
    ];
}
