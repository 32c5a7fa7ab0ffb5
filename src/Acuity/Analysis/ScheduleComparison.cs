namespace Acuity;

/// <summary>What a plan costs, with its ratio at each step and at the worst of those that the bound applies to.</summary>
internal sealed record PlanOutcome(string Name, int Readings, double Cost, double[] RatioByStep, double Ratio, bool ObeysTheRules);

/// <summary>A schedule or a cycle, step by step, beside simpler plans. Ratios are to the bound as it was given.</summary>
internal sealed class ScheduleComparison(Answer answer, Timetable timetable)
{
    // Foresight gains nothing where it saves less than this share of the cost, or of the variance.
    private const double LeastGain = 0.01;

    private readonly DesignProblem problem = answer.Question.Problem;
    private readonly List<PlanOutcome> baselines = [];
    private readonly List<string> omissions = [];

    public DesignProblem Problem => problem;

    public Schedule Schedule => timetable.Schedule;

    /// <summary>The multiple of the bound that the answer meets.</summary>
    public double Scale => answer.Design.Scale ?? 1;

    /// <summary>The multiple that it was designed for, which calibration may have lowered. The baselines aim at the same.</summary>
    public double Aim => Scale * (answer.Calibration?.Tightening ?? 1);

    public PlanOutcome Own => field ??= Evaluate("This schedule", answer.Design.Precisions);

    public PlanOutcome? Myopic => baselines.Find(baseline => baseline.Name == Baseline.Myopic);

    /// <summary>The precision of a device at a step, from 0.</summary>
    public double PrecisionAt(int step, int device)
    {
        var channel = problem.Layout.Devices.FirstOf(device);
        return problem.IsDueAt(channel, step + 1) ? answer.Design.Precisions[timetable.SensorOf(step, channel)] : 0;
    }

    /// <summary>Plans a baseline and evaluates it directly, unless the context is stopped first.</summary>
    public void Add(Baseline baseline, SolveContext context)
    {
        PlanOutcome[] Work() => baseline.Plan() is { } precisions ? [Evaluate(baseline.Name, precisions)] : [];
        var found = context.UnlessStopped(Work);
        if (found is [var outcome] && !context.IsStopped)
        {
            baselines.Add(outcome);
        }
        else
        {
            omissions.Add($"{baseline.Name}: {(context.IsStopped ? "there was no time to work it out" : "no such plan was found")}.");
        }
    }

    /// <summary>What planning ahead is worth, and which baselines are left out.</summary>
    public string? Finding() => Myopic is null && omissions.Count == 0 ? null : Wording.Sentences([Foresight(), .. omissions]);

    /// <summary>Null where there is nothing to compare with.</summary>
    public Sheet? Sheet()
    {
        PlanOutcome[] plans = [Own, .. baselines];
        Column<PlanOutcome>?[] columns =
        [
            new("Plan", plan => plan.Name),
            new("Readings", plan => plan.Readings),
            new("Cost", plan => answer.Question.Amount(plan.Cost)),
            new("Worst step, over the bound", plan => double.IsFinite(plan.Ratio) ? Wording.ToDigits(plan.Ratio, 4) : "never settles"),
            plans.All(plan => plan.ObeysTheRules) ? null : new("Rules", plan => plan.ObeysTheRules ? "obeyed" : "broken"),
        ];
        return baselines.Count == 0 ? null : Acuity.Sheet.Of("Beside simpler plans", columns, plans);
    }

    /// <summary>The precisions, with a row for each step and a column for each device. A problem file takes such a table.</summary>
    public Sheet Data()
    {
        var devices = Lists.Indices(problem.Layout.DeviceCount);
        object?[] Row(int step) => [step + 1, .. devices.Select(device => (object?)PrecisionAt(step, device))];
        return new Sheet("", ["step", .. devices.Select(problem.DeviceName)], Lists.Indices(Schedule.Steps).Select(Row));
    }

    private string? Foresight()
    {
        const string Myopically = "choosing each step by itself";
        if (Myopic is not { } myopic)
        {
            return null;
        }

        var isAsAccurate = myopic.Ratio <= Aim * (1 + LeastGain);
        var isAsCheap = problem is { OnOff: not null, SeeksAccuracy: true } || myopic.Cost <= Own.Cost * (1 + LeastGain);
        var saving = 1 - (Own.Cost / myopic.Cost);
        return (isAsAccurate, isAsCheap) switch
        {
            (true, true) => Invariant($"Foresight gains nothing here: {Myopically} does as well, to within {100 * LeastGain:0}%."),
            (true, false) => $"Foresight saves {Wording.Rounded(100 * saving, 2)}% of the cost of {Myopically}.",
            _ when double.IsInfinity(myopic.Ratio) => $"Foresight is needed: by {Myopically}, the error never settles.",
            _ when problem.SeeksAccuracy || myopic.Ratio <= 1 =>
                Invariant($"Foresight pays: {Myopically} leaves {myopic.Ratio / Own.Ratio:G3} times the variance at its worst step."),
            _ => Invariant($"Foresight is needed: {Myopically} misses the bound, and reaches {myopic.Ratio:G3} times it."),
        };
    }

    private PlanOutcome Evaluate(string name, IReadOnlyList<double> precisions)
    {
        var ratios = ScheduleProblem.RatioByStep(problem, precisions);
        var cost = problem.CostOf(precisions);
        var obeys = DesignCheck.BrokenRule(problem, precisions) is null && !(cost > problem.Budget * (1 + Limits.PriceRounding));
        return new PlanOutcome(name, problem.InUse(precisions).Length, cost, ratios, ratios.Skip(Schedule.From - 1).Max(), obeys);
    }
}
