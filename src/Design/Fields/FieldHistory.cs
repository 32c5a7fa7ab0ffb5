namespace Acuity.Design;

/// <summary>
/// The history of a field's stations. No row shows the error at a new place, so a design's own figure is taken to rise and fall with the
/// error of stations that are left out. Those are judged by their mean variance, whatever the bound.
/// </summary>
internal sealed class FieldHistory(DesignProblem problem, JointPrior prior, FieldSource source)
    : HeldOutHistory(new DesignProblem(prior, Bound.Unstated), prior, new SampleRows((SampleSource)source.History!.Source))
{
    // Each pattern of gaps needs weights of its own, so no more stations than this are taken, evenly from their list.
    private const int MostStations = 60;

    // The stations are left out in so many groups.
    private const int Groups = 5;

    private readonly DesignProblem alone = problem with { Prior = prior, OtherScenarios = [] };

    public override string Method =>
        "No history shows the error at a new place. So the design's figure is scaled by that of left-out stations in each period.";

    public override string? Objection => source.Distinct().Scatter.Rows < KernelCrossValidation.LeastStations
        ? Invariant($"It takes {KernelCrossValidation.LeastStations} stations to leave one out.")
        : null;

    public override double GapShare(SensorDesign design, int firstRow, int count) => 0;

    public override (BlockScale ScaleOf, BlockErrors Errors) Measure(SensorDesign design, int blocks, SolveContext context)
    {
        var claim = DesignCheck.Ratio(alone, design.Precisions);
        var errors = new BlockErrors(Variances(source, Rows, blocks, context));
        return (some => claim * errors.Typical(some), errors);
    }

    /// <summary>For each block of rows, the mean squared error of each station, where those of other groups are read exactly.</summary>
    private static double[][] Variances(FieldSource field, SampleRows rows, int blocks, SolveContext context)
    {
        int[] distinct = [.. Repeats.Originals(field.Places.Pick(field.Stations), Dense.Of(field.Scatter!)).Distinct()];
        var taken = distinct.Pick(Lists.Evenly(distinct.Length, MostStations));
        var prior = FieldPrior.OfKernel(field.Kernel, field.Places.Pick(field.Stations.Pick(taken)), mean: null);
        var mean = field.History!.StateMeans!.Average();
        var offsets = rows.States.PickColumns(taken).Transpose().AddToColumns(-1, Lists.Of(taken.Length, _ => mean));
        var exact = field.Kernel.ExactPrecision(double.PositiveInfinity);
        double[][] OfGroup(int group)
        {
            bool IsLeftOut(int station) => station % Groups == group;
            var problem = new DesignProblem(prior, Bound.Unstated) { Targets = Targets.Of(Lists.Where(taken.Length, IsLeftOut)) };
            var read = Selection.Of(Lists.Of(taken.Length, station => IsLeftOut(station) ? 0 : exact));
            var filter = new TrainedFilter(problem, prior, read, asMatrix: false);
            return Lists.Of(blocks, block =>
            {
                context.ThrowIfStopped();
                var first = rows.Edge(block, blocks);
                var states = offsets.ColumnRange(first, rows.Edge(block + 1, blocks) - first);
                return filter.Test(states, states.PickRows(read.Sensors)).Variances();
            });
        }

        var groups = Lists.Of(Math.Min(Groups, taken.Length), OfGroup);
        return Lists.Of(blocks, block => groups.SelectMany(group => group[block]).ToArray());
    }
}
