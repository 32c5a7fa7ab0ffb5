namespace Acuity.Formats;

/// <summary>The columns of a table with one row a reading.</summary>
internal sealed record LongColumns(int[] Time, int[] Site, int Value);

/// <summary>Recognises a history with one row a reading. Where that is likely but its columns are in doubt, it refuses.</summary>
internal sealed class LongTable(Cells cells, Finding[] findings, TableOptions options)
{
    // A column tells the rows of one time apart when this share of the pairs differ. The rest are repeats.
    private const double UniqueShare = 0.75;

    // Only so many columns are tried as the site; a long table is narrow.
    private const int MostColumns = 100;

    private readonly int[] times = [.. Enumerable.Range(0, findings.Length).Where(column => findings[column].Role == ColumnRole.Time)];

    /// <summary>Whether a column's values come in turn or in blocks, each of them several times.</summary>
    public static bool RepeatsAsSitesDo(Cells cells, int column)
    {
        var codes = Codes(cells, [column]);
        var distinct = codes.Max() + 1;
        var successors = codes.Zip(codes.Skip(1)).Distinct().Count();
        return 2 * distinct <= cells.RowCount && (distinct <= 2 || successors <= 2 * distinct);
    }

    /// <summary>A number for each row, from 0 in order of appearance, that is the same where the rows agree in these columns.</summary>
    public static int[] Codes(Cells cells, int[] columns)
    {
        var known = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        var codes = new int[cells.RowCount];
        for (var row = 0; row < codes.Length; row++)
        {
            var key = Key(cells, columns, row);
            known.TryAdd(key, known.Count);
            codes[row] = known[key];
        }

        return codes;
    }

    public static string Key(Cells cells, int[] columns, int row) =>
        columns.Length == 1 ? cells.Text(row, columns[0]) : string.Join(' ', columns.Select(column => cells.Text(row, column)));

    /// <summary>Null for a table with one column a station. Otherwise the findings are rewritten to what the columns are used as.</summary>
    public LongColumns? Find()
    {
        var columns = options.LongColumns is { } stated ? Parse(stated) : Recognize();
        if (columns is not null)
        {
            Array.Fill(findings, new Finding(ColumnRole.Note, "it is neither the time, the site nor the value"));
            Array.ForEach(columns.Time, column => findings[column] = new(ColumnRole.Time, "it gives each reading's time"));
            Array.ForEach(columns.Site, column => findings[column] = new(ColumnRole.Label, "it gives each reading's site"));
            findings[columns.Value] = new(ColumnRole.Station, "it holds the readings of all sites");
        }

        return columns;
    }

    private static int DistinctPairs(int[] first, int[] second) => first.Zip(second).Distinct().Count();

    private LongColumns Parse(string stated)
    {
        string[] names = [.. Enumerable.Range(0, cells.ColumnCount).Select(cells.Name)];
        var index = new NameIndex(names);
        var place = $"{cells.Path}, `long`";
        int Column(string name) => index.Find(name)
            ?? (int.TryParse(name, CultureInfo.InvariantCulture, out var number) && number >= 1 && number <= names.Length
                ? number - 1
                : throw new InputException(place, $"no column is named {Wording.Quote(name)}. {Wording.Suggest(name, names)}"));
        int[] Columns(string name) => index.Find(name) is { } one ? [one] : [.. name.Split('+').Select(Column)];

        var parts = stated.Split(',');
        Require.That(parts.Length == 3, place, $"needs TIME,SITE,VALUE. Give a column whose name holds a comma by its number");
        var columns = new LongColumns(Columns(parts[0]), Columns(parts[1]), Column(parts[2]));
        int[] all = [.. columns.Time, .. columns.Site, columns.Value];
        Require.That(all.Distinct().Count() == all.Length, place, $"names a column twice");
        return columns;
    }

