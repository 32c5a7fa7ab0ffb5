namespace Acuity;

/// <summary>One row's estimate, with its label and any time.</summary>
internal sealed record EstimatedRow(string Label, DateTime? Time, TargetEstimate Estimate);

/// <summary>A way from a table of new readings to estimates.</summary>
internal interface IEstimation
{
    bool HasTimes { get; }

    int RowCount { get; }

    IEnumerable<string> Labels { get; }

    /// <summary>They are worked out as they are asked for.</summary>
    IEnumerable<EstimatedRow> Rows { get; }

    /// <summary>All that is known so far.</summary>
    IEnumerable<string?> Warnings { get; }

    /// <summary>What the estimates rest on, where that is more than the gain of a covariance.</summary>
    string? Note { get; }
}

/// <summary>Each row by itself, by one update of the prior.</summary>
internal sealed class SeparateRows : IEstimation
{
    private readonly ProblemFile file;
    private readonly Deployment deployment;
    private readonly JointPrior prior;
    private readonly Estimator estimator;
    private readonly Table table;

    public SeparateRows(ProblemFile file, Deployment deployment, DesignProblem problem, string? path)
    {
        Require.That(
            file.Scenario is null || LinearMatrices.InputsOf(file.Scenario.Model).Count == 0,
            "`standing`",
            $"is needed to estimate with a model that has inputs, since only its running filter takes them");
        this.file = file;
        this.deployment = deployment;
        prior = problem.Prior;
        table = path is null ? file.SurveyedValues(deployment.Used) : file.ReadNewReadings(path, deployment.Used, file.Options);
        estimator = new Estimator(problem, deployment.Precisions);
    }

    public bool HasTimes => table.Times is not null;

    public int RowCount => table.Values.RowCount;

    public IEnumerable<string> Labels => Enumerable.Range(0, RowCount).Select(LabelOf);

    public IEnumerable<EstimatedRow> Rows => estimator.Follow(Enumerable.Range(0, RowCount).Select(Readings), deployment.Adaptation)
        .Select((estimate, row) => new EstimatedRow(LabelOf(row), table.Times?[row], estimate));

    public IEnumerable<string?> Warnings =>
    [
        deployment.OneUpdateWarning,
        prior.StateMeans is null ? "The prior is given as covariances and has no means, so readings and estimates are anomalies." : null,
        deployment.Adaptation is not null && !Estimator.CanAdapt(prior)
            ? "The design was tested forwards on a history, but this problem has none. So these are plain Kalman estimates."
            : null,
        file.Scenario is not null && RowCount > 1
            ? "Each row is taken alone, as the model's first window. To run its filter through the rows, ask for `standing`."
            : null,
        .. table.Warnings,
    ];

    public string? Note => deployment.Adaptation is not null && Estimator.CanAdapt(prior)
        ? "The design comes from forward tests. So a station with a sensor keeps near its own reading, and the standard deviations widen "
            + "where the readings are unlike the history."
        : null;

    private string LabelOf(int row) => table.RowLabels?[row] ?? Invariant($"{row + 1}");

    private double[] Readings(int row)
    {
        var readings = new double[prior.SensorCount];
        for (var k = 0; k < deployment.Used.Length; k++)
        {
            readings[deployment.Used[k]] = table.Values[row, k];
        }

        return readings;
    }
}
