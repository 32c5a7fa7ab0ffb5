using System.IO.Enumeration;

namespace Acuity.Formats;

/// <summary>The second step of reading a table: each column gets a role, from the options, its values and its name.</summary>
internal sealed class RoleFinder(Cells cells, TableKind kind, TableOptions options)
{
    public static readonly Finding Values = new(ColumnRole.Station, "it holds measured values");

    public Finding[] Find()
    {
        var findings = Guess();
        if (options.Labels is { } hasLabels && !cells.HasOnlyStations && (hasLabels || !cells.RowsWithWords(0).Any()))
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

    /// <summary>Which of the names the patterns of an option match. A pattern that matches none is an error.</summary>
    public static HashSet<int> Match(IReadOnlyList<string> patterns, string[] names, string place)
    {
        var index = new NameIndex(names);
        IEnumerable<int> Matches(string pattern) => index.FindAll(pattern) is { Count: > 0 } exact
            ? exact
            : Enumerable.Range(0, names.Length).Where(name => FileSystemName.MatchesSimpleExpression(pattern.Trim(), names[name]));

        HashSet<int> matched = [];
        foreach (var given in patterns)
        {
            // A name may itself hold a comma.
            foreach (var pattern in Matches(given).Any() ? [given] : given.Split(',', StringSplitOptions.RemoveEmptyEntries))
            {
                var found = Matches(pattern).ToList();
                if (found.Count == 0)
                {
                    throw new InputException(place, $"nothing is named {Wording.Quote(pattern)}. {Wording.Suggest(pattern, names)}");
                }

                matched.UnionWith(found);
            }
        }

        return matched;
    }

    private Finding[] Guess()
    {
        if (cells.HasOnlyStations)
        {
            return [.. Enumerable.Repeat(Values, cells.ColumnCount)];
        }

        var words = new WordRoles(cells, kind);
        var numbers = new NumberRoles(cells, kind);
        Finding?[] ofWords = [.. Enumerable.Range(0, cells.ColumnCount).Select(words.Judge)];
        var isSettled = options.Labels is not null || options.Columns.Count + options.Drop.Count > 0 || options.LongColumns is not null;
        return numbers.JudgeTheRest(ofWords, mayAsk: !isSettled);
    }

    private void Overrule(Finding[] findings)
    {
        if (options.Columns.Count + options.Drop.Count == 0)
        {
            return;
        }

        string[] names = [.. Enumerable.Range(0, cells.ColumnCount).Select(cells.Name)];
        var taken = Match(options.Columns, names, $"{cells.Path}, `columns`");
        var dropped = Match(options.Drop, names, $"{cells.Path}, `drop`");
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
            else if (taken.Contains(column) && !(isRowLabel && cells.RowsWithWords(column).Any()))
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
