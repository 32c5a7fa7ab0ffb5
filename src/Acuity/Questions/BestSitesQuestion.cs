namespace Acuity;

/// <summary>The most accurate network with so many new sites, each at its cap.</summary>
internal sealed class BestSitesQuestion(DesignProblem problem) : Question(problem)
{
    public override bool HasPrice => Problem.Budget is not null;

    public override Decision Choose(DesignProblem posed, ChoiceTools tools) =>
        new(new NetworkDesigner(tools.Designer, tools.Search).Design(posed, tools.Iterations, tools.Context.Stop));

    /// <summary>A budget grows and shrinks with the count.</summary>
    public override Neighbours Neighbours(SensorDesign design, double scale)
    {
        var sites = NewSites(design).Length;
        double? BudgetFor(int count) => Problem.Budget is null || sites == 0 ? null : design.Cost * count / sites;
        return steps => AlternativeSteps.OfACount(sites, steps) is { } count
            ? new BestSitesQuestion(Problem with { Count = count, Budget = BudgetFor(count) })
            : null;
    }

    /// <summary>The search is for accuracy alone, so nothing is proven of the cost.</summary>
    public override string LeastCost(SensorDesign design, string scope) => "";

    public override string? Warning(SensorDesign design)
    {
        bool IsPerfect(int sensor) => double.IsInfinity(Problem.MaxPrecision(sensor)) && Problem.InstalledPrecision(sensor) == 0;
        return design.UsedSensors.Any(IsPerfect)
            ? "There is no cap, so the chosen sensors are taken as all but perfect. `noise` gives the noise of real ones."
            : null;
    }
}
