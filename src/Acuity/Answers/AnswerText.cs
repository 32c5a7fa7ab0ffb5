namespace Acuity;

/// <summary>Words an answer: its verdict, its notes and its tables.</summary>
internal sealed class AnswerText(Question question, Decision decision)
{
    // A true error this near to the bound is as good as on it.
    private const double Negligible = 1.005;

    private readonly DesignProblem problem = question.Problem;
    private readonly Accuracy accuracy = new(question.Problem);
    private readonly PeriodText periods = new(question.Problem, decision);
    private readonly SensorDesign design = decision.Design;
    private readonly PrunedDesign? pruned = decision.Pruned;
    private readonly Validation? validation = decision.Validation;
    private readonly Calibration? calibration = decision.Calibration;

    /// <summary>Whether the verdict is a success that comes with a catch.</summary>
    public bool IsQualified =>
        design.Status == DesignStatus.Feasible || (calibration is null && validation?.Ratio > Negligible) || periods.HasDrift;

    public string Verdict() => design.Status switch
    {
        DesignStatus.Infeasible => $"Infeasible: {question.Impossible}.",
        DesignStatus.Failed => "Failed: no checked design was found.",
        _ => string.Join(' ', new[] { $"{design.Status}: {Finding()}.", Advice(), Scope(), periods.Worst() }.OfType<string>()),
    };

    public IEnumerable<string?> Notes()
    {
        yield return design.Reason;
        if (!design.MeetsBound)
        {
            var isTelling = design.Infeasibility?.BestRatio < double.PositiveInfinity && accuracy.IsOneNumber && !problem.SeeksAccuracy;
            yield return isTelling ? $"Nothing on offer does better than {accuracy.Phrase(design.Infeasibility!.BestRatio)}." : null;
            yield break;
        }

        var limit = design.Scale switch
        {
            null => "the bound",
            { } scale when problem.Bound.IsStated => Invariant($"the bound at scale {scale:G4}"),
            { } scale => Invariant($"a bound of {scale:G4} on the mean variance"),
        };
        var scope = calibration?.Tightening < 1 ? " for the tightened bound" : "";
        var leastCost = problem.IsSketched ? "" : question.LeastCost(design, scope);
        var proven = problem.IsStanding ? "by the Riccati equation: the settled posterior" : "of the given covariance: the posterior";
        var ratio = Wording.Rounded(design.Ratio, digits: 3);
        var finding = ratio == "1" ? "just meets" : $"is {ratio} times";
        yield return problem.NeedsTwinRuns ? null : $"Proven {proven} {finding} {limit}{leastCost}.";
        yield return Expectation();
        yield return validation?.Ratio is null || calibration?.Note == "" ? null : calibration?.Note;
        yield return problem.Prior.Shrinkage > 0
            ? Invariant($"The covariance was shrunk towards its diagonal, with a weight of {problem.Prior.Shrinkage:G3}.")
            : null;
        yield return FieldText.Basis(problem.Prior);
        yield return pruned is null ? null : $"{Thinning(pruned)} {pruned.StopReason}";
        var iterations = design.Form == "search" || problem.NeedsTwinRuns ? "" : $" in {Wording.Count(design.Iterations, "iteration")}";
        yield return Invariant($"Solved by {design.Backend}{iterations}. The answer took {design.Elapsed.TotalSeconds:G3} s.");
    }

    public IEnumerable<Sheet> Sheets()
    {
        var chosen = design.MeetsBound ? question.Chosen(design) : null;
        return chosen is null ? Workings() : Workings().Prepend(chosen);
    }

    /// <summary>The tables of how the design came about.</summary>
    public IEnumerable<Sheet> Workings()
    {
        if (design.ScaleByCount.Count > 1)
        {
            var rows = design.ScaleByCount.Select((scale, k) => (object?[])[k + 1, accuracy.Phrase(scale)]);
            yield return new("Error against count", ["Count", "Reaches"], rows);
        }

        if (pruned?.History.Count > 1)
        {
            string Names(IReadOnlyList<int> sensors) => string.Join(", ", sensors.Select(problem.Prior.SensorLabel));
            var rows = pruned.History.Select(step => (object?[])[step.Count, step.Cost, Names(step.Dropped), Names(step.Added)]);
            yield return new("Count against cost", ["Kept", "Cost", "Dropped", "Added"], rows);
        }
    }

    private static string Thinning(PrunedDesign pruned)
    {
        var unpruned = pruned.History[0].Count;
        return pruned.Count.CompareTo(unpruned) switch
        {
            < 0 => Invariant($"Pruned from {unpruned} to {pruned.Count}."),
            0 => Invariant($"The count stays at {unpruned}."),
            _ => Invariant($"The rules on sites raise the count from {unpruned} to {pruned.Count}."),
        };
    }

