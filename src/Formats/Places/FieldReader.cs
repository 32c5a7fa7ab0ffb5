namespace Acuity.Formats;

/// <summary>Gathers the places of a field from its files, and makes its prior.</summary>
internal sealed class FieldReader(TableOptions options, ICollection<string> warnings)
{
    private readonly PlaceOptions given = options.Places;

    /// <summary>Where there is no history: the names in the table of stations, once that is read.</summary>
    public IReadOnlyList<string> ListedStations { get; private set; } = [];

    /// <summary>A history's prior: with its new places, or shrunk towards a kernel, or else as it is.</summary>
    public JointPrior OfHistory(Table table, string path)
    {
        Require.That(given.Survey is null, "`survey`", $"is in place of a history, so give only one of the two");
        var estimation = options.Estimation();
        var stations = given.AddsPlaces || estimation.TowardsKernel ? Stations(table, path) : null;
        var all = Gather(stations);
        if (all is null || (all.Count == stations!.Count && !estimation.TowardsKernel))
        {
            if (given.Kernel is not null)
            {
                warnings.Add("The `kernel` has no say, since there are no new places and no `shrinkage: kernel`.");
            }

            return Prior.FromReadings(table.Values, table.ColumnNames, estimation);
        }

        // A sample covariance that is carried to new places carries its chance errors along, so it is shrunk unless the user says not.
        estimation = estimation with { TowardsKernel = estimation.TowardsKernel || options.Shrinkage is null };
        return Named(all, "readings", path, () => Prior.FromStations(table.Values, all.Places, given.Kernel, estimation));
    }

    /// <summary>
    /// The prior of a survey or of a kernel alone, with any sites that a problem file lists, and the mean if it is known.
    /// </summary>
    public JointPrior WithoutHistory(Func<Coordinates?, PlaceList>? sites, double? mean)
    {
        Require.That(options.Shrinkage is null, "`shrinkage`", $"needs a history, but this prior is a survey or a kernel");
        var survey = given.Survey is null ? null : ReadSurvey(given.Survey);
        var listed = Add(survey?.Places, sites?.Invoke(survey?.Places.Places));
        var stations = given.Stations is null ? null : PlaceTable.Read(given.Stations, listed?.Places, options, warnings);
        ListedStations = stations?.Names ?? [];
        var all = Gather(Add(listed, stations));
        if (survey is not null)
        {
            Require.That(mean is null, "`survey`", $"tells the field's mean itself, so leave the mean out");
            var prior = Named(all!, "survey", given.Survey!, () => Prior.FromSurvey(survey.Values, all!.Places, given.Kernel));
            return prior with { Source = prior.Source with { Unit = survey.Unit } };
        }

        Require.That(given.Kernel is not null, "`kernel`", $"is needed where there are neither `readings` nor a `survey` to fit one to");
        Require.That(all is not null, "`kernel`", $"needs places: give `candidates`, or a `region` with a `grid`");
        return Named(all!, "places", all!.Source, () => Prior.FromKernel(given.Kernel!, all.Places, mean));
    }

    /// <summary>The library knows no files, so a fault in its main argument is given that one's path.</summary>
    private static JointPrior Named(PlaceList all, string argument, string path, Func<JointPrior> build)
    {
        try
        {
            return build() with { StateNames = all.Names, SensorNames = all.Names };
        }
        catch (InputException fault) when (fault.Place == argument)
        {
            throw new InputException(path, fault.Cause);
        }
    }

    /// <summary>Places that lie far from the known ones, and would lie among them the other way round.</summary>
    private static bool LookSwapped(Coordinates known, Coordinates added)
    {
        const int Sampled = 50;
        var few = added.Pick(Lists.Evenly(added.X.Count, Sampled));
        var sampled = known.Pick(new Distances(known).Spread([], Sampled));
        var stations = Lists.Indices(sampled.X.Count);
        var distances = new Distances(new([.. sampled.X, .. few.X, .. few.Y], [.. sampled.Y, .. few.Y, .. few.X], IsGeographic: true));
        double Nearest(int first) =>
            Enumerable.Range(first, few.X.Count).Min(place => stations.Min(station => distances.Between(place, station)));
        var extent = distances.Diameter(stations);
        var canBeSwapped = few.X.All(longitude => Math.Abs(longitude) <= Coordinates.MostLatitude);
        return canBeSwapped && Nearest(stations.Length) > extent && Nearest(stations.Length + few.X.Count) < extent / 2;
    }

    private PlaceList Stations(Table table, string path)
    {
        var names = table.ColumnNames ?? Lists.Of(table.Values.ColumnCount, station => Invariant($"m{station + 1}"));
        var places = given.Stations is null ? table.Coordinates : StationTable.Read(given.Stations, names, options, []);
        Require.That(places is not null, path, $"does not say where its stations are, which a kernel needs. Give `stations`");
        var source = given.Stations ?? path;
        var absent = names.Where((_, station) => !places!.IsKnown(station)).ToList();
        Require.That(absent.Count == 0, source, $"has no place for {Wording.List(absent)}, which a kernel needs. Give it, or `drop` them");
        return new PlaceList(source, names, places!);
    }

    private Survey ReadSurvey(string path)
    {
        var (places, values, unit) = PlaceTable.ReadSurvey(path, options, warnings);
        var known = Lists.Where(values.Length, row => !double.IsNaN(values[row]));
        var unknown = Lists.Where(values.Length, row => double.IsNaN(values[row]));
        if (unknown.Length > 0)
        {
            warnings.Add($"{path}: has no value for {Wording.List(places.Names.Pick(unknown))}. Such a place counts as a new one.");
        }

        return new Survey(places.Pick([.. known, .. unknown]), values.Pick(known), unit);
    }

    /// <summary>Adds the candidates and the grid.</summary>
    private PlaceList? Gather(PlaceList? known)
    {
        Require.That(given.Region is null || given.Grid is not null, "`region`", $"needs the spacing of a `grid`");
        Require.That(given.Grid is null || given.Region is not null, "`grid`", $"needs a `region` to fill");
        var all = Add(known, given.Candidates is null ? null : PlaceTable.Read(given.Candidates, known?.Places, options, warnings));
        if (given.Region is null)
        {
            return all;
        }

        var grid = RegionGrid.Read(given.Region, Require.Positive(given.Grid!.Value, "`grid`"), all?.Places, warnings);
        return Add(all, all?.NamingApart(grid) ?? grid);
    }

    private PlaceList? Add(PlaceList? known, PlaceList? more)
    {
        if (more is null)
        {
            return known;
        }

        if (known is not null && known.Places.IsGeographic && more.Places.IsGeographic && LookSwapped(known.Places, more.Places))
        {
            var cause = $"lies far from the places of {known.Source}, and would lie among them the other way round";
            throw new InputException(more.Source, $"{cause}. Lat and lon look swapped in one of the two. GeoJSON has the longitude first");
        }

        return (known ?? more.Pick([])).With(more, warnings);
    }
}
