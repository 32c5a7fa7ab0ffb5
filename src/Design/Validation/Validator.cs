using System.Diagnostics.CodeAnalysis;

namespace Acuity.Design;

/// <summary>Estimates a design's real error, which the prior's own figure understates, and calibrates the bound to it.</summary>
public sealed class Validator
{
    internal const string UncoveredDrift =
        "No resampling covers a trend or a season, so the error on later rows may be larger than any figure here.";

    // A regression on p sensors fitted to N samples errs by about (N + p)/(N − p) times what it claims: 10% at this many a sensor.
    private const int SamplesPerSensor = 20;

    // Shrinkage helps where the candidates outnumber the samples so many times.
    private const int CandidatesPerSample = 3;

    // A quick check of a filter speaks up when the true error is surely this many times the bound.
    private const double Overconfident = 1.5;

    private readonly Func<ITestSet?>[] draws;

    private Validator(params Func<ITestSet?>[] draws) => this.draws = draws;

    /// <summary>For a prior given as covariances, which has nothing to test on. It says so.</summary>
    public static Validator None { get; } = new(() => null);

    /// <summary>For a history: one row a time, one column a station, with NaN for a gap.</summary>
    public static Validator ForReadings(Matrix<double> readings) => ForReadings(readings, new CovarianceOptions());

    /// <summary>The same, where gaps were treated by another rule. Shrinkage is taken from the prior.</summary>
    public static Validator ForReadings(Matrix<double> readings, CovarianceOptions options)
    {
        ArgumentNullException.ThrowIfNull(readings);
        ArgumentNullException.ThrowIfNull(options);
        return new(() => new SampleRows(new(readings, readings, options.Gaps)));
    }

    /// <summary>For an ensemble, with one row a member in both tables.</summary>
    public static Validator ForEnsemble(Matrix<double> states, Matrix<double> measurements)
    {
        ArgumentNullException.ThrowIfNull(states);
        ArgumentNullException.ThrowIfNull(measurements);
        return new(() => new SampleRows(new(states, measurements, null)));
    }

