namespace Acuity;

/// <summary>Words the alternatives to an answer. They are numbered from 1, cheapest first.</summary>
internal sealed class AlternativesText(Answer answer, Alternatives alternatives)
{
    private readonly Question question = answer.Question;
    private readonly DesignProblem problem = answer.Question.Problem;
    private readonly Accuracy accuracy = new(answer.Question.Problem);
    private readonly List<Alternative> all = [.. alternatives.All];
    private readonly Alternative chosen = alternatives.Answer;

    /// <summary>What the price of a design is called. Under a count alone it is the number of sites.</summary>
    public string PriceHeading => question.HasPrice ? "Cost" : "New sites";

    /// <summary>Whether a design can be said to meet the bound. Twin runs tell that only with a margin.</summary>
    public bool HasBound => !problem.SeeksAccuracy && ErrorModel.Of(problem).Has(Ability.ExactError);

    /// <summary>What a little more buys, and what a little less loses.</summary>
    public string Trade()
    {
        var dearer = all.Find(each => each.Price > chosen.Price && each.Scale < chosen.Scale);
        var cheaper = all.FindLast(each => each.Price < chosen.Price && each.Scale > chosen.Scale);
        var noneDearer = alternatives.IsCutShort ? "There was no time to find a dearer one." : "No dearer one was found that does better.";
        var missing = HasBound && cheaper?.Scale > 1 ? ", which misses the bound" : "";
        return Wording.Sentences(
            $"The answer, no. {NumberOf(chosen)}, reaches {accuracy.Phrase(chosen.Scale)}.",
            dearer is null ? noneDearer : $"{Gap(dearer)} more brings that to {Error(dearer)}.",
            cheaper is null ? null : $"{Gap(cheaper)} {(question.HasPrice ? "less" : "fewer")} raises it to {Error(cheaper)}{missing}.");
    }

    /// <summary>An alternative that a buyer should take in place of the answer, as a sentence. Null if there is none.</summary>
    public string? BetterBuy()
    {
        var caution = answer.Calibration is null ? "" : " But only the answer is calibrated.";
        if (all.Find(each => each.Beats(chosen)) is { } better)
        {
            return $"No. {NumberOf(better)} costs no more than the answer, and is no less accurate.{caution}";
        }

        return all.Find(each => HasBound && each.Scale <= 1 && each.Price < chosen.Price) is { } cheaper
            ? $"No. {NumberOf(cheaper)} costs less than the answer, and meets the bound for the given covariance.{caution}"
            : null;
    }

    /// <summary>How far the figures can be trusted.</summary>
    public string Reliability()
    {
        var limit = question.HasPrice ? "`budget` set to its cost" : "`count` set to its number of sites";
        return Wording.Sentences(
            ErrorModel.Of(problem).Terms.Uncalibrated,
            answer.Succeeded && answer.Calibration is not null ? "The verdict's promise is for the answer alone." : null,
            answer.Calibration is not null ? $"To calibrate another, ask again with {limit}." : null,
            "Each design was checked directly, and obeys the rules on sites.",
            question.OfTheAlternatives,
            alternatives.IsCutShort ? "The search for more was stopped for lack of time." : null);
    }

    /// <summary>What the curve shows.</summary>
    public string Range()
    {
        var first = alternatives.Unbeaten.First();
        var last = alternatives.Unbeaten.Last();
        return first == last
            ? $"No. {NumberOf(first)} has an error of {Error(first)}."
            : $"From no. {NumberOf(first)} to no. {NumberOf(last)}, the error falls from {Error(first)} to {Error(last)}.";
    }

    public string Title(Alternative each)
    {
        var price = question.HasPrice ? $"a cost of {question.Amount(each.Design.Cost)}" : Wording.Count((long)each.Price, "new site");
        return $"No. {NumberOf(each)}{(each.IsAnswer ? ", the answer" : "")}: {accuracy.Phrase(each.Scale)}, for {price}";
    }

    /// <summary>The table to choose from.</summary>
    public Sheet Sheet()
    {
        Column<Alternative>?[] columns =
        [
            new("No.", each => $"{NumberOf(each)}{(each.IsAnswer ? " (answer)" : "")}"),
            question.HasPrice ? new(PriceHeading, each => question.Amount(each.Design.Cost)) : null,
            new("New sites", each => question.NewSites(each.Design).Length),
            new(accuracy.Heading, each => accuracy.Rounded(each.Scale)),
            HasBound ? new("Bound", each => each.Scale <= 1 ? "met" : "missed") : null,
        ];
        return Acuity.Sheet.Of("Choose one to see its order and its errors", columns, all);
    }

    /// <summary>The table for a file.</summary>
    public Sheet Data() => new(
        "",
        ["cost", "sensors", "scale"],
        alternatives.UnbeatenInCost.Select(
            each => (object?[])[each.Design.Cost, question.Problem.InUse(each.Design.Precisions).Length, each.Scale]));

    private string NumberOf(Alternative each) => Invariant($"{all.IndexOf(each) + 1}");

    private string Error(Alternative each) => accuracy.Figure(each.Scale);

    private string Gap(Alternative each)
    {
        var gap = Math.Abs(each.Price - chosen.Price);
        return question.HasPrice ? $"Spending {question.Amount(gap)}" : $"Using {Wording.Count((long)gap, "site")}";
    }
}
