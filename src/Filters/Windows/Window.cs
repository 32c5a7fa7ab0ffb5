namespace Acuity.Filters;

/// <summary>The forecast half of a filter: choose points, carry them through some steps, and estimate their covariances.</summary>
/// <param name="generator">Chooses the points.</param>
/// <param name="estimator">Turns them into covariances.</param>
/// <param name="options">The settings, or null for the defaults.</param>
public sealed class Window(IEnsembleGenerator generator, ICovarianceEstimator estimator, WindowOptions? options = null)
{
    private static readonly PriorSource Source = new() { Assumption = "the model is right", IsNumbered = true };

    private readonly IEnsembleGenerator generator = Require.NotNull(generator);
    private readonly ICovarianceEstimator estimator = Require.NotNull(estimator);
    private readonly WindowOptions options = options ?? new();

    /// <summary>What is done to the estimator's prior, if anything.</summary>
    internal Localization? Localization { get; init; }

    /// <inheritdoc cref="IFilter.Forecast"/>
    public Forecast Forecast(StateSpaceModel model, StateEstimate estimate, int steps, Random random)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(estimate);
        var (dynamics, devices) = model;
        var kept = options.Stacked ? steps : 1;
        var propagation = new Propagation(model, estimate.Step, steps, options);
        var points = generator.Generate(Latest(estimate, dynamics.StateSize), propagation.NoiseFactors, random);
        var ensemble = propagation.Run(ExtensionChecks.Matrix(points, propagation.PointSize, null, generator, "points"));
        Angles.Unwrap(Dense.Of(ensemble.States), Angles.Repeat(dynamics.Angles, dynamics.StateSize, kept));
        Angles.Unwrap(Dense.Of(ensemble.Measurements), Angles.Repeat(devices.Angles, devices.DeviceCount, steps));
        var forecast = ExtensionChecks.Forecast(estimator.Estimate(ensemble), ensemble.Measurements.RowCount, estimator);
        ExtensionChecks.Vector(forecast.StateMean, ensemble.States.RowCount, estimator, "mean of the states");
        if (Localization is not null)
        {
            Require.That(forecast.Prior.Source.Localization is null, Localization.Place, $"is given to both the filter and its estimator");
            forecast = forecast with { Prior = Localization.Apply(forecast.Prior), Anomalies = forecast.Anomalies };
        }

        if (options.CenterOnMeanState)
        {
            forecast = CenterOnMeanState(forecast, model, estimate.Step + steps, kept);
        }

        return Described(forecast, model, estimate.Step + steps, kept);
    }

    /// <summary>A forecast with its model's names and angles, and its last step. It holds the states of so many steps.</summary>
    internal static Forecast Described(Forecast forecast, StateSpaceModel model, int lastStep, int kept)
    {
        var (dynamics, devices) = model;
        var stateAngles = Angles.Repeat(dynamics.Angles, dynamics.StateSize, kept);
        var steps = forecast.Prior.SensorCount / devices.DeviceCount;
        var sensorAngles = Angles.Repeat(devices.Angles, devices.DeviceCount, steps);
        var source = Source with { Scope = ScopeOf(model, kept < steps), Localization = forecast.Prior.Source.Localization };
        return forecast with
        {
            StateMean = forecast.StateMean.Wrapped(stateAngles),
            MeasurementMean = forecast.MeasurementMean.Wrapped(sensorAngles),
            Prior = forecast.Prior with { StateNames = kept == 1 ? dynamics.Names : null, SensorNames = devices.Names, Source = source },
            Step = lastStep,
            StateAngles = stateAngles,
            SensorAngles = sensorAngles,
        };
    }

    /// <summary>Only the last state of a smoothed window drives the next.</summary>
    internal static StateEstimate Latest(StateEstimate estimate, int size)
    {
        var held = estimate.Mean.Count;
        Require.That(held > 0 && held % size == 0, "mean", $"has {held} values, but the model has {size} states");
        Require.Size(estimate.Factor.RowCount, held, "the estimate's factor", "rows");
        return held == size ? estimate : estimate with
        {
            Mean = estimate.Mean.SubVector(held - size, size),
            Factor = Dense.Of(estimate.Factor).RowsFrom(held - size).ToMatrix(),
        };
    }

    /// <summary>What a design for a window leaves open, and the way on that a model of this size has.</summary>
    private static string ScopeOf(StateSpaceModel model, bool boundsOnlyTheLastStep)
    {
        const string OfTheLastStep = "Only the last step of the window is bounded: for a bound at every step, give a schedule. ";
        const string OfTheFirstWindow = "This covers the first window alone: for a filter that runs on, ";
        var wayOn = model.Dynamics.StateSize <= Limits.StandingStates ? "ask for `standing`." : "design each window in a loop.";
        return (boundsOnlyTheLastStep ? OfTheLastStep : "") + OfTheFirstWindow + wayOn;
    }

    /// <summary>Takes the readings' anomalies from h(mean), at each step whose mean state the forecast holds.</summary>
    private static Forecast CenterOnMeanState(Forecast forecast, StateSpaceModel model, int lastStep, int kept)
    {
        var size = model.Dynamics.StateSize;
        var devices = model.Devices.DeviceCount;
        var state = forecast.StateMean.ToArray();
        var centre = forecast.MeasurementMean.ToArray();
        for (var back = 1; back <= kept; back++)
        {
            model.Devices.Measure(
                lastStep + 1 - back,
                state.AsSpan(state.Length - (back * size), size),
                centre.AsSpan(centre.Length - (back * devices), devices));
        }

        var mean = Require.Finite(Vector<double>.Build.Dense(centre), "the readings of the mean state");
        var shift = (forecast.MeasurementMean - mean).Wrapped(Angles.Repeat(model.Devices.Angles, devices, forecast.Prior.Steps));

        // Anomalies from another centre add N/(N−1)·shift·shiftᵀ to Σyy and nothing to Σxy: one more column.
        var prior = forecast.Prior;
        var weight = prior.SampleCount is { } members ? Math.Sqrt(members / (members - 1.0)) : 1;
        return forecast with
        {
            MeasurementMean = mean,
            Anomalies = forecast.Anomalies,
            Prior = prior.WithFactors(
                prior.StateFactor.Append(Matrix<double>.Build.Dense(prior.StateCount, 1)),
                prior.MeasurementFactor.Append((weight * shift).ToColumnMatrix())),
        };
    }
}
