namespace Acuity.Formats;

/// <summary>Heeds the columns that qualify readings: flags that mark some as invalid, and units.</summary>
internal sealed class Qualifiers(Columns columns, Remarks remarks)
{
    // A column with more kinds of text than this holds remarks, not codes.
    private const int MostKinds = 50;

    private readonly Cells cells = columns.Cells;
    private readonly int[] stations = columns.Of(ColumnRole.Station);

    private HeldNames StationNames => field ??= new(Array.ConvertAll(stations, cells.Name));

    public void Apply()
    {
        int[] others = [.. columns.Of(ColumnRole.Flag).Concat(columns.Of(ColumnRole.Note)).Concat(columns.Of(ColumnRole.Label)).Order()];
        var flags = Array.FindAll(others, IsFlag);
        var flagCount = Math.Max(flags.Length, others.Count(IsNamedFlag));
        foreach (var flag in flags)
        {
            var flagged = StationsOf(flag, flagCount);
            MakeGaps(flag, flagged);
            SayWhatIsInvalid(flag, flagged);
        }

        foreach (var column in others.Where(column => Vocabulary.UnitHeading().IsMatch(cells.Heading(column)) && cells.HasWords(column)))
        {
            string[] units = [.. cells.DistinctTexts(column).Where(unit => unit.Length > 0)];
            if (units.Length > 1)
            {
                remarks.Warnings.Add($"{cells.ColumnPlace(column)}: the units vary: {Wording.List(units)}. No reading is converted.");
            }
        }
    }

    private bool IsNamedFlag(int column) =>
        Vocabulary.FlagHeading().IsMatch(cells.Heading(column)) && !Vocabulary.SiteHeading().IsMatch(cells.Heading(column));

    /// <summary>A flag holds only words. Among numbers, a declared word is a gap of that column alone.</summary>
    private bool IsFlag(int column)
    {
        var hasWords = cells.Texts.Of(column) is not null || cells.DeclaredWords.ContainsKey(column);
        var mayBeFlag = IsNamedFlag(column) || columns.Findings[column].Role != ColumnRole.Label;
        return mayBeFlag && hasWords
            && !cells.Numbers.Column(column).ContainsAnyExcept(double.NaN)
            && cells.GroupsOf(column).Count <= MostKinds;
    }

    /// <summary>Whether a word says that a reading is not to be used.</summary>
    private bool IsBad(string word, int flag) => Vocabulary.Invalid().IsMatch(word)
        || (Vocabulary.ValidityHeading().IsMatch(cells.Heading(flag)) && Vocabulary.Denial().IsMatch(word));

    /// <summary>A flag is for the station that it names. Else a lone one is for all, and another for its left neighbour.</summary>
    private int[] StationsOf(int flag, int flagCount)
    {
        if (stations.Length > 1 && StationNames.In(cells.Heading(flag)) is [var name])
        {
            return [Array.Find(stations, station => cells.Name(station) == name)];
        }

        return flagCount == 1 ? stations : [stations.LastOrDefault(station => station < flag, stations[0])];
    }

    private void MakeGaps(int flag, int[] flagged)
    {
        var count = 0;
        var isNamed = IsNamedFlag(flag);
        foreach (var (row, _) in cells.DeclaredWords.GetValueOrDefault(flag, []).Where(cell => isNamed || IsBad(cell.Word, flag)))
        {
            foreach (var station in flagged)
            {
                count += cells.Text(row, station).Length > 0 ? 1 : 0;
                cells.MakeGap(row, station);
            }
        }

        if (count > 0)
        {
            var readings = $"{Wording.Count(count, "reading")} of {Wording.List(flagged.Select(cells.Name))}";
            remarks.Warnings.Add($"{cells.ColumnPlace(flag)}: marks {readings} with a code of `missing`, which makes them gaps.");
        }
    }

    private void SayWhatIsInvalid(int flag, int[] flagged)
    {
        var texts = cells.DistinctTexts(flag);
        var isBad = Array.ConvertAll(texts, text => IsBad(text, flag));
        if (!isBad.Contains(true))
        {
            return;
        }

        var codes = cells.GroupsOf(flag).Codes;
        bool HasReading(int row) => flagged.Any(station => !double.IsNaN(cells.Numbers[row, station]));
        var rows = Lists.Where(codes.Length, row => isBad[codes[row]] && HasReading(row));
        string[] words = [.. rows.Select(row => texts[codes[row]]).Distinct().Select(word => Wording.Quote(word))];
        if (rows.Length > 0)
        {
            remarks.Warnings.Add(
                $"{cells.ColumnPlace(flag)}: marks {Wording.Count(rows.Length, "row")} of {Wording.List(flagged.Select(cells.Name))} as "
                + $"{Wording.List(words)}, and they count all the same. `missing: {words[0]}` makes them gaps.");
        }
    }
}
