namespace Acuity.Design;

/// <summary>
/// What each device is worth along a twin run. With the filter's own gain K and the model's Jacobian at its estimate, an error is carried
/// through a window by A = ∂x/∂x₀ − K ∂y/∂x₀. Backwards in time Z = W + AᵀZ A, and a unit more of a reading's precision takes uᵀZ u from
/// the sum of ⟨W, P⟩, where u is that reading's posterior covariance with the state. All figures are means over the windows.
/// </summary>
/// <param name="Gains">For each device, how fast ⟨W, P⟩ falls with its precision.</param>
/// <param name="Variances">For each device, the posterior variance of what it reads.</param>
/// <param name="Posterior">P, as the filter takes it to be.</param>
/// <param name="Errors">The mean of e eᵀ for the true error e.</param>
internal sealed record TwinGradients(double[] Gains, double[] Variances, Dense Posterior, Dense Errors)
{
    // The model's Jacobian is taken by finite differences, over this share of each state's standard deviation.
    private const double Nudge = 1e-3;

    // The backward pass holds at most so many values, and starts afresh after as many windows as that allows.
    private const double MostHeldValues = 1e7;
    private const int FewestHeldWindows = 10;

    /// <summary>The gradients along some runs, for the weight W. Null if the filter broke down, or the sums diverge.</summary>
    public static TwinGradients? Of(TwinRun twin, Dense weight)
    {
        var precisions = twin.DevicePrecisions;
        var held = (int)Math.Max(FewestHeldWindows, MostHeldValues / weight.Rows / ((2 * weight.Rows) + twin.Precisions.Length));
        Step Linearized(TwinWindow window) => Linearize(window, twin, twin.NoiseFloor);
        var runs = twin.Each(windows => Mean([.. windows.Select(Linearized).Chunk(held).Select(steps => Backwards(steps, weight))]));
        if (runs is null)
        {
            return null;
        }

        // A reading's precision counts for less beside a noise floor, and a device is read at each step of a window.
        var mean = Mean(runs);
        double Share(int device) => Math.Pow(1 + ((twin.NoiseFloor?.Variance(device) ?? 0) * precisions[device]), -2);
        double Summed(double[] values, int device) => values.Where((_, sensor) => sensor % precisions.Length == device).Sum();
        var gains = Lists.Of(precisions.Length, device => Share(device) * Summed(mean.Gains, device));
        var variances = Lists.Of(precisions.Length, device => Summed(mean.Variances, device));
        return gains.All(double.IsFinite) ? mean with { Gains = gains, Variances = variances } : null;
    }

    private static TwinGradients Mean(TwinGradients[] parts)
    {
        double[] Of(Func<TwinGradients, double[]> values) => Lists.Of(values(parts[0]).Length, i => parts.Average(part => values(part)[i]));
        return new TwinGradients(
            Of(part => part.Gains),
            Of(part => part.Variances),
            TwinErrors.Mean(parts.Select(part => part.Posterior)),
            TwinErrors.Mean(parts.Select(part => part.Errors)));
    }

    private static TwinGradients Backwards(Step[] steps, Dense weight)
    {
        var gains = new double[steps[0].Variances.Length];
        var variances = new double[gains.Length];
        var adjoint = weight;
        foreach (var step in steps.Reverse())
        {
            Vectors.Add(1.0 / steps.Length, FilterTargets.Variances(step.Cross, adjoint), gains);
            Vectors.Add(1.0 / steps.Length, step.Variances, variances);
            var earlier = weight.Clone();
            Product.AddSandwich(step.ClosedLoop.T, adjoint, earlier);
            adjoint = earlier;
        }

        var errors = TwinErrors.Moments(Array.ConvertAll(steps, step => step.Error));
        return new TwinGradients(gains, variances, TwinErrors.Mean(steps.Select(step => step.Posterior)), errors);
    }

    private static Step Linearize(TwinWindow window, TwinRun twin, NoiseFloor? floor)
    {
        var prior = window.Forecast.Prior;
        var states = Dense.Of(prior.StateFactor).RowsFrom(prior.StateCount - window.Error.Length).Transpose();
        var sensors = Dense.Of(prior.MeasurementFactor).Transpose();
        var effective = Lists.Of(prior.SensorCount, sensor => 1 / ((floor?.Variance(sensor) ?? 0) + (1 / twin.Precisions[sensor])));
        var given = new Conditioning(sensors, effective);
        var ofStates = given.Residual(states);
        var ofSensors = given.Residual(sensors);
        var (closedLoop, ofReadings) = Jacobians(twin.Scenario, window.Before);
        Product.Multiply(-1, given.TransposedGain(states).T, ofReadings.PickRows(given.Used), 1, closedLoop);
        var cross = Product.Of(ofStates.T, ofSensors);
        return new Step(closedLoop, cross, Product.Gram(ofStates), ofSensors.SquaredColumnNorms(), window.Error);
    }

    /// <summary>The Jacobians of a window's last state and of its readings by its first state, at an estimate.</summary>
    private static (Dense OfStates, Dense OfReadings) Jacobians(Scenario scenario, StateEstimate estimate)
    {
        var (dynamics, devices) = scenario.Model;
        var size = dynamics.StateSize;
        var mean = estimate.Mean.ToArray()[^size..];
        var nudges = Array.ConvertAll(Dense.Of(estimate.Factor).SquaredRowNorms()[^size..], variance => Nudge * Math.Sqrt(variance));
        var propagation = new Propagation(scenario.Model, estimate.Step, scenario.Steps, new WindowOptions { MaxThreads = 1 });
        var points = new Dense(propagation.PointSize, size + 1);
        points.RowRange(0, size).AddToColumns(1, mean);
        for (var state = 0; state < size; state++)
        {
            points[state, state] += nudges[state];
        }

        var course = propagation.Run(points.ToMatrix());
        Dense Jacobian(Matrix<double> ends, IReadOnlyList<int> angles)
        {
            var values = Dense.Of(ends);
            Angles.Unwrap(values, angles);
            var differences = values.ColumnRange(0, size).Clone().AddToColumns(-1, values.Column(size));
            return differences.ScaleColumns(state => nudges[state] > 0 ? 1 / nudges[state] : 0);
        }

        var sensorAngles = Angles.Repeat(devices.Angles, devices.DeviceCount, scenario.Steps);
        return (Jacobian(course.States, dynamics.Angles), Jacobian(course.Measurements, sensorAngles));
    }

    /// <summary>One window: A, each reading's u as a column, P, each reading's posterior variance, and the true error.</summary>
    private sealed record Step(Dense ClosedLoop, Dense Cross, Dense Posterior, double[] Variances, double[] Error);
}
