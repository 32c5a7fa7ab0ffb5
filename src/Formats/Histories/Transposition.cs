namespace Acuity.Formats;

/// <summary>Turns a table with one row a station and one column a time the usual way round.</summary>
internal static class Transposition
{
    public static void RefuseIfNeeded(Columns columns)
    {
        var cells = columns.Cells;
        if (cells.Headings is null || cells.HasOnlyStations)
        {
            return;
        }

        var names = Array.ConvertAll(columns.Stations(), cells.Heading);
        var dates = names.Count(name => Vocabulary.HasDigit(name) && (TimeText.Parse(name) is not null || Vocabulary.Date().IsMatch(name)));
        var hasTimes = columns.Of(ColumnRole.Time).Length > 0;
        var areDates = dates == names.Length || (2 * dates > names.Length && !hasTimes);
        var hasNames = columns.Of(ColumnRole.Label).Any(column => cells.HasWords(column) || cells.Heading(column).Length > 0);
        var areNumbers = hasNames && !hasTimes && columns.Options.Columns.Count == 0
            && TimeNumbers.AreTimes(Array.FindAll(names, Vocabulary.HasDigit));
        Require.That(
            !areDates && !areNumbers,
            cells.Path,
            $"looks transposed: its header holds times. If it has one row a station, say `transpose`");
    }

    public static Cells Of(Cells cells, TableOptions options)
    {
        var isPlain = !cells.HasOnlyStations && cells.Timeline is null;
        Require.That(isPlain, cells.Path, $"says itself which way time runs, so `transpose` does not apply");
        Require.That(options.LongColumns is null, cells.Path, $"cannot have both one row a reading (`long`) and a station (`transpose`)");
        var nameColumn = NameColumn(cells, options);
        var times = TimeColumns(cells, nameColumn);
        Require.That(times.Length > 0, cells.Path, $"holds no numbers besides its labels");
        var reader = new ValueReader(cells, TableKind.Readings, options);
        Array.ForEach(times, reader.Clean);

        var values = Dense.Uninitialized(times.Length, cells.RowCount);
        cells.Numbers.PickColumns(times).TransposeTo(values);
        var turned = new Cells(cells.Path, values)
        {
            Headings = nameColumn < 0 ? null : Lists.Of(cells.RowCount, row => cells.Text(row, nameColumn)),
            Lines = Array.ConvertAll(times, column => column + 1),
            RowWord = "column",
            HasOnlyStations = true,
            Timeline = cells.Headings is null ? null : TimesInHeader(cells, times, options),
            Coordinates = Position.Together(Lists.Of(cells.RowCount, Position.InColumns(cells, Groups.Singles(cells.RowCount)))),
        };
        turned.Remarks.Add(cells.Remarks);
        var naming = nameColumn < 0 ? "" : $", named in {cells.Name(nameColumn)}";
        turned.Remarks.Notes.Add($"{cells.Path}: read as one row a station{naming}.");
        int[] others = [.. Enumerable.Range(0, cells.ColumnCount).Except([nameColumn, .. times])];
        if (others.Length > 0)
        {
            turned.Remarks.Warnings.Add($"{cells.Path}: left out {Wording.List(others.Select(cells.Name))} as describing the stations.");
        }

        return turned;
    }

    /// <summary>The first column that tells the rows apart by words, or else a first one of codes; −1 without either.</summary>
    private static int NameColumn(Cells cells, TableOptions options)
    {
        var worded = Lists.Where(cells.ColumnCount, column => 2 * cells.RowsWithWords(column).Count() > cells.RowCount);
        var heading = cells.Heading(0);
        var isOverCodes = cells.Headings is not null && (Vocabulary.IsIndexHeading(heading) || Vocabulary.SiteHeading().IsMatch(heading));

        // A first column without a heading may only number the rows, so words come before it.
        int[] codes = options.Labels ?? isOverCodes ? [0] : [];
        int[] candidates = heading.Length > 0 ? [.. codes, .. worded] : [.. worded, .. codes];
        return candidates.Length > 0 ? candidates.MaxBy(column => cells.GroupsOf(column).Count) : -1;
    }

    /// <summary>Where most headings hold a digit, as times do, those are the times. Otherwise all columns of numbers are.</summary>
    private static int[] TimeColumns(Cells cells, int nameColumn)
    {
        bool HoldsValues(int column) => !cells.HasWords(column) || new ColumnProfile(cells, column).Count > 0;
        var numeric = Lists.Where(cells.ColumnCount, column => column != nameColumn && HoldsValues(column));
        var withDigits = Array.FindAll(numeric, column => Vocabulary.HasDigit(cells.Heading(column)));
        bool IsDetail(int column) => Vocabulary.SiteDetailHeading().IsMatch(cells.Heading(column));
        return Array.FindAll(2 * withDigits.Length > numeric.Length ? withDigits : numeric, column => !IsDetail(column));
    }

    /// <summary>The header is read as a column of times would be.</summary>
    private static Timeline TimesInHeader(Cells cells, int[] times, TableOptions options)
    {
        var labels = Array.ConvertAll(times, cells.Heading);
        var areYears = labels.All(Vocabulary.Year().IsMatch);
        var header = new Cells(cells.Path, new Dense(times.Length, 1))
        {
            Headings = [areYears ? "year" : "time"],
            Lines = Array.ConvertAll(times, column => column + 1),
            RowWord = "the heading of column",
        };
        foreach (var (row, label) in labels.Index())
        {
            var text = areYears ? Vocabulary.Year().Match(label).Groups[1].Value : label;
            var isNumber = NumberStyle.Point.TryParse(text, out var number) || NumberStyle.Comma.TryParse(text, out number);
            header.Numbers[row, 0] = isNumber ? number : double.NaN;
            header.Texts.Open(0)[row] = isNumber ? TextCells.None : header.Texts.Add(label);
        }

        var timeline = new TimeReader(header, options).Read([0]);
        timeline.Remarks.Notes.Clear();
        return timeline with { Columns = [], RowLabel = row => labels[row] };
    }
}
