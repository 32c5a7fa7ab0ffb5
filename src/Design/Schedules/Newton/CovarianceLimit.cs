namespace Acuity.Design;

/// <summary>
/// A limit on the targets' whole covariance C at one step, with g = −C. Its Newton step is that of Helmberg, Kojima and Monteiro.
/// </summary>
internal sealed class CovarianceLimit(Dense targets) : StepLimit(targets, Dense.Identity(targets.Columns).Values.ToArray())
{
    private Dense rootOfMultipliers;
    private Dense inverseRootOfSlacks;
    private Dense inverseSlacks;
    private int[] variables = [];
    private Dense cross = new(targets.Columns, 0);

    // The rates at which the variables lower C, one column each, where those are not of rank one.
    private Dense? falls;

    public override int Size => Targets.Columns;

    public override double Offset(double scale) => scale;

    public override void Evaluate(Dense posterior)
    {
        var covariance = Product.Sandwich(Targets.T, posterior);
        Ratio = Ratios.LargestEigenvalue(covariance);
        covariance.Scale(-1).Values.CopyTo(Values);
    }

    public override void Start(double offset, double product)
    {
        Values.CopyTo(Slacks, 0);
        Square(Slacks).AddToDiagonal(Math.Max(offset, Ratio + (LeastFirstSlack * offset)));
        Cholesky.InverseShifted(Square(Slacks).Clone()).Scale(product).Values.CopyTo(Multipliers);
    }

    public override bool TryPrepare()
    {
        if (RootOf(Multipliers) is not { } ofMultipliers || RootOf(Slacks) is not { } ofSlacks)
        {
            return false;
        }

        rootOfMultipliers = ofMultipliers;
        inverseRootOfSlacks = new Dense(Size, Size);
        inverseSlacks = new Dense(Size, Size);
        Cholesky.Invert(ofSlacks, inverseRootOfSlacks, inverseSlacks);
        return true;
    }

    public override (Dense Directions, double Sum, double Allowance) Weighted() =>
        (Product.Of(Targets, rootOfMultipliers), -Vectors.Dot(Multipliers, Values), Vectors.Dot(Multipliers, Identity));

    public override double[] OverSlacks(double[] a, double[] b)
    {
        var product = Product.Of(Product.Of(Square(a), Square(b)), inverseSlacks);
        product.Symmetrize();
        return product.Values.ToArray();
    }

    public override double Steepness(double[] value, double[] change)
    {
        var root = RootOf(value)!.Value;
        var relative = Square(change).Clone().Scale(-1);
        Triangular.SolveLeft(root, relative);
        Triangular.SolveRightTransposed(root, relative);
        return Ratios.LargestEigenvalue(relative);
    }

    /// <summary>Both parts have the factor BᵀY B, so that of the slopes is added to S.</summary>
    public override void Linearize(int[] variables, Dense cross, Dense covariance, Dense newton)
    {
        this.variables = variables;
        this.cross = cross;
        falls = null;
        var overSlacks = Product.Of(inverseRootOfSlacks.T, cross);
        using var both = new Scratch(cross.Columns, cross.Columns);
        covariance.CopyTo(both.Matrix);
        Product.MultiplyLower(0.5, overSlacks.T, overSlacks, 1, both.Matrix);
        AddHadamard(Product.Of(rootOfMultipliers.T, cross), both.Matrix, newton);
    }

    public override void Linearize(int[] variables, Dense[] falls, Dense newton)
    {
        Dense Stacked(Func<double[], double[]> map) => new([.. falls.SelectMany(fall => map([.. fall.Values]))], Size * Size, falls.Length);
        this.variables = variables;
        this.falls = Stacked(fall => fall);
        Product.MultiplyLower(1, this.falls.Value.T, Stacked(fall => OverSlacks(Multipliers, fall)), 1, newton);
    }

    public override double[] Rise(double[] change)
    {
        var own = change.Pick(variables);
        var rise = new double[Size * Size];
        if (falls is { } stacked)
        {
            Product.AddTo(1, stacked, own, rise);
        }
        else if (own.Length > 0)
        {
            Product.Multiply(1, cross.Clone().ScaleColumns(reading => own[reading]), cross.T, 0, Square(rise));
            Square(rise).Symmetrize();
        }

        return rise;
    }

    public override void AddWorth(double[] weights, double[] worth)
    {
        var own = new double[variables.Length];
        if (falls is { } stacked)
        {
            Product.DotColumns(stacked, weights, own);
        }
        else
        {
            var weighted = Product.Of(Square(weights), cross);
            own = Lists.Of(own.Length, reading => Vectors.Dot(weighted.Column(reading), cross.Column(reading)));
        }

        AddAt(variables, own, worth);
    }

    private Dense Square(double[] entries) => new(entries, Size, Size);

    private Dense? RootOf(double[] entries)
    {
        var root = Square(entries).Clone();
        if (!Cholesky.TryFactor(root))
        {
            return null;
        }

        root.ClearUpper();
        return root;
    }
}
