namespace Acuity;

/// <summary>A checked design, with the tightest multiple of the bound that it meets.</summary>
/// <param name="Design">The design.</param>
/// <param name="Scale">That multiple, in the worst scenario and after the worst failure.</param>
/// <param name="CheckedOn">The problem as it was asked or, where only twin runs tell the error, that on the runs of the check.</param>
internal sealed record Alternative(SensorDesign Design, double Scale, DesignProblem CheckedOn)
{
    // A variance or a price that is lower by less than this share would look the same in a report.
    private const double Noticeable = 1e-3;

    /// <summary>What it is weighed by: its cost or, under a count alone, its number of new sites.</summary>
    public double Price { get; init; }

    /// <summary>Whether this is the design that the planner answered with.</summary>
    public bool IsAnswer { get; init; }

    /// <summary>Whether it costs no more than another one, and is no less accurate.</summary>
    public bool Beats(Alternative other) => !ReferenceEquals(this, other) && Price <= other.Price && Scale <= other.Scale;

    /// <summary>Whether it is noticeably cheaper than another one, or noticeably more accurate.</summary>
    public bool AddsTo(Alternative other) => Scale < other.Scale * (1 - Noticeable) || Price < other.Price * (1 - Noticeable);
}

/// <summary>Designs around an answer: what a little more money would buy, and what a little less would lose.</summary>
/// <param name="All">The answer and the others, cheapest first. Only the answer may be beaten by another.</param>
/// <param name="IsCutShort">Whether the time ran out before there were enough.</param>
internal sealed record Alternatives(IReadOnlyList<Alternative> All, bool IsCutShort)
{
    public Alternative Answer => All.Single(each => each.IsAnswer);

    /// <summary>Those that no other beats, cheapest first.</summary>
    public IEnumerable<Alternative> Unbeaten => All.Where(each => !All.Any(other => other.Beats(each)));

    /// <summary>The same by cost. Under a count alone, more sites may cost no more than fewer.</summary>
    public IEnumerable<Alternative> UnbeatenInCost =>
        new Alternatives([.. Unbeaten.Select(each => each with { Price = each.Design.Cost }).OrderBy(each => each.Price)], false).Unbeaten;
}