    /// <summary>The filter's gain, applied to fresh members. Each validation draws new ones.</summary>
    /// <param name="scenario">The model, and the distribution of its state at the start.</param>
    /// <param name="forecast">The filter's forecast, whose prior was designed for.</param>
    /// <param name="random">Draws the members.</param>
    /// <param name="members">How many. Default: 40,000, or as many as fit in 400 MB.</param>
    public static Validator ForModel(Scenario scenario, Forecast forecast, Random random, int? members = null)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        ArgumentNullException.ThrowIfNull(forecast);
        ArgumentNullException.ThrowIfNull(random);
        return new(() => new FreshMembers(scenario, forecast, random, members));
    }

    /// <summary>For a problem with several scenarios: the validator of each, in their order.</summary>
    public static Validator ForScenarios(params IEnumerable<Validator> validators) =>
        new([.. Require.NotNull(validators).SelectMany(validator => Require.NotNull(validator).draws)]);

    /// <summary>A warning where a prior rests on too few samples for its promise to be taken at face value; otherwise null.</summary>
    public static string? SmallSampleWarning(JointPrior prior, SensorDesign design)
    {
        ArgumentNullException.ThrowIfNull(prior);
        ArgumentNullException.ThrowIfNull(design);
        var used = design.UsedSensors.Count;
        return used > 0 && prior.SampleCount < SamplesPerSensor * (used + 1)
            ? Invariant($"The prior rests on {prior.SampleCount} samples, few for {Wording.Count(used, "sensor")}: ")
                + "the true error is likely to exceed the bound. Validate the design, or calibrate it."
            : null;
    }

    /// <summary>Warnings on a design: of a drift in the rows, too few rows without shrinkage, or an overconfident filter.</summary>
    public IReadOnlyList<string> Warnings(DesignProblem problem, SensorDesign design, CancellationToken cancellation = default) =>
        Warnings(problem, design, UncoveredDrift, cancellation);

    /// <summary>
    /// Measures the error at fixed precisions, on held-out rows or fresh members. If those very rows chose the precisions, the figure
    /// flatters them: use <see cref="ValidateChoice"/>.
    /// </summary>
    public Validation Validate(DesignProblem problem, IReadOnlyList<double> precisions, CancellationToken cancellation = default)
    {
        using var context = SolveContext.Cancellable(cancellation);
        return Draw(problem, context).Measure(precisions);
    }

    /// <summary>Tells the true error of a design, with the choice of its sensors as part of what is tested.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="found">The design for it.</param>
    /// <param name="design">How that design was made: a designer, or a designer and a pruning strategy.</param>
    /// <param name="options">The settings, or null for the defaults.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    public Validation ValidateChoice(
        DesignProblem problem,
        SensorDesign found,
        Func<DesignProblem, SensorDesign> design,
        CalibrationOptions? options = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(found);
        ArgumentNullException.ThrowIfNull(design);
        return Run(problem, _ => found, design, options ?? new(), calibrates: false, cancellation).Validation!;
    }

    /// <summary>Tightens the bound until the true error meets the original one with a chance of 90%.</summary>
    /// <param name="problem">The problem with its original bound.</param>
    /// <param name="design">Designs for a problem: a designer, or a designer and a pruning strategy. It is given other priors too.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    [SuppressMessage("ApiDesign", "RS0027", Justification = "Released. The longer overload has no optional parameter to clash with it.")]
    public Calibration Calibrate(
        DesignProblem problem, Func<DesignProblem, SensorDesign> design, CancellationToken cancellation = default) =>
        Calibrate(problem, design, new CalibrationOptions(), cancellation);

    /// <summary>The same with another chance. Under a budget or a count, it only gives the error that can be promised.</summary>
    public Calibration Calibrate(
        DesignProblem problem, Func<DesignProblem, SensorDesign> design, CalibrationOptions options, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(design);
        ArgumentNullException.ThrowIfNull(options);
        return Run(problem, design, design, options, calibrates: true, cancellation).Calibration!;
    }

    /// <summary>For the rows or members that a problem's priors were estimated from. Without any, <paramref name="other"/>.</summary>
    internal static Validator ForRowsOf(DesignProblem problem, Validator? other = null)
    {
        var sources = problem.Scenarios.Select(prior => prior.Source as SampleSource).ToList();
        var each = sources.Select(source => source is null ? None : new Validator(() => new SampleRows(source)));
        return other is not null && sources.Contains(null) ? other : ForScenarios(each);
    }

    /// <summary>For a model, each call draws new members.</summary>
    internal TestData Draw(DesignProblem problem, SolveContext context) => new(problem, Array.ConvertAll(draws, draw => draw()), context);

    internal List<string> Warnings(DesignProblem problem, SensorDesign design, string ofADrift, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(design);
        using var context = SolveContext.Cancellable(cancellation);
        var data = Draw(problem, context);
        List<string> warnings = [];
        foreach (var (testSet, prior) in data.TestSets.Zip(problem.Scenarios))
        {
            if (testSet is SampleRows { IsHistory: true } history && Autocorrelation.Drift(history.States) is { } drift)
            {
                warnings.Add($"The last third of the rows is unlike the first: {drift}. {ofADrift}");
            }

            var isPlain = !prior.IsShrunk && prior.Source.Localization is null;
            if (testSet is SampleRows && isPlain && prior.SensorCount > CandidatesPerSample * testSet.Samples)
            {
                warnings.Add(
                    Invariant($"There are {prior.SensorCount:N0} candidates but only {testSet.Samples:N0} rows, so many correlations ")
                    + "are chance. `shrinkage: auto` weakens those, and brings the promise nearer to the truth.");
            }

            if (testSet is FreshMembers members && prior.SampleCount is null && design.MeetsBound)
            {
                var alone = problem with { Prior = prior, OtherScenarios = [] };
                var quick = new TestData(alone, [members.ForAQuickCheck()], context).Measure(design.Precisions, design.Scale ?? 1);
                if (quick.Lower > Overconfident)
                {
                    warnings.Add(Misjudged(quick));
                }
            }
        }

        return warnings;
    }

    private static string Misjudged(Validation quick) =>
        Invariant(
            $"On {quick.Samples:N0} fresh members the true error is {quick.Ratio:#,0.#} times the bound: the filter misjudges the model. ")
        + "An EKF, or a UKF with a small alpha, only linearises it; try a larger alpha, or an ensemble filter.";

    private Decision Run(
        DesignProblem problem,
        Func<DesignProblem, SensorDesign> choose,
        Func<DesignProblem, SensorDesign> redesign,
        CalibrationOptions options,
        bool calibrates,
        CancellationToken cancellation)
    {
        using var context = new SolveContext(null, keepsBest: false, cancellation) { Seed = options.Seed };
        var validator = DesignValidator.OfSamples(new ValidationRequest(Require.NotNull(problem), context)
        {
            Validates = true,
            Calibrates = calibrates,
            Options = options with { Redesign = options.Redesign ?? redesign, Horizon = options.Horizon ?? Horizon.None },
            Samples = this,
        });
        var decision = calibrates
            ? Calibrator.Run(validator, posed => new Decision(ExtensionChecks.Design(choose(posed), posed, choose)))
            : validator.Measure(new Attempt(1, new Decision(choose(problem)))).Decision;
        context.ThrowIfDiscarded();
        return decision;
    }
}
