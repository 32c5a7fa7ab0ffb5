namespace Acuity;

/// <summary>What several filters need to meet one bound, by their own word and at equal true accuracy. It prints as its verdict.</summary>
public sealed class FilterComparison
{
    private readonly double confidence;

    internal FilterComparison(IReadOnlyList<FilterResult> filters, double confidence)
    {
        Filters = filters;
        this.confidence = confidence;
    }

    /// <summary>Each filter, in the order in which they were given.</summary>
    public IReadOnlyList<FilterResult> Filters { get; }

    /// <summary>What the user should know of the problem's files, and of each filter's design.</summary>
    public IReadOnlyList<string> Warnings
    {
        get
        {
            var ofTheFile = File?.Warnings ?? [];
            IEnumerable<string> Own(FilterResult each) =>
                (each.Claim?.Warnings ?? []).Except(ofTheFile).Select(warning => $"{each.Filter}: {warning}");
            return [.. ofTheFile, .. Filters.SelectMany(Own)];
        }
    }

    internal ProblemFile? File { get; init; }

    internal FilterResult[] Calibrated => [.. Filters.Where(each => each.CalibratedCost is not null).OrderBy(each => each.CalibratedCost)];

    /// <summary>That of the best claim. A filter that could not take the problem counts as failed.</summary>
    internal DesignStatus Status => Filters.Min(each => each.Claim?.Design.Status ?? DesignStatus.Failed);

    /// <summary>The verdict, in a sentence or two.</summary>
    public override string ToString()
    {
        var ranked = Calibrated;
        if (ranked.Length == 0)
        {
            return "No filter has a design whose true error is known to meet the bound.";
        }

        var costs = string.Join(", ", ranked.Select(each => Invariant($"{each.CalibratedCost:G4} with {each.Filter}")));
        string[] others = [.. Filters.Except(ranked).Select(each => each.Filter)];
        var missing = others.Length == 0 ? null : $"No such design was found for {Wording.List(others)}.";
        return Wording.Sentences($"A true error within the bound costs {costs}.", missing);
    }

    /// <summary>The JSON that <c>acuity compare --filters</c> prints.</summary>
    public string ToJson() => JsonText.ToText(Json());

    internal IEnumerable<string> Notes()
    {
        yield return "A claimed cost meets the bound by the filter's own covariance. The true ratio is that design's real error over the "
            + "bound, with a 95% interval. At the calibrated cost the real error just meets the bound, "
            + Invariant($"with a chance of at least {100 * confidence:0.#}%.");
        if (Filters.Any(each => each.Claim?.Question.Problem.Prior.SampleCount is not null))
        {
            yield return "The figures of an ensemble are for one draw of its members. Another seed for the filter gives others.";
        }

        foreach (var each in Filters.Where(each => each.Reason is not null))
        {
            yield return $"{each.Filter}: {each.Reason}";
        }
    }

    internal Sheet Sheet() =>
        new("Filters", ["Filter", "Claimed cost", "True ratio", "From", "To", "Calibrated cost"], Filters.Select(Figures));

    /// <summary>The same for a file, with the names of the JSON.</summary>
    internal Sheet Data() => new(
        "",
        ["filter", "cost", "trueRatio", "trueRatioLower", "trueRatioUpper", "calibratedCost", "reason"],
        Filters.Select(each => (object?[])[.. Figures(each), each.Reason]));

    /// <summary>Outside programs rely on these names: add to them, never rename them.</summary>
    internal JsonObject Json() => new()
    {
        ["filters"] = JsonText.Array(Filters, each => new JsonObject
        {
            ["filter"] = each.Filter,
            ["cost"] = each.Cost,
            ["trueRatio"] = each.TrueRatio,
            ["trueRatioLower"] = each.Claim?.Validation?.Lower,
            ["trueRatioUpper"] = each.Claim?.Validation?.Upper,
            ["calibratedCost"] = each.CalibratedCost,
            ["reason"] = each.Reason,
        }),
        ["warnings"] = JsonText.Array(Warnings, warning => warning),
    };

    private static object?[] Figures(FilterResult each) =>
        [each.Filter, each.Cost, each.TrueRatio, each.Claim?.Validation?.Lower, each.Claim?.Validation?.Upper, each.CalibratedCost];
}
