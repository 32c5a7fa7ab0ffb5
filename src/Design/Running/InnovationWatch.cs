namespace Acuity.Design;

/// <summary>A fading mean of a loop's innovation scores, which tells when they stay high.</summary>
/// <param name="Scores">The sum of the scores, each faded by its age.</param>
/// <param name="Windows">The same sum of ones.</param>
/// <param name="Readings">The same sum of the numbers of readings.</param>
internal readonly record struct InnovationWatch(double Scores, double Windows, double Readings)
{
    // About twenty windows count. With no score above the highest, and at least so many windows, one outlier raises no alarm.
    private const double Fading = 0.95;
    private const double HighestScore = 10;
    private const double FewestWindows = 10;

    // The work of a score grows with the cube of its readings, and so many tell enough.
    private const int MostReadings = 100;

    public bool StaysHigh => Windows >= FewestWindows && Overconfidence.IsShownBy(Scores / Windows, Readings);

    public InnovationWatch After(Assimilation outcome) => outcome.SampledScore(MostReadings) is ({ } score, int readings)
        ? new((Fading * Scores) + Math.Min(score, HighestScore), (Fading * Windows) + 1, (Fading * Readings) + readings)
        : this;

    /// <summary>The warning for a filter; null if there is no cause for one.</summary>
    public string? Warning(IFilter filter) => StaysHigh
        ? Invariant($"The innovations stay high: their score has lately averaged at least {Scores / Windows:G2}, ")
            + "where a sound filter's is 1. The filter is overconfident, or the readings are noisier than their precisions say. "
            + Overconfidence.Advice(filter)
        : null;
}
