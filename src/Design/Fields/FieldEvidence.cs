namespace Acuity.Design;

/// <summary>What the stations say of a design for a field: by leaving each of them out, and by holding out rows of their history.</summary>
internal sealed class FieldEvidence
{
    private readonly DesignProblem problem;
    private readonly KernelCrossValidation[] tests;
    private readonly CancellationToken cancellation;

    /// <param name="problem">A problem against which there is no <see cref="Objection"/>.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    public FieldEvidence(DesignProblem problem, CancellationToken cancellation)
    {
        this.problem = problem;
        this.cancellation = cancellation;
        tests = [.. problem.Scenarios.Select(prior => new KernelCrossValidation(prior.Field!, cancellation))];
    }

    /// <summary>Why no station can be left out, if none can.</summary>
    public static string? Objection(DesignProblem problem)
    {
        if (problem.Scenarios.Any(prior => prior.Field is null))
        {
            return "Some scenarios rest on a kernel and others do not, and no one test covers both.";
        }

        return problem.Scenarios.Min(prior => prior.Field!.Stations.Length) switch
        {
            0 => "The prior is a given kernel, so there are no readings to test the design on.",
            < KernelCrossValidation.LeastStations =>
                Invariant($"It takes {KernelCrossValidation.LeastStations} places with readings to leave one out."),
            _ => null,
        };
    }

    /// <summary>What a history's rows call for, such as a drift.</summary>
    public static IEnumerable<string> Warnings(DesignProblem problem, SensorDesign design) =>
        problem.Scenarios.Select(prior => prior.Field?.History).OfType<JointPrior>()
            .Select(history => new DesignProblem(history, Bound.Unstated))
            .SelectMany(stations => Validator.ForRowsOf(stations).Warnings(stations, design));

    /// <summary>The factor on the promised variances within which a share of the places should stay. It is at least 1.</summary>
    public double SafetyFactor(double share, SensorDesign design) =>
        Math.Max(Math.Max(1, OnHeldOutRows(design)), tests.Max(test => test.SafetyFactor(share)));

    /// <summary>The design's own ratio, times the factor by which the stations' real variances exceeded the promised ones.</summary>
    public Validation Validate(SensorDesign design)
    {
        var test = tests.MaxBy(each => each.Mean)!;
        var onRows = OnHeldOutRows(design);
        var ratio = design.Ratio * Math.Max(test.Mean, onRows);
        var how = problem.Prior.Field!.IsFitted ? "a kernel that was fitted without it" : "the given kernel";
        var note = Invariant($"Each of {test.Stations:N0} stations was left out, and estimated from the others by {how}. ")
            + Invariant($"On average its real variance was {test.Mean:G3} times the promised one.");
        return new Validation
        {
            Ratio = ratio,
            Lower = design.Ratio * test.Mean / test.Margin,
            Upper = ratio * test.Margin,
            Samples = test.Stations,
            Note = onRows > 0 ? Invariant($"{note} At stations without a sensor it was {onRows:G3} times, on held-out rows.") : note,
        };
    }

    private double OnHeldOutRows(SensorDesign design) => problem.Scenarios.Max(prior => OnHeldOutRows(prior.Field!, design));

    /// <summary>The real over the promised mean variance of the stations without a sensor, from those with one; else 0.</summary>
    private double OnHeldOutRows(FieldModel field, SensorDesign design)
    {
        var precisions = design.Precisions.Pick(field.Stations);
        var unread = Lists.Where(precisions.Length, station => precisions[station] == 0);
        if (field.History is not { } history || unread.Length == 0)
        {
            return 0;
        }

        var stations = new DesignProblem(history, Bound.MeanVariance(1)) { Targets = Targets.Of(unread) };
        var real = Validator.ForRowsOf(stations).Validate(stations, precisions, cancellation).Ratio ?? 0;
        var promised = Posterior.Ratio(stations, precisions);
        return promised > 0 ? real / promised : 0;
    }
}
