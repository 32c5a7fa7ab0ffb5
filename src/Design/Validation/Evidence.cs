namespace Acuity.Design;

/// <summary>A problem with what each of its scenarios can be tested on. A scenario without a trial is exact.</summary>
internal sealed class Evidence
{
    public Evidence(DesignProblem problem, ITrial?[] trials, CancellationToken cancellation)
    {
        problem.Check();
        Require.That(
            trials.Length == problem.Scenarios.Count || trials is [null],
            "scenarios",
            $"are {problem.Scenarios.Count}, but the validator is for {trials.Length}. Combine one for each by Validator.ForScenarios");
        Problem = problem;
        Trials = trials is [null] ? new ITrial?[problem.Scenarios.Count] : trials;
        Cancellation = cancellation;
        foreach (var (trial, prior) in Trials.Zip(problem.Scenarios))
        {
            trial?.CheckMatches(prior);
        }
    }

    public DesignProblem Problem { get; }

    public ITrial?[] Trials { get; }

    public CancellationToken Cancellation { get; }

    public int Samples => Trials.Sum(trial => trial?.Samples ?? 0);

    public bool HasRows => Trials.Any(trial => trial is SampleRows);

    /// <summary>Why nothing can be measured, if it cannot.</summary>
    public string? Objection => Trials.All(trial => trial is null)
        ? "The prior is given as covariances, so there are no samples to test the design on."
        : Trials.Zip(Problem.Scenarios, (trial, prior) => trial is null ? null : new ErrorJudge(Problem, prior).Objection(trial.Samples))
            .FirstOrDefault(objection => objection is not null);

    /// <summary>
    /// The error at fixed precisions, on samples that did not shape the gain: in the worst scenario, after the worst loss.
    /// </summary>
    /// <param name="precisions">The precisions.</param>
    /// <param name="scale">The multiple of the bound to which the ratio refers.</param>
    /// <param name="among">Chooses the trials that count. Default: all.</param>
    public Validation Measure(IReadOnlyList<double> precisions, double scale = 1, Func<ITrial?, bool>? among = null)
    {
        ProblemChecks.CheckPrecisions(Problem.Prior, precisions);
        Require.That(precisions.All(double.IsFinite), "precisions", $"must be finite to be validated");
        if (Objection is { } objection)
        {
            return new Validation { Samples = Samples, Note = objection };
        }

        var scaled = Problem.Scaled(scale);
        List<Validation> all = [];
        foreach (var (trial, prior) in Trials.Zip(Problem.Scenarios).Where(pair => among?.Invoke(pair.First) != false))
        {
            var judge = new ErrorJudge(scaled, prior);
            foreach (var read in Outcomes(precisions))
            {
                all.Add(trial is null
                    ? Exact(scaled, prior, read)
                    : judge.Judge([.. trial.Batches(scaled, prior, read, judge.IsMatrix, Cancellation)], trial));
            }
        }

        var worst = all.MaxBy(validation => validation.Ratio)!;
        return worst with { Lower = all.Max(validation => validation.Lower), Upper = all.Max(validation => validation.Upper) };
    }

    /// <summary>The sensors in use, and what each loss that must be survived leaves of them.</summary>
    public IEnumerable<Selection> Outcomes(IReadOnlyList<double> precisions)
    {
        var read = Selection.Of(precisions);
        var prior = Problem.Prior;
        var losses = Problem.Failures == 0 ? [] : read.Sensors.Select(prior.DeviceOf).Distinct();
        return losses.Select(lost => read.Where(sensor => prior.DeviceOf(sensor) != lost)).Prepend(read);
    }

    private static Validation Exact(DesignProblem problem, JointPrior prior, Selection read)
    {
        var ratio = Posing.Whiten(problem, prior).Exactly(read).Ratio;
        return new Validation
        {
            Ratio = ratio,
            Lower = ratio,
            Upper = ratio,
            Note = "The worst scenario is given as covariances, and is exact.",
        };
    }
}
