namespace Acuity.Design;

/// <summary>The simulated true system of a twin run. It draws the same random numbers whichever sensors are read.</summary>
internal sealed class Truth(Scenario scenario, StateEstimate start, Random random)
{
    private readonly IDynamicModel dynamics = scenario.Model.Dynamics;
    private StateEstimate state = start;

    /// <summary>Moves through a planned window, and gives its readings, with NaN for a sensor that is not read or sees nothing.</summary>
    public double[] Advance(WindowPlan plan)
    {
        var course = (scenario with { Start = state, Steps = plan.Forecast.Prior.Steps }).Simulate(1, random);
        var certain = Matrix<double>.Build.Dense(dynamics.StateSize, 1);
        state = new StateEstimate(course.States.Column(0), certain) { Step = plan.Forecast.Step };

        var used = Selection.Of(plan.Precisions);
        var standard = Normals.Standard(plan.Precisions.Count, 1, random).PickRows(used.Sensors);
        var noise = ReadingNoise.Scaled(plan.Problem.NoiseFloor, used, standard);
        var readings = Lists.Of(plan.Precisions.Count, _ => double.NaN);
        foreach (var (k, sensor) in used.Sensors.Index())
        {
            readings[sensor] = course.Measurements[sensor, 0] + noise[k, 0];
        }

        Array.ForEach(Visibility.Hidden(scenario.Model.Devices, course.Measurements.Column(0)), sensor => readings[sensor] = double.NaN);
        return readings;
    }

    /// <summary>An estimate less the true state. Of a smoothed window, the last state counts.</summary>
    public double[] ErrorOf(Vector<double> mean) =>
        (mean.SubVector(mean.Count - dynamics.StateSize, dynamics.StateSize) - state.Mean).Wrapped(dynamics.Angles).ToArray();
}
