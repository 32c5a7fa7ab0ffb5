namespace Acuity.Design;

/// <summary>
/// The bound at one step, as g(x) + θ·I = s ⪰ 0 with the multipliers y. Here g is concave in the precisions x, and the offset θ stands for
/// the multiple of the bound that is to be met. A matrix is held as the list of its entries, so that a Newton step need not know its shape.
/// </summary>
internal abstract class StepLimit(Dense targets, double[] identity)
{
    // A first slack is at least this share of the offset.
    protected const double LeastFirstSlack = 0.3;

    public double[] Identity => identity;

    public double[] Slacks { get; } = new double[identity.Length];

    public double[] Multipliers { get; } = new double[identity.Length];

    /// <summary>The number of complementary pairs.</summary>
    public abstract int Size { get; }

    /// <summary>The posterior over the bound.</summary>
    public double Ratio { get; protected set; }

    /// <summary>The whitened targets, one column each.</summary>
    public Dense Targets => targets;

    /// <summary>g.</summary>
    protected double[] Values { get; } = new double[identity.Length];

    public static StepLimit Of(FilterTargets targets) => targets.Criterion == Criterion.Spectral
        ? new CovarianceLimit(targets.Whitened)
        : new VarianceLimit(targets.Whitened, targets.Criterion == Criterion.Total ? 1 : targets.Whitened.Columns);

    /// <summary>The θ that holds the ratio to a scale.</summary>
    public abstract double Offset(double scale);

    public abstract void Evaluate(Dense posterior);

    /// <summary>Sets an s that is well away from 0, even if the limit is not met, and a y whose product with it is given.</summary>
    public abstract void Start(double offset, double product);

    /// <summary>Prepares the functions of y and s below. False if rounding has spoilt either.</summary>
    public abstract bool TryPrepare();

    /// <summary>Directions whose summed variance varies as −⟨y, g⟩ does; that sum; and what the bound allows it.</summary>
    public abstract (Dense Directions, double Sum, double Allowance) Weighted();

    /// <summary>The symmetric part of a·b·s⁻¹.</summary>
    public abstract double[] OverSlacks(double[] a, double[] b);

    /// <summary>One over the longest step along a change that keeps a value positive.</summary>
    public abstract double Steepness(double[] value, double[] change);

    /// <summary>Takes the slopes J of g from some recent readings, and adds this step's part of the Newton matrix for those.</summary>
    /// <param name="variables">The variable of each reading.</param>
    /// <param name="cross">B, the targets' covariance with the readings. Reading a lowers their own at the rate bₐbₐᵀ.</param>
    /// <param name="covariance">The lower triangle of S, the readings' own covariance.</param>
    /// <param name="newton">Its lower triangle gains 2 S ∘ (BᵀW B), which is the Hessian, and JᵀY J s⁻¹.</param>
    public abstract void Linearize(int[] variables, Dense cross, Dense covariance, Dense newton);

    /// <summary>The same from the rate at which each variable lowers the targets' covariance. The caller adds the Hessian.</summary>
    public abstract void Linearize(int[] variables, Dense[] falls, Dense newton);

    /// <summary>J·dx.</summary>
    public abstract double[] Rise(double[] change);

    /// <summary>Adds Jᵀ times some weights to a value for each variable.</summary>
    public abstract void AddWorth(double[] weights, double[] worth);

    /// <summary>g + θ·I − s.</summary>
    public double[] Residual(double offset) => Lists.Of(identity.Length, j => Values[j] + (offset * identity[j]) - Slacks[j]);

    /// <summary>Adds 2 S ∘ (RᵀR) to a lower triangle.</summary>
    protected static void AddHadamard(Dense root, Dense covariance, Dense newton)
    {
        using var gram = new Scratch(root.Columns, root.Columns);
        Product.MultiplyLower(1, root.T, root, 0, gram.Matrix);
        for (var j = 0; j < root.Columns; j++)
        {
            Vectors.AddProduct(2, gram.Matrix.Column(j)[j..], covariance.Column(j)[j..], newton.Column(j)[j..]);
        }
    }

    protected static void AddAt(int[] variables, ReadOnlySpan<double> values, double[] sums)
    {
        for (var k = 0; k < variables.Length; k++)
        {
            sums[variables[k]] += values[k];
        }
    }
}
