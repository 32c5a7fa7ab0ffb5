using StudentT = MathNet.Numerics.Distributions.StudentT;

namespace Acuity.Design;

/// <summary>Turns measured errors into a ratio to the bound, with an interval.</summary>
internal sealed class Yardstick(DesignProblem problem)
{
    private const int LeastSamples = 10;

    // The largest eigenvalue of a sample covariance is too high by up to (1 + √(n/N))², which is 1.7 even at this many a state.
    private const int SamplesPerState = 10;

    private readonly int states = problem.Prior.StateCount;

    public bool IsMatrix => states > 1 && problem.Bound.Kind is BoundKind.Covariance or BoundKind.FractionOfPrior;

    /// <summary>Why a figure from this many samples would mislead, if it would.</summary>
    public string? Objection(int samples) =>
        IsMatrix && samples < (long)SamplesPerState * states
            ? Invariant($"{samples} samples are too few to judge a matrix bound on {states} states: ")
                + Invariant($"at least {(long)SamplesPerState * states} are needed. A variance bound can be judged from fewer.")
        : samples < LeastSamples ? Invariant($"{samples} samples are too few to judge a design: at least {LeastSamples} are needed.")
        : problem.Bound.Kind == BoundKind.FractionOfPrior && PriorRoot() is null
            ? "The prior's covariance is singular, so a fraction of it says nothing of the error outside its range."
        : null;

    /// <summary>
    /// The ratio is a maximum over directions, so the pooled figure errs high. The interval's upper end starts from it, and the
    /// lower end from a figure that errs low: each half of the batches judged in the direction that is worst for the other half.
    /// </summary>
    public Validation Judge(ErrorSums[] batches, ITrial trial)
    {
        var root = problem.Bound.Kind == BoundKind.FractionOfPrior ? PriorRoot()
            : problem.Bound.Matrix is { } limit ? CovarianceRoot.Definite(limit, problem.Bound.Place) : null;
        Dense Whitened(IEnumerable<ErrorSums> some) => Whiten(ErrorSums.Pool(some).Mean(), root);
        Dense Half(int parity) => Whitened(batches.Where((_, index) => index % 2 == parity));

        var (pooled, each) = (Whitened(batches), Array.ConvertAll(batches, batch => Whitened([batch])));
        var (worst, crossed) = (WorstDirection(pooled), new[] { WorstDirection(Half(1)), WorstDirection(Half(0)) });
        var ratio = Along(worst, pooled);
        var cautious = each.Select((batch, index) => Along(crossed[index % 2], batch)).ToArray();
        return new Validation
        {
            Ratio = ratio,
            Lower = Math.Clamp(Math.Min(ratio, cautious.Average()) - Margin(cautious), 0, ratio),
            Upper = ratio + Margin([.. each.Select(batch => Along(worst, batch))]),
            Samples = trial.Samples,
            Note = $"Measured on {trial.Description}.",
        };
    }

    private static double Margin(double[] values)
    {
        var mean = values.Average();
        var variance = values.Sum(value => (value - mean) * (value - mean)) / (values.Length - 1);
        return StudentT.InvCDF(0, 1, values.Length - 1, 0.975) * Math.Sqrt(variance / values.Length);
    }

    private static double Along(Dense direction, Dense whitened) => Vectors.Dot(direction.Values, whitened.Values);

    private Dense? PriorRoot() =>
        CovarianceRoot.Of(Product.Outer(Dense.Of(problem.Prior.StateFactor)).ToMatrix(), "states") is var root && root.Columns == states
            && Vectors.Norm(root.Values) > 0
            ? Qr.CompressColumns(root)
            : null;

    private Dense Whiten(Dense errors, Dense? root)
    {
        var bound = problem.Bound;
        if (root is { } lower)
        {
            Triangular.SolveLeft(lower, errors);
            Triangular.SolveRightTransposed(lower, errors);
            return errors.Scale(1 / (bound.Matrix is null ? bound.ScaledValue(0) : bound.Scale));
        }

        double[] scales = [.. Enumerable.Range(0, states).Select(state => 1 / Math.Sqrt(bound.ScaledValue(state)))];
        return IsMatrix ? errors.ScaleRows(scales).ScaleColumns(state => scales[state]) : errors.ScaleRows(scales).ScaleRows(scales);
    }

    /// <summary>The weights whose inner product with these whitened errors is their ratio.</summary>
    private Dense WorstDirection(Dense whitened)
    {
        if (IsMatrix)
        {
            return Product.Outer(SymmetricEigen.Decompose(whitened).Vectors.ColumnsFrom(states - 1));
        }

        var weights = new Dense(states, 1);
        if (problem.Bound.Kind == BoundKind.MeanVariance)
        {
            weights.Values.Fill(1.0 / Math.Max(1, states - problem.Prior.UnknownStates.Count));
        }
        else
        {
            weights[Vectors.IndexOfMax(whitened.Values), 0] = 1;
        }

        return weights;
    }
}
