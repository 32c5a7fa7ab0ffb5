namespace Acuity.Filters;

/// <summary>A model, what is known of its state at the start, and the filter that will follow it.</summary>
/// <param name="Model">The dynamics and the devices.</param>
/// <param name="Start">The first estimate.</param>
/// <param name="Filter">The filter.</param>
/// <param name="Steps">The number of steps in a window.</param>
public sealed record Scenario(StateSpaceModel Model, StateEstimate Start, IFilter Filter, int Steps = 1)
{
    /// <summary>The dynamics and the devices.</summary>
    public StateSpaceModel Model { get; init; } = Require.NotNull(Model);

    /// <summary>The first estimate.</summary>
    public StateEstimate Start { get; init; } = Require.NotNull(Start);

    /// <summary>The filter.</summary>
    public IFilter Filter { get; init; } = Require.NotNull(Filter);

    /// <summary>The filter's forecast of the first window, whose prior is the one to design for.</summary>
    public Forecast Forecast(Random random) => Visibility.OfThoseSeen(ForecastOfAll(random), Model.Devices);

    /// <summary>Courses that the true system might take through the first window, independent of any filter.</summary>
    /// <param name="count">The number of courses.</param>
    /// <param name="random">The only source of randomness.</param>
    /// <param name="stacked">Whether to give the states of all steps in turn, and not only the last.</param>
    public Ensemble Simulate(int count, Random random, bool stacked = false)
    {
        ArgumentNullException.ThrowIfNull(random);
        var propagation = new Propagation(Model, Start.Step, Steps, new WindowOptions { Stacked = stacked });
        var generator = new MonteCarloGenerator(Math.Max(2, Require.Between(count, 1, Limits.Members, nameof(count))));
        var points = Dense.Of(generator.Generate(Start with { IsEnsemble = false }, propagation.NoiseFactors, random));
        return propagation.Run(points.ColumnRange(0, count).ToMatrix());
    }

    /// <summary>The forecast with no sensor taken as hidden, for a record: a reading in it shows that its sensor could see.</summary>
    internal Forecast ForecastOfAll(Random random)
    {
        ArgumentNullException.ThrowIfNull(random);
        return ExtensionChecks.Forecast(Filter.Forecast(Model, Start, Steps, random), Model.Devices.DeviceCount * Steps, Filter);
    }
}
