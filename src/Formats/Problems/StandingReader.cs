using Acuity.Filters;

namespace Acuity.Formats;

/// <summary>Turns the problem of a model's first window into that of a standing network.</summary>
internal static class StandingReader
{
    public static DesignProblem Of(DesignProblem window, Scenario?[] models)
    {
        Require.That(
            models.All(model => model is not null),
            "standing",
            $"needs a prior of the kind 'model'. A history, an ensemble or covariances do not say how the state moves from step to step");
        Require.That(
            window.Prior.Source.Schedule is null, "standing", $"does not go with a schedule. For one that repeats, set its periodic");
        JointPrior[] priors = [.. models.Select(model => Prior.Standing(model!))];
        var problem = window with
        {
            Prior = priors[0],
            OtherScenarios = priors[1..],
            Costs = ByDevice(window.Costs, window.Prior, "sensors.cost"),
            MaxPrecisions = ByDevice(window.MaxPrecisions, window.Prior, "sensors.maxPrecision"),
            Installed = ByDevice(window.Installed, window.Prior, "sensors.installed"),
            NoiseFloor = window.Prior.Steps > 1 && window.NoiseFloor is { } floor ? ByDevice(floor, window.Prior) : window.NoiseFloor,
        };
        problem.Check();
        return problem;
    }

    private static NoiseFloor ByDevice(NoiseFloor floor, JointPrior window)
    {
        Require.That(
            floor.Covariance is null,
            NoiseFloor.Place,
            $"is a covariance over a window of {window.Steps} steps, but a standing network has one sensor a device. Set steps to 1");
        return NoiseFloor.Independent(ByDevice(floor.Variances, window, NoiseFloor.Place));
    }

    private static double[] ByDevice(IReadOnlyList<double> values, JointPrior window, string place)
    {
        if (Lists.Where(values.Count, each => values[each] != values[each % window.DeviceCount]) is [var sensor, ..])
        {
            var name = window.SensorName(sensor % window.DeviceCount);
            throw new InputException(place, $"differs from step to step for {name}, but a standing network reads it alike at every step");
        }

        return [.. values.Take(window.DeviceCount)];
    }
}
