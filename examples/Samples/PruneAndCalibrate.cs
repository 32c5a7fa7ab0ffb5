using Acuity.Backends.InteriorPoint;
using Acuity.Design;
using Acuity.Formats;
using Acuity.Pruning;

namespace Acuity.Samples;

internal static class PruneAndCalibrate
{
    public static Calibration Run(string path)
    {
        var file = ProblemFile.Load(path);
        var designer = new Designer(new InteriorPointBackend());
        var pruned = new SearchPruning().Prune(file.Problem, designer, new PruningOptions { MaxCostRise = 0.5 });
        Console.WriteLine($"{pruned.Count} sensors. {pruned.StopReason}");

        SensorDesign Choose(DesignProblem problem) => new SmallestPruning().Prune(problem, designer).Design;
        var validation = file.Validator.ValidateChoice(file.Problem, Choose(file.Problem), Choose);
        Console.WriteLine($"On new data, expect {validation.Ratio:F2} times the bound.");
        return file.Validator.Calibrate(file.Problem, Choose);
    }
}
