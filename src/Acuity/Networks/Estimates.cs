namespace Acuity;

/// <summary>Every target's estimate, for each row of some new readings.</summary>
public sealed class Estimates
{
    private readonly Deployment deployment;
    private readonly JointPrior prior;
    private readonly IEstimation estimation;
    private IEnumerable<EstimatedRow> rows;

    internal Estimates(ProblemFile file, Deployment deployment, string? path, int? scenario)
    {
        var problem = InOneScenario(deployment.Problem, scenario);
        Require.That(deployment.Used.Length > 0, "`design`", $"is needed, with at least one sensor in use, where none is installed");
        this.deployment = deployment;
        prior = problem.Prior;
        estimation = ErrorModel.Of(problem).RunningFilter is { } running
            ? new FilteredRecord(file, deployment, problem, running, path)
            : new SeparateRows(file, deployment, problem, path);
        rows = estimation.Rows;
        Targets = Lists.Of(problem.TargetCount, problem.TargetName);
    }

    /// <summary>The targets' names.</summary>
    public IReadOnlyList<string> Targets { get; }

    /// <summary>The time or the label of each row, or else its number from 1.</summary>
    public IReadOnlyList<string> Labels => field ??= [.. estimation.Labels];

    /// <summary>One estimate for each row, worked out as it is asked for. A gap widens that row's standard deviations.</summary>
    public IEnumerable<TargetEstimate> Rows => rows.Select(row => row.Estimate);

    /// <summary>
    /// What the user should know about the files and the design. Where a filter runs through the rows, it tells of their innovations too,
    /// once all <see cref="Rows"/> have been read.
    /// </summary>
    public IReadOnlyList<string> Warnings => [.. deployment.Warnings.Concat(estimation.Warnings).OfType<string>().Distinct()];

    /// <summary>How many targets, rows and sensors there are.</summary>
    public override string ToString() => $"{Wording.Count(Targets.Count, "target")} in {Wording.Count(estimation.RowCount, "row")}, "
        + $"from {Wording.Count(deployment.Sensors, "sensor")}.";

    /// <summary>Works out all rows and keeps them, for one who reads them more than once. It gives their times, if they have any.</summary>
    internal IReadOnlyList<DateTime>? Keep()
    {
        // A few long lists spare the collector, which would otherwise move four objects for each row.
        List<string> labels = [];
        List<DateTime?> times = [];
        List<double> values = [];
        List<double> deviations = [];
        foreach (var row in rows)
        {
            labels.Add(row.Label);
            times.Add(row.Time);
            values.AddRange(row.Estimate.Values);
            deviations.AddRange(row.Estimate.Deviations);
        }

        List<double> OfRow(List<double> all, int row) => all.GetRange(row * Targets.Count, Targets.Count);
        rows = Enumerable.Range(0, labels.Count)
            .Select(row => new EstimatedRow(labels[row], times[row], new(OfRow(values, row), OfRow(deviations, row))));
        return estimation.HasTimes ? [.. times.Select(time => time!.Value)] : null;
    }

    internal IReadOnlyList<string> Notes() => [.. new[] { prior.Source.Basis, estimation.Note }.OfType<string>()];

    internal JsonObject Json() =>
        new JsonObject { ["rows"] = estimation.RowCount, ["targets"] = Targets.Count, ["sensors"] = deployment.Sensors }.WithKernel(prior);

    /// <summary>A label, and then NAME and NAME_std for each target. What is not known is blank.</summary>
    internal Sheet Sheet()
    {
        var names = Targets.SelectMany(name => (string[])[name, $"{name}_std"]);
        return new Sheet("", [estimation.HasTimes ? "time" : "row", .. names], rows.Select(Cells));
    }

    private static object?[] Cells(EstimatedRow row)
    {
        static object? Cell(double value) => double.IsNaN(value) ? null : value;
        var (values, deviations) = row.Estimate;
        var cells = new object?[1 + (2 * values.Count)];
        cells[0] = row.Label;
        for (var target = 0; target < values.Count; target++)
        {
            cells[1 + (2 * target)] = Cell(values[target]);
            cells[2 + (2 * target)] = Cell(deviations[target]);
        }

        return cells;
    }

    private static DesignProblem InOneScenario(DesignProblem problem, int? scenario)
    {
        var count = problem.Scenarios.Count;
        Require.That(count == 1 || scenario is not null, "`scenario`", $"is needed, since each of the {count} has its own gain");
        var index = Require.Between(scenario ?? 0, 0, count - 1, "the index of the scenario");
        return problem with { Prior = problem.Scenarios[index], OtherScenarios = [] };
    }
}
