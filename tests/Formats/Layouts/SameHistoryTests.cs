namespace Acuity.Tests.Formats;

/// <summary>One history gives one table, in whichever layout, order and container it is written.</summary>
public class SameHistoryTests
{
    private static readonly (string Units, double PerHour)[] CfUnits =
        [("hours since 1970-01-01", 1), ("days since 1970-1-1 01:00:00 +01:00", 1 / 24.0), ("ms since 1970-01-01T00:00:00Z", 3.6e6)];

    [Fact]
    public void Read_AnyTable_GivesTheSameHistory() => ForAll(1, random =>
    {
        var history = new RandomHistory(random);
        foreach (var (name, order) in Orders(random))
        {
            foreach (var form in TimeForm.All)
            {
                foreach (var arranged in new Arranger(history, form, order).All())
                {
                    CheckContainers(history, arranged, $"{arranged.Layout}, {form.Name}, {name}");
                }
            }
        }
    });

    [Fact]
    public void Read_OtherHistories_GiveThemselves() => ForAll(100, random =>
    {
        var history = new RandomHistory(random);
        var (name, order) = random.GetItems(Orders(random), 1)[0];
        var form = random.GetItems(TimeForm.All, 1)[0];
        var arranged = random.GetItems([.. new Arranger(history, form, order).All()], 1)[0];
        CheckContainers(history, arranged, $"{arranged.Layout}, {form.Name}, {name}");
    });

    [Fact]
    public void Read_AnyNetCdfLayout_GivesTheSameHistory() => ForAll(10, random =>
    {
        var history = new RandomHistory(random);
        foreach (var (name, order) in Orders(random))
        {
            foreach (var units in CfUnits)
            {
                foreach (var (layout, file) in NetCdfLayouts(history, order, units.Units, units.PerHour))
                {
                    history.AssertSame(() => file.Read(), $"{layout}, {units.Units}, {name}");
                    history.AssertSame(() => file.Read(new() { Every = "1h" }), $"{layout}, {units.Units}, {name}, hourly");
                }
            }
        }
    });

    private static (string Name, Func<int[], int[]> Order)[] Orders(Random random) =>
    [
        ("in order", rows => rows),
        ("backwards", rows => [.. rows.Reverse()]),
        ("shuffled", rows => [.. rows.OrderBy(_ => random.Next())]),
    ];

    private static void CheckContainers(RandomHistory history, Arranged arranged, string how)
    {
        void Check(string container, IEnumerable<(string Name, byte[] Bytes)> files, TableOptions options)
        {
            using var folder = new Folder();
            var paths = files.Select(file => folder.Write(file.Name, file.Bytes)).ToArray();
            var path = paths.Length > 1 ? folder.Root : paths[0];
            history.AssertSame(() => TableFile.Read(path, TableKind.Readings, options), $"{how}, {container}");
        }

        IEnumerable<(string, byte[])> Saved(string extension, Func<object?[][], byte[]> save) =>
            arranged.Files.Select(file => (file.Name + extension, save(file.Rows)));
        foreach (var (extension, save) in Savers.OfAnyRows)
        {
            Check(extension, Saved(extension, save), arranged.Options);
        }

        var zip = Savers.Zip([.. Saved(".csv", Savers.OfAnyRows[0].Save), ("README.md", "About"u8.ToArray())]);
        Check("zip, hourly", [("all.zip", zip)], arranged.Options with { Every = "1h" });
        if (arranged.IsOneRectangle)
        {
            Check("Parquet", Saved(".parquet", Savers.Parquet), arranged.Options);
        }
    }

    private static IEnumerable<(string, NetCdfWriter)> NetCdfLayouts(
        RandomHistory history, Func<int[], int[]> order, string units, double perHour)
    {
        var rows = order([.. history.Rows]);
        var stations = history.Stations.ToArray();
        var inUnits = $"units={units}";
        double Time(int row) => (history.Times[row] - DateTime.UnixEpoch).TotalHours * perHour;
        NetCdfWriter File(params (string, int)[] dimensions) =>
            new NetCdfWriter([("station", stations.Length), .. dimensions]).Texts("id", "station", history.Names, "cf_role=timeseries_id");
        var byStation = stations.SelectMany(station => rows.Select(row => history.Values[row][station]));

        yield return ("time first", File(("time", rows.Length))
            .Numbers("time", "time", rows.Select(Time), inUnits)
            .Numbers("tas", "time station", rows.SelectMany(row => history.Values[row])));
        yield return ("stations first, at one height", File(("obs", rows.Length), ("z", 1))
            .Numbers("t", "obs", rows.Select(Time), inUnits)
            .Numbers("tas", "station z obs", byStation, "coordinates=t"));
        yield return ("a variable a station", stations.Aggregate(
            new NetCdfWriter(("time", rows.Length)).Numbers("time", "time", rows.Select(Time), inUnits),
            (file, station) => file.Numbers(history.Names[station], "time", rows.Select(row => history.Values[row][station]))));

        var own = Array.ConvertAll(stations, station => Array.FindAll(rows, row => history.Cell(row, station) is not null));
        IEnumerable<double> Padded(Func<int, int, double> value) =>
            stations.SelectMany(k => own[k].Select(row => value(row, k)).Concat(Enumerable.Repeat(-999.0, rows.Length - own[k].Length)));
        yield return ("incomplete", File(("obs", rows.Length))
            .Numbers("time", "station obs", Padded((row, _) => Time(row)), inUnits, "_FillValue=-999")
            .Numbers("tas", "station obs", Padded((row, k) => history.Values[row][k]), "coordinates=time", "_FillValue=-999"));

        var readings = stations.SelectMany(station => own[station].Select(row => (Row: row, Station: station))).ToArray();
        NetCdfWriter Ragged((int Row, int Station)[] all) => File(("obs", all.Length))
            .Numbers("time", "obs", all.Select(at => Time(at.Row)), inUnits)
            .Numbers("tas", "obs", all.Select(at => history.Values[at.Row][at.Station]), "coordinates=time");
        var sizes = own.Select(some => (double)some.Length);
        yield return ("contiguous", Ragged(readings).Numbers("size", "station", sizes, "sample_dimension=obs"));

        var mixed = order([.. Enumerable.Range(0, readings.Length)]).Select(k => readings[k]).ToArray();
        var owners = mixed.Select(at => (double)at.Station);
        yield return ("indexed", Ragged(mixed).Numbers("owner", "obs", owners, "instance_dimension=station"));
    }
}
