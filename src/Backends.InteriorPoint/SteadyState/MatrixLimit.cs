namespace Acuity.Backends.InteriorPoint;

/// <summary>Changes to the slack S and the multiplier Y of a <see cref="MatrixLimit"/>.</summary>
internal sealed record MatrixStep(Dense Slack, Dense Multiplier);

/// <summary>
/// The limit I − C(x) = S ⪰ 0 on a block's covariance C, with its multiplier Y. With the residual R = I − C − S and the gradients
/// Jᵢ = −∂C/∂xᵢ, the HKM direction towards Y S = E is dS = R + Σ dxᵢJᵢ and dY = sym((E − Y dS) S⁻¹) − Y.
/// </summary>
internal sealed class MatrixLimit(RiccatiState state)
{
    // The accuracy to which the longest step is estimated.
    private const double StepAccuracy = 1e-3;

    // C is far from linear, so a step may not raise its largest eigenvalue above this multiple of what it was, or of 1.
    private const double MostRise = 1.2;

    private readonly int size = state.Block.Targets.Columns;
    private Dense slack;
    private Dense multiplier;
    private Dense slackRoot;
    private Dense multiplierRoot;
    private Dense inverseSlack;
    private SensorGradients? gradients;

    public int Size => size;

    /// <summary>The largest eigenvalue of C.</summary>
    public double Ratio { get; private set; } = double.PositiveInfinity;

    /// <summary>⟨S, Y⟩.</summary>
    public double Gap => Vectors.Dot(slack.Values, multiplier.Values);

    /// <summary>What it would cost to clear the residual.</summary>
    public double Arrears => Math.Abs(Vectors.Dot(Residual().Values, multiplier.Values));

    public double[] Multipliers => multiplier.Values.ToArray();

    private SensorGradients Gradients => gradients ??= state.Gradients.Along(state.Block.Targets);

    /// <summary>Evaluates C. False if it is infinite there, or has risen too far.</summary>
    public bool TryEvaluate(double[] precisions, double earlierRatio)
    {
        if (!state.TryMoveTo(precisions))
        {
            return false;
        }

        gradients = null;
        Ratio = new SymmetricEigen(size).Load(state.Covariance).Value(size - 1);
        return Ratio <= MostRise * Math.Max(1, earlierRatio);
    }

    /// <summary>Starts with at least some room in every direction, and with Y S a multiple of I.</summary>
    public void Start(double product, double room)
    {
        slack = state.Covariance.Clone().Scale(-1);
        slack.AddToDiagonal(Math.Max(1, Ratio + room));
        multiplier = Dense.Identity(size);
        TryFactor();
        multiplier = inverseSlack.Clone().Scale(product);
    }

    /// <summary>⟨Jᵢ, Y⟩: what each sensor is worth.</summary>
    public double[] Worth() => Gradients.Traces(multiplier);

    /// <summary>Adds the Hessian of ⟨Y, C⟩, and tr(Y Jᵢ S⁻¹ Jⱼ), to a lower triangle. False if S or Y has left the cone.</summary>
    public bool TryAddToNewtonMatrix(Dense matrix)
    {
        if (!TryFactor())
        {
            return false;
        }

        state.AddCurvature(Product.Sandwich(state.Block.Targets, multiplier), matrix);
        var inverseRoot = new Dense(size, size);
        Triangular.InvertTransposed(slackRoot, inverseRoot);
        Gradients.AddPairedTraces(1, multiplierRoot, inverseRoot, matrix);
        return true;
    }

    /// <summary>E: a multiple of I, less the second-order term of a predictor.</summary>
    public Dense Aim(double product, MatrixStep? predictor)
    {
        var aim = predictor is null ? new Dense(size, size) : Product.Of(predictor.Multiplier, predictor.Slack).Scale(-1);
        aim.AddToDiagonal(product);
        return aim;
    }

    /// <summary>What each sensor would be worth after the step in which x stays.</summary>
    public double[] WorthAfter(Dense aim) => Gradients.Traces(NextMultiplier(aim, Residual()));

    public MatrixStep Direction(Dense aim, double[] ofPrecisions)
    {
        var ofSlack = Gradients.Combination(ofPrecisions);
        Vectors.Add(1, Residual().Values, ofSlack.Values);
        var ofMultiplier = NextMultiplier(aim, ofSlack);
        Vectors.Add(-1, multiplier.Values, ofMultiplier.Values);
        return new MatrixStep(ofSlack, ofMultiplier);
    }

    /// <summary>One over the length of step at which S or Y first becomes singular.</summary>
    public double Steepness(MatrixStep step) => -Math.Min(
        Lanczos.LowestEigenvalue(slackRoot, step.Slack, StepAccuracy),
        Lanczos.LowestEigenvalue(multiplierRoot, step.Multiplier, StepAccuracy));

    public double GapAfter(MatrixStep step, double length) =>
        Vectors.Dot(Moved(slack, step.Slack, length).Values, Moved(multiplier, step.Multiplier, length).Values);

    /// <summary>Whether S and Y stay definite. The longest step is only an estimate.</summary>
    public bool StaysInside(MatrixStep step, double length) =>
        Cholesky.TryFactor(Moved(slack, step.Slack, length)) && Cholesky.TryFactor(Moved(multiplier, step.Multiplier, length));

    public void Move(MatrixStep step, double length)
    {
        slack = Moved(slack, step.Slack, length);
        multiplier = Moved(multiplier, step.Multiplier, length);
    }

    private static Dense Moved(Dense value, Dense direction, double length)
    {
        var moved = value.Clone();
        Vectors.Add(length, direction.Values, moved.Values);
        return moved;
    }

    private Dense Residual()
    {
        var residual = Moved(slack, state.Covariance, 1).Scale(-1);
        residual.AddToDiagonal(1);
        return residual;
    }

    private Dense NextMultiplier(Dense aim, Dense ofSlack)
    {
        var left = aim.Clone();
        Product.Multiply(-1, multiplier, ofSlack, 1, left);
        var next = Product.Of(left, inverseSlack);
        next.Symmetrize();
        return next;
    }

    private bool TryFactor()
    {
        slackRoot = slack.Clone();
        multiplierRoot = multiplier.Clone();
        inverseSlack = new Dense(size, size);
        if (!Cholesky.TryFactor(slackRoot) || !Cholesky.TryFactor(multiplierRoot))
        {
            return false;
        }

        multiplierRoot.ClearUpper();
        Cholesky.Invert(slackRoot, new Dense(size, size), inverseSlack);
        return true;
    }
}
