using Acuity.Filters;
using Acuity.Formats;
using Acuity.Models;

namespace Acuity.Samples;

internal static class Ensembles
{
    public static Answer DesignForAnLetkf(StateEstimate start)
    {
        var ring = LocalizedEstimator.Ring(200);
        var plain = new StateSpaceModel(Dynamics.Lorenz96(200), Devices.Identity(200));
        var model = plain with { StateCoordinates = ring, DeviceCoordinates = ring };
        var filter = new LocalEnsembleTransformFilter(new() { Members = 20, Localization = 4 });
        var prior = new Scenario(model, start, filter).Forecast(new Random(1)).Prior;
        return new Planner().Answer(new DesignProblem(prior, Bound.Variance(0.1)));
    }

    public static FilterComparison Compare(string path, IFilter mine)
    {
        var file = ProblemFile.Load(path);
        var filters = new Dictionary<string, IFilter> { ["ukf"] = file.FindFilter("ukf:alpha=1"), ["mine"] = mine };
        return new Planner().CompareFilters(file, filters);
    }
}