    private LongColumns? Recognize()
    {
        if (cells.HasOnlyStations || cells.ColumnCount > MostColumns || options.Columns.Count > 0 && !TimesRepeat())
        {
            return null;
        }

        var moments = Codes(cells, times);
        var sites = Enumerable.Range(0, cells.ColumnCount).Where(column => CouldBeSite(column, moments)).ToList();
        if (sites.Count == 0)
        {
            return null;
        }

        var site = sites.MaxBy(column => (
            DistinctPairs(moments, Codes(cells, [column])),
            Vocabulary.SiteHeading().IsMatch(cells.Heading(column)),
            cells.RowsWithWords(column).Any()));
        var siteCodes = Codes(cells, [site]);

        // What never changes within a site, such as its height, describes the site.
        var values = Enumerable.Range(0, cells.ColumnCount)
            .Where(column => findings[column].Role == ColumnRole.Station && column != site)
            .Where(column => DistinctPairs(siteCodes, Codes(cells, [column])) > siteCodes.Max() + 1)
            .ToList();
        if (values.Count == 0)
        {
            return null;
        }

        var isUnique = DistinctPairs(moments, siteCodes) >= UniqueShare * cells.RowCount;
        var found = new LongColumns(times, [site], LikeliestValue(values));
        return times.Length > 0 && values.Count == 1 && isUnique ? found : throw Refusal(found, values, moments, siteCodes, isUnique);
    }

    private bool TimesRepeat() => times.Length > 0 && Codes(cells, times).Max() + 1 <= UniqueShare * cells.RowCount;

    private bool CouldBeSite(int column, int[] moments)
    {
        var role = findings[column].Role;
        var isText = cells.RowsWithWords(column).Any();
        var isNamed = Vocabulary.SiteHeading().IsMatch(cells.Heading(column));
        var isDropped = role == ColumnRole.Note && !findings[column].IsGuess;
        if (role == ColumnRole.Time || isDropped || !(isText || new ColumnProfile(cells.Numbers, column).IsWhole))
        {
            return false;
        }

        var codes = Codes(cells, [column]);
        var distinct = codes.Max() + 1;
        if (distinct < 2 || 2 * distinct > cells.RowCount
            || Enumerable.Range(0, cells.RowCount).Count(row => cells.Text(row, column).Length == 0) > distinct)
        {
            return false;
        }

        // Where clocks differ no time repeats, and only its name or its turn-taking shows the site.
        var momentCount = moments.Max() + 1;
        var takesTurns = codes.Zip(codes.Skip(1)).Distinct().Count() == distinct && codes[0] != codes[1]
            && findings.Count(finding => finding.Role == ColumnRole.Station) == 1;
        var isNamedSite = role == ColumnRole.Label && (isNamed || column == 0);
        if (times.Length == 0 || momentCount > UniqueShare * cells.RowCount)
        {
            return (isNamedSite && (times.Length > 0 || isNamed)) || (takesTurns && times.Length > 0 && role != ColumnRole.Station);
        }

        // Readings in whole numbers also tell the rows of a day apart, but sites come again at most times.
        var splitsTimes = UniqueShare * DistinctPairs(moments, codes) >= momentCount;
        return splitsTimes && (isText || isNamed || RepeatsAsSitesDo(cells, column));
    }

    private int LikeliestValue(List<int> values) => values.MaxBy(column => (
        !Vocabulary.SiteDetailHeading().IsMatch(cells.Heading(column)),
        !new ColumnProfile(cells.Numbers, column).IsWhole,
        -column));

    private InputException Refusal(LongColumns found, List<int> values, int[] moments, int[] siteCodes, bool isUnique)
    {
        string Spell(int column) =>
            cells.Heading(column).Length == 0 || cells.Heading(column).Any(",+\"$`\\".Contains)
                ? Invariant($"{column + 1}")
                : cells.Name(column);
        var time = times.Length > 0 ? string.Join('+', times.Select(Spell)) : "TIME";
        var others = values.Where(column => column != found.Value).Select(cells.Name).ToList();
        var advice = others.Count > 0 ? $" The value could also be {Wording.List(others)}." : "";
        if (!isUnique && times.Length > 0)
        {
            var repeats = cells.RowCount - DistinctPairs(moments, siteCodes);
            advice += Invariant($" {repeats:N0} rows repeat a time and site, and would be averaged; SITE+OTHER tells them apart.");
        }

        return new InputException(
            cells.Path,
            $"seems to hold one reading a row, with the sites in {cells.Name(found.Site[0])}. If so, say "
                + $"`long: \"{time},{Spell(found.Site[0])},{Spell(found.Value)}\"`.{advice} If not, `drop` that column");
    }
}
