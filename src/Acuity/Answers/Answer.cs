namespace Acuity;

/// <summary>What the <see cref="Planner"/> found. It prints as its verdict.</summary>
public sealed class Answer
{
    internal Answer(Question question, Decision decision, IReadOnlyList<string> warnings)
    {
        Question = question;
        Decision = decision;
        Warnings = warnings;
        Text = new AnswerText(question, decision);
    }

    /// <summary>
    /// Whether there is a design that passed the direct check and, if calibration was asked for, its promise could be made. Test this
    /// before acting on the answer.
    /// </summary>
    public bool Succeeded => Design.MeetsBound && Calibration?.Succeeded != false;

    /// <summary>The design, or why there is none.</summary>
    public SensorDesign Design => Decision.Design;

    /// <summary>For a purchase: what to buy, site by site. Otherwise empty.</summary>
    public IReadOnlyList<OrderLine> Order => [.. Question.Order(Design)?.Lines ?? []];

    /// <summary>How the sensors were thinned out, if pruning was asked for.</summary>
    public PrunedDesign? Pruning => Decision.Pruned;

    /// <summary>The true error, if validation or calibration was asked for.</summary>
    public Validation? Validation => Decision.Validation;

    /// <summary>The tightening and its promise, if calibration was asked for.</summary>
    public Calibration? Calibration => Decision.Calibration;

    /// <summary>The paragraphs under the verdict: what is proven, what is expected, and why there is no better answer.</summary>
    public IReadOnlyList<string> Notes => [.. Text.Notes().OfType<string>()];

    /// <summary>What the user should know before trusting the answer. A setting is named as in `missing` or `dates: dmy`.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal Question Question { get; }

    internal Decision Decision { get; }

    internal AnswerText Text { get; }

    /// <summary>What was asked beside the problem, with the validator that was at hand.</summary>
    internal PlanOptions Options { get; init; } = new();

    /// <summary>What it was designed with. A report looks for its alternatives with the same.</summary>
    internal (ISdpBackend Backend, DesignOptions Settings) Solver { get; init; }

    internal ProblemFile? File { get; init; }

    /// <summary>What the request left of its time limit.</summary>
    internal TimeSpan? TimeLeft { get; init; }

    /// <summary>What the request worked out, such as the twin runs of its check, which a report needs again.</summary>
    internal SolveCache Cache { get; init; } = new();

    /// <summary>The verdict, in a sentence or two.</summary>
    public override string ToString() => Text.Verdict();

    /// <summary>The JSON that <c>acuity design</c> prints, and that <see cref="DesignFile.Load"/> reads.</summary>
    public string ToJson() => JsonText.ToText(Json());

    internal JsonObject Json()
    {
        var json = DesignJson.Of(Design, Question.Problem);
        if (Pruning is not null && Design.MeetsBound)
        {
            json["pruning"] = DesignJson.Of(Pruning, Question.Problem);
        }

        if (Validation is not null)
        {
            json["validation"] = ValidationJson(Validation);
        }

        if (Design.MadeFor is { } madeFor)
        {
            json["madeFor"] = DesignJson.Of(madeFor, Question.Problem);
        }

        if (Design.Adaptation is { } adaptation)
        {
            json["estimator"] = DesignJson.Of(adaptation, Question.Problem);
        }

        return json.With("warnings", JsonText.Array(Warnings, warning => warning));
    }

    private JsonObject ValidationJson(Validation validation)
    {
        var json = DesignJson.Of(validation, Calibration);
        if (Decision.SafetyFactor is { } factor)
        {
            json["safetyFactor"] = factor;
        }

        if (Decision.ThroughTime is { } time)
        {
            var periods = new PeriodText(Question.Problem, Decision);
            json["drift"] = periods.HasDrift;
            json["periods"] = JsonText.Array(time.Periods, periods.Json);
        }

        return json;
    }
}
