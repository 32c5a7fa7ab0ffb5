namespace Acuity.Numerics;

/// <summary>
/// A = (I − K Hᵀ) F, which carries a filter's error from one step to the next, with its powers A², A⁴, A⁸ and so on until they vanish.
/// A sum over all later steps then takes one pass over the powers, each of which doubles the steps that are covered.
/// </summary>
/// <remarks>
/// The powers are worked out as I − E, with E ← 2E − E². The error of a bias that hardly walks may decay by 1e-20 of itself in a step,
/// which E holds, and A would round away.
/// </remarks>
internal sealed class ClosedLoop
{
    // An error that lasts for more than 2¹⁶⁰ steps counts as one that lasts for ever.
    private const int MostDoublings = 160;

    // So does one whose decay cannot be told from rounding, which is then amplified by more than this.
    private const double MostAmplification = 1e12;

    // Over so few doublings, rounding is simply taken to add up with each step.
    private const int FewDoublings = 12;

    // The squared norm at which a power counts as growing without limit.
    private const double Exploded = 1e250;

    // A power takes more than this many of an error's lifetimes to vanish.
    private const double LifetimesToVanish = 16;

    // The tolerances of sums over time have room for a memory of so many steps.
    private const double ShortMemory = 100;

    private ClosedLoop(List<Dense> powers, double amplification)
    {
        Powers = powers;
        Amplification = Math.Min(Memory, amplification);
    }

    /// <summary>A.</summary>
    public Dense Step => Powers[0];

    /// <summary>A, A², A⁴ and so on, without the first that vanishes.</summary>
    public IReadOnlyList<Dense> Powers { get; }

    /// <summary>About the number of steps for which an error lasts, or a little more.</summary>
    public double Memory => Math.Max(1, Math.ScaleB(1, Powers.Count) / LifetimesToVanish);

    /// <summary>About the factor by which a sum over time amplifies rounding. It is at most the memory.</summary>
    public double Amplification { get; }

    /// <summary>The powers of A until their squared norm has vanished. Null if A is not stable, so that some error never decays.</summary>
    /// <param name="decay">E = I − A.</param>
    /// <param name="termSizes">For each entry of E, the sum of the magnitudes of the terms that it was made from.</param>
    /// <param name="vanished">The squared norm.</param>
    public static ClosedLoop? Of(Dense decay, Lazy<Dense> termSizes, double vanished)
    {
        List<Dense> powers = [decay.SubtractedFromIdentity()];
        var size = Vectors.SquaredNorm(powers[0].Values);
        var amplification = Math.ScaleB(1, FewDoublings) / LifetimesToVanish;

        // A square's norm is at most the square of the norm, so the power that vanishes need not be formed.
        while (size * size > vanished && size < Exploded && powers.Count < MostDoublings && amplification < MostAmplification)
        {
            var doubled = decay.Clone();
            Product.Multiply(-1, decay, decay, 2, doubled);
            decay = doubled;
            powers.Add(decay.SubtractedFromIdentity());
            size = Vectors.SquaredNorm(powers[^1].Values);
            if (powers.Count > FewDoublings)
            {
                amplification = Math.Max(amplification, Math.ScaleB(RoundingOfTheDecay(powers[^1], termSizes.Value), powers.Count));
            }
        }

        return size * size <= vanished ? new ClosedLoop(powers, amplification) : null;
    }

    /// <summary>The factor on a tolerance for what some steps leave out, since over a long memory even a little adds up to much.</summary>
    public double ShareOfALongMemory(double steps) => Math.Min(1, ShortMemory * steps / Memory);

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

    /// <summary>tr(|Aᵏ| M): the rounding of the remaining modes' decay, in units of the last place. No unit changes it.</summary>
    private static double RoundingOfTheDecay(Dense power, Dense termSizes) =>
        Vectors.Dot(power.Magnitudes().Transpose().Values, termSizes.Values);
}
