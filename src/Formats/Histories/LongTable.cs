namespace Acuity.Formats;

/// <summary>Recognises a history with one row a reading. Where that is likely but its columns are in doubt, it refuses.</summary>
internal sealed class LongTable(Columns columns, Timeline timeline)
{
    // A column tells the rows of one time apart when this share of the pairs differ. The rest are repeats.
    private const double UniqueShare = 0.75;

    // Only so many columns are tried as the site; a long table is narrow.
    private const int MostColumns = 100;

    // Sites that only their heading shows have this many rows each, on average.
    private const int LeastRowsOfASite = 10;

    private readonly Cells cells = columns.Cells;
    private readonly Finding[] findings = columns.Findings;
    private readonly Groups moments = timeline.Scale == TimeScale.Rows ? Groups.Whole(columns.Cells.RowCount) : timeline.Groups;

    private bool HasTimes => timeline.Scale != TimeScale.Rows;

    public static bool TimesRepeat(Timeline timeline) => timeline.Groups.Count <= UniqueShare * timeline.Groups.Codes.Length;

    /// <summary>Null for a table with one column a station.</summary>
    public LongColumns? Recognize()
    {
        var isWide = cells.HasOnlyStations || cells.ColumnCount > MostColumns;
        if (isWide || (columns.Options.Columns.Count > 0 && !TimesRepeat(timeline)) || FindSite() is not { } site)
        {
            return null;
        }

        // What never changes within a site, such as its height, describes the site.
        var sites = cells.GroupsOf(site);
        bool DescribesTheSite(int column) => sites.Count < cells.RowCount
            ? sites.Determines(cells.Numbers.Column(column))
            : Vocabulary.SiteDetailHeading().IsMatch(cells.Heading(column));
        var values = columns.Of(ColumnRole.Station).Except(site).Where(column => !DescribesTheSite(column)).ToList();
        if (values.Count == 0)
        {
            return null;
        }

        var found = new LongColumns(timeline.Columns, site, values.Count == 1 ? values[0] : LikeliestValue(values));

        // Whole numbers under a heading such as "sensor" could be readings too. Under "sensor_id" they cannot.
        var isOnlyNamed = !TimesRepeat(timeline) && !cells.HasWords(site[0]) && !sites.RepeatAsSitesDo()
            && !Vocabulary.PossibleIndex().IsMatch(cells.Heading(site[0]));
        var isAllGuessed = cells.Headings is null && !timeline.Columns.Concat(site).Any(cells.HasWords);
        var isPlain = HasTimes && values.Count == 1 && site.Length == 1 && IsCode(site[0]) && !isOnlyNamed && !isAllGuessed;
        return isPlain && IsUnique(sites) ? found : throw Refusal(found, values, sites);
    }

    /// <summary>The column that tells the rows of one time apart best, with a second one if only both together do.</summary>
    private int[]? FindSite()
    {
        int[] others = [.. Enumerable.Range(0, cells.ColumnCount).Except(timeline.Columns).Where(column => !IsLeftOut(column))];
        var candidates = others.Where(IsCode).Where(CouldBeSite).ToList();
        if (TimesRepeat(timeline) && !candidates.Exists(column => IsUnique(cells.GroupsOf(column))))
        {
            candidates.AddRange(others.Where(column => !IsCode(column) && CouldBeSite(column)));
        }

        if (candidates.Count == 0)
        {
            return null;
        }

        var best = candidates.MaxBy(column => (
            moments.CountWith(cells.GroupsOf(column)),
            Vocabulary.SiteHeading().IsMatch(cells.Heading(column)),
            cells.HasWords(column)));
        var sites = cells.GroupsOf(best);
        int[] place = [.. others.Where(IsLatitudeOrLongitude)];
        if (place.Length == 2 && place.Contains(best))
        {
            return place;
        }

        if (!HasTimes || moments.CountWith(sites) == cells.RowCount)
        {
            return [best];
        }

        bool Completes(int column) => IsUnique(sites.With(cells.GroupsOf(column)));
        var second = IsUnique(sites) ? [] : candidates.Where(column => column != best && Completes(column)).Take(1);
        return [.. second.Append(best).Order()];
    }

    private bool IsLatitudeOrLongitude(int column) =>
        Vocabulary.Latitude().IsMatch(cells.Heading(column)) || Vocabulary.Longitude().IsMatch(cells.Heading(column));

    private bool IsLeftOut(int column) => findings[column] switch
    {
        { Role: ColumnRole.Time } => cells.HasWords(column) || !findings[column].IsGuess,
        { Role: ColumnRole.Note } => !findings[column].IsGuess,
        _ => false,
    };

