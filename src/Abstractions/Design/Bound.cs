namespace Acuity.Abstractions;

/// <summary>The ways to limit the posterior covariance Σ⁺.</summary>
public enum BoundKind
{
    /// <summary>Σ⁺ ⪯ P: every combination of states is limited.</summary>
    Covariance,

    /// <summary>Σ⁺ ⪯ f·Σxx, where Σxx is the prior covariance.</summary>
    FractionOfPrior,

    /// <summary>Σ⁺ⱼⱼ ≤ vⱼ. This is much weaker than Σ⁺ ⪯ diag(v): errors may be correlated.</summary>
    Variance,

    /// <summary>trace(Σ⁺)/n ≤ v.</summary>
    MeanVariance,
}

/// <summary>The accuracy that a design must reach.</summary>
public sealed record Bound
{
    private Bound(BoundKind kind, double[] values, string place, Matrix<double>? matrix = null)
    {
        Require.That(values.Length > 0, place, $"is empty");
        var mayLackLimits = kind is BoundKind.Variance or BoundKind.Covariance && values.Any(double.IsFinite);
        var limitsNothing = kind == BoundKind.Variance && values.All(double.IsPositiveInfinity);
        Require.That(!limitsNothing, place, $"limits no target: at least one variance must be a positive number, not Infinity");

        for (var i = 0; i < values.Length; i++)
        {
            if (values[i] is not (> 0 and <= Limits.Magnitude) && !(mayLackLimits && double.IsPositiveInfinity(values[i])))
            {
                var label = matrix is null ? "value" : "diagonal entry";
                Require.Positive(values[i], values.Length == 1 ? place : Invariant($"{place}, {label} {i + 1}"));
            }
        }

        Kind = kind;
        Values = values;
        Matrix = matrix;
        Place = place;
    }

    /// <summary>What is limited.</summary>
    public BoundKind Kind { get; }

    /// <summary>The limit before scaling: one number, or one for each state. With a <see cref="Matrix"/>, its diagonal.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>P before scaling, where it was given in full.</summary>
    public Matrix<double>? Matrix { get; }

    /// <summary>A factor on the limit. Default: 1.</summary>
    public double Scale { get; init => field = Require.Positive(value, "bound.scale"); } = 1;

    /// <summary>For a user who gave no bound. It has the shape of a mean variance of 1, which must not be reported as a limit.</summary>
    internal static Bound Unstated { get; } = MeanVariance(1) with { IsStated = false };

    internal string Place { get; }

    /// <summary>Whether it limits every combination of targets, and not only variances.</summary>
    internal bool IsMatrix => Kind is BoundKind.Covariance or BoundKind.FractionOfPrior;

    internal bool IsStated { get; private init; } = true;

    /// <summary>Σ⁺ ⪯ P, for a positive definite P.</summary>
    public static Bound Covariance(Matrix<double> limit)
    {
        ArgumentNullException.ThrowIfNull(limit);
        Require.Shape(limit, limit.RowCount, limit.RowCount, "bound.covariance");
        return new(BoundKind.Covariance, limit.Diagonal().ToArray(), "bound.covariance", limit);
    }

    /// <summary>Σ⁺ ⪯ P, for a diagonal P: one number for all states, or one for each.</summary>
    public static Bound Covariance(params IEnumerable<double> diagonal) =>
        new(BoundKind.Covariance, [.. Require.NotNull(diagonal)], "bound.covariance");

    /// <summary>Σ⁺ ⪯ f·Σxx.</summary>
    public static Bound FractionOfPrior(double fraction) => new(BoundKind.FractionOfPrior, [fraction], "bound.fractionOfPrior");

    /// <summary>Σ⁺ⱼⱼ ≤ vⱼ: one number for all states, or one for each, with infinity for a state that has no limit.</summary>
    public static Bound Variance(params IEnumerable<double> limits) =>
        new(BoundKind.Variance, [.. Require.NotNull(limits)], "bound.variance");

    /// <summary>trace(Σ⁺)/n ≤ v.</summary>
    public static Bound MeanVariance(double limit) => new(BoundKind.MeanVariance, [limit], "bound.meanVariance");

    /// <summary>Whether both limit the same thing by the same numbers.</summary>
    public bool Equals(Bound? other) => other is not null && Scale == other.Scale && HasTheShapeOf(other);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Kind, Scale, Values.Count, Values[0]);

    /// <summary>Whether both are the same but for their scales.</summary>
    internal bool HasTheShapeOf(Bound other) =>
        Kind == other.Kind
            && (ReferenceEquals(Values, other.Values) || (Values.SequenceEqual(other.Values) && Equals(Matrix, other.Matrix)));

    internal double ScaledValue(int state) => Scale * Values[Values.Count == 1 ? 0 : state];
}
