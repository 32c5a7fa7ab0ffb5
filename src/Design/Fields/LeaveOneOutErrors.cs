namespace Acuity.Design;

/// <summary>How well the kernel tells a field's stations from each other, in each block of their history.</summary>
internal static class LeaveOneOutErrors
{
    // Each pattern of gaps needs weights of its own, so no more stations than this are taken, evenly from their list.
    private const int MostStations = 60;

    // The stations are left out in so many groups.
    private const int Groups = 5;

    /// <summary>For each block of rows, the mean squared error of each station, where those of other groups are read exactly.</summary>
    public static double[][] Variances(FieldModel field, SampleRows rows, int blocks, CancellationToken cancellation)
    {
        var taken = Lists.Evenly(field.Stations.Length, MostStations);
        var prior = Prior.FromKernel(field.Kernel, field.Places.Pick(field.Stations.Pick(taken)));
        var mean = field.History!.StateMeans!.Average();
        var offsets = rows.States.PickColumns(taken).Transpose().AddToColumns(-1, Lists.Of(taken.Length, _ => mean));
        var exact = field.SurveyPrecision(double.PositiveInfinity);
        double[][] OfGroup(int group)
        {
            bool IsLeftOut(int station) => station % Groups == group;
            var problem = new DesignProblem(prior, Bound.Unstated) { Targets = Targets.Of(Lists.Where(taken.Length, IsLeftOut)) };
            var read = Selection.Of(Lists.Of(taken.Length, station => IsLeftOut(station) ? 0 : exact));
            var filter = new TrainedFilter(problem, prior, read, asMatrix: false);
            return Lists.Of(blocks, block =>
            {
                cancellation.ThrowIfCancellationRequested();
                var first = rows.Edge(block, blocks);
                var states = offsets.ColumnRange(first, rows.Edge(block + 1, blocks) - first);
                return filter.Test(states, states.PickRows(read.Sensors)).Variances();
            });
        }

        var groups = Lists.Of(Math.Min(Groups, taken.Length), OfGroup);
        return Lists.Of(blocks, block => groups.SelectMany(group => group[block]).ToArray());
    }
}
