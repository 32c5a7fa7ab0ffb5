namespace Acuity.Pruning;

/// <summary>The best on-off schedule so far, by the direct check: the cheapest that meets the bound, or else the most accurate.</summary>
internal sealed class ReadingRecord(OnOffProblem problem, bool seeksAccuracy)
{
    // A ratio must be lower by this share to count as better.
    private const double Progress = 1e-9;

    /// <summary>It obeys the rules, but may miss the bound. Null before any is offered.</summary>
    public bool[]? Best { get; private set; }

    public double Ratio { get; private set; } = double.PositiveInfinity;

    public double Cost { get; private set; }

    /// <summary>No schedule that meets the bound costs less.</summary>
    public double LowerBound { get; set; }

    public bool MeetsBound => Ratio <= 1;

    /// <summary>The ratio that a better schedule must stay within.</summary>
    public double Aim => seeksAccuracy ? Ratio * (1 - Progress) : PartialSchedule.Met;

    /// <summary>The same for its cost.</summary>
    public double MostCost => !seeksAccuracy && MeetsBound ? Cost * (1 - Limits.PriceRounding) : problem.Budget;

    public bool IsUnbeatable => seeksAccuracy ? Ratio == 0 : MeetsBound && (Cost == 0 || MostCost < LowerBound);

    /// <summary>The same record, for a search on another thread.</summary>
    public ReadingRecord Copy() => (ReadingRecord)MemberwiseClone();

    /// <summary>Takes a schedule if it obeys the rules and is better. At one cost, the more accurate is better.</summary>
    public void Consider(bool[]? on)
    {
        if (on is null || problem.Violators(on, problem.Budget).Length > 0)
        {
            return;
        }

        var ratio = problem.RatioOf(on);
        var cost = problem.CostOf(on);
        var isByCost = !seeksAccuracy && MeetsBound && ratio <= 1 && Math.Abs(cost - Cost) > Limits.PriceRounding * Cost;
        if (Best is null || (isByCost ? cost < Cost : ratio < Ratio))
        {
            Best = [.. on];
            Ratio = ratio;
            Cost = cost;
        }
    }
}
