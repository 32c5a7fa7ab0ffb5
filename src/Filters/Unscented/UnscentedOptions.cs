namespace Acuity.Filters;

/// <summary>Settings of the scaled unscented transform.</summary>
public sealed class UnscentedOptions : ICheckedOptions
{
    // Beyond these, the points or their weights are lost to rounding.
    private const double LeastAlpha = 1e-6;
    private const double MostAlpha = 1e3;
    private const double LargestWeight = 1e6;

    /// <summary>α, from 1e-6 to 1,000: how far the points spread. A small one linearises the model at the mean. Default: 0.001.</summary>
    public double Alpha { get; set; } = 1e-3;

    /// <summary>β: the weight of the mean's shift in the covariance; 2 suits a normal distribution. Default: 2.</summary>
    public double Beta { get; set; } = 2;

    /// <summary>κ, added to the number of dimensions in the spread. Default: 0.</summary>
    public double Kappa { get; set; }

    /// <summary>The settings of the window. Default: its own defaults.</summary>
    public WindowOptions Window { get; set; } = new();

    /// <summary>α²(nₐ + κ).</summary>
    internal double SquaredReach(int dimensions)
    {
        Require.That(
            dimensions + Kappa > 0, "kappa", $"must be above −{dimensions}, minus the number of states and noises, but is {Kappa}");
        return Alpha * Alpha * (dimensions + Kappa);
    }

    void ICheckedOptions.Check()
    {
        Require.Between(Alpha, LeastAlpha, MostAlpha, "alpha");
        Require.Between(Beta, -LargestWeight, LargestWeight, "beta");
        Require.Between(Kappa, -LargestWeight, LargestWeight, "kappa");
    }
}
