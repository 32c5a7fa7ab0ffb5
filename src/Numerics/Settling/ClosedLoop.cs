namespace Acuity.Numerics;

/// <summary>
/// A = (I − K Hᵀ) F, which carries a filter's error from one step to the next, with its powers A², A⁴, A⁸ and so on until they vanish.
/// A sum over all later steps then takes one pass over the powers, each of which doubles the steps that are covered.
/// </summary>
internal sealed class ClosedLoop
{
    // An error that lasts for more than 2⁴⁴ steps cannot be told from one that lasts for ever.
    private const int MostDoublings = 44;

    // The squared norms at which a power counts as 0, and as growing without limit.
    private const double Vanished = 1e-22;
    private const double Exploded = 1e100;

    private ClosedLoop(Dense step, List<Dense> powers)
    {
        Step = step;
        Powers = powers;
    }

    /// <summary>A.</summary>
    public Dense Step { get; }

    /// <summary>A, A², A⁴ and so on, without the first that vanishes.</summary>
    public IReadOnlyList<Dense> Powers { get; }

    /// <summary>The number of steps after which an error is forgotten.</summary>
    public double Memory => Math.ScaleB(1, Powers.Count);

    /// <summary>Null if some error is never forgotten.</summary>
    public static ClosedLoop? Of(Dense step)
    {
        List<Dense> powers = [];
        var power = step;
        var size = Vectors.SquaredNorm(power.Values);
        while (size is > Vanished and < Exploded && powers.Count < MostDoublings)
        {
            powers.Add(power);
            power = Product.Of(power, power);
            size = Vectors.SquaredNorm(power.Values);
        }

        return size <= Vanished ? new ClosedLoop(step, powers) : null;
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
