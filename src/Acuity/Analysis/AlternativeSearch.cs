namespace Acuity;

/// <summary>Looks for dearer and cheaper designs in turn. Each search starts from the last design that was found on its side.</summary>
internal sealed class AlternativeSearch(Question question, Func<Question, SensorDesign, Decision> decide, SolveContext context)
{
    // So many designs are sought, with the answer. One side makes up for the other, but goes no more than so many steps.
    private const int Wanted = 7;
    private const int MostSteps = 6;

    private readonly DesignProblem problem = question.Problem;

    public Alternatives Around(Decision answered)
    {
        var answer = Measured(answered, question)! with { IsAnswer = true };
        var neighbours = new Lazy<Neighbours>(() => question.Neighbours(answer.Design, answer.Scale));
        List<Alternative> found = [answer];
        Dictionary<int, Alternative> lastOfSide = new() { [1] = answer, [-1] = answer };
        var steps = Enumerable.Range(1, MostSteps).SelectMany(step => (int[])[step, -step]);
        foreach (var step in steps.TakeWhile(_ => found.Count < Wanted && !context.IsStopped))
        {
            var side = Math.Sign(step);
            var next = context.UnlessStopped(() => neighbours.Value(step) is { } asked ? Find(asked, lastOfSide[side]) : null);
            if (next is not null && found.All(next.AddsTo))
            {
                found.RemoveAll(each => !each.IsAnswer && next.Beats(each));
                found.Add(next);
                lastOfSide[side] = next;
            }
        }

        var ordered = found.OrderBy(each => each.Price).ThenByDescending(each => each.Scale);
        return new Alternatives([.. ordered], IsCutShort: found.Count < Wanted && context.IsStopped);
    }

    /// <summary>A design that was cut short is checked like any other, but would make its price seem to buy too little.</summary>
    private Alternative? Find(Question asked, Alternative start)
    {
        var decision = decide(asked, start.Design);
        return decision.Design.MeetsBound && !context.IsStopped ? Measured(decision, asked) : null;
    }

    /// <summary>Null where the error has no bound.</summary>
    private Alternative? Measured(Decision decision, Question asked)
    {
        var design = decision.Design;
        if (asked != question && problem.LeavesTheMeanUnread(problem.InUse(design.Precisions).Length))
        {
            return null;
        }

        // The ratio of a design that has passed the check refers to its own multiple of its own question's bound.
        var scale = design.Ratio * (design.Scale ?? 1) * asked.Problem.Bound.Scale / problem.Bound.Scale;
        return new Alternative(design, scale, decision.AsChecked(problem))
        {
            Price = question.HasPrice ? design.Cost : question.NewSites(design).Length,
        };
    }
}
