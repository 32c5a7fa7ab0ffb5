using Acuity.Backends.InteriorPoint;
using Acuity.Design;
using Acuity.Filters;
using Acuity.Models;

namespace Acuity.Samples;

internal static class Pipeline
{
    public static StateEstimate Run(int windows)
    {
        // A cart with a position and a speed, pushed about by noise, and a device for each.
        var model = new StateSpaceModel(
            Dynamics.From(2, (_, x, push) => [x[0] + x[1], x[1] + push[0]], Matrix<double>.Build.Dense(1, 1, 0.1)),
            Devices.From(2, x => [x[0], x[1]]));
        var start = Gaussian.Estimate(Vector<double>.Build.Dense([0, 1]), Matrix<double>.Build.DenseIdentity(2));
        var loop = new SensingLoop(
            new Scenario(model, start, new UnscentedFilter()),
            prior => new DesignProblem(prior, Bound.Variance(0.5)) { Costs = [1, 5], MaxPrecisions = [20] },
            new Designer(new InteriorPointBackend()),
            new Random(1));

        for (var window = 0; window < windows; window++)
        {
            var plan = loop.Plan();
            loop.Assimilate(ReadSensors(plan.Cycle, plan.Precisions));
        }

        return loop.Estimate;
    }

    /// <summary>Stands in for hardware: a cart that moves one unit a step.</summary>
    private static double[] ReadSensors(int step, IReadOnlyList<double> precisions) =>
        [precisions[0] > 0 ? step : double.NaN, precisions[1] > 0 ? 1 : double.NaN];
}
