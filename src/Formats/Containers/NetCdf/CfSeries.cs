namespace Acuity.Formats;

/// <summary>Series at stations that each have their own times, padded or ragged, as cells with one row a reading.</summary>
internal sealed class CfSeries(CfScope scope, CfAxes axes, string place)
{
    private const int MostUnread = 100_000;

    private static readonly string[] Headings = ["station", "lat", "lon"];

    private readonly CfSpace space = new(scope.Variable.Dimensions);
    private readonly Remarks remarks = new();

    public static bool IsRagged(CfScope scope) => (Counts(scope) ?? Indices(scope)) is not null;

    public Cells Read()
    {
        var variable = scope.Variable;
        var values = CfDataset.Values(variable, place, remarks);
        var (places, placeOfPoint) = Places();
        int[] points = [.. Lists.Where(space.Count, point => placeOfPoint[point] >= 0).OrderBy(point => placeOfPoint[point])];
        Require.That(points.Length > 0, place, $"holds no numbers");
        Require.Cells(points.Length, Headings.Length + 1, place);
        var timeline = axes.Timeline(space, points, place)
            ?? throw new InputException(place, "has series at stations, but no times for them");

        var all = Lists.Indices(places.Count);
        var grid = new CfGrid(places, scope);
        var names = Distinct(grid.Names(all));
        var coordinates = grid.Places(all) is { IsGeographic: true } known ? known : null;
        var cells = new Cells(place, new Dense(points.Length, Headings.Length + 1))
        {
            Headings = [.. Headings, variable.OwnName],
            Lines = Array.ConvertAll(points, point => point + 1),
            RowWord = "value",
            SiteColumn = 0,
            Timeline = timeline,
            Remarks = remarks,
        };
        var codes = Array.ConvertAll(names, cells.Texts.Add);
        var sites = cells.Texts.Open(0);
        foreach (var (row, point) in points.Index())
        {
            var site = placeOfPoint[point];
            sites[row] = codes[site];
            cells.Numbers[row, 0] = double.NaN;
            cells.Numbers[row, 1] = coordinates?.Y[site] ?? double.NaN;
            cells.Numbers[row, 2] = coordinates?.X[site] ?? double.NaN;
            cells.Numbers[row, Headings.Length] = values[point];
        }

        remarks.Notes.Add($"{place}: {grid.Describe()}, and each has times of its own.");
        var strays = Enumerable.Range(0, space.Count).Count(point => placeOfPoint[point] < 0 && !double.IsNaN(values[point]));
        SayWhatIsLeftOut([.. all.Except(placeOfPoint).Select(site => names[site])], strays);
        return cells;
    }

    /// <summary>In a contiguous ragged array: the number of readings of each station.</summary>
    private static CfVariable? Counts(CfScope scope) => Array.Find(
        scope.Others,
        other => other is { ReadNumbers: not null, Dimensions.Length: 1 }
            && scope.Variable.Dimensions.Any(dimension => dimension.Name == other.Text("sample_dimension")));

    /// <summary>In an indexed ragged array: the station of each reading.</summary>
    private static CfVariable? Indices(CfScope scope) => Array.Find(
        scope.Others,
        other => other is { ReadNumbers: not null, Dimensions.Length: 1 }
            && other.LiesOn(scope.Variable.Dimensions) && other.Text("instance_dimension").Length > 0);

    /// <summary>Stations of one name stay apart.</summary>
    private static string[] Distinct(string[] names)
    {
        var counts = names.CountBy(Spelling.Key, StringComparer.OrdinalIgnoreCase).ToDictionary(StringComparer.OrdinalIgnoreCase);
        return Lists.Of(names.Length, k => counts[Spelling.Key(names[k])] > 1 ? Invariant($"{names[k]} #{k + 1}") : names[k]);
    }

    /// <summary>The places, and that of each of the variable's values, or −1 for a value that is of none.</summary>
    private (CfSpace Places, int[] OfPoint) Places()
    {
        CfDimension[] rest = [.. space.Dimensions.Except(axes.Times).Except(axes.Members)];
        if (!IsRagged(scope))
        {
            return (new CfSpace(rest), space.Offsets(rest));
        }

        var (stations, samples, owners) = Counts(scope) is { } counts ? Contiguous(counts) : Indexed(Indices(scope)!);
        var within = new CfSpace([.. rest.Except([samples])]);
        Require.That(
            (double)stations.Length * within.Count <= (double)space.Count + MostUnread,
            place,
            $"has {stations.Length:N0} stations for {space.Count:N0} values, so it is damaged or mostly unwritten");
        int PlaceOf(int point) => owners[space.Index(point, samples)] is { } owner
            ? (owner * within.Count) + space.Offset(point, within.Dimensions)
            : -1;
        return (new CfSpace([stations, .. within.Dimensions]), Lists.Of(space.Count, PlaceOf));
    }

    private (CfDimension Stations, CfDimension Samples, int?[] Owners) Contiguous(CfVariable counts)
    {
        var samples = space.Dimensions.First(dimension => dimension.Name == counts.Text("sample_dimension"));
        var sizes = Array.ConvertAll(counts.Unpack(), size => double.IsNaN(size) ? 0 : size);
        Require.That(
            sizes.All(size => size >= 0 && double.IsInteger(size)) && sizes.Sum() <= samples.Length,
            place,
            $"has {samples.Length:N0} values, which the counts in {counts.Name} do not fit");
        var owned = sizes.SelectMany((size, station) => Enumerable.Repeat<int?>(station, (int)size));
        return (counts.Dimensions[0], samples, [.. owned, .. new int?[samples.Length - (int)sizes.Sum()]]);
    }

    private (CfDimension Stations, CfDimension Samples, int?[] Owners) Indexed(CfVariable indices)
    {
        var name = indices.Text("instance_dimension");
        var owners = indices.Unpack();
        var stations = scope.Others.SelectMany(other => other.Dimensions).FirstOrDefault(dimension => dimension.Name == name);
        Require.That(stations is not null, place, $"has its stations along {name}, but nothing in the file names or places them");
        Require.That(
            owners.All(owner => double.IsNaN(owner) || (double.IsInteger(owner) && owner >= 0 && owner < stations!.Length)),
            place,
            $"{indices.Name} points outside the {stations!.Length:N0} stations, which count from 0");
        return (stations, indices.Dimensions[0], Array.ConvertAll(owners, owner => double.IsNaN(owner) ? null : (int?)owner));
    }

    private void SayWhatIsLeftOut(string[] unread, int strays)
    {
        if (unread.Length > 0)
        {
            remarks.Warnings.Add($"{place}: left out as having no readings: {Wording.List(unread)}.");
        }

        if (strays > 0)
        {
            remarks.Warnings.Add($"{place}: left out {Wording.Count(strays, "value")} that the file gives to no station.");
        }
    }
}
