using Acuity.Design;
using Acuity.Filters;

namespace Acuity.Samples;

internal static class Standing
{
    public static Answer FromMatrices(Matrix<double> transition, Matrix<double> processNoise, Matrix<double> sensorMatrix)
    {
        var prior = Prior.Standing(transition, processNoise, sensorMatrix);
        var answer = new Planner().Answer(new DesignProblem(prior, Bound.Variance(0.1)) { MaxPrecisions = [25] });
        return answer;
    }

    public static TwinSummary DesignAndRun(Scenario scenario, Bound bound)
    {
        var design = new Planner().Answer(new DesignProblem(Prior.Standing(scenario), bound)).Design;
        var loop = new SensingLoop(scenario, prior => new DesignProblem(prior, bound), new HeldDesigner(design), new Random(1));
        var summary = new TwinSummary(loop, [.. TwinExperiment.Run(loop, 1000, new Random(2))]);
        Console.WriteLine(summary.Warning ?? $"The NEES is {summary.MeanNees:F2}.");
        return summary;
    }
}
