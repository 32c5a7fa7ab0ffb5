using Acuity.Backends.Admm;
using Acuity.Design;
using Acuity.Formats;
using Microsoft.Extensions.DependencyInjection;

namespace Acuity.Samples;

internal static class Planning
{
    public static Answer FromMatrices(Matrix<double> states, Matrix<double> measurements)
    {
        var prior = Prior.FromEnsemble(states, measurements); // one row a member
        var problem = new DesignProblem(prior, Bound.Variance(0.25)) { MaxPrecisions = [100] };
        var options = new PlanOptions { Prune = PruningMethod.Search, Validate = true, TimeLimit = TimeSpan.FromMinutes(1) };
        var answer = new Planner().Answer(problem, options);
        Console.WriteLine(answer.Succeeded ? string.Join(", ", answer.Design.Precisions) : answer.Design.Reason);
        return answer;
    }

    public static Estimates SaveAndUse(string problemPath, string designPath, string newReadingsPath)
    {
        var planner = new Planner();
        var file = ProblemFile.Load(problemPath);
        File.WriteAllText(designPath, planner.Answer(file).ToJson());

        var design = DesignFile.Load(designPath, file.Problem);
        Console.WriteLine(planner.Assess(file, design));
        var estimates = planner.Estimate(file, newReadingsPath, design);
        Console.WriteLine($"{estimates.Targets[0]} is {estimates.Rows.First().Values[0]:F1} at {estimates.Labels[0]}.");
        return estimates;
    }

    public static Planner Injected()
    {
        using var services = new ServiceCollection().AddAdmm().AddPlanner().BuildServiceProvider();
        var planner = services.GetRequiredService<Planner>();
        return planner;
    }
}
