namespace Acuity.Models;

/// <summary>F, Q and B of x′ = F x + B u + w.</summary>
internal sealed record DiscreteStep(Matrix<double> Transition, Matrix<double>? ProcessNoise, Matrix<double>? InputMatrix);

/// <summary>
/// One step of dx/dt = A x + B u + w, by scaling and squaring: Taylor series over a short time h, and then doubling. Nothing is inverted,
/// so A may be singular. Nor is exp(−A h) formed, as in Van Loan's method, where a fast mode would overflow.
/// </summary>
internal sealed class Discretization
{
    // The series are taken where the norm of A h is below 2⁻⁶. The first term that they leave out is then below rounding.
    private const int FewestHalvings = 6;
    private const int Terms = 10;

    // E = exp(A h) − I, which keeps the digits of a slow mode beside a fast one. Then ∫exp(A t) Qc exp(A t)ᵀ dt and ∫exp(A t) B dt.
    private readonly Dense change;
    private readonly Dense noise;
    private readonly Dense inputs;

    /// <summary>The series, given A h, Qc h and B h.</summary>
    private Discretization(Dense dynamics, Dense density, Dense inputMatrix)
    {
        change = Series(dynamics, term => Product.Of(dynamics, term));
        inputs = Series(inputMatrix, term => Product.Of(dynamics, term));
        noise = Series(density, term =>
        {
            var product = Product.Of(dynamics, term);
            product.Symmetrize();
            return product.Scale(2);
        });
    }

    public static DiscreteStep Of(Matrix<double> dynamics, Matrix<double>? density, Matrix<double>? inputMatrix, double timeStep)
    {
        var size = dynamics.RowCount;
        Require.Shape(dynamics, size, size, "dynamics");
        Require.Positive(timeStep, "timeStep");
        var root = density is null ? new Dense(size, 1) : NoiseRoot(density, size);
        var norm = timeStep * Math.Max(dynamics.L1Norm(), dynamics.InfinityNorm());
        var halvings = FewestHalvings + (norm > 1 ? Math.ILogB(norm) + 1 : 0);
        var shortTime = Math.ScaleB(timeStep, -halvings);
        var step = new Discretization(
            Dense.Of(dynamics).Clone().Scale(shortTime),
            Product.Outer(root).Scale(shortTime),
            inputMatrix is null ? new Dense(size, 1) : Dense.Of(inputMatrix).Clone().Scale(shortTime));
        for (var doubling = 0; doubling < halvings; doubling++)
        {
            step.Double();
        }

        Require.That(step.IsFinite, "timeStep", $"is too long: the dynamics grow past the limit of {Limits.Magnitude} within one step");
        var processNoise = density is null ? null : step.noise.ToMatrix();
        return new DiscreteStep(step.Transition().ToMatrix(), processNoise, inputMatrix is null ? null : step.inputs.ToMatrix());
    }

    private bool IsFinite => Array.TrueForAll([change, noise, inputs], part => Require.FirstUnusable(part.Values) < 0);

    private static Dense NoiseRoot(Matrix<double> density, int size) =>
        CovarianceRoot.Of(Require.Shape(density, size, size, "processNoiseDensity"), "processNoiseDensity");

    /// <summary>The sum of Lᵏ⁻¹(first)/k! over k from 1, for a linear map L.</summary>
    private static Dense Series(Dense first, Func<Dense, Dense> map)
    {
        var sum = first.Clone();
        var term = first;
        for (var order = 2; order <= Terms; order++)
        {
            term = map(term).Scale(1.0 / order);
            Vectors.Add(1, term.Values, sum.Values);
        }

        return sum;
    }

    private Dense Transition()
    {
        var transition = change.Clone();
        transition.AddToDiagonal(1);
        return transition;
    }

    /// <summary>From h to 2h: Q + F Q Fᵀ, B + F B, and 2E + E².</summary>
    private void Double()
    {
        var transition = Transition();
        Product.AddSandwich(transition, noise.Clone(), noise);
        Product.Multiply(1, transition, inputs.Clone(), 1, inputs);
        var earlier = change.Clone();
        Product.Multiply(1, earlier, earlier, 2, change);
    }
}
