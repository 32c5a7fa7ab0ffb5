namespace Acuity.Abstractions;

/// <summary>How the estimates of a design that was calibrated forwards guard against a covariance that has gone stale.</summary>
/// <param name="Limits">For each sensor: how many standard deviations of its noise its station's estimate may lie from its reading.</param>
/// <param name="Widening">The factor on the part of each standard deviation that rests on the covariance.</param>
internal sealed record Adaptation(IReadOnlyList<double> Limits, double Widening)
{
    /// <summary>Whether each station's estimate is simply its reading.</summary>
    public bool RestsOnReadingsAlone => Limits.Contains(0);

    /// <summary>No limit on any of so many sensors, which leaves the estimates those of the Kalman gain.</summary>
    public static Adaptation Unlimited(int sensors) => new([.. Enumerable.Repeat(double.PositiveInfinity, sensors)], 1);
}
