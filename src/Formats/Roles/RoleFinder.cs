namespace Acuity.Formats;

/// <summary>The second step of reading a table: each column gets a role, from the options, its values and its name.</summary>
internal sealed class RoleFinder(Cells cells, TableKind kind, TableOptions options)
{
    public static readonly Finding Values = new(ColumnRole.Station, "it holds measured values");

    public Finding[] Find()
    {
        var findings = Guess();
        if (options.Labels is { } hasLabels && !cells.HasOnlyStations && (hasLabels || !cells.HasWords(0)))
        {
            findings[0] = hasLabels
                ? new(findings[0].Role == ColumnRole.Time ? ColumnRole.Time : ColumnRole.Label, "`labels` says so", IsGuess: false)
                : new(ColumnRole.Station, "`labels` says so");
        }

        if (kind == TableKind.Readings && options.LongColumns is null)
        {
            Overrule(findings);
        }

        return findings;
    }

    private Finding[] Guess()
    {
        if (cells.HasOnlyStations)
        {
            return [.. Enumerable.Repeat(Values, cells.ColumnCount)];
        }

        var words = new WordRoles(cells, kind);
        var numbers = new NumberRoles(cells, kind);
        var qualifier = new Finding(ColumnRole.Time, "it says how the time is meant", IsGuess: false);
        bool Qualifies(int column) => kind == TableKind.Readings && TimeReader.Qualifies(cells, column);
        var ofWords = Lists.Of(cells.ColumnCount, column => Qualifies(column) ? qualifier : words.Judge(column));
        var isSettled = options.Labels is not null || options.Columns.Count + options.Drop.Count > 0 || options.LongColumns is not null;
        var findings = numbers.JudgeTheRest(ofWords, mayAsk: !isSettled && cells.IndexColumns == 0 && cells.Timeline is null);
        for (var column = 0; column < cells.IndexColumns; column++)
        {
            // Numbers that merely run as a time does would have the rows put in another order.
            var isSure = !findings[column].IsGuess || Vocabulary.PartOfTime(cells.Heading(column)) is not null;
            var role = findings[column].Role == ColumnRole.Time && isSure ? ColumnRole.Time : ColumnRole.Label;
            findings[column] = new Finding(role, "it is part of the index", IsGuess: false);
        }

        return findings;
    }

    private void Overrule(Finding[] findings)
    {
        if (options.Columns.Count + options.Drop.Count == 0)
        {
            return;
        }

        var patterns = new Patterns(cells.Names);
        var taken = options.Columns.SelectMany(patterns.Matches).ToHashSet();
        var dropped = options.Drop.SelectMany(patterns.Matches).ToHashSet();
        var named = new Finding(ColumnRole.Station, "`columns` names it");
        var unnamed = new Finding(ColumnRole.Note, "`columns` does not name it", IsGuess: false);
        var refused = new Finding(ColumnRole.Note, "`drop` names it", IsGuess: false);
        for (var column = 0; column < findings.Length; column++)
        {
            // A wildcard is after stations, and does not mean the dates that it happens to match.
            var isRowLabel = findings[column].Role is ColumnRole.Time or ColumnRole.Label;
            if (dropped.Contains(column))
            {
                findings[column] = refused;
            }
            else if (taken.Contains(column) && !(isRowLabel && cells.HasWords(column)))
            {
                findings[column] = named;
            }
            else if (taken.Count > 0)
            {
                findings[column] = findings[column].Role == ColumnRole.Station ? unnamed : findings[column] with { IsGuess = false };
            }
        }
    }
}
