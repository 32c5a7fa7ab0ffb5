using MathNet.Numerics.Distributions;

namespace Acuity.Design;

/// <summary>
/// Under a right model, whitened innovations are independent standard normals. This tests each sensor's for their size, in blocks of rows
/// and over all, and for their lag-1 autocorrelation. A finding must be both large and beyond chance.
/// </summary>
internal sealed class InnovationTests(IReadOnlyList<string> sensors)
{
    private const int BlockRows = 50;

    // The chance of a false finding of each kind, over all sensors and however many rows.
    private const double Chance = 1e-3;

    // A mean square is large above these in a block and over all rows, and small below that. An autocorrelation is large beyond the last.
    private const double LargeInABlock = 2;
    private const double Large = 1.5;
    private const double Small = 0.5;
    private const double Correlated = 0.3;

    private readonly Sums[] whole = new Sums[sensors.Count];
    private readonly Sums[] block = new Sums[sensors.Count];
    private readonly double[] latest = new double[sensors.Count];
    private readonly double[] laggedProducts = new double[sensors.Count];
    private long rows;
    private Burst? first;
    private long bursts;

    /// <summary>Takes one row's innovations, with NaN for a gap.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Add(double[] innovations)
    {
        for (var sensor = 0; sensor < innovations.Length; sensor++)
        {
            var innovation = innovations[sensor];
            if (!double.IsNaN(innovation))
            {
                whole[sensor] = whole[sensor].With(innovation);
                block[sensor] = block[sensor].With(innovation);
                laggedProducts[sensor] += innovation * latest[sensor];
                latest[sensor] = innovation;
            }
        }

        rows++;
        if (rows % BlockRows == 0)
        {
            var burst = BurstInTheBlock();
            first ??= burst;
            bursts += burst is null ? 0 : 1;
            Array.Clear(block);
        }
    }

    /// <summary>What the rows so far say against the model, in sentences; null if nothing.</summary>
    public string? Findings()
    {
        var findings = Wording.Sentences(OfTheSize(), OfBursts(), OfTheCorrelation());
        return findings.Length == 0 ? null : findings;
    }

    private string? OfTheSize()
    {
        var large = Where(sensor => whole[sensor].Mean > Large && whole[sensor].ChanceOfMore < Chance / sensors.Count);
        var small = Where(sensor => whole[sensor].Mean < Small && whole[sensor].ChanceOfLess < Chance / sensors.Count);
        string? Sentence(int[] found, string size, string consequence) => found.Length == 0
            ? null
            : $"They are too {size} at {Listed(found, sensor => whole[sensor].Mean)}, as a mean square that should be 1, so {consequence}.";
        return Wording.Sentences(
            Sentence(large, "large", "the standard deviations are likely too narrow"),
            Sentence(small, "small", "the noise is likely overstated"));
    }

    private string? OfBursts()
    {
        var last = BurstInTheBlock();
        if ((first ?? last) is not { } burst)
        {
            return null;
        }

        var later = bursts + (last is null ? 0 : 1) - 1;
        var more = later == 0 ? "" : Invariant($", and in {Wording.Count(later, "later block")} of up to {BlockRows} rows");
        var where = Invariant($"in rows {burst.FirstRow:N0} to {burst.LastRow:N0}");
        return Invariant($"They stand out {where}, with a mean square of {burst.Mean:G3} at {sensors[burst.Sensor]}{more}.");
    }

    private string? OfTheCorrelation()
    {
        double Correlation(int sensor) => laggedProducts[sensor] / whole[sensor].Squares;
        double ChanceOfMore(int sensor) => 1 - ChiSquared.CDF(1, Math.Pow(Correlation(sensor), 2) * whole[sensor].Count);
        var found = Where(sensor => Math.Abs(Correlation(sensor)) > Correlated && ChanceOfMore(sensor) < Chance / sensors.Count);
        return found.Length == 0
            ? null
            : $"They follow one another at {Listed(found, Correlation)}, as a lag-1 autocorrelation that should be 0.";
    }

    /// <summary>Block k may spend the share 1/(k(k + 1)) of the chance, and those add up to 1.</summary>
    private Burst? BurstInTheBlock()
    {
        var number = Math.Ceiling((double)rows / BlockRows);
        var chance = Chance / sensors.Count / number / (number + 1);
        var found = Where(sensor => block[sensor].Mean > LargeInABlock && block[sensor].ChanceOfMore < chance);
        var worst = found.DefaultIfEmpty().MaxBy(sensor => block[sensor].Mean);
        return found.Length == 0 ? null : new Burst(((long)(number - 1) * BlockRows) + 1, rows, worst, block[worst].Mean);
    }

    private int[] Where(Func<int, bool> condition) => Lists.Where(sensors.Count, condition);

    private string Listed(int[] found, Func<int, double> figure) =>
        Wording.List(found.Select(sensor => Invariant($"{sensors[sensor]} ({figure(sensor):G3})")));

    private sealed record Burst(long FirstRow, long LastRow, int Sensor, double Mean);

    private readonly record struct Sums(double Squares, long Count)
    {
        public double Mean => Squares / Count;

        public double ChanceOfMore => MathNet.Numerics.SpecialFunctions.GammaUpperRegularized(Count / 2.0, Squares / 2);

        public double ChanceOfLess => ChiSquared.CDF(Count, Squares);

        public Sums With(double innovation) => new(Squares + (innovation * innovation), Count + 1);
    }
}
