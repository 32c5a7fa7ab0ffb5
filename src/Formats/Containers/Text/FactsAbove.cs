namespace Acuity.Formats;

/// <summary>Reads what the rows above a header say of the stations: as "key: value", as a small table, or as a row for each fact.</summary>
internal static partial class FactsAbove
{
    public static StationFacts Read(IReadOnlyList<Row> above, NumberStyle style)
    {
        var facts = Pairs(above).Where(fact => fact.Value.Length > 0 && !GapCodes.IsUsual(fact.Value)).ToList();
        string? Find(Regex key) => facts.Where(fact => key.IsMatch(fact.Key)).Select(fact => fact.Value).FirstOrDefault();
        string? Name(Regex key) => Find(key) is { } name && !SpeltOutPlace().IsMatch(name) ? name : null;
        double Number(Regex key) =>
            style.TryParse(Find(key), out var own) || NumberStyle.Point.TryParse(Find(key), out own) ? own : double.NaN;

        var zones = facts.Where(fact => Vocabulary.ZoneHeading().IsMatch(fact.Key))
            .Select(fact => style.TryParse(fact.Value, out var offset) ? Zones.OfNumber(offset) : fact.Value)
            .Where(zone => zone is not null && Zones.IsKnown(zone));
        return new StationFacts
        {
            Name = Name(NameKey()) ?? Name(Vocabulary.PlaceHeading()),
            Position = Position.OnEarth(Number(Vocabulary.Latitude()), Number(Vocabulary.Longitude())),
            Zone = zones.FirstOrDefault(),
            Title = above.Select(Line).LastOrDefault(line => line.Any(char.IsLetterOrDigit)),
        };
    }

    /// <summary>The place of each column, from rows of latitudes and longitudes. An empty cell is as its left neighbour.</summary>
    public static Coordinates? Places(IReadOnlyList<Row> above, NumberStyle style, int width)
    {
        double[]? Degrees(Regex key)
        {
            if (above.FirstOrDefault(row => key.IsMatch(row[0]) && row.Cells.Count(style.IsNumber) > 1) is not { } found)
            {
                return null;
            }

            var degrees = new double[width];
            for (var column = 0; column < width; column++)
            {
                var inherited = column > 0 && found[column].Length == 0 ? degrees[column - 1] : double.NaN;
                degrees[column] = style.TryParse(found[column], out var number) ? number : inherited;
            }

            return degrees;
        }

        return Degrees(Vocabulary.Latitude()) is { } north && Degrees(Vocabulary.Longitude()) is { } east
            && north.Zip(east).All(at => double.IsNaN(at.First + at.Second) || Position.OnEarth(at.First, at.Second) is not null)
                ? new Coordinates(east, north, IsGeographic: true)
                : null;
    }

    /// <summary>What a row starts with, up to a colon.</summary>
    public static string Key(string firstCell) => firstCell.Split(':', '=')[0].Trim();

    private static string Line(Row row) => string.Join(' ', row.Cells.Where(cell => cell.Length > 0));

    private static IEnumerable<(string Key, string Value)> Pairs(IReadOnlyList<Row> above)
    {
        for (var k = 0; k < above.Count; k++)
        {
            var filled = Array.FindAll(above[k].Cells, cell => cell.Length > 0);
            if (k + 1 < above.Count && filled.Count(IsKey) > 1)
            {
                // A table with several rows is of several stations, and says nothing of the file as a whole.
                var keys = above[k];
                var rows = above.Skip(k + 1).TakeWhile(row => row.Cells.Length == keys.Cells.Length).ToList();
                foreach (var column in Enumerable.Range(0, rows.Count == 1 ? keys.FilledWidth : 0))
                {
                    yield return (keys[column], rows[0][column]);
                }
            }
            else if (filled.Length == 2 && IsKey(Key(filled[0])) && !KeyAndValue().IsMatch(filled[0]))
            {
                yield return (Key(filled[0]), filled[1]);
            }
            else
            {
                var texts = filled.Count(KeyAndValue().IsMatch) > 1 ? filled : [Line(above[k])];
                foreach (var match in texts.Select(text => KeyAndValue().Match(text)).Where(match => match.Success))
                {
                    yield return (match.Groups["key"].Value, match.Groups["value"].Value);
                }
            }
        }
    }

    private static bool IsKey(string cell) => !Vocabulary.HasDigit(cell)
        && (Vocabulary.PlaceHeading().IsMatch(cell)
            || Vocabulary.SiteDetailHeading().IsMatch(cell)
            || Vocabulary.ZoneHeading().IsMatch(cell));

    [GeneratedRegex(@"^(?<key>\p{L}[^:=]*?)\s*[:=]\s*(?<value>\S.*)$")]
    private static partial Regex KeyAndValue();

    [GeneratedRegex(@"^(site|station|sensor|gau?ge|location|well)?[ _]?name$", RegexOptions.IgnoreCase)]
    private static partial Regex NameKey();

    [GeneratedRegex(@"(?<!\p{L})lat(itude)?\W+\d", RegexOptions.IgnoreCase)]
    private static partial Regex SpeltOutPlace();
}
