namespace Acuity.Numerics;

internal static class Answers
{
    /// <summary>Wraps a solver's arrays as its answer, with a certificate scaled as <see cref="SdpStatus"/> describes.</summary>
    public static SdpSolution Of(SdpStatus status, double[] primal, Dense[] dual, SdpProgress quality, int iterations)
    {
        if (status == SdpStatus.PrimalInfeasible)
        {
            Array.ForEach(dual, block => block.Scale(1 / quality.DualObjective));
            quality = quality with { DualObjective = 1 };
        }
        else if (status == SdpStatus.DualInfeasible)
        {
            Vectors.Scale(-1 / quality.PrimalObjective, primal);
            quality = quality with { PrimalObjective = -1 };
        }

        var variables = new MathNet.Numerics.LinearAlgebra.Double.DenseVector(primal);
        var point = new SdpPoint(variables, Array.ConvertAll(dual, block => block.ToMatrix()));
        return new SdpSolution(status, point, quality, iterations);
    }
}
