using Acuity.Pruning.Exact;

namespace Acuity;

/// <summary>The fewest sensors that meet the bound, and the cheapest precisions on those.</summary>
internal sealed class FewSensorsQuestion(DesignProblem problem, PruningMethod method, PruningOptions constraints) : Question(problem)
{
    public override string OfTheAlternatives => "They keep to the sensors of the answer, and differ in their precision.";

    protected override IReadOnlyList<int> Kept => constraints.Keep;

    public override Decision Choose(DesignProblem posed, ChoiceTools tools)
    {
        var steps = tools.Progress.Worded<PruningStep>(step => $"{step.Count} kept at a cost of {step.Cost:G6}");
        var pruned = Strategy(tools.Search).Prune(posed, tools.Designer, constraints, steps, tools.Context.Stop);
        return new Decision(pruned.Design) { Pruned = pruned };
    }

    /// <summary>A further sensor has a price that the cost does not show, so the alternatives keep to these.</summary>
    public override Neighbours Neighbours(SensorDesign design, double scale)
    {
        int[] sensors = [.. design.UsedSensors.Union(constraints.Keep)];
        var keeping = new PruningOptions { Keep = sensors, WholeDevices = constraints.WholeDevices };
        var restricted = Problem.RestrictedTo(sensors) with { Budget = null };
        Question Ask(DesignProblem posed) => new FewSensorsQuestion(posed, PruningMethod.Search, keeping);
        return AlternativeSteps.OfTheBound(restricted, design, scale, Ask);
    }

    public override string LeastCost(SensorDesign design, string scope) => base.LeastCost(design, " on these sensors" + scope);

    private IPruningStrategy Strategy(SearchOptions search) => method switch
    {
        PruningMethod.Smallest => new SmallestPruning(),
        PruningMethod.Exact => new SearchPruning(search with { ProofTimeLimit = search.ProofCutOff ?? new ExactOptions().TimeLimit }),
        _ => new SearchPruning(search with { Solver = null }),
    };
}
