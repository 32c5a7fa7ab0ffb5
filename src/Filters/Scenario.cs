namespace Acuity.Filters;

/// <summary>A model, what is known of its state at the start, and the filter that will follow it.</summary>
/// <param name="Model">The dynamics and the devices.</param>
/// <param name="Start">The first estimate.</param>
/// <param name="Filter">The filter.</param>
/// <param name="Steps">The number of steps in a window.</param>
public sealed record Scenario(StateSpaceModel Model, StateEstimate Start, IFilter Filter, int Steps = 1)
{
    /// <summary>The filter's forecast of the first window, whose prior is the one to design for.</summary>
    public Forecast Forecast(Random random) => Filter.Forecast(Model, Start, Steps, random);

    /// <summary>Courses that the true system might take through the window after an estimate, independent of any filter.</summary>
    internal Ensemble Simulate(StateEstimate start, int count, Random random, bool stacked = false)
    {
        var propagation = new Propagation(Model, start.Step, Steps, new WindowOptions { Stacked = stacked });
        var generator = new MonteCarloGenerator(Math.Max(2, count));
        var points = Dense.Of(generator.Generate(start with { IsEnsemble = false }, propagation.NoiseFactors, random));
        return propagation.Run(points.ColumnRange(0, count).ToMatrix());
    }
}
