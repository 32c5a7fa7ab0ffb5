namespace Acuity.Design;

/// <summary>Limits on each target's variance u at one step, or on their sum. Each enters as g = 1/u, which is nearly linear in x.</summary>
internal sealed class VarianceLimit(Dense targets, int count) : StepLimit(targets, Lists.Of(count, _ => 1.0))
{
    // A variance below this share of its limit is taken as that. One over it is then finite.
    private const double LeastShare = 1e-12;

    private readonly double[] variances = new double[count];
    private double least = LeastShare;
    private int[] variables = [];
    private Dense slopes = new(count, 0);

    public override int Size => count;

    public override double Offset(double scale) => -1 / scale;

    public override void Evaluate(Dense posterior)
    {
        Array.Clear(variances);
        foreach (var (target, variance) in FilterTargets.Variances(Targets, posterior).Index())
        {
            variances[target % count] += variance;
        }

        Ratio = variances.Max();
        for (var j = 0; j < count; j++)
        {
            Values[j] = 1 / Math.Max(least, variances[j]);
        }
    }

    public override void Start(double offset, double product)
    {
        least = LeastShare / -offset;
        for (var j = 0; j < count; j++)
        {
            Values[j] = 1 / Math.Max(least, variances[j]);
            Slacks[j] = Math.Max(Math.Abs(Values[j] + offset), LeastFirstSlack * -offset);
            Multipliers[j] = product / Slacks[j];
        }
    }

    public override bool TryPrepare() => true;

    public override (Dense Directions, double Sum, double Allowance) Weighted()
    {
        var weights = Weights();
        var directions = Targets.Clone().ScaleColumns(target => Math.Sqrt(weights[target % count]));
        return (directions, Vectors.Dot(weights, variances), weights.Sum());
    }

    public override double[] OverSlacks(double[] a, double[] b) => Lists.Of(count, j => a[j] * b[j] / Slacks[j]);

    public override double Steepness(double[] value, double[] change) => Lists.Of(count, j => -change[j] / value[j]).Max();

    public override void Linearize(int[] variables, Dense cross, Dense covariance, Dense newton)
    {
        var weights = Weights();
        var roots = Lists.Of(cross.Rows, target => Math.Sqrt(weights[target % count]));
        using var weighted = new Scratch(cross.Rows, cross.Columns);
        cross.CopyTo(weighted.Matrix);
        AddHadamard(weighted.Matrix.ScaleRows(roots), covariance, newton);
        Vectors.Multiply(cross.Values, cross.Values);
        TakeSlopes(variables, cross, newton);
    }

    public override void Linearize(int[] variables, Dense[] falls, Dense newton) =>
        TakeSlopes(variables, new Dense([.. falls.SelectMany(fall => fall.Diagonal())], Targets.Columns, falls.Length), newton);

    public override double[] Rise(double[] change)
    {
        var rise = new double[count];
        Product.AddTo(1, slopes, change.Pick(variables), rise);
        return rise;
    }

    public override void AddWorth(double[] weights, double[] worth)
    {
        var own = new double[variables.Length];
        Product.DotColumns(slopes, weights, own);
        AddAt(variables, own, worth);
    }

    /// <summary>y/u², which weighs each variance.</summary>
    private double[] Weights() => Lists.Of(count, j => Multipliers[j] * Values[j] * Values[j]);

    /// <summary>The Hessian of −1/u is that of u over u², less 2u times the square of the slope of 1/u.</summary>
    private void TakeSlopes(int[] of, Dense falls, Dense newton)
    {
        variables = of;
        slopes = count == falls.Rows ? falls : Product.Of(Dense.Filled(1, falls.Rows, 1), falls);
        slopes.ScaleRows(Lists.Of(count, j => Values[j] * Values[j]));
        using var weighted = new Scratch(count, slopes.Columns);
        slopes.CopyTo(weighted.Matrix);
        weighted.Matrix.ScaleRows(Lists.Of(count, j => Multipliers[j] * ((1 / Slacks[j]) - (2 * variances[j]))));
        Product.MultiplyLower(1, slopes.T, weighted.Matrix, 1, newton);
    }
}
