using Acuity.Design;
using Acuity.Filters;

namespace Acuity.Samples;

internal static class Scheduling
{
    public static WindowPlan PlanAndFollow(Scenario scenario, Bound bound)
    {
        var prior = Prior.Scheduled(scenario, new Schedule(steps: 24) { From = 4 });
        var problem = new DesignProblem(prior, bound) { MaxPrecisions = [25], OnOff = new() { PerStep = 2 } };
        var answer = new Planner().Answer(problem);
        var loop = SensingLoop.Following(problem, answer.Design, new LoopOptions());
        return loop.Plan();
    }
}
