namespace Acuity.Formats;

/// <summary>Finds the stations of a table with one column a station, under one time or each under its own.</summary>
internal sealed class WideTable(Columns columns, Timeline timeline, Remarks remarks)
{
    // Numbers are evenly spaced when no step is this many times another. That allows for rows that are missing.
    private const double MostStepRatio = 10;

    private readonly Cells cells = columns.Cells;
    private readonly TableOptions options = columns.Options;
    private readonly int[] stations = StationsOf(columns);

    public FileStations Read()
    {
        remarks.Warnings.AddRange(columns.SayWhatIsLeftOut());
        Transposition.RefuseIfNeeded(columns);
        if (SitesOfSections() is { } sites)
        {
            return new FileStations(sites);
        }

        var timelines = OwnTimes.Read(columns, remarks);
        var position = options.Join ? Position.InColumns(cells, Groups.Whole(cells.RowCount))(0) ?? cells.Facts.Position : null;
        var shared = timelines is null ? Shared() : timeline;
        var isNamed = cells.Headings is not null || (stations.Length < cells.ColumnCount && options.Columns.Count + options.Drop.Count > 0);
        Station StationOf(int column) =>
            new(cells.Name(column), isNamed ? Naming.Heading : Naming.None, [new Series(cells, column, timelines?[column] ?? shared)])
            {
                Position = Position.Of(cells.Coordinates, column) ?? position,
            };

        return new FileStations(new ColumnStations(stations, StationOf))
        {
            LeftOut = [.. Lists.Where(cells.ColumnCount, column => columns.Findings[column].Role != ColumnRole.Station).Select(cells.Name)],
            Site = OnlySite() ?? cells.Facts.Name,
        };
    }

    /// <summary>Numbers that repeat, leap or start again once, as the days of a year do, are no measure of the rows' order.</summary>
    private static bool AreSteps(Timeline numbered)
    {
        var numbers = Array.ConvertAll(numbered.Moments, moment => moment.Number);
        var falls = Enumerable.Range(1, numbers.Length - 1).Count(k => numbers[k] < numbers[k - 1]);
        Array.Sort(numbers);
        var steps = Lists.Of(numbers.Length - 1, k => numbers[k + 1] - numbers[k]);
        var isEven = steps.Length == 0 || steps.Max() < MostStepRatio * steps.Min();
        return numbered.Groups.Count == numbered.Groups.Codes.Length && isEven && falls != 1;
    }

    /// <summary>Each row stays a row, unless it is to be matched or averaged with others.</summary>
    private Timeline Shared()
    {
        var labels = columns.Labels();
        var isMatched = options.Join || options.Every is not null || cells.Sections.Any(section => section.HasOtherColumns);
        if (isMatched && timeline.Scale != TimeScale.Rows)
        {
            return timeline;
        }

        var untimed = Array.IndexOf(timeline.Moments, Moment.None);
        if (untimed >= 0 && timeline.Scale == TimeScale.Dates)
        {
            var place = cells.RowPlace(timeline.Groups.FirstRows[untimed]);
            remarks.Warnings.Add($"{cells.Path}, {place}: has no time, so the rows stay in the file's order.");
        }

        var hasOrder = timeline.Scale == TimeScale.Dates || (timeline.Scale == TimeScale.Numbers && AreSteps(timeline));
        var isOrdered = hasOrder && untimed < 0;
        var repeats = isOrdered ? cells.RowCount - timeline.Groups.Count : 0;
        if (repeats > 0)
        {
            remarks.Warnings.Add(
                $"{cells.Path}: {Wording.Count(repeats, "row")} repeat an earlier time. Each counts; `every` would average them.");
        }

        var rows = isOrdered ? timeline : Timeline.OfRows(cells.RowCount) with { Remarks = timeline.Remarks };
        return (repeats > 0 ? rows.WithRepeatsApart() : rows) with
        {
            IsRowByRow = true,
            RowLabel = labels.Length == 0 ? timeline.RowLabel : row => cells.Text(row, labels),
        };
    }

    /// <summary>In a file that is joined with others, columns that never change describe its station, as its height does.</summary>
    private static int[] StationsOf(Columns columns)
    {
        var cells = columns.Cells;
        var stations = columns.Stations();
        if (!columns.Options.Join || columns.Options.Columns.Count > 0 || cells.HasOnlyStations)
        {
            return stations;
        }

        bool IsConstant(int column) => new ColumnProfile(cells, column) is { IsConstant: true, Count: > 1 };
        var constant = Array.FindAll(stations, column => IsConstant(column) && !cells.HasWords(column));
        if (constant.Length == 0 || constant.Length == stations.Length)
        {
            return stations;
        }

        var detail = new Finding(ColumnRole.Note, "it never changes, and so describes the station");
        Array.ForEach(constant, column => columns.Findings[column] = detail);
        return columns.Stations();
    }

    /// <summary>The site that a column gives for every row.</summary>
    private string? OnlySite() => Enumerable.Range(0, cells.ColumnCount)
        .Where(column => columns.Findings[column].Role != ColumnRole.Station && Vocabulary.PlaceHeading().IsMatch(cells.Heading(column)))
        .Where(column => cells.GroupsOf(column).Count == 1)
        .Select(column => cells.Text(0, column))
        .FirstOrDefault(site => site.Length > 0);

    /// <summary>Sections are sites where what stands above them names different stations, or where they go over the same times.</summary>
    private List<Station>? SitesOfSections()
    {
        var sections = cells.Sections;
        if (sections.Count == 1 || timeline.Scale == TimeScale.Rows)
        {
            return null;
        }

        var areNamed = sections.All(section => section.Facts.Name is not null);
        var names = Lists.Of(sections.Count, k => (areNamed ? sections[k].Facts.Name : sections[k].Facts.Title) ?? "");
        if (names.Contains("") || names.Distinct().Count() == 1 || !(areNamed || LongTable.TimesRepeat(timeline)))
        {
            return null;
        }

        int End(int section) => section + 1 < sections.Count ? sections[section + 1].FirstRow : cells.RowCount;
        IEnumerable<int> Rows(int section) => Enumerable.Range(sections[section].FirstRow, End(section) - sections[section].FirstRow);
        List<Station> found = [];
        foreach (var ofSite in Lists.Indices(sections.Count).GroupBy(section => names[section]))
        {
            int[] rows = [.. ofSite.SelectMany(Rows)];
            var position = sections[ofSite.First()].Facts.Position;
            var filled = stations.Where(column => rows.Any(row => cells.Text(row, column).Length > 0));
            var own = filled.DefaultIfEmpty(stations[0]).Select(column => new Series(cells, column, timeline, rows)).ToList();
            string Name(Series series) => own.Count == 1 ? ofSite.Key : $"{ofSite.Key} {cells.Name(series.Column)}";
            found.AddRange(own.Select(series => new Station(Name(series), Naming.Site, [series]) { Position = position }));
        }

        remarks.Warnings.Add($"{cells.Path}: read as one block of rows a site: {Wording.List(names.Distinct())}.");
        return found;
    }
}
