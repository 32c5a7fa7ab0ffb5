namespace Acuity.Design;

/// <summary>
/// A design problem free of units. The states are whitened by the bound into targets W, and the bound reads:
/// the criterion of Wᵀ (I + Σ μᵢ bᵢbᵢᵀ)⁻¹ W is at most 1.
/// </summary>
/// <param name="Candidates">The sensors.</param>
/// <param name="Targets">W, one column a target. Only for <see cref="Criterion.Worst"/> is a target a state.</param>
/// <param name="Criterion">How the posterior is judged.</param>
/// <param name="States">The states in the same coordinates, each over the deviation that the bound allows it.</param>
internal sealed record WhitenedProblem(Candidates Candidates, Dense Targets, Criterion Criterion, Dense States)
{
    // A direction in which the prior varies less than this share is rounding, not part of its range.
    private const double RangeTolerance = 1e-8;

    /// <summary>The length of z.</summary>
    public int Dimension => Targets.Rows;

    public static WhitenedProblem Of(DesignProblem problem)
    {
        problem.Check();
        var (states, sensors) = Compress(problem.Prior);
        var bound = problem.Bound;
        var root = bound.Matrix is null ? (Dense?)null : CovarianceRoot.Definite(bound.Matrix, bound.Place);
        var scaled = states.Transpose();
        if (bound.Kind == BoundKind.FractionOfPrior)
        {
            scaled.NormalizeColumns();
        }

        scaled.ScaleColumns(state => 1 / Math.Sqrt(bound.ScaledValue(state)));
        Require.That(
            scaled.SquaredColumnNorms().Max() < Limits.Magnitude,
            bound.Place,
            $"is more than {Limits.Magnitude} times tighter than the prior; check its units");

        var known = Math.Max(1, scaled.Columns - problem.Prior.UnknownStates.Count);
        var (targets, criterion) = bound.Kind switch
        {
            BoundKind.Variance => (scaled, Criterion.Worst),
            BoundKind.MeanVariance => (Narrow(scaled).Clone().Scale(1 / Math.Sqrt(known)), Criterion.Total),
            BoundKind.FractionOfPrior => (RangeBasis(scaled, 1 / Math.Sqrt(bound.ScaledValue(0))), Criterion.Spectral),
            _ => (Narrow(root is { } lower ? Whiten(states, lower, bound.Scale) : scaled), Criterion.Spectral),
        };
        return new(Candidates.Of(sensors.Transpose(), problem.Cost, problem.MaxPrecision), targets, criterion, scaled);
    }

    /// <summary>The direct check.</summary>
    public double Ratio(IReadOnlyList<double> strengths) => Criterion.Ratio(Given(strengths).Residual(Targets));

    public Conditioning Given(IReadOnlyList<double> strengths) => new(Candidates.Directions, strengths);

    /// <summary>This problem with its bound multiplied by <paramref name="factor"/>.</summary>
    public WhitenedProblem Loosened(double factor) =>
        factor == 1 ? this : this with { Targets = Targets.Clone().Scale(1 / Math.Sqrt(factor)) };

    /// <summary>Only the span of the states and sensors matters, so a long history shrinks to that many columns.</summary>
    private static (Dense States, Dense Sensors) Compress(JointPrior prior)
    {
        Dense states = Dense.Of(prior.StateFactor), sensors = Dense.Of(prior.MeasurementFactor);
        var same = ReferenceEquals(prior.StateFactor, prior.MeasurementFactor);
        if (states.Columns <= 2 * (states.Rows + (same ? 0 : sensors.Rows)))
        {
            return (states, sensors);
        }

        var joint = Qr.CompressColumns(same ? states : states.Over(sensors));
        return (joint.RowRange(0, states.Rows), same ? joint : joint.RowsFrom(states.Rows));
    }

    /// <summary>Eigenvalues and trace depend on W only through W Wᵀ, so no more targets are needed than z has entries.</summary>
    private static Dense Narrow(Dense targets) => targets.Columns > targets.Rows ? Qr.CompressColumns(targets) : targets;

    private static Dense Whiten(Dense states, Dense boundRoot, double scale)
    {
        var targets = states.Transpose();
        Triangular.SolveRightTransposed(boundRoot, targets);
        return targets.Scale(1 / Math.Sqrt(scale));
    }

    private static Dense RangeBasis(Dense states, double length)
    {
        var tolerance = RangeTolerance * length * Math.Sqrt(Math.Max(1, (double)states.Columns / states.Rows));
        var basis = Qr.Pivoted(Narrow(states).Clone(), tolerance).Basis();
        return basis.Columns > 0 ? basis.Scale(length) : new Dense(states.Rows, 1);
    }
}
