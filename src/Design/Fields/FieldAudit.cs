namespace Acuity.Design;

/// <summary>Points out what would quietly spoil the figures of a field.</summary>
internal sealed class FieldAudit(JointPrior prior, FieldSource field)
{
    // A kernel from fewer stations than these is a rough guess.
    private const int AdvisedForAHistory = 10;
    private const int AdvisedForASurvey = 30;

    // A place is far out if it is this many times as far from any station as the loneliest station is. That distance is kept between
    // these shares of the stations' extent.
    private const double FarGaps = 2;
    private const double LeastFarShare = 0.33;
    private const double MostFarShare = 0.5;

    // A nugget above this share of the variance leaves the neighbours next to nothing to tell.
    private const double MostNuggetShare = 0.9;

    // A given length that is so many times the places' extent, or one over that times their gaps, is likelier in another unit.
    private const double StrayLengths = 100;

    // The extent and the gaps of all places are judged from so many.
    private const int Sampled = 50;

    private readonly Distances distances = new(field.Places);

    /// <summary>The warnings on each of a problem's priors that is of a field.</summary>
    public static IEnumerable<string> Warnings(DesignProblem problem) =>
        problem.Scenarios.SelectMany(prior => prior.Source is FieldSource field ? new FieldAudit(prior, field).All() : []).Distinct();

    private IEnumerable<string> All() =>
        new[] { FewStations(), RepeatedSamples(), SharedPoints(), FarPlaces(), NoStructure(), StrayLength() }.OfType<string>();

    private string? FewStations() =>
        field.KernelUse!.IsFitted && field.Stations.Length < (field.Survey is null ? AdvisedForAHistory : AdvisedForASurvey)
            ? Invariant($"The kernel is fitted to only {field.Stations.Length} places, so the figures for new places are rough.")
            : null;

    private string? RepeatedSamples()
    {
        var groups = field.RepeatedSamples.GroupBy(repeat => repeat.Value, repeat => repeat.Key).Select(group => group.Prepend(group.Key));
        var names = Wording.List(groups.Select(together => string.Join(" and ", together.Select(prior.SensorName))), most: 3);
        return field.RepeatedSamples.Count == 0
            ? null
            : $"Some samples repeat another, at nearly the same point and with nearly the same value: {names}. Each such group counts as "
                + "one sample with their mean value, since it tells no more of other places than one does.";
    }

    private string? SharedPoints()
    {
        var firsts = distances.FirstAtEachPoint();
        var stations = field.Stations.Length > 0 ? field.Stations : Lists.Indices(field.Count);
        var shared = stations.GroupBy(station => firsts[station]).Where(together => together.Count() > 1).ToList();
        var names = Wording.List(shared.Select(together => string.Join(" and ", together.Select(prior.SensorName))));
        var meaning = field.Stations.Length > 0
            ? "Each keeps its own values, and their difference counts as nugget."
            : "They have the same value.";
        return shared.Count == 0 ? null : $"At one and the same place: {names}. {meaning}";
    }

    private string? FarPlaces()
    {
        var stations = field.Stations;
        var extent = stations.Length > 1 ? distances.Diameter(stations) : 0;
        if (extent == 0)
        {
            return null;
        }

        var loneliest = stations.Max(station => distances.ToNearest(station, stations));
        var far = Math.Clamp(FarGaps * loneliest, LeastFarShare * extent, MostFarShare * extent);
        double Reach(int place) => stations.Min(station => distances.Between(place, station));
        var reaches = Lists.Of(field.Count, Reach);
        var outside = Lists.Where(field.Count, place => reaches[place] > far).Descending(place => reaches[place]);
        if (outside.Length == 0)
        {
            return null;
        }

        var unit = field.Places.Unit;
        var isEveryOne = outside.Length == field.NewPlaces;
        return $"Far outside the stations: {Wording.List(outside.Select(prior.SensorName), most: 3)}, "
            + Invariant($"up to {reaches[outside[0]]:G4}{unit} from the nearest, where the stations span {extent:G4}{unit}. ")
            + "Nothing that was measured can tell how good the kernel is there."
            + (isEveryOne ? " Check that all files give their coordinates in the same units and order." : "");
    }

    private string? NoStructure() => field.KernelUse!.IsFitted && field.Kernel.Nugget > MostNuggetShare * field.Kernel.Sill
        ? "Near stations are hardly more alike than distant ones, so a sensor tells of little but its own place. Check their coordinates."
        : null;

    private string? StrayLength()
    {
        if (field.KernelUse!.IsFitted || field.Count < 2)
        {
            return null;
        }

        var sample = distances.Spread([], Sampled);
        var extent = distances.Diameter(sample);
        var all = Lists.Indices(field.Count);
        var gap = sample.Min(place => distances.ToNearest(place, all));
        var length = field.Kernel.Length;
        var unit = field.Places.Unit;
        return extent > 0 && (length > StrayLengths * extent || length < gap / StrayLengths)
            ? Invariant($"The kernel's length is {length:G4}{unit}, but places are {gap:G4} to {extent:G4}{unit} apart. Check its unit.")
            : null;
    }
}
