namespace Acuity.Backends.InteriorPoint;

/// <summary>
/// Finds the dx for which X + dX meets the dual equations, through the Schur complement Mᵢⱼ = ⟨Fᵢ, X Fⱼ Z⁻¹⟩.
/// </summary>
internal sealed class NewtonSystem(Iterate iterate)
{
    private readonly Dense schur = new(iterate.Cost.Length, iterate.Cost.Length);
    private readonly Dense factor = new(iterate.Cost.Length, iterate.Cost.Length);
    private readonly double[] defect = new double[iterate.Cost.Length];
    private readonly double[] correction = new double[iterate.Cost.Length];
    private readonly double[] effect = new double[iterate.Cost.Length];
    private readonly Cone[] cones = iterate.Cones;

    // A few large blocks are better served by threads inside each product.
    private readonly bool acrossCones = iterate.Cones.Length > 3 && iterate.Work > 1e5;

    /// <summary>dx.</summary>
    public double[] Direction { get; } = new double[iterate.Cost.Length];

    public bool TryFactor()
    {
        Workers.For(cones.Length, acrossCones, cones, static (cones, i) => cones[i].Linearize());
        schur.Values.Clear();
        foreach (var cone in cones)
        {
            cone.Map.AddSchur(cone.Dual.Value, cone.InverseSlack, schur);
        }

        return Cholesky.TryFactorShifted(schur, factor);
    }

    /// <summary>The direction straight towards X Z = 0.</summary>
    public void Predict()
    {
        Solve(target: 0, corrector: false);
        EndDirection();
    }

    /// <summary>The direction towards X Z = target·I, allowing for the predictor's curvature.</summary>
    public void Correct(double target, double allowedDefect, int patience)
    {
        Solve(target, corrector: true);
        Refine(allowedDefect, patience);
        EndDirection();
    }

    private void Solve(double target, bool corrector)
    {
        Workers.For(cones.Length, acrossCones, (cones, target, corrector, Direction), static (job, i) =>
            job.cones[i].BeginDirection(job.target, job.corrector, job.Direction));
        Array.Clear(Direction);

        // Where the dual has no interior, removing its residual much faster than the gap drives X onto the boundary too early.
        var kept = 0.5 * target * iterate.Order / iterate.Complementarity;
        iterate.Cost.CopyTo(defect, 0);
        Vectors.Blend(-kept, iterate.InnerProducts, kept - 1, defect);
        foreach (var cone in cones)
        {
            if (corrector || !cone.IsFeasible)
            {
                cone.Map.AddInnerProducts(cone.Dual.Direction, defect);
            }
        }

        defect.CopyTo(correction, 0);
        Cholesky.Solve(factor, correction);
        Respond();
        Absorb(1);
    }

    private void EndDirection() => Workers.For(cones.Length, acrossCones, cones, static (cones, i) => cones[i].EndDirection());

    /// <summary>
    /// Near the optimum M is so ill-conditioned that one solve leaves X + dX off the dual equations, and the method would
    /// lose the feasibility that it has gained. Correcting by the defect of the matrices as computed restores it.
    /// It gives up after <paramref name="patience"/> rounds without gain.
    /// </summary>
    private void Refine(double allowedDefect, int patience)
    {
        MeasureEffect();
        Vectors.Add(-1, effect, defect);
        var least = Vectors.Norm(defect);
        var previous = double.PositiveInfinity;
        for (int round = 0, idle = 0; round < 4 * patience && idle < patience && Vectors.Norm(defect) > allowedDefect; round++)
        {
            // Conjugate gradients, with the factor of M as the preconditioner.
            defect.CopyTo(effect, 0);
            Cholesky.Solve(factor, effect);
            var energy = Vectors.Dot(effect, defect);
            Vectors.Blend(1, effect, energy / previous, correction);
            Respond();
            MeasureEffect();
            var share = energy / Vectors.Dot(effect, correction);
            if (share is not (> 0 and < double.PositiveInfinity))
            {
                return;
            }

            Absorb(share);
            Vectors.Add(-share, effect, defect);
            // A step that leaves more than this share of the defect has gained nothing worth going on for.
            const double Gainless = 0.9;
            var left = Vectors.Norm(defect);
            idle = left < Gainless * least ? 0 : idle + 1;
            if (idle == 0)
            {
                least = left;
            }

            previous = energy;
        }
    }

    private void Respond() =>
        Workers.For(cones.Length, acrossCones, (cones, correction), static (job, i) => job.cones[i].Respond(job.correction));

    private void MeasureEffect()
    {
        Array.Clear(effect);
        foreach (var cone in cones)
        {
            cone.Map.AddInnerProducts(cone.Response, effect);
        }
    }

    private void Absorb(double share)
    {
        Vectors.Add(share, correction, Direction);
        foreach (var cone in cones)
        {
            cone.Absorb(share);
        }
    }
}
