namespace Acuity.Backends.Admm;

/// <summary>
/// On an infeasible problem the steps tend to a vector other than zero, from which a certificate can be read. Each test is
/// taken with every Fᵢ, F₀ and c scaled to unit length, so that large data alone does not pass it.
/// </summary>
internal sealed class Certificates(ScaledProblem problem)
{
    private const double Certainty = 1e-7;

    private readonly double[] ray = new double[problem.Length];
    private readonly double[] image = new double[problem.Length];
    private readonly double[] direction = new double[problem.Cost.Length];

    /// <summary>Leaves a certificate, if the step holds one, in <paramref name="primal"/> or <paramref name="dual"/>.</summary>
    public (SdpStatus Status, double Objective)? Find(double[] step, double[] primal, double[] dual)
    {
        // X ⪰ 0 with 𝒜ᵀX = 0 and ⟨F₀, X⟩ > 0.
        problem.NegativePart(step, ray);
        problem.ApplyTransposed(ray, direction);
        var gain = Vectors.Dot(problem.Constant, ray);
        if (LargestScaled(direction) * Vectors.Norm(problem.Constant) < Certainty * gain)
        {
            Array.Clear(dual);
            Vectors.AddProduct(1, ray, problem.Weights, dual);
            return (SdpStatus.PrimalInfeasible, gain);
        }

        // 𝒜x ⪰ 0 with cᵀx < 0. A variable that no block holds is such a ray by itself, if it has a cost.
        problem.ApplyTransposed(step, direction);
        problem.SolveGram(direction);
        for (var i = 0; i < direction.Length; i++)
        {
            if (problem.ColumnNorms[i] == 0 && problem.Cost[i] != 0)
            {
                Array.Clear(direction);
                direction[i] = -problem.Cost[i];
                break;
            }
        }

        problem.Apply(direction, image);
        problem.NegativePart(image, ray);
        var saving = -Vectors.Dot(problem.Cost, direction);
        if (Vectors.Norm(ray) * LargestScaled(problem.Cost) < Certainty * saving)
        {
            direction.CopyTo(primal, 0);
            return (SdpStatus.DualInfeasible, -saving);
        }

        return null;
    }

    private double LargestScaled(double[] byVariable)
    {
        var largest = 0.0;
        for (var i = 0; i < byVariable.Length; i++)
        {
            if (problem.ColumnNorms[i] > 0)
            {
                largest = Math.Max(largest, Math.Abs(byVariable[i]) / problem.ColumnNorms[i]);
            }
        }

        return largest;
    }
}
