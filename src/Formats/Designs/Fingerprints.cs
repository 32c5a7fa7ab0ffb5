using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace Acuity.Formats;

/// <summary>Takes and compares the fingerprints of problems. Saved designs hold them, so the way of taking one is fixed.</summary>
internal static class Fingerprints
{
    // Numbers are hashed to seven digits, without so many of their last bits, so that 1.2² is the same as 1.44.
    private const int BitsLeftOut = 28;

    // Another processor rounds a covariance differently, by far less than this share.
    private const double Rounding = 1e-9;

    public static Fingerprint Of(DesignProblem problem) => new(Hash(problem), [.. problem.Scenarios.Select(Signature)]);

    public static bool Matches(this Fingerprint saved, DesignProblem problem) =>
        Hash(problem) == saved.Question && saved.HasThePriorsOf(problem);

    public static bool HasThePriorsOf(this Fingerprint saved, DesignProblem problem) =>
        problem.Scenarios.Count == saved.Priors.Count
        && problem.Scenarios.Select(Signature).Zip(saved.Priors).All(pair => Math.Abs(pair.First - pair.Second) <= Rounding * pair.First);

    /// <summary>The standard deviation of one fixed, irregular sum of all states and readings. No choice of factors changes it.</summary>
    private static double Signature(JointPrior prior)
    {
        var states = Dense.Of(prior.StateFactor);
        var sensors = Dense.Of(prior.MeasurementFactor);
        var stateWeights = Lists.Of(prior.StateCount, state => Math.Sin(state + 1));
        var sensorWeights = Lists.Of(prior.SensorCount, sensor => Math.Sin(Math.E * (sensor + 1)));
        double Entry(int column) => Vectors.Dot(states.Column(column), stateWeights) + Vectors.Dot(sensors.Column(column), sensorWeights);
        return Vectors.Norm(Lists.Of(states.Columns, Entry));
    }

    private static string Hash(DesignProblem problem)
    {
        var hash = new XxHash128();
        foreach (var part in Parts(problem))
        {
            var rounded = Array.ConvertAll(part, Rounded);
            hash.Append(BitConverter.GetBytes(rounded.Length));
            hash.Append(MemoryMarshal.AsBytes(rounded.AsSpan()));
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    private static long Rounded(double value) => (BitConverter.DoubleToInt64Bits(value) + (1L << (BitsLeftOut - 1))) >> BitsLeftOut;

    /// <summary>One value for all sensors, and that value for each, give the same parts.</summary>
    private static IEnumerable<double[]> Parts(DesignProblem problem)
    {
        const double None = -1;
        static double[] Numbers(IEnumerable<int>? indices) => [.. indices?.Select(index => (double)index) ?? [None]];
        var sensors = problem.Prior.SensorCount;
        var sites = problem.Sites;
        yield return [(int)problem.Bound.Kind, problem.Prior.Steps, problem.Budget ?? None, problem.Count ?? None, problem.Failures];
        yield return Lists.Of(problem.TargetCount, problem.Bound.ScaledValue);
        yield return problem.Bound.Matrix?.ToColumnMajorArray() ?? [];
        yield return Numbers(problem.Targets?.States);
        yield return problem.Targets?.Weights?.ToColumnMajorArray() ?? [];
        yield return Lists.Of(sensors, problem.Cost);
        yield return Lists.Of(sensors, problem.MaxPrecision);
        yield return Lists.Of(sensors, problem.InstalledPrecision);
        yield return Lists.Of(sensors, sensor => problem.NoiseFloor?.Variance(sensor) ?? 0);
        yield return problem.NoiseFloor?.Covariance?.ToColumnMajorArray() ?? [];
        foreach (var instrument in problem.Instruments)
        {
            yield return [instrument.NoiseDeviation, .. Lists.Of(problem.Layout.DeviceCount, site => sites.PriceOf(instrument, site))];
            yield return Numbers(instrument.Sites);
        }

        yield return sites.MinSpacing > 0 ? [sites.MinSpacing, .. sites.Coordinates!.X, .. sites.Coordinates.Y] : [];
        foreach (var group in sites.Groups)
        {
            yield return Numbers([group.Least, group.Most, .. group.Sites]);
        }

        foreach (var tied in problem.Layout.WideTies())
        {
            yield return Numbers(tied);
        }

        var devices = problem.Layout.DeviceCount;
        if (problem.Prior.Source.Schedule is not null)
        {
            yield return problem.OnOff is { } onOff ? [onOff.PerStep ?? None, onOff.SeeksTheBest ? 1 : 0] : [];
            yield return Lists.Of(devices, problem.EnergyOf);
        }

        if (problem.HasRates)
        {
            yield return Numbers(Lists.Of(devices, problem.EveryOf));
        }

        foreach (var part in problem.Scenarios.SelectMany(prior => prior.Source.Fingerprint))
        {
            yield return part;
        }
    }
}
