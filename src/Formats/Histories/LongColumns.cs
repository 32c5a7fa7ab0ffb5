namespace Acuity.Formats;

/// <summary>The columns of a table with one row a reading.</summary>
internal sealed record LongColumns(int[] Time, int[] Site, int Value)
{
    /// <summary>From "TIME,SITE,VALUE", each a heading or a column's number, or several joined by a plus.</summary>
    public static LongColumns Parse(string stated, Cells cells)
    {
        var names = cells.Names;
        var index = new NameIndex(names);
        var place = $"{cells.Path}, `long`";
        int? Numbered(string name) =>
            int.TryParse(name, CultureInfo.InvariantCulture, out var number) && number >= 1 && number <= names.Length
                ? number - 1
                : null;

        // A column's number comes before a heading that only matches without its zeros.
        int Column(string name) => (names.Contains(name) ? null : Numbered(name))
            ?? index.Find(name)
            ?? throw new InputException(place, $"no column is named {Wording.Quote(name)}. {Wording.Suggest(name, names)}");
        int[] Columns(string name) => index.Find(name) is null ? [.. name.Split('+').Select(Column)] : [Column(name)];

        var parts = stated.Split(',');
        Require.That(parts.Length == 3, place, $"needs TIME,SITE,VALUE. Give a column whose name holds a comma by its number");
        var columns = new LongColumns(Columns(parts[0]), Columns(parts[1]), Column(parts[2]));
        int[] all = [.. columns.Time, .. columns.Site, columns.Value];
        Require.That(all.Distinct().Count() == all.Length, place, $"names a column twice");
        return columns;
    }

    /// <summary>As an option would state them.</summary>
    public string Spell(Cells cells)
    {
        bool IsFit(string heading) => heading.Length > 0 && !heading.Any(",+\"$`\\".Contains) && cells.Names.Count(heading.Equals) == 1;
        string One(int column) => IsFit(cells.Heading(column)) ? cells.Heading(column) : Invariant($"{column + 1}");
        var time = Time.Length > 0 ? string.Join('+', Time.Select(One)) : "TIME";
        return $"{time},{string.Join('+', Site.Select(One))},{One(Value)}";
    }
}
