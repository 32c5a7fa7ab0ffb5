namespace Acuity;

/// <summary>Words an answer: its verdict, its notes and its tables.</summary>
internal sealed class AnswerText(Question question, Decision decision)
{
    public const string Failure = "Failed: no checked design was found.";

    private readonly DesignProblem problem = question.Problem;
    private readonly ErrorModel model = ErrorModel.Of(question.Problem);
    private readonly Accuracy accuracy = new(question.Problem);
    private readonly PeriodText periods = new(question.Problem, decision);
    private readonly SensorDesign design = decision.Design;
    private readonly PrunedDesign? pruned = decision.Pruned;
    private readonly Validation? validation = decision.Validation;
    private readonly Calibration? calibration = decision.Calibration;

    /// <summary>Whether the verdict is a success that comes with a catch.</summary>
    public bool IsQualified =>
        design.Status == DesignStatus.Feasible || (calibration is null && validation?.Ratio > DesignValidator.Negligible)
        || periods.HasDrift;

    public string Verdict() => design.Status switch
    {
        DesignStatus.Infeasible => $"Infeasible: {question.Impossible}.",
        DesignStatus.Failed => Failure,
        _ => Wording.Sentences($"{design.Status}: {Finding()}.", Meaning(), Advice(), problem.Prior.Source.Scope, periods.Worst()),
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
        var leastCost = model.Has(Ability.Proofs) ? question.LeastCost(design, scope) : "";
        var ratio = Wording.Rounded(design.Ratio, digits: 3);
        var finding = ratio == "1" ? "just meets" : $"is {ratio} times";
        yield return model.Has(Ability.ExactError) ? $"Proven {model.Terms.Proven} {finding} {limit}{leastCost}." : null;
        yield return decision.Expectation;
        yield return validation?.Ratio is null || calibration?.Note == "" ? null : calibration?.Note;
        yield return problem.Prior.Shrinkage > 0
            ? Invariant($"The covariance was shrunk towards its diagonal, with a weight of {problem.Prior.Shrinkage:G3}.")
            : null;
        yield return problem.Prior.Source.Basis;
        yield return pruned is null ? null : $"{Thinning(pruned)} {pruned.StopReason}";
        var hasIterations = design.Form != "search" && model.Has(Ability.ExactError);
        var iterations = hasIterations ? $" in {Wording.Count(design.Iterations, "iteration")}" : "";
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
            string Names(IReadOnlyList<int> sensors) => string.Join(", ", problem.Layout.Firsts(sensors).Select(problem.LabelOf));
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
            return $"{model.Terms.MetUnaided}, so no sensor is needed";
        }

        // A cost of 0 does not show that nothing is added, since an instrument or a precision may be free.
        return used.All(sensor => design.Precisions[sensor] == problem.InstalledPrecision(sensor))
            ? "the installed sensors meet the bound already"
            : $"{subject} {(number == 1 ? "meets" : "meet")} the bound{question.Cost(design)}";
    }

    /// <summary>What the ratio refers to, with what that leaves unproven.</summary>
    private string? Meaning() => (model.Terms.Meaning, design) switch
    {
        (null, _) => null,
        var (meaning, _) when model.Has(Ability.Proofs) || design.Status == DesignStatus.Optimal => $"{meaning}.",
        (var meaning, { Scale: null }) => $"{meaning}, and the cost is not proven least.",
        var (meaning, _) => $"{meaning}, and it is not proven that none is better.",
    };

    /// <summary>The validator's advice, with the error in the readings' own unit.</summary>
    private string? Advice() => decision.Advice
        ?.Replace(DesignValidator.Condition, periods.Condition(), StringComparison.Ordinal)
        .Replace(DesignValidator.PromisedError, accuracy.Phrase(periods.PromisedScale), StringComparison.Ordinal);
}
