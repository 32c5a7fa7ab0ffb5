namespace Acuity.Design;

/// <summary>
/// xₜ = Fₜxₜ₋₁ + wₜ, whose channel i may read hₜᵢᵀxₜ. <em>Readings</em> are numbered step by step, and channel by channel in a step.
/// </summary>
/// <param name="Steps">The system of each step. Steps that are alike share theirs.</param>
/// <param name="StartRoot">A root of the covariance before the first step. A cycle's steady state does not depend on it.</param>
/// <param name="Schedule">The steps under the bound, and whether they repeat.</param>
internal sealed record TimeVaryingSystem(LinearSystem[] Steps, Dense StartRoot, Schedule Schedule)
{
    public int StateCount => Steps[0].StateCount;

    public int Channels => Steps[0].Sensors.Columns;

    public int ReadingCount => Steps.Length * Channels;

    /// <summary>Refuses sizes past the limits, before anything of that size is made. Each case is a scenario after some loss.</summary>
    public static void CheckSize(int states, int channels, long steps, int cases, string place)
    {
        void Limit(long size, long most, string what) => Require.That(size <= most, place, $"takes up to {most:N0} {what}, not {size:N0}");
        Limit(states, Limits.ScheduleStates, "states, with one more for each sensor that has a noise floor");
        Limit(channels, Limits.ScheduleDevices, "sensors");
        Limit(steps, Limits.Steps, "steps");
        Limit(steps * channels, Limits.ScheduleReadings, "for the steps times the sensors");
        var scope = cases > 1 ? ", over all scenarios and losses" : "";
        Limit(steps * states * states * cases, Limits.ScheduleCells, $"for the steps times the square of the states{scope}");
        Limit(steps * channels * channels * cases, Limits.ScheduleCells, $"for the steps times the square of the sensors{scope}");
    }

    /// <summary>B with B Bᵀ = Σ λᵢhᵢhᵢᵀ at one step, given a precision for every reading.</summary>
    public Dense InformationRoot(int step, double[] precisions) =>
        Steps[step].InformationRoot(new ArraySegment<double>(precisions, step * Channels, Channels));

    /// <summary>The states whose error is proven to grow without limit, in a cycle with these precisions.</summary>
    public int[] GrowingStates(double[] precisions)
    {
        int[] read = [.. Lists.Where(ReadingCount, reading => precisions[reading] > 0).Select(reading => reading % Channels).Distinct()];
        var neverSeen = Modes.Unseen(Steps[0], read);
        if (neverSeen.Length > 0)
        {
            return neverSeen;
        }

        // An oscillation can hide between the readings, which shows when a whole cycle is taken as one step.
        var lap = Dense.Identity(StateCount);
        List<double> seen = [];
        foreach (var (step, system) in Steps.Index())
        {
            lap = Product.Of(system.Transition, lap);
            var used = Lists.Where(Channels, channel => precisions[(step * Channels) + channel] > 0);
            seen.AddRange(Product.Of(lap.T, system.Sensors.PickColumns(used)).Values);
        }

        var sensors = new Dense([.. seen], StateCount, seen.Count / StateCount);
        var isUsable = Require.FirstUnusable(lap.Values) < 0;
        return isUsable ? Modes.Unseen(new LinearSystem(lap, Steps[0].NoiseRoot, sensors), Lists.Indices(sensors.Columns)) : [];
    }
}
