using System.Text.RegularExpressions;

namespace Acuity.Formats;

/// <summary>Makes the stations of several files those of one history. It settles what each is called, and which are the same.</summary>
internal sealed partial class Joining(List<(string Name, Columns Columns)> files, List<FileStations> found, string path, Remarks remarks)
{
    public List<Station> Stations()
    {
        foreach (var series in found.Select(file => file.Stations[0].Series[0]))
        {
            Require.That(series.Timeline.Scale != TimeScale.Rows, series.Cells.Path, $"has no time column, and `join` matches rows by time");
        }

        // Names that clash, as "value" does in every file, name no stations.
        var bySite = Named(file => found[file].Site);
        var fileNames = FileNames();
        var stations = Clash(bySite) || !bySite.TrueForAll(IsTold) ? Named(file => found[file].Site ?? fileNames[file]) : bySite;
        if (Clash(stations))
        {
            stations = Named(file => fileNames[file]);
        }

        var joined = SameNames(stations).Select(same => same.First() with { Series = [.. same.SelectMany(each => each.Series)] }).ToList();
        var names = Wording.List(joined.Select(station => station.Name));
        remarks.Notes.Add($"{path}: {Wording.Count(files.Count, "file")} matched by time, with the stations {names}.");
        SayIfUnitsVary();
        return joined;
    }

    /// <summary>Whether two histories that were given as scenarios look like two stations of one.</summary>
    public static bool AreStationsOfOne(Table first, Table other)
    {
        var areSingle = (first.Values.ColumnCount == 1 && other.Values.ColumnCount == 1)
            || (first.Site is not null && other.Site is not null && first.Site != other.Site);
        if (first.Times is { } times && other.Times is { } others)
        {
            return areSingle && times.Min() < others.Max() && others.Min() < times.Max();
        }

        return areSingle && first.RowLabels?.Intersect(other.RowLabels ?? []).Any() == true;
    }

    private static IEnumerable<IGrouping<string, Station>> SameNames(List<Station> stations) =>
        stations.GroupBy(station => Spelling.Key(station.Name), StringComparer.OrdinalIgnoreCase);

    /// <summary>Files of one station may follow each other, and overlap a little. Files that mostly share their times are of several.</summary>
    private static bool Clash(List<Station> stations) => SameNames(stations).Where(same => same.Count() > 1).Any(same =>
    {
        var moments = same.Select(station => station.Series.SelectMany(series => series.Moments()).ToHashSet()).ToList();
        var repeats = moments.Sum(own => own.Count) - moments.SelectMany(own => own).Distinct().Count();
        var spans = moments.Where(own => own.Count > 0).Select(own => (From: own.Min(at => at.Ticks), To: own.Max(at => at.Ticks))).Order().ToList();
        var isWithin = spans.Zip(spans.Skip(1)).Any(pair => pair.First.To - pair.Second.From > (pair.Second.To - pair.Second.From) / 2);
        return same.All(station => station.Naming != Naming.Site || station.Series[0].Rows is null)
            && (isWithin || 2 * repeats > moments.Min(own => own.Count));
    });

    private static bool IsTold(Station station) => station.Naming != Naming.None;

    [GeneratedRegex(@"^(values?|val|readings?|data|obs(ervations?)?|measurements?|results?|wert|valeur|valor|[xyv]|\d)$", RegexOptions.IgnoreCase)]
    private static partial Regex AnyValue();

    /// <summary>The stations of all files, where each file may be that of one site.</summary>
    private List<Station> Named(Func<int, string?> siteOfFile) => [.. found.Index().SelectMany(file => Named(file.Index, siteOfFile(file.Index)))];

    private IEnumerable<Station> Named(int file, string? site)
    {
        var stations = found[file].Stations;
        var position = files[file].Columns.Cells.Facts.Position;
        foreach (var station in stations)
        {
            if (station.Naming == Naming.Site)
            {
                yield return station;
            }
            else if (site is not null)
            {
                var name = stations.Count == 1 ? site : $"{site} {station.Name}";
                yield return station with { Name = name, Naming = Naming.Site, Position = station.Position ?? position };
            }
            else
            {
                var isTold = station.Naming == Naming.Heading && (stations.Count > 1 || HeadingNamesTheStation(file));
                yield return station with { Naming = isTold ? Naming.Heading : Naming.None, Position = station.Position ?? position };
            }
        }
    }

    /// <summary>The heading over a file's one column names its station, unless it is a quantity's, or only adds to the file's name.</summary>
    private bool HeadingNamesTheStation(int file)
    {
        var heading = found[file].Stations[0].Name;
        return !AnyValue().IsMatch(heading)
            && !Vocabulary.UnitInBrackets().IsMatch(heading)
            && found.Count(other => other.Stations.Any(station => station.Name.Equals(heading, StringComparison.OrdinalIgnoreCase))) == 1
            && new HeldNames([Stem(files[file].Name)]).In(heading).Count == 0;
    }

    private static string Stem(string name) =>
        Path.GetFileNameWithoutExtension(name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? name[..^".gz".Length] : name);

    /// <summary>Each file's own name, or its folder's where all are called the same, or else its whole path.</summary>
    private string[] FileNames()
    {
        Func<string, string>[] ways = [Stem, name => Path.GetFileName(Path.GetDirectoryName(name)) ?? "", name => name];
        string[] Names(Func<string, string> way) => [.. files.Select(file => way(file.Name))];
        var distinct = ways.Select(Names).FirstOrDefault(names => !names.Contains("") && names.DistinctBy(Spelling.Key).Count() == names.Length);
        return distinct ?? throw new InputException(path, "has the same file twice");
    }

    private void SayIfUnitsVary()
    {
        var units = found.Where(file => file.Stations.Count == 1)
            .Select(file => file.Stations[0].Series[0])
            .Select(series => (series.Cells.Path, Unit: Qualifiers.UnitOf(series)))
            .Where(file => file.Unit.Length > 0)
            .DistinctBy(file => file.Unit)
            .ToList();
        if (units.Count > 1)
        {
            var listed = Wording.List(units.Select(file => $"{file.Unit} in {file.Path}"));
            remarks.Warnings.Add($"{path}: the units vary: {listed}. No reading is converted.");
        }
    }
}
