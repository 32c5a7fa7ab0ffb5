namespace Acuity.Formats;

/// <summary>Heeds the columns that qualify readings: flags that mark some as invalid, and units.</summary>
internal sealed class Qualifiers(Columns columns, Remarks remarks)
{
    // A column with more kinds of text than this holds remarks, not codes.
    private const int MostKinds = 50;

    private readonly Cells cells = columns.Cells;
    private readonly int[] stations = columns.Of(ColumnRole.Station);

    public void Apply()
    {
        int[] others = [.. columns.Of(ColumnRole.Flag).Concat(columns.Of(ColumnRole.Note)).Concat(columns.Of(ColumnRole.Label)).Order()];
        var flags = Array.FindAll(others, IsFlag);
        foreach (var flag in flags.Where(flag => cells.DeclaredWords.ContainsKey(flag) || cells.HasWords(flag)))
        {
            var flagged = StationsOf(flag, flags.Length);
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

    /// <summary>The unit that a series' file gives in its cells, in a column of units or in its heading, or nothing.</summary>
    public static string UnitOf(Series series)
    {
        var cells = series.Cells;
        var column = Array.FindIndex(cells.Names, Vocabulary.UnitHeading().IsMatch);
        return cells.Units.GetValueOrDefault(series.Column)
            ?? (column >= 0 ? cells.Text(0, column) : Vocabulary.UnitInBrackets().Match(cells.Heading(series.Column)).Groups[1].Value);
    }

    private bool IsFlag(int column) => columns.Findings[column].Role == ColumnRole.Flag
        || (Vocabulary.FlagHeading().IsMatch(cells.Heading(column)) && !Vocabulary.SiteHeading().IsMatch(cells.Heading(column)))
        || (columns.Findings[column].Role == ColumnRole.Note && cells.Texts.Of(column) is not null && cells.GroupsOf(column).Count <= MostKinds);

    /// <summary>A flag is for the station that it names. If it names none, a lone one is for all, and another for its left neighbour.</summary>
    private int[] StationsOf(int flag, int flagCount)
    {
        var names = Array.ConvertAll(stations, cells.Name);
        if (stations.Length > 1 && new HeldNames(names).In(cells.Heading(flag)) is [var name])
        {
            return [stations[Array.IndexOf(names, name)]];
        }

        return flagCount == 1 ? stations : [stations.LastOrDefault(station => station < flag, stations[0])];
    }

    private void MakeGaps(int flag, int[] flagged)
    {
        var count = 0;
        foreach (var row in cells.DeclaredWords.GetValueOrDefault(flag, []))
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
        var isOfValidity = Vocabulary.ValidityHeading().IsMatch(cells.Heading(flag));
        var texts = cells.DistinctTexts(flag);
        var isBad = Array.ConvertAll(texts, text => Vocabulary.Invalid().IsMatch(text) || (isOfValidity && Vocabulary.Denial().IsMatch(text)));
        if (!isBad.Contains(true))
        {
            return;
        }

        var codes = cells.GroupsOf(flag).Codes;
        var rows = Lists.Where(codes.Length, row => isBad[codes[row]] && flagged.Any(station => !double.IsNaN(cells.Numbers[row, station])));
        string[] words = [.. rows.Select(row => texts[codes[row]]).Distinct().Select(word => Wording.Quote(word))];
        if (rows.Length > 0)
        {
            remarks.Warnings.Add(
                $"{cells.ColumnPlace(flag)}: marks {Wording.Count(rows.Length, "row")} of {Wording.List(flagged.Select(cells.Name))} as "
                + $"{Wording.List(words)}, and they count all the same. `missing: {words[0]}` makes them gaps.");
        }
    }
}
