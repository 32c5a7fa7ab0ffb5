using MathNet.Numerics.Distributions;

namespace Acuity.Design;

/// <summary>Tells when a filter's errors are larger than it takes them to be, and what to change.</summary>
internal static class Overconfidence
{
    // A squared error this many times what the filter expects is worth a warning, unless chance gives it this often.
    private const double Excessive = 2;
    private const double Chance = 1e-3;

    /// <summary>Whether a mean of squared, normalised errors is too high.</summary>
    /// <param name="mean">The mean, which is about 1 for a sound filter.</param>
    /// <param name="degrees">The number of independent errors that it is worth.</param>
    /// <param name="rivals">The number of such means that are looked at, any of which might be high by chance.</param>
    public static bool IsShownBy(double mean, double degrees, int rivals = 1) =>
        mean > Excessive && 1 - ChiSquared.CDF(degrees, mean * degrees) < Chance / rivals;

    /// <summary>The settings to change, as a sentence.</summary>
    public static string Advice(IFilter filter) => filter switch
    {
        UnscentedFilter { Alpha: < 1 } => "A small alpha only linearises the model: raise the filter's alpha to 1, or use an ensemble.",
        KalmanFilter => "Check the model, and give it more process noise.",
        ExtendedKalmanFilter => "An EKF only linearises the model: use a UKF with an alpha of 1, or an ensemble.",
        UnscentedFilter => "Use an ensemble filter, or give the model more process noise.",
        EnsembleFilter => "Raise the filter's members first, and then its inflation.",
        _ => "Give the filter more spread, or the model more process noise.",
    };
}
