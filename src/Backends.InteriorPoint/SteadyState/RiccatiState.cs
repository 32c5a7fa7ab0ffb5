namespace Acuity.Backends.InteriorPoint;

/// <summary>One block's settled posterior P at a point x, with its first and second derivatives.</summary>
internal sealed class RiccatiState(RiccatiBlock block, int variables)
{
    // A Newton step is itself off by about the square of its size, so the posterior and its slopes need be no more exact than that.
    private const double Roughness = 0.2;
    private const double ToleranceOverSquaredStep = 1e-3;
    private const double FinestTolerance = 1e-9;
    private const double CoarsestTolerance = 1e-4;

    // The curvature only steers the steps, so it leaves out what is weaker than this share.
    private const double WeakShare = 1e-4;

    private readonly Dense sensors = block.System.Sensors.ColumnRange(0, variables);
    private SteadyState? settled;
    private SensorGradients? slopes;

    public RiccatiBlock Block => block;

    /// <summary>TᵀP T at the last point where the filter settled.</summary>
    public Dense Covariance { get; private set; } = new(block.Targets.Columns, block.Targets.Columns);

    /// <summary>Dᵢ = −∂P/∂xᵢ.</summary>
    public SensorGradients Slopes => slopes ??= SensorGradients.Of(settled!, sensors, Tolerance);

    private double Tolerance => Math.Clamp(ToleranceOverSquaredStep * Math.Pow(settled!.Distance, 2), FinestTolerance, CoarsestTolerance);

    /// <summary>False if the filter does not settle there.</summary>
    public bool TryMoveTo(double[] precisions)
    {
        if (block.SteadyStateAt(precisions, settled, Roughness) is not { } next)
        {
            return false;
        }

        settled = next;
        slopes = null;
        Covariance = Product.Sandwich(block.Targets.T, settled.Posterior);
        return true;
    }

    /// <summary>
    /// Adds the Hessian of ⟨W, P⟩ to a lower triangle. With U = P H, the adjoint Z of W, and the innovations' map N, it is twice
    /// (HᵀU) ∘ (UᵀZ U) + C + Cᵀ − tr(AᵀZ A Dᵢ FᵀN NᵀF Dⱼ), where Cᵢⱼ = (Aᵀhⱼ)ᵀ Dᵢ (AᵀZ uⱼ).
    /// </summary>
    public void AddCurvature(Dense weight, Dense hessian)
    {
        var step = settled!.Loop.Step;
        var adjoint = settled.Loop.Adjoint(weight);
        var cross = Product.Of(settled.Posterior, sensors);
        var weighted = Product.Of(adjoint, cross);
        var withinAStep = Product.Of(sensors.T, cross);
        Vectors.Multiply(Product.Of(cross.T, weighted).Values, withinAStep.Values);
        var leading = Slopes.Leading(WeakShare);
        var acrossSteps = leading.Along(Product.Of(step.T, sensors)).DiagonalsWith(leading.Along(Product.Of(step.T, weighted)));
        Vectors.Add(2, withinAStep.Values, hessian.Values);
        Vectors.Add(2, acrossSteps.Values, hessian.Values);
        Vectors.Add(2, acrossSteps.Transpose().Values, hessian.Values);

        var later = Product.Of(step.T, Cholesky.RootWithin(adjoint, WeakShare));
        var strengths = Product.Sandwich(settled.Innovations.T, settled.Forecast).Diagonal();
        var weakest = WeakShare * strengths.DefaultIfEmpty().Max();
        var innovations = settled.Innovations.PickColumns(Lists.Where(strengths.Length, k => strengths[k] > weakest));
        leading.AddPairedTraces(-2, later, Product.Of(block.System.Transition.T, innovations), hessian);
    }
}
