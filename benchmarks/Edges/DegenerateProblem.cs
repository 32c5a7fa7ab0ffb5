using Acuity.Pruning;
using Acuity.Pruning.Exact;

namespace Acuity.Benchmarks;

/// <summary>A problem of the round numbers that users type, which are full of ties, and the claims that must hold of its answers.</summary>
internal sealed record DegenerateProblem(Matrix<double> Covariance, Matrix<double> Sensors, Bound Bound, double[] Costs, double[] Caps)
{
    // A claim about a ratio may be off by this much, which is the rounding of the problem's own factors.
    private const double Rounding = 1e-11;

    // A finite precision as high as any that these problems could need.
    private const double Highest = 1e60;

    private DesignProblem Problem => new(Prior.FromLinear(Covariance, Sensors), Bound) { Costs = Costs, MaxPrecisions = Caps };

    private double[] FiniteCaps => Array.ConvertAll(Caps, cap => Math.Min(cap, Highest));

    public static DegenerateProblem Draw(Random random)
    {
        T Any<T>(params T[] values) => values[random.Next(values.Length)];
        var states = random.Next(1, 5);
        var sensors = random.Next(1, 7);
        var isWide = random.Next(4) == 0;
        var unit = random.Next(4) == 0 ? Any(1e-18, 1e-6, 1e6, 1e18) : 1;
        var variances = Enumerable.Range(0, states)
            .Select(_ => isWide ? Any(1e-18, 1e-9, 1, 1, 1e9, 1e18) : unit * Any(1, 1, 1, 2, 4))
            .ToArray();
        var covariance = Matrix<double>.Build.DenseOfDiagonalArray(variances);
        var correlation = Any(0, 0, 0.5, 1);
        for (var i = 0; i + 1 < states; i += 2)
        {
            covariance[i, i + 1] = variances[i] == variances[i + 1] ? correlation * variances[i] : 0;
            covariance[i + 1, i] = covariance[i, i + 1];
        }

        List<double[]> rows = [];
        for (var sensor = 0; sensor < sensors; sensor++)
        {
            double[] single = [.. Enumerable.Range(0, states).Select(state => state == sensor % states ? 1 : 0)];
            double[] mixed = [.. Enumerable.Range(0, states).Select(_ => Any(-1, 0, 0, 1, 1, 2))];
            rows.Add(Any(single, single, single, mixed, mixed, mixed, rows.Count > 0 ? rows[^1] : single, new double[states]));
        }

        var costs = Enumerable.Range(0, sensors).Select(_ => Any(1.0, 1, 1, 1, 2, 0)).ToArray();
        var caps = Enumerable.Range(0, sensors)
            .Select(_ => Any(double.PositiveInfinity, double.PositiveInfinity, 1, 1, 3, 100, 0) / unit)
            .ToArray();
        var open = new DegenerateProblem(covariance, Matrix<double>.Build.DenseOfRowArrays(rows), Bound.Variance(1), costs, caps);
        var reached = new ExactPosterior(open, caps);
        double[] limits = [.. variances.Select(
            (prior, i) => Any(prior, prior / 2, prior / 4, unit / 2, reached.Variance(i) > 0 ? reached.Variance(i) : prior))];
        var mean = Any(variances.Average(), limits.Average(), Enumerable.Range(0, states).Average(reached.Variance));
        return open with
        {
            Bound = Any(
                Bound.Variance(limits),
                Bound.Covariance(limits),
                Bound.MeanVariance(mean > 0 ? mean : unit),
                Bound.FractionOfPrior(Any(1, 0.5, 0.5, 0.25))),
        };
    }