    private bool IsCode(int column) => cells.HasWords(column) || cells.TallyOf(column).AreWhole;

    private bool IsUnique(Groups sites) => moments.CountWith(sites) >= UniqueShare * cells.RowCount;

    private bool CouldBeSite(int column)
    {
        var role = findings[column].Role;
        var isNamed = Vocabulary.SiteHeading().IsMatch(cells.Heading(column));
        var sites = cells.GroupsOf(column);
        var empty = Array.IndexOf(cells.DistinctTexts(column), "");
        var hasOneValue = columns.Of(ColumnRole.Station).Count(other => other != column) == 1;

        // The latest readings have each site once.
        var mayBeFew = HasTimes && TimesRepeat(timeline) && cells.HasWords(column) && (isNamed || hasOneValue);
        if (sites.Count < 2 || (2 * sites.Count > cells.RowCount && !mayBeFew) || (empty >= 0 && sites.Sizes()[empty] > sites.Count))
        {
            return false;
        }

        if (HasTimes && TimesRepeat(timeline))
        {
            // Readings in whole numbers also tell the rows of a day apart, but sites come again at most times.
            var pairs = moments.CountWith(sites);
            var isPlace = Vocabulary.CoordinateHeading().IsMatch(cells.Heading(column));
            var isComplete = pairs == cells.RowCount && pairs >= UniqueShare * moments.Count * sites.Count;
            return UniqueShare * pairs >= moments.Count
                && (cells.HasWords(column) || isNamed || isPlace || isComplete || sites.RepeatAsSitesDo());
        }

        // Where clocks differ no time repeats, and only its name, its turn-taking or a clock that starts again shows the site.
        var takesTurns = hasOneValue && role != ColumnRole.Station
            && sites.Codes[0] != sites.Codes[1] && sites.HasSuccessionsUpTo(sites.Count);
        var isNamedSite = role == ColumnRole.Label && (isNamed || (column == 0 && HasTimes));
        return isNamedSite || (HasTimes && (takesTurns || ClockRestartsWith(sites) || IsNamedAlone(column)));
    }

    /// <summary>A column named like a place, with few values for its rows, may be sites that report in no order.</summary>
    private bool IsNamedAlone(int column) =>
        Vocabulary.PlaceHeading().IsMatch(cells.Heading(column)) && LeastRowsOfASite * cells.GroupsOf(column).Count <= cells.RowCount;

    /// <summary>Whether the rows come in one block for each group, and most blocks go back over the times of the one before.</summary>
    private bool ClockRestartsWith(Groups blocks)
    {
        var changes = Lists.Where(cells.RowCount, row => row > 0 && blocks.Codes[row] != blocks.Codes[row - 1]);
        if (timeline.Scale != TimeScale.Dates || changes.Length != blocks.Count - 1)
        {
            return false;
        }

        int[] edges = [0, .. changes, cells.RowCount];
        var spans = Lists.Of(blocks.Count, k => Enumerable.Range(edges[k], edges[k + 1] - edges[k]).Select(row => timeline[row].Ticks))
            .Select(ticks => (From: ticks.Min(), To: ticks.Max()))
            .ToList();
        var overlaps = spans.Zip(spans.Skip(1)).Count(pair => pair.Second.From < pair.First.To && pair.First.From < pair.Second.To);
        return 2 * overlaps > changes.Length;
    }

    private int LikeliestValue(List<int> values) => values.MaxBy(column => (
        !Vocabulary.SiteDetailHeading().IsMatch(cells.Heading(column)),
        !cells.TallyOf(column).AreWhole,
        -column));

    private InputException Refusal(LongColumns found, List<int> values, Groups sites)
    {
        var others = values.Where(column => column != found.Value).Select(cells.Name).ToList();
        var advice = others.Count > 0 ? $" The value could also be {Wording.List(others)}." : "";
        if (HasTimes && !IsUnique(sites))
        {
            var repeats = cells.RowCount - moments.CountWith(sites);
            advice += Invariant($" {repeats:N0} rows repeat a time and site, and would be averaged; SITE+OTHER tells them apart.");
        }

        return new InputException(
            cells.Path,
            $"seems to hold one reading a row, with the sites in {string.Join(" and ", found.Site.Select(cells.Name))}. If so, say "
                + $"`long: \"{found.Spell(cells)}\"`.{advice} If not, `drop` {(found.Site.Length > 1 ? "those columns" : "that column")}");
    }
}
