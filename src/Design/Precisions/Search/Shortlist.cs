namespace Acuity.Design;

/// <summary>Some sensors and each scenario's targets, in ascending order, which make a small problem out of a very large one.</summary>
internal sealed record Shortlist(int[] Sensors, int[][] Targets)
{
    public WhitenedProblem Of(WhitenedProblem whole) => new(
        Lists.Of(Targets.Length, k => Of(whole.Scenarios[k], Targets[k])), whole.Costs.Pick(Sensors), whole.Caps.Pick(Sensors));

    /// <summary>A proposal for this list, with the indices of the whole problem.</summary>
    public Proposal ToTheWhole(Proposal proposal) => Renumbered(proposal, (list, place) => list[place]);

    /// <summary>The reverse, for a proposal that names nothing outside this list.</summary>
    public Proposal FromTheWhole(Proposal proposal) => Renumbered(proposal, Array.BinarySearch);

    private WhitenedScenario Of(WhitenedScenario scenario, int[] targets) =>
        new(new Observables(scenario.Sensors.Only(Sensors), scenario.Targets.Only(targets)), scenario.Criterion);

    private Proposal Renumbered(Proposal proposal, Func<int[], int, int> renumber)
    {
        int[] Each(int[] list, int[] indices) => Array.ConvertAll(indices, index => renumber(list, index));
        Certificate? OfScenario(int k) => proposal.Certificates[k] is { } certificate
            ? certificate with { Targets = Each(Targets[k], certificate.Targets), Owners = Each(Sensors, certificate.Owners) }
            : null;
        return proposal with
        {
            Precisions = proposal.Precisions with { Sensors = Each(Sensors, proposal.Precisions.Sensors) },
            Certificates = Lists.Of(proposal.Certificates.Length, OfScenario),
        };
    }
}
