namespace Acuity.Design;

/// <summary>One scenario's history, and the way to a design's error in each block of its rows: by cross-validation.</summary>
internal class HeldOutHistory(DesignProblem problem, JointPrior prior, SampleRows rows)
{
    public SampleRows Rows => rows;

    public ErrorRatio Ratio => field ??= new ErrorRatio(problem, prior);

    /// <summary>How the error of a period is found, as a sentence.</summary>
    public virtual string Method =>
        "Each period is estimated from the chosen sensors, by what was learnt from the other four fifths of the rows.";

    /// <summary>Whether that error is of the worst among several targets.</summary>
    public bool IsOfTheWorstTarget => problem is { Bound.Kind: not BoundKind.MeanVariance, TargetCount: > 1 };

    /// <summary>Why there are no periods, whatever the number of rows.</summary>
    public virtual string? Objection => null;

    public virtual double GapShare(SensorDesign design, int firstRow, int count) => rows.GapShare(design.UsedSensors, firstRow, count);

    /// <summary>Each block is estimated with the gain of the other folds, and after the worst loss where one must be survived.</summary>
    public virtual (BlockScale ScaleOf, BlockErrors Errors) Measure(SensorDesign design, int blocks, SolveContext context)
    {
        var perFold = blocks / SampleRows.FoldCount;
        ErrorSums[] Errors(Selection read) => [.. rows.HeldOut(problem, prior, read, Ratio.IsMatrix, perFold, context)];
        return Pooled([.. TestData.Outcomes(problem, design.Precisions).Select(Errors)]);
    }

    /// <summary>From the errors of each block, with every sensor and then after each loss.</summary>
    protected (BlockScale ScaleOf, BlockErrors Errors) Pooled(ErrorSums[][] outcomes)
    {
        double ScaleOf(int[] some) => outcomes.Max(errors => Ratio.RatioOfThoseSeen(ErrorSums.Pool(errors.Pick(some))));
        return (ScaleOf, new BlockErrors(Array.ConvertAll(outcomes[0], block => block.Variances())));
    }
}
