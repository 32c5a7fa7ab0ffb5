namespace Acuity.Backends.InteriorPoint;

/// <summary>
/// One block's share of an iterate: the slack Z ≈ Σ xᵢFᵢ − F₀ and the dual X. With R the residual of that equation, the
/// HKM direction towards X Z = τ·I is dZ = R + Σ dxᵢFᵢ and dX = sym((τ·I − X dZ − C) Z⁻¹) − X, where C is the corrector's term.
/// </summary>
internal abstract class Cone(BlockMap map, ConeVariable slack, ConeVariable dual)
{
    private readonly Dense drift = map.NewMatrix();

    public BlockMap Map => map;

    public ConeVariable Slack => slack;

    public ConeVariable Dual => dual;

    /// <summary>Z⁻¹, once <see cref="Linearize"/> has run.</summary>
    public Dense InverseSlack { get; } = map.NewMatrix();

    /// <summary>R. A step only shrinks it, so it is tracked instead of recomputed, and a full step makes it exactly 0.</summary>
    public Dense Residual { get; } = map.NewMatrix();

    public bool IsFeasible { get; set; }

    /// <summary>Σ dxᵢFᵢ for the last dx given to <see cref="Respond"/>.</summary>
    protected Dense Change { get; } = map.NewMatrix();

    /// <summary>X·Change·Z⁻¹, not symmetrised.</summary>
    public Dense Response { get; } = map.NewMatrix();

    /// <summary>Computes Z⁻¹, and X R Z⁻¹ while R is not zero.</summary>
    public void Linearize()
    {
        Invert();
        if (!IsFeasible)
        {
            Sandwich(Dual.Value, Residual, drift);
        }
    }

    /// <summary>
    /// Starts a direction with dx = 0: dZ = R, and X + dX = (τ·I − X R − C) Z⁻¹ held in the dual's direction.
    /// The corrector takes C = dX dZ from the predictor's direction, which this replaces.
    /// </summary>
    public void BeginDirection(double target, bool corrector, ReadOnlySpan<double> predicted)
    {
        var next = Dual.Direction.Values;
        if (corrector)
        {
            FindCurvature(predicted);
            InverseSlack.Values.CopyTo(next);
            Vectors.Blend(-1, Response.Values, target, next);
        }
        else
        {
            next.Clear();
        }

        Residual.Values.CopyTo(Slack.Direction.Values);
        if (!IsFeasible)
        {
            Vectors.Add(-1, drift.Values, next);
        }
    }

    /// <summary>Works out what a change of dx would do to the direction.</summary>
    public void Respond(ReadOnlySpan<double> change)
    {
        Map.Combine(change, Change);
        FindResponse(change);
    }

    /// <summary>Adds a multiple of the last response to the direction.</summary>
    public void Absorb(double share)
    {
        Vectors.Add(share, Change.Values, Slack.Direction.Values);
        Vectors.Add(-share, Response.Values, Dual.Direction.Values);
    }

    /// <summary>Turns X + dX into dX.</summary>
    public virtual void EndDirection() => Vectors.Add(-1, Dual.Value.Values, Dual.Direction.Values);

    /// <summary>Writes Σ xᵢFᵢ − F₀.</summary>
    public Dense Evaluate(ReadOnlySpan<double> x, Dense target)
    {
        Map.Combine(x, target);
        Vectors.Add(-1, Map.Constant.Values, target.Values);
        return target;
    }

    public abstract void Invert();

    /// <summary>Writes X·Change·Z⁻¹ to the response.</summary>
    protected virtual void FindResponse(ReadOnlySpan<double> change) => Sandwich(Dual.Value, Change, Response);

    /// <summary>Writes the predictor's dX dZ Z⁻¹ to the response.</summary>
    protected virtual void FindCurvature(ReadOnlySpan<double> predicted) => Sandwich(Dual.Direction, Slack.Direction, Response);

    /// <summary>Writes A B Z⁻¹.</summary>
    protected abstract void Sandwich(Dense a, Dense b, Dense target);
}
