namespace Acuity.Design;

/// <summary>A history whose held-out error is that of the estimates which a design makes once it is calibrated forwards.</summary>
internal sealed class ReplayedHistory(DesignProblem problem, SampleRows rows) : HeldOutHistory(problem, problem.Prior, rows)
{
    private readonly DesignProblem alone = problem;

    public override (BlockScale ScaleOf, BlockErrors Errors) Measure(SensorDesign design, int blocks, SolveContext context)
    {
        var perFold = blocks / SampleRows.FoldCount;
        List<ErrorSums[]> ofBlocks = [];
        foreach (var (fold, trained) in Rows.Folds(alone.Prior, context).Index())
        {
            var replay = new Replay(alone with { Prior = trained }, Selection.Of(design.Precisions), design.Adaptation!.Limits);
            for (var block = fold * perFold; block < (fold + 1) * perFold; block++)
            {
                context.ThrowIfStopped();
                var split = new Split(Rows.Edge(block, blocks), Rows.Edge(block + 1, blocks));
                ofBlocks.Add(replay.Errors(Truth(split, trained), replay.Readings(Rows, split, context.Seed), Ratio.IsMatrix));
            }
        }

        return Pooled(Lists.Of(ofBlocks[0].Length, outcome => ofBlocks.Select(block => block[outcome]).ToArray()));
    }

    /// <summary>A station that the other folds know nothing of is not judged.</summary>
    private Dense Truth(Split split, JointPrior trained)
    {
        var states = Rows.States.RowRange(split.Origin, split.End - split.Origin).Transpose();
        foreach (var station in trained.UnknownStates)
        {
            states.RowRange(station, 1).Scale(double.NaN);
        }

        return TrainedFilter.TargetsOf(states, alone.Targets);
    }
}
