namespace Acuity.Design;

/// <summary>A problem with the test set of each scenario. A scenario without a test set is taken as exact.</summary>
internal sealed class TestData
{
    public TestData(DesignProblem problem, ITestSet?[] testSets, SolveContext context)
    {
        problem.Check();
        Require.That(
            testSets.Length == problem.Scenarios.Count || testSets is [null],
            "scenarios",
            $"are {problem.Scenarios.Count}, but the validator is for {testSets.Length}. Combine one for each by Validator.ForScenarios");
        Problem = problem;
        TestSets = testSets is [null] ? new ITestSet?[problem.Scenarios.Count] : testSets;
        Context = context;
        foreach (var (testSet, prior) in TestSets.Zip(problem.Scenarios))
        {
            testSet?.CheckMatches(prior);
        }
    }

    public DesignProblem Problem { get; }

    public ITestSet?[] TestSets { get; }

    public SolveContext Context { get; }

    public int Samples => TestSets.Sum(testSet => testSet?.Samples ?? 0);

    public IEnumerable<SampleRows> Rows => TestSets.OfType<SampleRows>();

    /// <summary>Why nothing can be measured, if it cannot.</summary>
    public string? Objection => TestSets.All(testSet => testSet is null)
        ? "The prior is given as covariances, so there are no samples to test the design on."
        : TestSets.Zip(Problem.Scenarios, (set, prior) => set is null ? null : new ErrorRatio(Problem, prior).Objection(set.Samples))
            .FirstOrDefault(objection => objection is not null);

    /// <summary>Each scenario's prior, with those that have rows estimated from them again.</summary>
    public JointPrior[] WithRows(Func<SampleRows, JointPrior, JointPrior> estimate) =>
        [.. TestSets.Zip(Problem.Scenarios, (testSet, prior) => testSet is SampleRows rows ? estimate(rows, prior) : prior)];

    /// <summary>The held-out error at fixed precisions over a multiple of the bound, in the worst scenario and failure.</summary>
    public Validation Measure(IReadOnlyList<double> precisions, double scale = 1, Func<ITestSet?, bool>? among = null)
    {
        ProblemChecks.CheckPrecisions(Problem.Prior, precisions);
        Require.That(precisions.All(double.IsFinite), "precisions", $"must be finite to be validated");
        if (Objection is { } objection)
        {
            return new Validation { Samples = Samples, Note = objection };
        }

        ErrorModel.Of(Problem).Demand(Ability.OneUpdate);
        var scaled = Problem.Scaled(scale);
        List<Validation> all = [];
        foreach (var (testSet, prior) in TestSets.Zip(Problem.Scenarios).Where(pair => among?.Invoke(pair.First) != false))
        {
            var errorRatio = new ErrorRatio(scaled, prior);
            foreach (var read in Outcomes(Problem, precisions))
            {
                all.Add(testSet is null
                    ? Exact(scaled, prior, read)
                    : errorRatio.Validate([.. testSet.Batches(scaled, prior, read, errorRatio.IsMatrix, Context)], testSet));
            }
        }

        var worst = all.MaxBy(validation => validation.Ratio)!;
        return worst with { Lower = all.Max(validation => validation.Lower), Upper = all.Max(validation => validation.Upper) };
    }

    /// <summary>The sensors in use, and what each loss that must be survived leaves of them.</summary>
    public static IEnumerable<Selection> Outcomes(DesignProblem problem, IReadOnlyList<double> precisions)
    {
        var read = Selection.Of(precisions);
        var layout = problem.Layout;
        var losses = problem.Failures == 0 ? [] : read.Sensors.Select(layout.DeviceOf).Distinct();
        return losses.Select(lost => read.Where(sensor => layout.DeviceOf(sensor) != lost)).Prepend(read);
    }

    private static Validation Exact(DesignProblem problem, JointPrior prior, Selection read)
    {
        var ratio = Posterior.Pose(problem with { Prior = prior, OtherScenarios = [], Failures = 0 }).Ratio(read);
        return Validation.Exact(ratio, "The worst scenario is given as covariances, and is exact.");
    }
}
