namespace Acuity.Filters;

/// <summary>
/// The LETKF of Hunt, Kostelich and Szunyogh (2007). It analyses each state by itself, from the readings near to it, in time and memory
/// linear in the states. A design for its forecast bounds the variance that this analysis leaves. Without
/// <see cref="EnsembleOptions.Localization"/> it is the ETKF.
/// </summary>
/// <param name="options">The settings, or null for the defaults.</param>
public sealed class LocalEnsembleTransformFilter(EnsembleOptions? options = null) : EnsembleFilter(options)
{
    // A local analysis needs no more members for more states. This is the paper's number for its 20 states.
    private const int LocalMembers = 41;

    private protected override int MostMembersByDefault => IsLocalized ? LocalMembers : base.MostMembersByDefault;

    /// <inheritdoc/>
    protected override Matrix<double> UpdateAnomalies(Analysis analysis, Random random) =>
        EnsembleTransformFilter.Transformed(Require.NotNull(analysis));

    private protected override Localization Localize(Matrix<double> states, Matrix<double> devices, double halfWidth) =>
        new DomainLocalization(states, devices, halfWidth);

    private protected override (Vector<double> Mean, Dense Anomalies) Update(
        Forecast forecast, IReadOnlyList<double> readings, IReadOnlyList<double> precisions, Random random)
    {
        if (Require.NotNull(forecast).Prior.Source.Localization is DomainLocalization localization)
        {
            return new LocalAnalysis(forecast, localization, readings, precisions).Run();
        }

        Require.That(!IsLocalized, "the forecast", $"has no coordinates for a local analysis. Make its prior by Prior.ForLocalAnalysis");
        return base.Update(forecast, readings, precisions, random);
    }
}
