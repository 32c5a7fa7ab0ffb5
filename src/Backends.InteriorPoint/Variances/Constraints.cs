namespace Acuity.Backends.InteriorPoint;

/// <summary>Every constraint of a variance problem as g(x) ≥ 0: the limits, then x ≥ 0, then u − x ≥ 0 where there is a cap.</summary>
internal sealed class Constraints
{
    private readonly ILimits[] blocks;
    private readonly IReadOnlyList<double> caps;
    private readonly int[] capped;
    private readonly Dense gradients;
    private readonly Dense weightedGradients;

    public Constraints(ILimits[] blocks, IReadOnlyList<double> caps)
    {
        this.blocks = blocks;
        this.caps = caps;
        capped = Lists.Where(caps.Count, sensor => double.IsFinite(caps[sensor]));
        LimitCount = blocks.Sum(block => block.LimitCount);
        gradients = new Dense(caps.Count, LimitCount);
        weightedGradients = new Dense(caps.Count, LimitCount);
        Values = new double[FirstCap + capped.Length];
    }

    public int LimitCount { get; }

    public IReadOnlyList<double> Caps => caps;

    /// <summary>g at the point last evaluated.</summary>
    public double[] Values { get; }

    /// <summary>The place of the first cap among the constraints.</summary>
    public int FirstCap => LimitCount + caps.Count;

    /// <summary>The variables that have a cap.</summary>
    public IReadOnlyList<int> Capped => capped;

    public void Evaluate(double[] precisions)
    {
        var first = 0;
        foreach (var block in blocks)
        {
            block.Evaluate(precisions, Values.AsSpan(first, block.LimitCount), gradients.ColumnRange(first, block.LimitCount));
            first += block.LimitCount;
        }

        precisions.CopyTo(Values, LimitCount);
        for (var k = 0; k < capped.Length; k++)
        {
            Values[FirstCap + k] = caps[capped[k]] - precisions[capped[k]];
        }
    }

    /// <summary>For each limit, the factor from the multiplier of its g to that of its variance.</summary>
    public double[] Slopes() => [.. blocks.SelectMany(block => Lists.Of(block.LimitCount, block.Slope))];

    /// <summary>∇gᵀ·dx.</summary>
    public double[] Change(double[] step)
    {
        var change = new double[Values.Length];
        Product.DotColumns(gradients, step, change.AsSpan(0, LimitCount));
        step.CopyTo(change, LimitCount);
        for (var k = 0; k < capped.Length; k++)
        {
            change[FirstCap + k] = -step[capped[k]];
        }

        return change;
    }

    /// <summary>Σ weightⱼ·∇gⱼ.</summary>
    public double[] Combine(double[] weights)
    {
        var sum = weights[LimitCount..FirstCap];
        Product.AddTo(1, gradients, weights.AsSpan(0, LimitCount), sum);
        for (var k = 0; k < capped.Length; k++)
        {
            sum[capped[k]] -= weights[FirstCap + k];
        }

        return sum;
    }

    /// <summary>Writes the lower triangle of Σ (yⱼ/sⱼ)·∇gⱼ∇gⱼᵀ − yⱼ∇²gⱼ.</summary>
    public void WriteNewtonMatrix(double[] slacks, double[] multipliers, Dense matrix)
    {
        gradients.CopyTo(weightedGradients);
        weightedGradients.ScaleColumns(j => multipliers[j] * ((1 / slacks[j]) - (2 / (1 + Values[j]))));
        Product.MultiplyLower(1, weightedGradients, gradients.T, 0, matrix);
        var first = 0;
        foreach (var block in blocks)
        {
            block.AddCurvature(multipliers.AsSpan(first, block.LimitCount), matrix);
            first += block.LimitCount;
        }

        for (var j = LimitCount; j < Values.Length; j++)
        {
            var sensor = j < FirstCap ? j - LimitCount : capped[j - FirstCap];
            matrix[sensor, sensor] += multipliers[j] / slacks[j];
        }
    }
}
