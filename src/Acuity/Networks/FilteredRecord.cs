namespace Acuity;

/// <summary>A model's filter, run through the rows.</summary>
internal sealed class FilteredRecord : IEstimation
{
    private readonly ProblemFile file;
    private readonly Deployment deployment;
    private readonly DesignProblem problem;
    private readonly string path;
    private readonly IReadOnlyList<string> inputs;
    private readonly int[] used;
    private readonly RecordFile record;
    private IReadOnlyList<string?> warnings;
    private int? rowCount;

    public FilteredRecord(ProblemFile file, Deployment deployment, DesignProblem problem, Filters.Scenario scenario, string? path)
    {
        this.file = file;
        this.deployment = deployment;
        this.problem = problem;
        this.path = path ?? throw new InputException("`new`", "is needed, to give the readings to estimate from");
        inputs = LinearMatrices.InputsOf(scenario.Model);
        used = RunningEstimator.ChannelsInUse(problem, deployment.Precisions);
        record = file.OpenRecord(path, used, inputs);
        var first = record.Pages().First();
        HasTimes = first.Times is not null;
        warnings = first.Warnings;
    }

    public bool HasTimes { get; }

    public int RowCount => rowCount ??= record.Pages().Sum(page => page.Values.RowCount);

    public IEnumerable<string> Labels => record.Pages()
        .SelectMany(page => Enumerable.Range(0, page.Values.RowCount).Select(row => page.RowLabels?[row]))
        .Select((label, row) => label ?? Invariant($"{row + 1}"));

    public IEnumerable<EstimatedRow> Rows => Run();

    public IEnumerable<string?> Warnings => warnings;

    public string Note => "The model's filter ran through the rows, one step each, from the prior's mean and covariance.";

    private IEnumerable<EstimatedRow> Run()
    {
        var estimator = new RunningEstimator(problem, deployment.Precisions, file.Seed);
        var readings = new double[problem.Prior.DeviceCount];
        List<string?> found = [];
        var count = 0;
        foreach (var page in record.Pages())
        {
            found.AddRange(page.Warnings);
            var values = Dense.Of(page.Values);
            for (var row = 0; row < values.Rows; row++)
            {
                count++;
                var label = page.RowLabels?[row] ?? Invariant($"{count}");
                yield return new EstimatedRow(label, page.Times?[row], Step(estimator, values, row, readings, label));
            }
        }

        rowCount = count;
        warnings = [.. found, estimator.Warning];
    }

    private TargetEstimate Step(RunningEstimator estimator, Dense values, int row, double[] readings, string label)
    {
        for (var k = 0; k < used.Length; k++)
        {
            readings[used[k]] = values[row, k];
        }

        var known = Lists.Of(inputs.Count, input => values[row, used.Length + input]);
        var gap = Array.FindIndex(known, double.IsNaN);
        try
        {
            return gap < 0
                ? estimator.Estimate(readings, known)
                : throw new InputException(inputs[gap], "is a gap, but a known input is needed in every row. Fill it in");
        }
        catch (InputException fault)
        {
            throw new InputException($"{path}, row {Wording.Quote(label)}, {fault.Place}", fault.Cause);
        }
    }
}
