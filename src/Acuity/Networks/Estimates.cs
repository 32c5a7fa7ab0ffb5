namespace Acuity;

/// <summary>Every target's estimate, for each row of some new readings.</summary>
public sealed class Estimates
{
    private readonly Estimator estimator;
    private readonly Adaptation? adaptation;
    private readonly JointPrior prior;
    private readonly Table table;
    private readonly int[] used;
    private readonly int sensorCount;

    internal Estimates(ProblemFile file, Deployment deployment, string? path, int? scenario)
    {
        var problem = InOneScenario(deployment.Problem, scenario);
        ErrorModel.Of(problem).Demand(Ability.Estimates);
        sensorCount = problem.Prior.SensorCount;
        used = Lists.Where(sensorCount, sensor => deployment.Precisions[sensor] > 0);
        Require.That(used.Length > 0, "`design`", $"is needed, with at least one sensor in use, where none is installed");
        table = path is null ? file.SurveyedValues(used) : file.ReadNewReadings(path, used, file.Options);
        prior = problem.Prior;
        estimator = new Estimator(problem, deployment.Precisions);
        adaptation = deployment.Adaptation;
        Targets = Lists.Of(problem.TargetCount, problem.TargetName);
        Labels = table.RowLabels ?? Lists.Of(table.Values.RowCount, row => Invariant($"{row + 1}"));

        List<string> warnings = [.. deployment.Warnings.Append(deployment.OneUpdateWarning).OfType<string>()];
        if (problem.Prior.StateMeans is null)
        {
            warnings.Add("The prior is given as covariances and has no means, so readings and estimates are anomalies.");
        }

        if (adaptation is not null && !Estimator.CanAdapt(prior))
        {
            warnings.Add("The design was tested forwards on a history, but this problem has none. So these are plain Kalman estimates.");
        }

        Warnings = [.. warnings.Concat(table.Warnings).Distinct()];
    }

    /// <summary>The targets' names.</summary>
    public IReadOnlyList<string> Targets { get; }

    /// <summary>The time or the label of each row, or else its number from 1.</summary>
    public IReadOnlyList<string> Labels { get; }

    /// <summary>One estimate for each row, worked out as it is asked for. A gap widens that row's standard deviations.</summary>
    public IEnumerable<TargetEstimate> Rows => estimator.Follow(Enumerable.Range(0, Labels.Count).Select(Readings), adaptation);

    /// <summary>What the user should know about the files and the design.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The time of each row, where the readings have times.</summary>
    internal IReadOnlyList<DateTime>? Times => table.Times;

    /// <summary>How many targets, rows and sensors there are.</summary>
    public override string ToString() =>
        $"{Wording.Count(Targets.Count, "target")} in {Wording.Count(Labels.Count, "row")}, from {Wording.Count(used.Length, "sensor")}.";

    /// <summary>What the estimates rest on, where that is more than the gain of a covariance.</summary>
    internal IReadOnlyList<string> Notes()
    {
        const string Adapts = "The design comes from forward tests. So a station with a sensor keeps near its own reading, and the "
            + "standard deviations widen where the readings are unlike the history.";
        string?[] notes = [prior.Source.Basis, adaptation is not null && Estimator.CanAdapt(prior) ? Adapts : null];
        return [.. notes.OfType<string>()];
    }

    internal JsonObject Json() =>
        new JsonObject { ["rows"] = Labels.Count, ["targets"] = Targets.Count, ["sensors"] = used.Length }.WithKernel(prior);

    /// <summary>A label, and then NAME and NAME_std for each target. What is not known is blank.</summary>
    internal Sheet Sheet()
    {
        static object? Cell(double value) => double.IsNaN(value) ? null : value;
        static IEnumerable<object?> Cells(TargetEstimate estimate) =>
            estimate.Values.Zip(estimate.Deviations).SelectMany(pair => (object?[])[Cell(pair.First), Cell(pair.Second)]);
        var names = Targets.SelectMany(name => (string[])[name, $"{name}_std"]);
        var rows = Labels.Zip(Rows, (label, estimate) => (object?[])[label, .. Cells(estimate)]);
        return new Sheet("", [table.Times is null ? "row" : "time", .. names], rows);
    }

    private static DesignProblem InOneScenario(DesignProblem problem, int? scenario)
    {
        var count = problem.Scenarios.Count;
        Require.That(count == 1 || scenario is not null, "`scenario`", $"is needed, since each of the {count} has its own gain");
        var index = Require.Between(scenario ?? 0, 0, count - 1, "the index of the scenario");
        return problem with { Prior = problem.Scenarios[index], OtherScenarios = [] };
    }

    private double[] Readings(int row)
    {
        var readings = new double[sensorCount];
        for (var k = 0; k < used.Length; k++)
        {
            readings[used[k]] = table.Values[row, k];
        }

        return readings;
    }
}
