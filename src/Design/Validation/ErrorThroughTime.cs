namespace Acuity.Design;

/// <summary>Some successive rows of a history, and a design's error in them.</summary>
/// <param name="Scenario">The index of the history among the problem's scenarios.</param>
/// <param name="FirstRow">The index of the first row.</param>
/// <param name="LastRow">That of the last.</param>
/// <param name="Scale">The held-out error, as a multiple of the bound.</param>
/// <param name="StandsOut">Whether it is worse than the history's other periods by more than chance.</param>
/// <param name="GapShare">The share of the readings of the sensors in use that are gaps. A gap counts as a sensor that is out.</param>
internal sealed record Period(int Scenario, int FirstRow, int LastRow, double Scale, bool StandsOut, double GapShare);

/// <summary>How a design fares from one period of its histories to the next.</summary>
/// <param name="Periods">The periods of each history, in order of time. Empty where there is an objection.</param>
/// <param name="HasTrend">Whether the last third of some history is unlike its first.</param>
internal sealed record ErrorThroughTime(IReadOnlyList<Period> Periods, bool HasTrend)
{
    /// <summary>Why there are no periods.</summary>
    public string? Objection { get; init; }

    /// <summary>The factor by which all were raised, so that together they give the validated error. Null without a validation.</summary>
    public double? Lift { get; init; }

    /// <summary>The multiple of the bound over all periods together, in the history where that is highest.</summary>
    public double Overall { get; init; }

    /// <summary>How the errors were found, as a sentence.</summary>
    public string? Method { get; init; }

    /// <summary>Whether each is that of the worst among several targets.</summary>
    public bool IsOfTheWorstTarget { get; init; }

    public Period? Worst => Periods.MaxBy(period => period.Scale);

    /// <summary>The worst of the periods that stand out, if its error is above some multiple of the bound.</summary>
    public Period? BadPeriod(double promisedScale) =>
        Periods.Where(period => period.StandsOut && period.Scale > promisedScale).MaxBy(period => period.Scale);
}