    /// <summary>Designs and prunes. Gives the design's status, and the first claim that is false, if any is.</summary>
    public (DesignStatus Status, string? FalseClaim) Try(Random random)
    {
        var designer = new Designer(new InteriorPointBackend());
        var design = designer.Design(Problem);
        var fault = Judge(design, Caps, random);
        if (fault is null && design.MeetsBound)
        {
            IPruningStrategy strategy = random.Next(4) == 0 ? new ExactPruning() : new SearchPruning(new SearchOptions { Effort = 0.01 });
            var pruned = strategy.Prune(Problem, designer);
            var kept = Caps.Select((cap, sensor) => pruned.Design.Precisions[sensor] > 0 ? cap : 0).ToArray();
            fault = Judge(pruned.Design, kept, random) ?? (HasSet(pruned.LowerBound - 1) ? "the lower bound on the count" : null);
        }

        return (design.Status, fault);
    }

    public override string ToString() =>
        Invariant($"P={Text(Covariance)} H={Text(Sensors)} {Bound.Kind} {string.Join(',', Bound.Values)} ")
        + Invariant($"costs={string.Join(',', Costs)} caps={string.Join(',', Caps)}");

    private static string Text(Matrix<double> matrix) =>
        $"[{string.Join(',', matrix.EnumerateRows().Select(row => $"[{string.Join(',', row.ToArray())}]"))}]";

    private string? Judge(SensorDesign design, double[] caps, Random random)
    {
        if (design.Status == DesignStatus.Infeasible)
        {
            return new ExactPosterior(this, FiniteCaps).IsWithin(1) && new ExactPosterior(this, Caps).IsWithin(1 - Rounding)
                || new ExactPosterior(this, Array.ConvertAll(Caps, cap => double.IsFinite(cap) ? cap : 0)).IsWithin(1)
                    ? "infeasible"
                    : null;
        }

        if (design.MeetsBound && !(new ExactPosterior(this, design.Precisions).IsWithin(1 + Rounding)
            && design.Precisions.Zip(Caps).All(p => p.First <= p.Second)))
        {
            return "meets the bound";
        }

        return design.LowerBound > 0 && Rivals(design, caps, random).Any(rival => new ExactPosterior(this, rival).IsWithin(1 - Rounding))
            ? "the lower bound on the cost"
            : null;
    }

    /// <summary>Designs that cost just less than the lower bound: the design itself, changes of it, and each sensor alone.</summary>
    private IEnumerable<double[]> Rivals(SensorDesign design, double[] caps, Random random)
    {
        const double JustLess = 1 - 1e-9;
        var count = Costs.Length;
        var spends = design.Precisions.Select((precision, sensor) => precision * Costs[sensor]).ToArray();
        double[] Changed(double size) =>
            Array.ConvertAll(spends, spend => Math.Max(0, spend + (size * design.Cost * (random.NextDouble() - 0.5))));
        IEnumerable<double[]> shares = [spends, Changed(1e-3), Changed(1e-2), Changed(0.1), Changed(1)];
        foreach (var share in shares.Concat(
            Enumerable.Range(0, count).Select(one => Enumerable.Range(0, count).Select(i => i == one ? 1.0 : 0).ToArray())))
        {
            var factor = JustLess * design.LowerBound / Math.Max(share.Sum(), double.Epsilon);
            yield return [.. caps.Select(
                (cap, i) => Math.Min(Math.Min(cap, Highest), Costs[i] == 0 ? cap : share[i] > 0 ? factor * share[i] / Costs[i] : 0))];
        }
    }

    /// <summary>Whether any set of so many sensors meets the bound, by trying each.</summary>
    private bool HasSet(int size) => size >= 0 && Enumerable.Range(0, 1 << Caps.Length)
        .Where(mask => int.PopCount(mask) == size)
        .Any(mask => new ExactPosterior(this, [.. FiniteCaps.Select((cap, sensor) => (mask >> sensor) % 2 * cap)])
            .IsWithin(1 - (HasCaps(mask) ? 0 : Rounding)));

    private bool HasCaps(int mask) => Caps.Where((_, sensor) => (mask >> sensor) % 2 == 1).All(double.IsFinite);
}
