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

        var validation = file.Validator.Validate(file.Problem, pruned.Design.Precisions);
        Console.WriteLine($"The true error is {validation.Ratio:F2} times the bound.");
        return file.Validator.Calibrate(file.Problem, tightened => new SearchPruning().Prune(tightened, designer).Design);
    }
}
