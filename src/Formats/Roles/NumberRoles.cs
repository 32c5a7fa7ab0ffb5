namespace Acuity.Formats;

/// <summary>Judges the columns that hold numbers. One is a station unless its values, helped by its name, show otherwise.</summary>
internal sealed class NumberRoles(Cells cells, TableKind kind)
{
    // How many rows it takes for a pattern to be no accident: even steps, a steady rise, few values, and a calendar's rhythm.
    private const int LeastEvenRows = 8;
    private const int LeastRisingRows = 20;
    private const int LeastFlagRows = 30;
    private const int LeastCalendarSteps = 5;

    // A flag takes this many values at most, or the larger number where its name says that it is one.
    private const int MostFlagValues = 3;
    private const int MostNamedFlagValues = 16;

    private const int FirstYear = 1600;
    private const int LastYear = 2400;
    private const int MostDaysInAYear = 366;
    private const int LastShortYear = 99;

    private const int FirstPackedDay = 1800_01_01;

    // An hour may be written as 2330.
    private const int LastClockTime = 2400;

    private static readonly Finding Spacer = new(ColumnRole.Note, "it has neither a name nor a value", IsGuess: false);

    /// <summary>Fills in the findings that are still null.</summary>
    /// <param name="known">The findings on the columns that hold words.</param>
    /// <param name="mayAsk">Whether to refuse a column that could be either, since no option has settled anything.</param>
    public Finding[] JudgeTheRest(Finding?[] known, bool mayAsk)
    {
        var findings = new Finding[known.Length];
        List<(int Column, Finding Finding)> byValues = [];
        var hasLabels = known.Any(finding => finding?.Role is ColumnRole.Time or ColumnRole.Label);
        var stations = 0;
        for (var column = 0; column < findings.Length; column++)
        {
            var profile = new ColumnProfile(cells, column);
            var named = known[column] ?? ByName(column, profile);
            findings[column] = named ?? RoleFinder.Values;
            stations += named is null ? 1 : 0;
            hasLabels |= named?.Role == ColumnRole.Time;
            if (named is null && ByValues(column, profile, mayAsk && !hasLabels) is { } guess)
            {
                byValues.Add((column, guess));
            }
        }

        // Where all columns are switches or meters, those are the user's stations.
        foreach (var alike in byValues.GroupBy(guess => guess.Finding.Role))
        {
            var isTheRule = alike.Key == ColumnRole.Time ? byValues.Count == stations : alike.Count() > (stations + 1) / 2;
            if (!isTheRule && stations > 1)
            {
                alike.ToList().ForEach(guess => findings[guess.Column] = guess.Finding);
            }
        }

        AddSlowTimeParts(findings);
        return findings;
    }

    private static bool FitsPart(TimePart part, ColumnProfile profile) => profile.IsWhole && part switch
    {
        TimePart.Year => IsYear(profile),
        TimePart.Hour => profile.IsWithin(0, LastClockTime),
        _ => profile.IsWithin(0, MostDaysInAYear),
    };

    private static bool IsYear(ColumnProfile profile) => profile.IsWithin(0, LastShortYear) || profile.IsWithin(FirstYear, LastYear);

