using Acuity.Backends.InteriorPoint;
using Acuity.Design;
using Acuity.Filters;
using Acuity.Formats;
using Acuity.Models;
using Microsoft.Extensions.DependencyInjection;

namespace Acuity.Samples;

/// <summary>The deterministic EnKF of Sakov and Oke (2008): the anomalies take half the gain.</summary>
internal sealed class DeterministicFilter() : EnsembleFilter(new() { Members = 30, PosteriorInflation = 1.02 })
{
    protected override Matrix<double> UpdateAnomalies(Analysis analysis, Random random) =>
        analysis.StateAnomalies - (0.5 * analysis.Gain * analysis.MeasurementAnomalies);
}

internal static class CustomFilter
{
    public static double Run(int cycles)
    {
        using var services = new ServiceCollection()
            .AddAcuity()
            .AddInteriorPoint()
            .AddKeyedSingleton<IFilter, DeterministicFilter>("denkf")
            .BuildServiceProvider();
        var filter = services.GetRequiredKeyedService<IFilter>("denkf");
        var designer = services.GetRequiredService<IDesigner>();

        var model = new StateSpaceModel(Dynamics.Lorenz63(substeps: 10), Devices.Identity(3));
        var start = Gaussian.Estimate(Vector<double>.Build.Dense([1.5, -1.5, 25]), Matrix<double>.Build.DenseIdentity(3));
        var loop = new SensingLoop(new Scenario(model, start, filter), prior => new(prior, Bound.Covariance(0.5)), designer, new Random(1));
        return TwinExperiment.Run(loop, cycles, new Random(2)).Average(cycle => cycle.Error);
    }

    public static Answer FromAFile(string path)
    {
        using var services = new ServiceCollection().AddKeyedSingleton<IFilter, DeterministicFilter>("denkf").BuildServiceProvider();
        var file = ProblemFile.Load(services, path); // "filter": {"name": "denkf"}
        return new Planner().Answer(file);
    }
}
