namespace Acuity.Formats;

/// <summary>Gives each column its heading, from a header of one row or two. Typical rows of data show which columns hold text.</summary>
internal sealed class HeaderNames(Grid grid, Row[] typical, bool[] isText)
{
    /// <summary>The headings, from the header row and, where its names repeat, from the other rows above the data.</summary>
    public string[] Read(Row header, Row[] above)
    {
        var width = Math.Max(header.FilledWidth, typical.Max(row => row.FilledWidth));
        var shift = Shift(header, width);
        var names = Names(header, shift, width);
        if (AreDistinct(names))
        {
            return names;
        }

        var index = Array.IndexOf(above, header);
        var ofSites = above[..index].Where(row => Vocabulary.PlaceHeading().IsMatch(FactsAbove.Key(row[0])));
        if (ofSites.Select(row => UnderSites(["", .. Names(row, shift, width).Skip(1)], names)).FirstOrDefault(AreDistinct) is { } sited)
        {
            return sited;
        }

        // pandas and spreadsheets put a site over several quantities, and write it once.
        bool HoldsNumbers(Row row) => Array.Exists(row.Cells, grid.Numbers.IsNumber);
        var nearest = above[..index].TakeLast(1).Where(row => !IsOfDetails(row, grid.Numbers));
        var under = above.Skip(index + 1).Take(1).Where(row => !HoldsNumbers(row));
        (Row Upper, Row Lower)[] pairs =
        [
            .. nearest.Select(row => (row, header)),
            .. under.Select(row => (header, row)),
            .. above[..index].Reverse().Where(row => !HoldsNumbers(row) && !row.IsComment).Select(row => (row, header)),
        ];
        var joined = pairs.Where(pair => pair.Upper.FilledWidth > 1)
            .Select(pair => Join(Names(pair.Upper, shift, width), Names(pair.Lower, shift, width)));

        // A site's name may stand over a time column of its own.
        var overTimes = nearest.Where(row => row.FilledWidth > 1).Select(row => UnderSites(Names(row, shift, width), names));
        return joined.Concat(overTimes).FirstOrDefault(AreDistinct, names);
    }

    /// <summary>Whether a row gives a number that describes each station, such as its latitude.</summary>
    public static bool IsOfDetails(Row row, NumberStyle numbers) =>
        Vocabulary.SiteDetailHeading().IsMatch(row[0]) && Array.Exists(row.Cells, numbers.IsNumber);

    /// <summary>A site's name stands over the first of its columns. Where it has one column of values, that is the site's alone.</summary>
    private string[] UnderSites(string[] sites, string[] lower)
    {
        var owners = new string[sites.Length];
        for (var column = 0; column < sites.Length; column++)
        {
            owners[column] = column == 0 || sites[column].Length > 0 ? sites[column] : owners[column - 1];
        }

        bool IsValues(int column) => HoldsValues(column) && !Vocabulary.FlagHeading().IsMatch(lower[column]);
        var counts = Lists.Where(sites.Length, IsValues).CountBy(column => owners[column]).ToDictionary();
        string Name(int column) => owners[column] switch
        {
            "" => lower[column],
            _ when Vocabulary.IsTimeHeading(lower[column]) => lower[column],
            var site when IsValues(column) && counts[site] == 1 => site,
            var site => $"{site} {lower[column]}".Trim(),
        };
        return Lists.Of(sites.Length, Name);
    }

    /// <summary>An error value is no name.</summary>
    private static string[] Names(Row row, int shift, int width) =>
    [
        .. Enumerable.Range(0, width)
            .Select(column => column < shift ? "" : row.Shown(column - shift))
            .Select(name => GapCodes.IsError(name) ? "" : name),
    ];

    private string[] Join(string[] upper, string[] lower)
    {
        var joined = new string[upper.Length];
        var group = "";
        for (var column = 0; column < joined.Length; column++)
        {
            if (upper[column].Length > 0)
            {
                group = upper[column];
            }

            joined[column] = lower[column].Length == 0 ? upper[column] : $"{group} {lower[column]}".Trim();
            if (!HoldsValues(column))
            {
                group = "";
            }
        }

        return joined;
    }

    private bool HoldsValues(int column) => column < isText.Length && !isText[column] && typical.Any(row => row[column].Length > 0);

    /// <summary>The first column may be an index, which needs no name.</summary>
    private bool AreDistinct(string[] names)
    {
        var ofValues = names.Where((name, column) => HoldsValues(column) && (column > 0 || name.Length > 0)).ToArray();
        return ofValues.All(name => name.Length > 0) && ofValues.Distinct().Count() == ofValues.Length;
    }

    /// <summary>R writes no heading over its row names, and a time split at a space has one heading for two cells.</summary>
    private int Shift(Row header, int width)
    {
        var missing = header.Cells.Length < isText.Length ? width - header.FilledWidth : 0;
        if (missing == 0)
        {
            return 0;
        }

        var nextIsText = missing < isText.Length && isText[missing];
        var skipsLabels = isText.Take(missing).All(text => text) && (nextIsText || !Vocabulary.IsTimeHeading(header[0]));
        var skipsRowNumbers = missing == 1
            && typical.All(row => Vocabulary.IsWholeNumber(row[0]))
            && typical.DistinctBy(row => row[0]).Count() == typical.Length;
        Require.That(
            skipsLabels
                || skipsRowNumbers, grid.Place(header), $"the header has {header.FilledWidth} names, but the rows have {width} cells");
        return missing;
    }
}
