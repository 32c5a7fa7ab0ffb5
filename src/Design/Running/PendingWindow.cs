using System.Text.Json.Serialization;

namespace Acuity.Design;

/// <summary>A plan as a checkpoint holds it, under these names. Its problem comes from the caller's code, and is posed again.</summary>
internal sealed record PendingWindow(
    int Step, double[] StateMean, double[] MeasurementMean, IReadOnlyList<int> StateAngles, IReadOnlyList<int> SensorAngles,
    SavedPrior Prior, SavedDesign Design, IReadOnlyList<double> Precisions, double Ratio, int[] Unavailable,
    SavedPrior? Anomalies = null, SavedDesign? Fallback = null, SavedLocalization? LocalAnalysis = null)
{
    // The ratio of the problem as it is posed again may differ by rounding, as on another processor.
    private const double Agreement = 1e-6;

    public static PendingWindow Of(WindowPlan plan, int[] unavailable)
    {
        var forecast = plan.Forecast;
        var hasOwnAnomalies = !ReferenceEquals(forecast.Anomalies.StateFactor, forecast.Prior.StateFactor)
            || !ReferenceEquals(forecast.Anomalies.MeasurementFactor, forecast.Prior.MeasurementFactor);
        return new(
            forecast.Step, [.. forecast.StateMean], [.. forecast.MeasurementMean], forecast.StateAngles, forecast.SensorAngles,
            SavedPrior.Of(forecast.Prior), SavedDesign.Of(plan.Design), plan.Precisions, plan.Ratio, unavailable)
        {
            Anomalies = hasOwnAnomalies ? SavedPrior.Of(forecast.Anomalies) : null,
            LocalAnalysis = forecast.Prior.Source.Localization is DomainLocalization local ? SavedLocalization.Of(local) : null,
            Fallback = plan.Fallback is null ? null : SavedDesign.Of(plan.Fallback),
        };
    }

    public Forecast ToForecast()
    {
        var prior = LocalAnalysis?.ToLocalization().Apply(Prior.ToPrior()) ?? Prior.ToPrior();
        var forecast = new Forecast(Vector<double>.Build.Dense(StateMean), Vector<double>.Build.Dense(MeasurementMean), prior)
        {
            Step = Step,
            StateAngles = StateAngles,
            SensorAngles = SensorAngles,
        };
        return Anomalies is null ? forecast : forecast with { Anomalies = Anomalies.ToPrior() };
    }

    public WindowPlan Pose(WindowContext window, Func<WindowContext, int[], DesignProblem> pose, string path)
    {
        var problem = pose(window, Unavailable);
        var ratio = Posterior.Ratio(problem.Scaled(Design.Scale ?? 1), Precisions);
        Require.That(
            Math.Abs(ratio - Ratio) <= Agreement * Ratio,
            path,
            $"is of another loop: its pending plan had the ratio {Ratio:G6}, but has {ratio:G6} for the problem as it is posed now");
        return new(window.Cycle, window.Forecast, problem, Design.In(problem), Precisions, Ratio) { Fallback = Fallback?.In(problem) };
    }
}

/// <summary>A prior in a checkpoint. It has no factor of the measurements where that is the states' own, and 0 samples if exact.</summary>
internal sealed record SavedPrior(
    double[][] StateFactor, int Steps, int Samples, IReadOnlyList<int> UnknownStates,
    IReadOnlyList<string>? StateNames = null, IReadOnlyList<string>? SensorNames = null, double[][]? MeasurementFactor = null)
{
    public static SavedPrior Of(JointPrior prior) =>
        new(prior.StateFactor.ToRowArrays(), prior.Steps, prior.SampleCount ?? 0, prior.UnknownStates, prior.StateNames, prior.SensorNames)
        {
            MeasurementFactor = ReferenceEquals(prior.StateFactor, prior.MeasurementFactor) ? null : prior.MeasurementFactor.ToRowArrays(),
        };

    public JointPrior ToPrior()
    {
        var states = StateEstimateConverter.MatrixOf(StateFactor);
        return new JointPrior(states, MeasurementFactor is null ? states : StateEstimateConverter.MatrixOf(MeasurementFactor), Steps)
        {
            SampleCount = Samples > 0 ? Samples : null,
            UnknownStates = UnknownStates,
            StateNames = StateNames,
            SensorNames = SensorNames,
        };
    }
}

/// <summary>A local analysis in a checkpoint, with one row of coordinates a state or a device.</summary>
internal sealed record SavedLocalization(double[][] States, double[][] Devices, double HalfWidth)
{
    public static SavedLocalization Of(Localization local) => new(local.States.ToRowArrays(), local.Devices.ToRowArrays(), local.HalfWidth);

    public DomainLocalization ToLocalization() =>
        new(StateEstimateConverter.MatrixOf(States), StateEstimateConverter.MatrixOf(Devices), HalfWidth);
}

/// <summary>A design in a checkpoint, with its instruments by name. The ratio of one that ran out of time is infinite.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
internal sealed record SavedDesign(
    DesignStatus Status, IReadOnlyList<double> Precisions, double Ratio, double Cost, double LowerBound, IReadOnlyList<double> ScaleByCount,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] string? Reason, string Backend, string Form, int Iterations, long Ticks,
    string?[]? Instruments = null, double? Scale = null, double? BestRatio = null, double? PerfectRatio = null, int[]? States = null)
{
    public static SavedDesign Of(SensorDesign design)
    {
        var saved = new SavedDesign(
            design.Status, design.Precisions, design.Ratio, design.Cost, design.LowerBound, design.ScaleByCount,
            design.Reason, design.Backend, design.Form, design.Iterations, design.Elapsed.Ticks,
            [.. design.Instruments.Select(instrument => instrument?.Name)], design.Scale);
        return design.Infeasibility is { } why
            ? saved with { BestRatio = why.BestRatio, PerfectRatio = why.PerfectRatio, States = [.. why.States] }
            : saved;
    }

    public SensorDesign In(DesignProblem problem) => new()
    {
        Status = Status,
        Precisions = Precisions,
        Ratio = Ratio,
        Cost = Cost,
        LowerBound = LowerBound,
        ScaleByCount = ScaleByCount,
        Reason = Reason,
        Backend = Backend,
        Form = Form,
        Iterations = Iterations,
        Elapsed = TimeSpan.FromTicks(Ticks),
        Instruments = Array.ConvertAll(Instruments ?? [], name => problem.Instruments.FirstOrDefault(offered => offered.Name == name)),
        Scale = Scale,
        Infeasibility = BestRatio is { } best ? new Infeasibility(best, PerfectRatio ?? best, States ?? []) : null,
    };
}