    /// <summary>A heading suggests a role, and the values do not contradict it.</summary>
    private Finding? ByName(int column, ColumnProfile profile)
    {
        var heading = cells.Heading(column);
        if (profile.Count == 0)
        {
            if (kind == TableKind.Readings && cells.DeclaredWords.ContainsKey(column) && Vocabulary.FlagHeading().IsMatch(heading))
            {
                return new(ColumnRole.Flag, "it is named like a flag, and holds codes");
            }

            var isEmpty = heading.Length == 0 && cells.UndeclaredGaps is not null
                && (cells.Headings is not null || kind != TableKind.Readings);
            return isEmpty ? Spacer : null;
        }

        if (kind == TableKind.Readings && cells.ColumnCount > 1 && HoldsDates(column, profile))
        {
            var isSure = Vocabulary.TimeWord().IsMatch(heading) && TimeNumbers.Unpack(profile.Values.First()) is not null;
            return new(ColumnRole.Time, "it holds dates, each as one number", IsGuess: !isSure);
        }

        if (cells.Headings is null || cells.ColumnCount == 1)
        {
            return null;
        }

        if (column == 0 && cells.Timeline is null && IsIndex(heading, profile))
        {
            return new(ColumnRole.Label, "it numbers the rows", IsGuess: !Vocabulary.PlainIndex().IsMatch(heading));
        }

        if (kind == TableKind.Readings && IsNamedTime(heading, profile))
        {
            return new(ColumnRole.Time, "it is named like a time, and its values fit", IsGuess: !Vocabulary.IsTimeHeading(heading));
        }

        if (kind == TableKind.Matrix || !profile.IsWhole)
        {
            return null;
        }

        if (Vocabulary.FlagHeading().IsMatch(heading) && profile.HasValuesUpTo(Math.Min(MostNamedFlagValues, (profile.Count + 1) / 2)))
        {
            return new(ColumnRole.Flag, "it is named like a flag, and holds a few whole numbers");
        }

        var isSite = kind == TableKind.Readings && Vocabulary.SiteHeading().IsMatch(heading) && !Vocabulary.HasDigit(heading);
        return isSite && cells.GroupsOf(column).RepeatAsSitesDo() ? new(ColumnRole.Label, "it holds the codes of sites") : null;
    }

    /// <summary>Numbers such as 20200131 are dates under any heading. Counts of days or seconds need a time's.</summary>
    private bool HoldsDates(int column, ColumnProfile profile)
    {
        var heading = cells.Heading(column);
        var first = profile.Values.First();
        var isPacked = first >= FirstPackedDay && !profile.IsConstant && TimeNumbers.Unpack(first) is not null;
        var isNamed = heading == "t" || (Vocabulary.TimeWord().IsMatch(heading) && !Vocabulary.WholeTime().IsMatch(heading));
        return (isPacked || (isNamed && TimeNumbers.Read([first], heading) is not null))
            && TimeNumbers.Read([.. cells.DistinctNumbers(column)], heading) is { } read
            && (isNamed || read.Times[0] == TimeNumbers.Unpack(first));
    }

    private bool IsIndex(string heading, ColumnProfile profile)
    {
        // A heading that an error value has wiped out does not make readings an index.
        var countsRows = profile.IsWhole && profile.Distinct == profile.Count;
        if (Vocabulary.PlainIndex().IsMatch(heading))
        {
            return heading.Length > 0 || kind == TableKind.Matrix || countsRows || profile.IsStrictlyMonotone;
        }

        // Readings in whole numbers soon repeat, and a square matrix has no column to spare.
        var isPlausible = kind == TableKind.Matrix
            ? cells.RowCount != cells.ColumnCount
            : profile.IsStrictlyMonotone || profile.Count >= LeastRisingRows || kind == TableKind.Ensemble;
        return countsRows && isPlausible && Vocabulary.PossibleIndex().IsMatch(heading);
    }

    private static bool IsNamedTime(string heading, ColumnProfile profile)
    {
        if (Vocabulary.WholeTime().IsMatch(heading))
        {
            return true;
        }

        if (Vocabulary.PartOfTime(heading) is not { } part)
        {
            return false;
        }

        // "Day" may be the warm half of a day, and "min" its lowest reading. A short name needs the rhythm too.
        var runs = profile.IsConstant || profile.GoesOnOrWraps();
        if (Vocabulary.FullTimePart().IsMatch(heading))
        {
            return FitsPart(part, profile) || profile.Rises == 0 || profile.Falls == 0;
        }

        var isUnmistakable = heading.Length > 1 && !heading.Equals("min", StringComparison.OrdinalIgnoreCase);
        return FitsPart(part, profile) && (isUnmistakable ? runs || profile.Count >= 2 * profile.Distinct : runs && !profile.IsConstant);
    }

