using Acuity.Backends.InteriorPoint;
using Acuity.Design;

namespace Acuity.Samples;

internal static class FiveLines
{
    public static SensorDesign Run(Matrix<double> states, Matrix<double> measurements)
    {
        var prior = Prior.FromEnsemble(states, measurements); // one row a member
        var problem = new DesignProblem(prior, Bound.Variance(0.25)) { MaxPrecisions = [100] };
        var design = new Designer(new InteriorPointBackend()).Design(problem);
        Console.WriteLine($"{design.Status} at a cost of {design.Cost:G6}");
        Console.WriteLine(string.Join(", ", design.Precisions));
        return design;
    }
}
