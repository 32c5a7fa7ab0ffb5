namespace Acuity.Numerics;

/// <summary>
/// A = (I − K Hᵀ) F, which carries a filter's error from one step to the next, with its powers A², A⁴, A⁸ and so on until they vanish.
/// A sum over all later steps then takes one pass over the powers, each of which doubles the steps that are covered.
/// </summary>
internal sealed class ClosedLoop
{
    // An error that lasts for more than 2⁴⁴ steps cannot be told from one that lasts for ever.
    private const int MostDoublings = 44;

    // The squared norm at which a power counts as growing without limit.
    private const double Exploded = 1e100;

    // A power takes more than this many of an error's lifetimes to vanish.
    private const double LifetimesToVanish = 16;

    private ClosedLoop(List<Dense> powers) => Powers = powers;

    /// <summary>A.</summary>
    public Dense Step => Powers[0];

    /// <summary>A, A², A⁴ and so on, without the first that vanishes.</summary>
    public IReadOnlyList<Dense> Powers { get; }

    /// <summary>About the number of steps for which an error lasts, or a little more.</summary>
    public double Memory => Math.Max(1, Math.ScaleB(1, Powers.Count) / LifetimesToVanish);

    /// <summary>The powers of A until their squared norm has vanished. Null if A is not stable, so that some error never decays.</summary>
    public static ClosedLoop? Of(Dense step, double vanished)
    {
        List<Dense> powers = [step];
        var size = Vectors.SquaredNorm(step.Values);

        // A square's norm is at most the square of the norm, so the power that vanishes need not be formed.
        while (size * size > vanished && size < Exploded && powers.Count < MostDoublings)
        {
            powers.Add(Product.Of(powers[^1], powers[^1]));
            size = Vectors.SquaredNorm(powers[^1].Values);
        }

        return size * size <= vanished ? new ClosedLoop(powers) : null;
    }

    /// <summary>P = W + A P Aᵀ: the error that is left by one of covariance W in every step.</summary>
    public Dense Accumulated(Dense covariance)
    {
        var sum = covariance.Clone();
        foreach (var power in Powers)
        {
            Product.AddSandwich(power, sum, sum);
        }

        return sum;
    }

    /// <summary>Z = W + AᵀZ A: what an error costs now and in all later steps, where W weighs it in each.</summary>
    public Dense Adjoint(Dense weight)
    {
        var sum = weight.Clone();
        foreach (var power in Powers)
        {
            Product.AddSandwich(power.T, sum, sum);
        }

        return sum;
    }
}
