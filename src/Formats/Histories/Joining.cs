namespace Acuity.Formats;

/// <summary>Makes the stations of several files those of one history. It settles what each is called, and which are the same.</summary>
internal sealed partial class Joining(List<(string Name, Columns Columns)> files, List<FileStations> found, string path, Remarks remarks)
{
    private readonly bool sitesDiffer = found.Select(file => file.Site).OfType<string>().Distinct().Count() > 1;

    public List<Station> Stations()
    {
        foreach (var series in found.Select(file => file.Stations[0].Series[0]))
        {
            var hasTimes = series.Timeline.Scale != TimeScale.Rows;
            Require.That(hasTimes, series.Cells.Path, $"has no time column, and `join` matches rows by time");
        }

        // A name that several files give to readings of the same times, as "temperature", names no station.
        var fileNames = FileNames();
        var trustsHeadings = HeadingsNameStations();
        Func<int, string?>[] sitesOfFiles =
        [
            file => found[file].Site ?? (found[file].Stations.Count == 1 && !trustsHeadings ? fileNames[file] : null),
            file => found[file].Site ?? fileNames[file],
        ];
        var namesakes = sitesOfFiles.Select(Namesakes).FirstOrDefault(all => !all.Exists(Clash)) ?? Namesakes(file => fileNames[file]);
        var joined = namesakes.ConvertAll(same => same[0] with { Series = [.. same.SelectMany(each => each.Series)] });
        var names = Wording.List(joined.Select(station => station.Name));
        remarks.Notes.Add($"{path}: {Wording.Count(files.Count, "file")} matched by time, with the stations {names}.");
        SayIfUnitsVary();
        return joined;
    }

    /// <summary>Scenarios over the same times may be stations that were meant to be joined. Single stations surely are.</summary>
    public static void CheckScenario(Table first, Table other, string path, List<string> warnings)
    {
        var shareTimes = first.Times is { } times && other.Times is { } others
            ? times.Min() < others.Max() && others.Min() < times.Max()
            : first.RowLabels?.Intersect(other.RowLabels ?? []).Any() == true;
        var areSingle = (first.Values.ColumnCount == 1 && other.Values.ColumnCount == 1)
            || (first.Site is not null && other.Site is not null && first.Site != other.Site);
        Require.That(
            !(shareTimes && areSingle),
            path,
            $"holds one station over the same times as the first file, so it is no scenario. If the files are stations, say `join`");
        if (shareTimes && first.Times is not null)
        {
            warnings.Add($"{path}: is taken as a scenario, though over the same times as the first file. If it is a station, say `join`.");
        }
    }

    private static string Key(string name) => Spelling.Key(name).ToUpperInvariant();

    private static bool ShareMostTimes(IEnumerable<Station> stations)
    {
        var moments = stations.Select(station => station.Series.SelectMany(series => series.Moments()).ToHashSet())
            .Where(own => own.Count > 0)
            .ToList();
        var repeats = moments.Sum(own => own.Count) - moments.SelectMany(own => own).Distinct().Count();

        // Clocks that differ share no moment, but they do share their span.
        var spans = moments.Select(own => (From: own.Min(at => at.Ticks), To: own.Max(at => at.Ticks))).Order().ToList();
        var isWithin = spans.Zip(spans.Skip(1)).Any(pair => 2 * (pair.First.To - pair.Second.From) > pair.Second.To - pair.Second.From);
        return isWithin || moments.Exists(own => 2 * repeats > own.Count);
    }

    [GeneratedRegex(
        @"^(values?|val|readings?|data|obs(ervations?)?|measurements?|results?|wert|valeur|valor|[xyv]|\d)$", RegexOptions.IgnoreCase)]
    private static partial Regex AnyValue();

    /// <summary>Files of one station may follow each other, and overlap. Sites are beyond doubt wherever the files give several.</summary>
    private bool Clash(Station[] same)
    {
        var isOfLongTable = same.Any(station => station.Series[0].Rows is not null);
        var areSites = same.All(station => station.Naming == Naming.Site) && (sitesDiffer || isOfLongTable);
        return same.Length > 1 && !areSites && ShareMostTimes(same);
    }

    /// <summary>The stations of all files, with those of one name together. Two stations of one file are never the same.</summary>
    private List<Station[]> Namesakes(Func<int, string?> siteOfFile)
    {
        var named = Lists.Of(found.Count, file => AtSite(found[file].Stations, siteOfFile(file)));
        var ambiguous = named.SelectMany(own => own.CountBy(station => Key(station.Name)).Where(key => key.Value > 1))
            .Select(key => key.Key)
            .ToHashSet();
        string Identity(Station station) => ambiguous.Contains(Key(station.Name)) ? station.Name : Key(station.Name);
        var numbered = named.SelectMany(own => own.GroupBy(Identity).SelectMany(alike => alike.Index()));
        return [.. numbered.GroupBy(each => (Identity(each.Item), each.Index), each => each.Item).Select(same => same.ToArray())];
    }

    /// <summary>A file's stations, named after the one site that it is of, if it is of one.</summary>
    private static Station[] AtSite(IReadOnlyList<Station> stations, string? site)
    {
        Station Renamed(Station station) => site is null || station.Naming == Naming.Site
            ? station
            : station with { Name = stations.Count == 1 ? site : $"{site} {station.Name}", Naming = Naming.Site };
        return [.. stations.Select(Renamed)];
    }

    /// <summary>Whether the headings of files with one column differ, and none is a quantity's or holds its file's name.</summary>
    private bool HeadingsNameStations()
    {
        bool NamesAStation(int file, Station only) => only.Naming != Naming.None
            && !AnyValue().IsMatch(only.Name)
            && !only.Name.AsSpan().ContainsAny("([°")
            && new HeldNames([Stem(files[file].Name)]).In(only.Name).Count == 0;
        return found.SelectMany(file => file.Stations).DistinctBy(station => station.Name, StringComparer.OrdinalIgnoreCase).Count() > 1
            && found.Index().All(file => file.Item.Stations is not [{ } only] || NamesAStation(file.Index, only));
    }

    private static string Stem(string name) =>
        Path.GetFileNameWithoutExtension(name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? name[..^".gz".Length] : name);

    /// <summary>Each file's own name, or its folder's where all are called the same, or else its whole path.</summary>
    private string[] FileNames()
    {
        Func<string, string>[] ways = [Stem, name => Path.GetFileName(Path.GetDirectoryName(name)) ?? "", name => name];
        string[] Names(Func<string, string> way) => [.. files.Select(file => way(file.Name))];
        bool AreDistinct(string[] names) => !names.Contains("") && names.DistinctBy(Key).Count() == names.Length;
        return ways.Select(Names).FirstOrDefault(AreDistinct) ?? throw new InputException(path, "has the same file twice");
    }

    private void SayIfUnitsVary()
    {
        var stated = new ReadingUnits();
        var units = found.Where(file => file.Stations.Count == 1)
            .Select(file => file.Stations[0].Series[0])
            .Select(series => (series.Cells.Path, Unit: stated.StatedFor(series)))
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
