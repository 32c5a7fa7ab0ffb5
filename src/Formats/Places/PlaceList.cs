namespace Acuity.Formats;

/// <summary>Some named places, and the file that they are from.</summary>
internal sealed record PlaceList(string Source, IReadOnlyList<string> Names, Coordinates Places)
{
    public int Count => Names.Count;

    /// <summary>The name of a place that has no other, such as "47.5N_8.25E" or "x120_y35".</summary>
    public static string NameOf(double x, double y, bool isGeographic) => isGeographic
        ? Invariant($"{Math.Abs(y):0.##########}{(y < 0 ? 'S' : 'N')}_{Math.Abs(x):0.##########}{(x < 0 ? 'W' : 'E')}")
        : Invariant($"x{x + 0:G12}_y{y + 0:G12}");

    public PlaceList Pick(IReadOnlyList<int> places) => new(Source, Names.Pick(places), Places.Pick(places));

    /// <summary>A cell of a grid is named by its rounded coordinates, which may by chance be the name of another place.</summary>
    public PlaceList NamingApart(PlaceList grid)
    {
        var known = new NameIndex(Names);
        var all = Before(grid);
        bool IsTaken(int cell) => known.Find(grid.Names[cell]) is { } other && !all.IsOnePoint(other, Count + cell);
        return grid with { Names = Lists.Of(grid.Count, cell => IsTaken(cell) ? $"{grid.Names[cell]} (grid)" : grid.Names[cell]) };
    }

    /// <summary>These places and then some more. A name that comes again is the same place, and must be at the same point.</summary>
    public PlaceList With(PlaceList more, ICollection<string> warnings)
    {
        Require.That(
            more.Places.IsGeographic == Places.IsGeographic,
            more.Source,
            $"gives its places as {Axes(more.Places)}, but {Source} gives them as {Axes(Places)}. All need the same");
        var all = Before(more);
        var index = new NameIndex(all.Names);
        var known = new NameIndex(Names);
        List<int> kept = [.. Lists.Indices(Count)];
        List<string> repeated = [];
        for (var place = Count; place < all.Count; place++)
        {
            var name = all.Names[place];
            var first = known.Find(name) ?? index.Find(name)!.Value;
            if (first == place)
            {
                kept.Add(place);
                continue;
            }

            var where = first < Count ? $"in {Source}" : "further up";
            Require.That(all.IsOnePoint(first, place), more.Source, $"puts {Wording.Quote(name)} at another place than it has {where}");
            repeated.Add(name);
        }

        if (repeated.Count > 0)
        {
            warnings.Add($"{more.Source}: known already, and counted once: {Wording.List(repeated.Distinct(), most: 3)}.");
        }

        FieldChecks.Count(kept.Count, more.Source);
        return all.Pick(kept);
    }

    private static string Axes(Coordinates places) => places.IsGeographic ? "lat and lon" : "x and y";

    private PlaceList Before(PlaceList more) => this with
    {
        Names = [.. Names, .. more.Names],
        Places = Places with { X = [.. Places.X, .. more.Places.X], Y = [.. Places.Y, .. more.Places.Y] },
    };

    /// <summary>Two files may round one place differently, in its seventh digit.</summary>
    private bool IsOnePoint(int first, int second)
    {
        const double Rounding = 1e-6;
        var size = Places.IsGeographic ? Coordinates.EarthRadius : double.Hypot(Places.X[first], Places.Y[first]);
        return Places.Distance(first, second) <= Rounding * size;
    }
}
