namespace Acuity.Backends.InteriorPoint;

/// <summary>The current x, Z and X, and what can be measured of them.</summary>
internal sealed class Iterate
{
    // A start whose cost is 0 still needs a barrier above 0.
    private const double LeastBarrier = 1e-8;

    private readonly double costSize;
    private readonly double constantSize;
    private readonly double[] coefficientNorms;
    private readonly double[] innerProducts;

    public Iterate(SdpProblem problem, Vector<double>? interiorPoint)
    {
        Cost = problem.Cost.ToArray();
        Primal = new double[Cost.Length];
        innerProducts = new double[Cost.Length];
        coefficientNorms = new double[Cost.Length];
        Cones = new Cone[problem.Blocks.Count];
        for (var i = 0; i < Cones.Length; i++)
        {
            var block = problem.Blocks[i];
            Cones[i] = block.Kind == BlockKind.Linear
                ? new LinearCone(new LinearMap(block))
                : new SemidefiniteCone(new SemidefiniteMap(block));
            Cones[i].Map.AddSquaredNorms(coefficientNorms);
            constantSize += Vectors.SquaredNorm(Cones[i].Map.Constant.Values);
            Order += block.Size;
            Work += block.Kind == BlockKind.Linear ? 0 : Math.Pow(block.Size + 8, 3);
        }

        coefficientNorms = Array.ConvertAll(coefficientNorms, Math.Sqrt);
        costSize = 1 + Cost.Max(Math.Abs);
        constantSize = 1 + Math.Sqrt(constantSize);
        if (interiorPoint?.Count != Cost.Length || !TryStartInside(interiorPoint.ToArray()))
        {
            StartFarOut();
        }
    }

    public double[] Cost { get; }

    public double[] Primal { get; }

    public Cone[] Cones { get; }

    /// <summary>The total number of rows, so that ⟨X, Z⟩ over this is the barrier parameter.</summary>
    public int Order { get; }

    /// <summary>A rough count of the multiplications in one pass over the cones.</summary>
    public double Work { get; }

    /// <summary>⟨Fᵢ, X⟩ at the last <see cref="Measure"/>.</summary>
    public ReadOnlySpan<double> InnerProducts => innerProducts;

    /// <summary>⟨X, Z⟩ at the last <see cref="Measure"/>.</summary>
    public double Complementarity { get; private set; }

    /// <summary>The norm of c − ⟨F, X⟩ that counts as a relative residual of 1.</summary>
    public double CostSize => costSize;

    public SdpProgress Measure(int iteration)
    {
        double dualObjective = 0;
        double primalResidual = 0;
        double dualResidual = 0;
        Complementarity = 0;
        Array.Clear(innerProducts);
        foreach (var cone in Cones)
        {
            cone.Map.AddInnerProducts(cone.Dual.Value, innerProducts);
            dualObjective += Vectors.Dot(cone.Map.Constant.Values, cone.Dual.Value.Values);
            Complementarity += Vectors.Dot(cone.Slack.Value.Values, cone.Dual.Value.Values);
            primalResidual += cone.IsFeasible ? 0 : Vectors.SquaredNorm(cone.Residual.Values);
        }

        for (var i = 0; i < Cost.Length; i++)
        {
            dualResidual += (innerProducts[i] - Cost[i]) * (innerProducts[i] - Cost[i]);
        }

        var primalObjective = Vectors.Dot(Cost, Primal);
        var absoluteGap = Math.Max(Complementarity, Math.Abs(primalObjective - dualObjective));
        var gap = Stopping.RelativeGap(absoluteGap, primalObjective, dualObjective);
        return new(
            iteration, primalObjective, dualObjective, Math.Sqrt(primalResidual) / constantSize, Math.Sqrt(dualResidual) / costSize, gap);
    }

    /// <summary>
    /// Recognises an iterate that has run off along a certificate. Each test is taken on the problem with every Fᵢ, F₀ and c
    /// scaled to unit length, so that large data alone does not pass it.
    /// </summary>
    public SdpStatus? Infeasibility(SdpProgress measured)
    {
        const double Certainty = 1e-9;
        double homogeneous = 0;
        double scaledCost = 0;
        for (var i = 0; i < Cost.Length; i++)
        {
            if (coefficientNorms[i] > 0)
            {
                homogeneous = Math.Max(homogeneous, Math.Abs(innerProducts[i]) / coefficientNorms[i]);
                scaledCost = Math.Max(scaledCost, Math.Abs(Cost[i]) / coefficientNorms[i]);
            }
        }

        // Σ xᵢFᵢ is within ‖F₀‖ + ‖R‖ of Z, which is in the cone.
        var offCone = constantSize * (1 + measured.PrimalResidual);
        return measured.PrimalResidual > 0 && homogeneous * constantSize < Certainty * measured.DualObjective ? SdpStatus.PrimalInfeasible
            : measured.DualResidual > Certainty && offCone * scaledCost < Certainty * -measured.PrimalObjective ? SdpStatus.DualInfeasible
            : null;
    }

    // A point on the central path but for dual feasibility: X = μ·Z⁻¹, with μ fitted to ⟨Fᵢ, X⟩ ≈ cᵢ in size.
    private bool TryStartInside(double[] x)
    {
        foreach (var cone in Cones)
        {
            if (!cone.Slack.TryStart(cone.Evaluate(x, cone.Response)))
            {
                return false;
            }

            cone.Invert();
        }

        var barrier = Math.Max(LeastBarrier, 2 * Cost.Zip(x, (cost, value) => Math.Abs(cost * value)).Sum()) / Order;
        x.CopyTo(Primal, 0);
        return Cones.All(cone => cone.IsFeasible = cone.Dual.TryStart(cone.InverseSlack.Scale(barrier)));
    }

    // Multiples of the identity that are likely to exceed the solution, as infeasible methods need (Toh, Todd and Tütüncü).
    private void StartFarOut()
    {
        Array.Clear(Primal);
        var norms = new double[Cost.Length];
        foreach (var cone in Cones)
        {
            Array.Clear(norms);
            cone.Map.AddSquaredNorms(norms);
            var size = cone.Map.Size;
            var dual = Math.Max(10, Math.Sqrt(size));
            var slack = Math.Max(dual, Vectors.Norm(cone.Map.Constant.Values));
            for (var i = 0; i < norms.Length; i++)
            {
                if (norms[i] > 0)
                {
                    dual = Math.Max(dual, size * (1 + Math.Abs(Cost[i])) / (1 + Math.Sqrt(norms[i])));
                }

                slack = Math.Max(slack, Math.Sqrt(norms[i]));
            }

            cone.Dual.TryStart(cone.Map.Identity(dual));
            cone.Slack.TryStart(cone.Map.Identity(slack));
            cone.IsFeasible = false;
            Vectors.Add(-1, cone.Slack.Value.Values, cone.Evaluate(Primal, cone.Residual).Values);
        }
    }
}