    /// <summary>What is proven, as the main clause of the verdict.</summary>
    private string Finding()
    {
        var (subject, number) = question.Subject(design);
        if (design.Scale is { } scale)
        {
            return $"{subject} {(number == 1 ? "reaches" : "reach")} {accuracy.Phrase(scale)}{question.Cost(design)}";
        }

        var used = design.UsedSensors;
        if (used.Count == 0)
        {
            var reason = problem.IsStanding ? "the error stays within the bound by itself" : "the prior meets the bound already";
            return $"{reason}, so no sensor is needed";
        }

        // A cost of 0 does not show that nothing is added, since an instrument or a precision may be free.
        return used.All(sensor => design.Precisions[sensor] == problem.InstalledPrecision(sensor))
            ? "the installed sensors meet the bound already"
            : $"{subject} {(number == 1 ? "meets" : "meet")} the bound{question.Cost(design)}";
    }

    /// <summary>The span of time that the verdict covers, where a model leaves room for doubt of that.</summary>
    private string? Scope()
    {
        const string OneWindow = "This covers the first window alone: for a filter that runs on, ask for `standing`.";
        if (problem.IsStanding)
        {
            return string.Join(' ', new[] { StandingText.Scope(problem, design), OfTheOwnFilter() }.OfType<string>());
        }

        if (problem.Prior.Field is { } field)
        {
            return OfNewPlaces(field);
        }

        return problem.Prior.IsForecast ? OneWindow : null;
    }

    /// <summary>For a standing network that twin runs have tested: what to expect of the user's own filter.</summary>
    private string? OfTheOwnFilter() => (calibration, validation?.Ratio) switch
    {
        _ when decision.Measured is null => null,
        ({ PromisedScale: { } promise }, _) => $"With your filter, expect {accuracy.Phrase(promise)} or better, {OnTwinRuns()}.",
        ({ Succeeded: true }, _) => $"It holds for your filter in the long run {OnTwinRuns()}.",
        ({ Succeeded: false }, _) => "Nothing can be promised of your own filter.",
        (_, null) => "Your own filter broke down in a twin run.",
        (_, > Negligible) => Invariant($"Your own filter has {validation!.Ratio:G3} times the variance, so calibrate before you buy."),
        _ => null,
    };

    /// <summary>For places with no history: what the stations that were left out say of the kernel.</summary>
    private string OfNewPlaces(FieldModel field) => (calibration, validation?.Ratio) switch
    {
        ({ PromisedScale: { } promise }, _) =>
            $"With {SafetyFactor()}, expect {accuracy.Phrase(promise)} or better. That holds {OnAverage()}.",
        ({ Succeeded: true }, _) => $"That includes {SafetyFactor()}, and holds {OnAverage()}.",
        ({ Succeeded: false }, _) => "That is by the kernel only: nothing can be promised of the real error.",
        (_, > Negligible) =>
            Invariant($"That is by the kernel: stations that were left out suggest {validation!.Ratio:G3} times as much variance, ")
            + "so calibrate before you buy.",
        (_, not null) => $"Stations that were left out bear that out, {OnAverage()}.",
        _ => FieldText.Scope(field),
    };

    /// <summary>A survey has no future to compare with.</summary>
    private string OnAverage() => decision.ThroughTime is null ? FieldText.OnAverage : FieldText.OnAverage + periods.Condition();

    private string SafetyFactor() => Invariant($"a safety factor of {decision.SafetyFactor:G3}");

    /// <summary>Whether to buy, in one sentence.</summary>
    private string? Advice() => (calibration, validation?.Ratio) switch
    {
        _ when problem.IsStanding || problem.Prior.Field is not null => null,
        ({ PromisedScale: { } promise }, _) =>
            $"On new data, expect {accuracy.Phrase(promise)} or better, with a chance of {Chance()}{periods.Condition()}.",
        ({ Succeeded: true }, _) => $"It holds on new data with a chance of {Chance()}{periods.Condition()}.",
        ({ Succeeded: false }, _) => "That is for the given covariance only: nothing can be promised of new data.",
        (_, > Negligible) =>
            Invariant($"That is for the given covariance: on new data expect {validation!.Ratio:G3} times as much variance, ")
            + "so calibrate before you buy.",
        (_, not null) => $"The error on new data is expected to stay within that too{periods.Condition()}.",
        _ => null,
    };

    private string OnTwinRuns() =>
        $"with a chance of {Chance()}, if the model is right{(decision.HasLostTrack ? " and the filter keeps track" : "")}";

    private string Chance() => Invariant($"{100 * calibration!.Confidence:0.#}%");

    private string? Expectation() => validation switch
    {
        null when problem.Prior.Field?.Stations.Length >= KernelCrossValidation.LeastStations =>
            "`validate` tests the kernel by leaving stations out, and `calibrate` adds a safety factor.",
        null when problem.Prior.SampleCount is null => null,
        null => "Expected of the real error: somewhat more. `validate` tells how much, and `calibrate` covers it.",
        _ when problem.IsStanding && decision.Measured is null => validation.Note,
        { Ratio: null } => $"Not validated. {validation.Note}",
        _ => Invariant($"Expected of the real error: {validation.Ratio:G4} times {(design.Scale is null ? "the" : "that")} bound ")
            + Invariant($"(95% interval {validation.Lower:G4} to {validation.Upper:G4}). {validation.Note}"),
    };
}
