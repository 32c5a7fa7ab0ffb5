using StudentT = MathNet.Numerics.Distributions.StudentT;

namespace Acuity.Design;

/// <summary>Turns measured errors of the targets into a ratio to the bound, in one scenario.</summary>
internal sealed class ErrorRatio(DesignProblem problem, JointPrior prior)
{
    /// <summary>The chance that an interval's upper end lies above the truth, and that its lower end lies below.</summary>
    public const double EachEnd = 0.975;

    private const int LeastSamples = 10;

    // The largest eigenvalue of a sample covariance is too high by up to (1 + √(n/N))², which is 1.7 even at this many a target.
    private const int SamplesPerTarget = 10;

    private readonly int targets = problem.TargetCount;
    private readonly Bound bound = problem.Bound;
    private readonly Lazy<Dense?> root = new(() => RootOfTheBound(problem, prior));

    public bool IsMatrix => targets > 1 && bound.IsMatrix;

    /// <summary>The number of samples that a figure needs.</summary>
    public long SamplesNeeded => IsMatrix ? (long)SamplesPerTarget * targets : LeastSamples;

    /// <summary>Why a figure from this many samples would mislead, if it would.</summary>
    public string? Objection(int samples)
    {
        if (samples < SamplesNeeded)
        {
            return IsMatrix
                ? Invariant(
                    $"{samples} samples are too few to judge a matrix bound on {targets} states: at least {SamplesNeeded} are needed. ")
                    + "A variance bound can be judged from fewer."
                : Invariant($"{samples} samples are too few to judge a design: at least {SamplesNeeded} are needed.");
        }

        return bound.Kind == BoundKind.FractionOfPrior && root.Value is null
            ? "The prior's covariance is singular, so a fraction of it says nothing of the error outside its range."
            : null;
    }

    public double Ratio(ErrorSums errors)
    {
        var whitened = Whiten(errors.Mean());
        return Along(WorstDirection(whitened), whitened);
    }

    /// <summary>The same for a few rows, in which some targets may have only gaps. A mean is over the others. NaN if all have.</summary>
    public double RatioOfThoseSeen(ErrorSums errors)
    {
        var seen = errors.SeenTargets;
        if (seen == 0)
        {
            return double.NaN;
        }

        return bound.Kind == BoundKind.MeanVariance ? Ratio(errors) * Whitening.KnownTargets(problem, prior) / seen : Ratio(errors);
    }

    /// <summary>
    /// The ratio is a maximum over directions, so the pooled figure errs high. The interval's upper end starts from it, and the
    /// lower end from a figure that errs low: each half of the batches judged in the direction that is worst for the other half.
    /// </summary>
    public Validation Validate(ErrorSums[] batches, ITestSet testSet)
    {
        Dense Whitened(IEnumerable<ErrorSums> some) => Whiten(ErrorSums.Pool(some).Mean());
        Dense WorstOfHalf(int parity) => WorstDirection(Whitened(batches.Where((_, index) => index % 2 == parity)));
        var pooled = Whitened(batches);
        var each = Array.ConvertAll(batches, batch => Whitened([batch]));
        var worst = WorstDirection(pooled);
        Dense[] crossed = [WorstOfHalf(1), WorstOfHalf(0)];
        var ratio = Along(worst, pooled);
        var cautious = Lists.Of(each.Length, index => Along(crossed[index % 2], each[index]));
        return new Validation
        {
            Ratio = ratio,
            Lower = Math.Clamp(Math.Min(ratio, cautious.Average()) - Margin(cautious), 0, ratio),
            Upper = ratio + Margin(Array.ConvertAll(each, batch => Along(worst, batch))),
            Samples = testSet.Samples,
            Note = $"Measured on {testSet.Description}.",
        };
    }

    private static double Margin(double[] values) => StudentT.InvCDF(0, 1, values.Length - 1, EachEnd)
        * Math.Sqrt(MathNet.Numerics.Statistics.ArrayStatistics.Variance(values) / values.Length);

    private static double Along(Dense direction, Dense whitened) => Vectors.Dot(direction.Values, whitened.Values);

    /// <summary>The Cholesky factor of an unscaled matrix bound; null for a diagonal or a singular one.</summary>
    private static Dense? RootOfTheBound(DesignProblem problem, JointPrior prior)
    {
        if (problem.Bound.Kind != BoundKind.FractionOfPrior)
        {
            return problem.Bound.Matrix is { } limit ? CovarianceRoot.Definite(limit, problem.Bound.Place) : null;
        }

        var factor = Whitening.Observe(prior.WithOwnVariancesAsColumns(), problem.Targets).Targets.Factor;
        var root = CovarianceRoot.Of(Product.Outer(factor).ToMatrix(), "states");
        return root.Columns == factor.Rows && Vectors.Norm(root.Values) > 0 ? Qr.CompressColumns(root) : null;
    }

    private Dense Whiten(Dense errors)
    {
        if (root.Value is { } lower)
        {
            Triangular.SolveLeft(lower, errors);
            Triangular.SolveRightTransposed(lower, errors);
            return errors.Scale(1 / (bound.Matrix is null ? bound.ScaledValue(0) : bound.Scale));
        }

        var scales = Lists.Of(targets, target => 1 / Math.Sqrt(bound.ScaledValue(target)));
        return IsMatrix ? errors.ScaleRows(scales).ScaleColumns(target => scales[target]) : errors.ScaleRows(scales).ScaleRows(scales);
    }

    /// <summary>The weights whose inner product with these whitened errors is their ratio.</summary>
    private Dense WorstDirection(Dense whitened)
    {
        if (IsMatrix)
        {
            return Product.Outer(SymmetricEigen.Decompose(whitened).Vectors.ColumnsFrom(targets - 1));
        }

        if (bound.Kind == BoundKind.MeanVariance)
        {
            return Dense.Filled(targets, 1, 1.0 / Whitening.KnownTargets(problem, prior));
        }

        var weights = new Dense(targets, 1);
        weights[Vectors.IndexOfMax(whitened.Values), 0] = 1;
        return weights;
    }
}
