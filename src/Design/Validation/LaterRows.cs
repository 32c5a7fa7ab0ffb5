namespace Acuity.Design;

/// <summary>The rows of a history that follow an origin, as the truth of a forward test, with the prior from the rows before it.</summary>
internal sealed class LaterRows
{
    // A station is judged if it has this share of all its readings before the origin, and of its usual number after it. One that has
    // only just opened is not like the one that is designed for.
    private const double LeastShare = 0.25;

    private JointPrior? earlier;

    public LaterRows(SampleRows history, Split split, Targets? targets)
    {
        History = history;
        Split = split;
        var states = history.States.RowRange(split.Origin, split.End - split.Origin).Transpose();
        foreach (var station in Lists.Where(states.Rows, station => !IsJudged(history.States.Column(station))))
        {
            states.RowRange(station, 1).Scale(double.NaN);
        }

        Truth = TrainedFilter.TargetsOf(states, targets);
        bool IsShown(int target) => Enumerable.Range(0, Truth.Columns).Any(row => !double.IsNaN(Truth[target, row]));
        JudgedTargets = Lists.Where(Truth.Rows, IsShown);
    }

    public SampleRows History { get; }

    public Split Split { get; }

    /// <summary>The targets' true values, one column a row, with NaN where one is not judged.</summary>
    public Dense Truth { get; }

    public int[] JudgedTargets { get; }

    /// <summary>The prior that the rows before the origin give, estimated as that of all rows was.</summary>
    public JointPrior EarlierPrior(JointPrior like)
    {
        earlier ??= History.Estimate(Lists.Indices(Split.Origin), like);
        return earlier;
    }

    private static int Readings(ReadOnlySpan<double> values) => values.Length - values.Count(double.NaN);

    private bool IsJudged(ReadOnlySpan<double> station)
    {
        var all = Readings(station);
        var later = station[Split.Origin..Split.End];
        var usual = (double)all * later.Length / station.Length;
        return Readings(station[..Split.Origin]) >= Math.Max(2, LeastShare * all) && Readings(later) >= LeastShare * usual;
    }
}
