using Acuity.Filters;

namespace Acuity.Formats;

/// <summary>Finds the places of states and sensors by their names, for a localisation.</summary>
internal static class LocalizationReader
{
    public static readonly string[] Names = ["localization", "localAnalysis"];

    /// <summary>The caller's own options overrule the fields of a prior.</summary>
    public static PlaceOptions Read(Fields prior, PlaceOptions given) => given with
    {
        Localization = given.Localization ?? prior.Optional("localization")?.Number(),
        LocalAnalysis = given.LocalAnalysis || prior.Optional("localAnalysis")?.Boolean() == true,
    };

    /// <summary>An ensemble's prior, localised if the options ask for that. The context is that of its problem file, if any.</summary>
    public static JointPrior Localized(JointPrior prior, TableOptions options, ProblemContext? context)
    {
        var places = options.Places;
        if (!places.Localizes)
        {
            return prior;
        }

        Require.That(places.Localization is not null, Localization.Place, $"is needed for a local analysis, to say how far it looks");
        Require.That(
            places.Stations is not null,
            Localization.Place,
            $"needs the places of the states and the sensors. Give sites.coordinates, or `stations`");

        // Where both tables hold the same members, each sensor reads the state in its column.
        var sensors = Lists.Of(prior.DeviceCount, prior.SensorName);
        var readsEachState = prior.Steps == 1 && prior.StateFactor.Equals(prior.MeasurementFactor);
        var states = readsEachState ? sensors : Lists.Of(prior.StateCount, prior.StateName);
        var found = context?.Placing(() => Find(states, sensors, options)) ?? Find(states, sensors, options);
        var (ofStates, ofSensors) = Positions(found, states.Length);
        return places.LocalAnalysis
            ? Prior.ForLocalAnalysis(prior, ofStates, ofSensors, places.Localization!.Value)
            : Prior.Tapered(prior, ofStates, ofSensors, places.Localization!.Value);
    }

    /// <summary>A model with coordinates for a filter that localises: its own, or else those of the sites.</summary>
    public static StateSpaceModel WithCoordinates(StateSpaceModel model, IFilter filter, ProblemContext context)
    {
        if (filter is not EnsembleFilter { IsLocalized: true } || model is { StateCoordinates: not null, DeviceCoordinates: not null })
        {
            return model;
        }

        const string Remedy = "Give sites.coordinates, or in Python the model's state_coordinates";
        var options = context.Options;
        Require.That(
            options.Places.Stations is not null, Localization.Place, $"needs a model whose states have places, such as lorenz96. {Remedy}");
        var states = model.Dynamics.Names ?? Lists.Of(model.Dynamics.StateSize, state => Invariant($"s{state + 1}"));
        var sensors = model.Devices.Names ?? Lists.Of(model.Devices.DeviceCount, sensor => Invariant($"m{sensor + 1}"));
        var (ofStates, ofSensors) = Positions(context.Placing(() => Find(states, sensors, options)), states.Count);
        return model with { StateCoordinates = ofStates, DeviceCoordinates = ofSensors };
    }

    /// <summary>The places of the states, and then those of the sensors.</summary>
    private static Coordinates Find(IReadOnlyList<string> states, IReadOnlyList<string> sensors, TableOptions options)
    {
        string[] names = [.. states, .. sensors];
        var path = options.Places.Stations!;
        var places = StationTable.Read(path, names, options, []);
        string[] absent = [.. names.Where((_, index) => !places.IsKnown(index)).Distinct()];
        Require.That(absent.Length == 0, path, $"has no place for {Wording.List(absent)}. To localise, each state and sensor needs one");
        return places;
    }

    /// <summary>On the globe they are points in space, in km. A taper on chords is semidefinite, and one on arcs need not be.</summary>
    private static (Matrix<double> States, Matrix<double> Sensors) Positions(Coordinates places, int states)
    {
        double[] Position(double x, double y)
        {
            var (east, greenwich) = Math.SinCos(double.DegreesToRadians(x));
            var (north, level) = Math.SinCos(double.DegreesToRadians(y));
            const double Radius = Coordinates.EarthRadius;
            return places.IsGeographic ? [Radius * level * greenwich, Radius * level * east, Radius * north] : [x, y];
        }

        double[][] rows = [.. places.X.Zip(places.Y, Position)];
        return (Matrix<double>.Build.DenseOfRowArrays(rows[..states]), Matrix<double>.Build.DenseOfRowArrays(rows[states..]));
    }
}
