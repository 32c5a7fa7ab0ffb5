namespace Acuity.Pruning;

/// <summary>
/// A group may need a site in use that the bound has no use for. Any precision above 0 puts it to use, and none is the cheapest, so
/// it gets a token: one too small to show in the cost.
/// </summary>
internal static class TokenPrecisions
{
    /// <summary>The most that all tokens together add, as a share of the cost. It is below any solver's tolerance.</summary>
    public const double ShareOfTheCost = 1e-8;

    /// <summary>The design with a token at each of these sites.</summary>
    public static SensorDesign Give(DesignProblem problem, SensorDesign design, int[] sites)
    {
        // Where nothing else is bought, a budget sets the size of a token, or else one unit of cost does.
        var total = design.Cost > 0 ? design.Cost : problem.Budget ?? 1;
        var spend = ShareOfTheCost * total / sites.Length;
        double[] precisions = [.. design.Precisions];
        foreach (var site in sites)
        {
            var sensor = problem.Layout.Devices.SensorsOf(site).Where(sensor => problem.MaxPrecision(sensor) > 0).MinBy(problem.Cost);
            var affordable = problem.Cost(sensor) > 0 ? spend / problem.DeviceCost(sensor) : ShareOfTheCost;
            Array.ForEach(problem.Layout.TiedTo(sensor), tied => precisions[tied] = Math.Min(affordable, problem.MaxPrecision(tied)));
        }

        var ratio = Posterior.Ratio(problem.Scaled(design.Scale ?? 1), precisions);
        var given = design with { Precisions = precisions, Ratio = ratio, Cost = problem.CostOf(precisions) };
        return design.Cost == 0 && given.Cost > 0
            ? given with { Status = DesignStatus.Feasible, Reason = "The whole cost is that of sites which only a group needs." }
            : given;
    }

    public static string Warning(DesignProblem problem, int[] sites) =>
        $"A group needs {Wording.List(sites.Select(problem.DeviceName))} in use, but the bound does not. "
        + "Any sensor will do there, so the precision is a token that adds next to nothing to the cost.";
}
