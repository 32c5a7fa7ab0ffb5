namespace Acuity.Design;

/// <summary>What a back end solves: a problem on some sensors, in ascending order, and on some targets of each scenario.</summary>
/// <remarks>It needs a basis if it will be written as an SDP. A similar subproblem, of about the same scale, speeds its start.</remarks>
internal sealed class Subproblem(WhitenedProblem problem, int[] sensors, int[][] targets, bool needsBasis, Subproblem? similar = null)
    : ISubproblem
{
    // At this signal-to-noise ratio, times the largest variance to be brought down, a sensor is perfect to working precision.
    private const double Perfect = 1e16;

    // Beyond so many targets, one pass over all of them takes longer than a search on the working ones.
    private const int ManyTargets = 5000;

    private readonly double? similarShare = similar?.inside is { Ratio: < 1 } known ? known.Share : similar?.similarShare;
    private readonly int[][] targets = targets;
    private EqualSpend? inside;

    public WhitenedProblem Problem { get; } = problem;

    public PosedProblem Whole => Problem;

    public int[] Sensors { get; } = sensors;

    public double[] Costs { get; } = problem.Costs.Pick(sensors);

    public double[] Caps { get; } = problem.Caps.Pick(sensors);

    public SensorSpan[] Spans { get; } =
        Lists.Of(targets.Length, k => new SensorSpan(problem.Scenarios[k], sensors, targets[k], needsBasis));

    /// <summary>A rough design well inside the bound.</summary>
    public EqualSpend Inside => inside ??= EqualSpend.Find(this, similarShare);

    public double[] InsidePrecisions => Inside.Precisions;

    public Func<double[], double>? QuickRatio => Problem.Scenarios.Any(scenario => scenario.Targets.Count > ManyTargets) ? Ratio : null;

    public Subproblem On(int[] sensors, bool needsBasis) => new(Problem, sensors, targets, needsBasis, this);

    public double CostOf(double[] precisions) => Vectors.Dot(Costs, precisions);

    /// <summary>The cap, or a precision that is as good as perfect.</summary>
    public double FiniteCap(int k)
    {
        var largestVariance = Problem.Scenarios.Max(scenario => scenario.LargestVariance);
        return Math.Min(Caps[k], Perfect * Math.Max(1, largestVariance) / Problem.Variance(Sensors[k]));
    }

    /// <summary>The ratio of the working targets.</summary>
    public double Ratio(double[] precisions) => Spans.Max(span => span.Ratio(precisions));

    public double WholeRatio(double[] precisions) => Spans.Max(span => span.Targets.Length == span.Scenario.Targets.Count
        ? span.Ratio(precisions)
        : span.Scenario.Given(Selection.Paired(Sensors, precisions)).Ratio);

    public double BestRatio() => Ratio(Lists.Of(Sensors.Length, FiniteCap));
}
