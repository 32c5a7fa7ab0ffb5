namespace Acuity.Tests.Filters;

/// <summary>Lorenz-96 as in Sakov and Oke (2008), with the scores that DAPPER tabulates.</summary>
public class PublishedScoreTests
{
    [Fact]
    public void StochasticEnkf_FortyMembers_ScoresAsPublished() =>
        Assert.Equal(0.22, Score(new StochasticEnsembleFilter(new() { Members = 40, PosteriorInflation = 1.06 })), 0.03);

    [Fact]
    public void Etkf_TwentyFourMembers_ScoresAsPublished() =>
        Assert.Equal(0.18, Score(new EnsembleTransformFilter(new() { Members = 24, PosteriorInflation = 1.013, Rotate = true })), 0.03);

    /// <summary>DAPPER's radius of 4 is a half-width of 1.82 times that.</summary>
    [Fact]
    public void Letkf_SevenMembers_ScoresAsPublished()
    {
        var options = new EnsembleOptions { Members = 7, PosteriorInflation = 1.04, Rotate = true, Localization = 7.28 };
        Assert.Equal(0.22, Score(new LocalEnsembleTransformFilter(options)), 0.03);
    }

    [Fact]
    public void Etkf_TenMembers_TracksOnlyWhenLocalised()
    {
        var localized = new LocalizedEstimator(new SampleEstimator(), LocalizedEstimator.Ring(40), LocalizedEstimator.Ring(40), 6);
        Assert.InRange(
            Score(new EnsembleTransformFilter(new() { Members = 10, PosteriorInflation = 1.04, Estimator = localized }), 400), 0, 0.3);
        Assert.InRange(Score(new EnsembleTransformFilter(new() { Members = 10, PosteriorInflation = 1.04 }), 400), 1, 10);
    }

    /// <summary>The time mean of the analysis RMSE, after 400 cycles of burn-in.</summary>
    private static double Score(IFilter filter, int cycles = 2000)
    {
        const int Size = 40, BurnIn = 400;
        var (model, random) = (Letkf.Lorenz(Size, filter).Model, new Random(1));
        var estimate = Gaussian.Estimate(Vector<double>.Build.Dense(Size, i => i == 0 ? 1 : 0), 0.001 * Identity(Size));
        var (truth, total) = (estimate.Mean + (Math.Sqrt(0.001) * random.Noise(Size, 1).Column(0)), 0.0);
        for (var cycle = 0; cycle < BurnIn + cycles; cycle++)
        {
            model.Dynamics.Propagate(cycle, truth.ToArray(), [], truth.AsArray());
            estimate = filter.Analyze(
                filter.Forecast(model, estimate, 1, random),
                [.. truth + random.Noise(Size, 1).Column(0)],
                [.. Enumerable.Repeat(1.0, Size)],
                random);
            total += cycle < BurnIn ? 0 : (estimate.Mean - truth).L2Norm() / Math.Sqrt(Size);
        }

        return total / cycles;
    }
}
