namespace Acuity.Backends.InteriorPoint;

/// <summary>One block's steady-state posterior P at a point x, with its first and second derivatives.</summary>
internal sealed class RiccatiState(RiccatiBlock block, int variables)
{
    // A Newton step is itself off by about the square of its size, so the posterior and its gradients need be no more exact than that.
    private const double Roughness = 0.2;
    private const double ToleranceOverSquaredStep = 1e-3;
    private const double FinestTolerance = 1e-9;
    private const double CoarsestTolerance = 1e-4;

    // The curvature only steers the steps, so it leaves out what is weaker than this share.
    private const double WeakShare = 1e-4;

    private readonly Dense sensors = block.System.Sensors.ColumnRange(0, variables);
    private SteadyState? steady;
    private SensorGradients? gradients;

    public RiccatiBlock Block => block;

    /// <summary>TᵀP T at the last point that had a steady state.</summary>
    public Dense Covariance { get; private set; } = new(block.Targets.Columns, block.Targets.Columns);

    /// <summary>Dᵢ = −∂P/∂xᵢ.</summary>
    public SensorGradients Gradients => gradients ??= SensorGradients.Of(steady!, sensors, Tolerance);

    private double Tolerance => Math.Clamp(ToleranceOverSquaredStep * Math.Pow(steady!.Distance, 2), FinestTolerance, CoarsestTolerance);

    /// <summary>False if the filter has no steady state there.</summary>
    public bool TryMoveTo(double[] precisions)
    {
        if (block.SteadyStateAt(precisions, steady, Roughness) is not { } next)
        {
            return false;
        }

        steady = next;
        gradients = null;
        Covariance = Product.Sandwich(block.Targets.T, steady.Posterior);
        return true;
    }

    /// <summary>
    /// Adds the Hessian of ⟨W, P⟩ to a lower triangle. With U = P H, the adjoint Z of W, and the innovations' map N, it is twice
    /// (HᵀU) ∘ (UᵀZ U) + C + Cᵀ − tr(AᵀZ A Dᵢ FᵀN NᵀF Dⱼ), where Cᵢⱼ = (Aᵀhⱼ)ᵀ Dᵢ (AᵀZ uⱼ).
    /// </summary>
    public void AddCurvature(Dense weight, Dense hessian)
    {
        var step = steady!.Loop.Step;
        var adjoint = steady.Loop.Adjoint(weight);
        var cross = Product.Of(steady.Posterior, sensors);
        var weighted = Product.Of(adjoint, cross);
        var withinAStep = Product.Of(sensors.T, cross);
        Vectors.Multiply(Product.Of(cross.T, weighted).Values, withinAStep.Values);
        var leading = Gradients.Leading(WeakShare);
        var acrossSteps = leading.Along(Product.Of(step.T, sensors)).DiagonalsWith(leading.Along(Product.Of(step.T, weighted)));
        Vectors.Add(2, withinAStep.Values, hessian.Values);
        Vectors.Add(2, acrossSteps.Values, hessian.Values);
        Vectors.Add(2, acrossSteps.Transpose().Values, hessian.Values);

        var later = Product.Of(step.T, Cholesky.RootWithin(adjoint, WeakShare));
        var strengths = Product.Sandwich(steady.Innovations.T, steady.Forecast).Diagonal();
        var weakest = WeakShare * strengths.DefaultIfEmpty().Max() * steady.Loop.ShareOfALongMemory(steps: 1);
        var innovations = steady.Innovations.PickColumns(Lists.Where(strengths.Length, k => strengths[k] > weakest));
        leading.AddPairedTraces(-2, later, Product.Of(block.System.Transition.T, innovations), hessian);
    }
}