    /// <summary>The values alone give the column away.</summary>
    private Finding? ByValues(int column, ColumnProfile profile, bool mayAsk)
    {
        var isOneWay = profile.Rises == 0 || profile.Falls == 0;
        if (kind == TableKind.Matrix || profile.Count < LeastEvenRows || profile.IsConstant || !(profile.IsWhole || isOneWay))
        {
            return null;
        }

        if (kind == TableKind.Ensemble)
        {
            var isIndex = column == 0 && profile.IsWhole && profile.Falls == 0 && profile.IsStrictlyMonotone;
            return isIndex ? new(ColumnRole.Label, "it counts up, as members' numbers do") : null;
        }

        return AsCounterOrTime(column, profile, mayAsk) ?? AsFlag(profile);
    }

    private Finding? AsCounterOrTime(int column, ColumnProfile profile, bool mayAsk)
    {
        if (!profile.GoesOnOrWraps())
        {
            return null;
        }

        var steps = Math.Max(profile.Rises, profile.Falls);
        var isEven = 2 * profile.EvenShare() > 1;
        if (profile.IsStrictlyMonotone && column == 0 && mayAsk && cells.ColumnCount > 1)
        {
            Require.That(
                isEven,
                cells.ColumnPlace(column),
                $"only ever moves one way, so it could be a time or a station. Settle it with `labels: yes` or `labels: no`");
            return new(ColumnRole.Time, "it moves in equal steps");
        }

        var isCalendar = profile.IsWhole && (profile.IsWithin(0, MostDaysInAYear) || IsYear(profile));
        if (isEven && isCalendar && steps >= LeastCalendarSteps && !profile.IsStrictlyMonotone)
        {
            return new(ColumnRole.Time, "it runs on and starts again, as days and months do");
        }

        var countsUp = isEven ? steps >= LeastEvenRows - 1 : profile.Falls == 0 && steps >= LeastRisingRows;
        return countsUp ? new(ColumnRole.Counter, "it counts on, as a record number or a meter does") : null;
    }

    private static Finding? AsFlag(ColumnProfile profile) =>
        profile.IsWhole && profile.Count >= LeastFlagRows && profile.HasValuesUpTo(MostFlagValues)
            ? new(ColumnRole.Flag, Invariant($"it takes only {profile.Distinct} whole values"))
            : null;

    /// <summary>A year or a month changes too seldom to show its rhythm, but stands before the parts that do.</summary>
    private void AddSlowTimeParts(Finding[] findings)
    {
        var slowPart = new Finding(ColumnRole.Time, "it stands beside the other parts of a date, and changes as slowly as one");
        bool IsFasterPart(int column) => column >= 0 && column < findings.Length
            && findings[column].Role == ColumnRole.Time
            && !cells.HasWords(column)
            && !Vocabulary.TimeWord().IsMatch(cells.Heading(column))
            && !(cells.Numbers[0, column] >= FirstYear);

        // Backwards for year, month, day; then forwards for day, month, year.
        var count = Math.Min(findings.Length, Enum.GetValues<TimePart>().Length);
        foreach (var column in Enumerable.Range(0, count).Reverse().Concat(Enumerable.Range(0, count)))
        {
            var faster = Array.FindAll([column + 1, column - 1], IsFasterPart);
            if (findings[column].Role is not (ColumnRole.Station or ColumnRole.Flag) || faster.Length == 0)
            {
                continue;
            }

            var profile = new ColumnProfile(cells, column);
            var fits = profile.Count == cells.RowCount && profile.Count >= LeastEvenRows
                && profile.IsWhole && IsYear(profile) && !profile.IsWithin(0, 0);
            if (fits && (profile.Rises + profile.Falls < LeastCalendarSteps || faster.Any(part => ChangesAtWraps(column, part))))
            {
                findings[column] = slowPart;
            }
        }
    }

    /// <summary>Whether one column rises only where another starts again, as a month does at day 1.</summary>
    private bool ChangesAtWraps(int slow, int fast) => Enumerable.Range(1, cells.RowCount - 1)
        .All(row => cells.Numbers[row, slow] <= cells.Numbers[row - 1, slow] || cells.Numbers[row, fast] < cells.Numbers[row - 1, fast]);
}
