namespace Acuity.Design;

/// <summary>Measures a design's true error on data that did not shape the filter's gain, and calibrates the bound to it.</summary>
public sealed class Validator
{
    private readonly Func<ITrial>? draw;
    private readonly bool isRandom;

    private Validator(Func<ITrial>? draw, bool isRandom = false) => (this.draw, this.isRandom) = (draw, isRandom);

    /// <summary>For a prior given as covariances, which has nothing to test on. It says so.</summary>
    public static Validator None { get; } = new(null);

    /// <summary>Five contiguous folds of a history: one row a time, one column a station, with NaN for a gap.</summary>
    public static Validator ForReadings(Matrix<double> readings) => ForReadings(readings, new CovarianceOptions());

    /// <summary>The same, where the prior was estimated with other options than the defaults. Each fold is estimated alike.</summary>
    public static Validator ForReadings(Matrix<double> readings, CovarianceOptions options) =>
        new(() => new Folds(readings, readings, options.Gaps));

    /// <summary>Five contiguous folds of an ensemble, given as for <c>Prior.FromEnsemble</c>.</summary>
    public static Validator ForEnsemble(Matrix<double> states, Matrix<double> measurements) =>
        new(() => new Folds(states, measurements, GapRule.Zero));

    /// <summary>The filter's gain, applied to fresh members. Each validation draws new ones.</summary>
    /// <param name="scenario">The model, and the distribution of its state at the start.</param>
    /// <param name="forecast">The filter's forecast, whose prior was designed for.</param>
    /// <param name="random">Draws the members.</param>
    /// <param name="members">How many. Default: 40,000, or as many as fit in 400 MB.</param>
    public static Validator ForModel(Scenario scenario, Forecast forecast, Random random, int? members = null) =>
        new(() => new FreshMembers(scenario, forecast, random, members), isRandom: true);

    /// <summary>A warning where a prior rests on too few samples for its promise to be taken at face value; otherwise null.</summary>
    public static string? SmallSampleWarning(JointPrior prior, SensorDesign design)
    {
        // A regression on p sensors fitted to N samples errs by about (N + p)/(N − p) times what it claims.
        var (used, samples) = (design.UsedSensors.Count, prior.SampleCount);
        return used > 0 && samples < 20 * (used + 1)
            ? Invariant($"The prior rests on {samples} samples, few for {used} sensor{(used == 1 ? "" : "s")}: ")
                + "the true error is likely to exceed the bound. Validate the design, or calibrate it."
            : null;
    }

    /// <summary>Measures the error at the given precisions.</summary>
    public Validation Validate(DesignProblem problem, IReadOnlyList<double> precisions, CancellationToken cancellation = default) =>
        Measure(draw?.Invoke(), problem, precisions, cancellation);

    /// <summary>Tightens the bound until the measured ratio to the original bound is at most 1.</summary>
    /// <param name="problem">The problem with its original bound.</param>
    /// <param name="design">Designs for a problem: a designer, or a designer and a pruning strategy.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    public Calibration Calibrate(DesignProblem problem, Func<DesignProblem, SensorDesign> design, CancellationToken cancellation = default)
    {
        var trial = draw?.Invoke();
        Validation Search(SensorDesign found) => Measure(trial, problem, found.Precisions, cancellation);
        Validation Confirm(SensorDesign found) => Validate(problem, found.Precisions, cancellation);
        return new Calibrator(problem, design, Search, isRandom ? Confirm : null).Run();
    }

    private static Validation Measure(
        ITrial? trial, DesignProblem problem, IReadOnlyList<double> precisions, CancellationToken cancellation)
    {
        problem.Check();
        ProblemChecks.CheckPrecisions(problem.Prior, precisions);
        Require.That(precisions.All(double.IsFinite), "precisions", $"must be finite to be validated");
        if (trial is null)
        {
            return new Validation { Note = "The prior is given as covariances, so there are no samples to test the design on." };
        }

        var yardstick = new Yardstick(problem);
        return yardstick.Objection(trial.Samples) is { } objection
            ? new Validation { Samples = trial.Samples, Note = objection }
            : yardstick.Judge([.. trial.Batches(problem.Prior, precisions, yardstick.IsMatrix, cancellation)], trial);
    }
}
