namespace Acuity;

/// <summary>What a field adds to the tables and the JSON of an answer.</summary>
internal static class FieldOutput
{
    /// <summary>A table of a field's devices, with where each is and what its figures rest on, by its first channel.</summary>
    public static Sheet Placed(Sheet sheet, DesignProblem problem)
    {
        var source = problem.Prior.Source;
        return source.Places is not { } places ? sheet : sheet with
        {
            Headings = [.. sheet.Headings, .. Axes(places), "basis"],
            Rows = sheet.Rows.Zip(problem.Layout.Firsts(), (row, at) => (object?[])[.. row, .. Position(places, at), BasisOf(source, at)]),
        };
    }

    /// <summary>Where each device is, by its first channel, if the sites tell and the prior does not.</summary>
    public static Coordinates? OfTheSites(DesignProblem problem) => problem.Prior.Source.Places is null
        ? problem.SitePlaces?.Pick(Lists.Of(problem.Layout.DeviceCount, problem.Layout.Devices.FirstOf))
        : null;

    /// <summary>A table of all sensors, step after step, with where each is.</summary>
    public static Sheet Located(Sheet sheet, Coordinates? devices) => devices is null ? sheet : sheet with
    {
        Headings = [.. sheet.Headings, .. Axes(devices)],
        Rows = sheet.Rows.Select((row, sensor) => (object?[])[.. row, .. Position(devices, sensor % devices.X.Count)]),
    };

    /// <summary>The JSON entry of one place, with where it is and what its figures rest on.</summary>
    public static JsonObject Placed(JsonObject entry, PriorSource source, int? place)
    {
        if (source.Places is not { } places || place is null)
        {
            return entry;
        }

        foreach (var (axis, value) in Axes(places).Zip(Position(places, place.Value)))
        {
            entry[axis] = value;
        }

        return entry.With("basis", BasisOf(source, place.Value));
    }

    /// <summary>Adds the kernel to an answer's JSON, where there is one.</summary>
    public static JsonObject WithKernel(this JsonObject json, JointPrior prior) => prior.Kernel is not { } kernel ? json : json.With(
        "kernel",
        new JsonObject
        {
            ["name"] = kernel.Name,
            ["variance"] = kernel.Variance,
            ["length"] = kernel.Length,
            ["nugget"] = kernel.Nugget,
            ["stretch"] = kernel.Stretch,
            ["fitted"] = prior.Source.KernelUse!.IsFitted,
            ["shrinkage"] = prior.Source.KernelUse.Weight,
        });

    /// <summary>What the figure of a place rests on, in one word.</summary>
    private static string BasisOf(PriorSource source, int place) =>
        Array.BinarySearch(source.Stations, place) >= 0 || source.RepeatedSamples.ContainsKey(place) ? "readings" : "kernel";

    /// <summary>The names of a place's coordinates, in the order that people write them.</summary>
    private static string[] Axes(Coordinates places) => places.IsGeographic ? ["lat", "lon"] : ["x", "y"];

    private static double[] Position(Coordinates places, int place) =>
        places.IsGeographic ? [places.Y[place], places.X[place]] : [places.X[place], places.Y[place]];
}
