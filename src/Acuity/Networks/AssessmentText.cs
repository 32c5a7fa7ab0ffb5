namespace Acuity;

/// <summary>Words an assessment. Where the user gave no bound there is no ratio, and the RMS error stands in its place.</summary>
internal sealed class AssessmentText(Assessment assessment, ErrorModel model)
{
    private const int MostShown = 25;

    private readonly SensorNetwork network = assessment.Network;
    private readonly DesignProblem problem = assessment.Network.Problem;
    private readonly Accuracy accuracy = new(assessment.Network.Problem);

    public bool HasBound => problem.Bound.IsStated;

    /// <summary>Whether the verdict comes with a catch.</summary>
    public bool IsQualified => (HasBound && !assessment.MeetsBound) || assessment.BrokenRule is not null;

    /// <summary>What the score is called.</summary>
    public string Measure => HasBound ? "ratio" : "RMS error";

    public double Score(double ratio) => HasBound ? ratio : Math.Sqrt(ratio);

    public string Verdict()
    {
        var count = Assessment.Count(network);
        var schedule = problem.Prior.Source.Schedule;
        var subject = schedule is null
            ? $"A network of {Wording.Count(count, "sensor")}"
            : $"A schedule of {Wording.Count(count, "reading")}";
        var worst = schedule is null ? "" : Invariant($", at step {schedule.BoundedSteps.MaxBy(step => assessment.RatioByStep[step]) + 1}");
        var when = problem.Failures > 0 ? " after the worst loss of one" : "";
        var finding = HasBound
            ? Invariant($"{subject} {(assessment.MeetsBound ? "meets" : "misses")} the bound: the ratio is {assessment.Ratio:G6}{worst}.")
            : $"{subject} leaves {accuracy.Phrase(assessment.Ratio)}{when}. No bound was given.";
        finding = assessment switch
        {
            { IsUnbounded: true } => $"{subject} tells nothing{when}: {Accuracy.UnknownMean}.",
            { Ratio: double.PositiveInfinity } => $"{subject} misses the bound: the filter's error never settles{when}.",
            _ => Wording.Sentences(finding, model.Terms.Meaning is { } meaning ? $"{meaning}." : null, problem.Prior.Source.Caveat),
        };

        return assessment.BrokenRule is { } rule ? $"{finding} It does not obey the rules. {rule}" : finding;
    }

    public IEnumerable<string> Notes()
    {
        string Result(SensorChange change) =>
            HasBound ? Invariant($"for a ratio of {change.Ratio:G4}") : $"for {accuracy.Phrase(change.Ratio)}";
        if (model.Refusal(Ability.Ranking) is { } refusal)
        {
            yield return $"The sensors are not ranked, since {refusal.Cause}.";
            yield break;
        }

        foreach (var note in new[] { problem.Prior.Source.Basis, model.Terms.RankingCaveat }.OfType<string>())
        {
            yield return note;
        }

        if (assessment.Additions is [var best, ..])
        {
            var verb = network.PrecisionOf(best.Sensor) > 0 ? "Improving" : "Adding";
            yield return double.IsFinite(best.Ratio)
                ? $"{verb} {best.Name} would help most, {Result(best)}."
                : $"No one further sensor would {model.Terms.Unbounded.Cure}.";
        }
        else if (problem.Sites.HasRules)
        {
            yield return "The caps and the rules on sites allow no further sensor.";
        }

        if (assessment.Removals is [var least, ..])
        {
            yield return double.IsFinite(least.Ratio)
                ? $"{least.Name} would be missed least, {Result(least)}."
                : $"Without any one of these sensors, the error would {model.Terms.Unbounded.Fault}.";
        }
    }

    /// <summary>The first few of a ranking, each with its score.</summary>
    public (string Name, double Score)[] Leaders(IEnumerable<SensorChange> ranking) =>
        [.. ranking.Take(MostShown).Select(change => (change.Name, Score(change.Ratio)))];

    public IEnumerable<Sheet> Sheets()
    {
        var heading = HasBound ? "Ratio" : Measure;
        IEnumerable<object?[]> Rows(IEnumerable<SensorChange> ranking) => Leaders(ranking).Select(row => (object?[])[row.Name, row.Score]);
        var errors = Lists.Indices(problem.TargetCount).Select(target => (object?[])[problem.TargetName(target), Deviation(target)]);
        Sheet[] sheets =
        [
            new("Most helpful", ["Add", $"{heading} with it"], Rows(assessment.Additions)),
            new("Missed least", ["Remove", $"{heading} without it"], Rows(assessment.Removals)),
            new("Errors", ["Target", Accuracy.Labelled("Error std", accuracy.Unit)], errors),
        ];
        return sheets.Where(sheet => sheet.Rows.Any());
    }

    /// <summary>Every sensor, for a file.</summary>
    public Sheet Data()
    {
        var prior = problem.Prior;
        var added = assessment.Additions.ToDictionary(change => change.Sensor, change => DesignJson.Finite(Score(change.Ratio)));
        var removed = assessment.Removals.ToDictionary(change => change.Sensor, change => DesignJson.Finite(Score(change.Ratio)));
        object?[] Row(int i) =>
            [problem.NameOf(i), prior.SensorStep(i), network.PrecisionOf(i), added.GetValueOrDefault(i), removed.GetValueOrDefault(i)];
        var stem = HasBound ? "ratio" : "rms";
        string[] headings = ["name", "step", "precision", $"{stem}IfAdded", $"{stem}IfRemoved"];
        return FieldOutput.Placed(new Sheet("", headings, problem.Layout.Firsts().Select(Row)), problem);
    }

    public JsonObject Json()
    {
        int? StateOf(int target) => problem.Targets is null ? target : problem.Targets.States?[target];
        JsonObject Target(int target) => FieldOutput.Placed(
            new() { ["name"] = problem.TargetName(target), ["std"] = Deviation(target) }, problem.Prior.Source, StateOf(target));
        JsonObject Change(SensorChange change) =>
            WithScore(DesignJson.Sensor(change.Sensor, problem).With("precision", network.PrecisionOf(change.Sensor)), change.Ratio);
        var json = WithScore([], assessment.Ratio);
        if (assessment.RatioByStep.Count > 0)
        {
            json["ratioByStep"] = JsonText.Array(assessment.RatioByStep, ratio => DesignJson.Finite(ratio));
        }

        return json
            .With("meetsBound", HasBound ? assessment.MeetsBound : null)
            .With("brokenRule", assessment.BrokenRule)
            .WithKernel(problem.Prior)
            .With("targets", JsonText.Array(Lists.Indices(problem.TargetCount), Target))
            .With("add", JsonText.Array(assessment.Additions, Change))
            .With("remove", JsonText.Array(assessment.Removals, Change))
            .With("warnings", JsonText.Array(assessment.Warnings, warning => warning));
    }

    private JsonObject WithScore(JsonObject json, double ratio) =>
        HasBound ? json.With("ratio", DesignJson.Finite(ratio)) : json.With("ratio", null).With("rms", DesignJson.Finite(Score(ratio)));

    private double? Deviation(int target) => DesignJson.Finite(assessment.Deviations[target]);
}
