namespace Acuity.Tests.Design;

/// <summary>The walks of a search share networks, which work out each figure when it is first asked for.</summary>
public class ThreadTests
{
    [Theory]
    [InlineData(BoundKind.Variance)]
    [InlineData(BoundKind.MeanVariance)]
    [InlineData(BoundKind.FractionOfPrior)]
    public void Network_OfAHistoryOnTwoThreads_GivesBothWhatOneGetsAlone(BoundKind kind)
    {
        var bound = kind switch
        {
            BoundKind.Variance => Bound.Variance(0.1),
            BoundKind.MeanVariance => Bound.MeanVariance(0.1),
            _ => Bound.FractionOfPrior(0.1),
        };
        Race(new DesignProblem(Prior.FromReadings(new Random(1).Noise(20, 2)), bound), copies: 10_000);
    }

    [Fact]
    public void Network_OfAnyQuestionOnTwoThreads_GivesBothWhatOneGetsAlone() => ForAll(6, random =>
    {
        Race(Questions.Any(random), copies: 200);
        Race(Questions.AnyField(random, places: 8), copies: 200);
        Race(Questions.AnyStanding(random, sensors: 3), copies: 20);
    });

    /// <summary>
    /// The thread that is behind reads what the other has kept, and catches up. So they keep meeting at a figure that is not yet there.
    /// </summary>
    private static void Race(DesignProblem problem, int copies)
    {
        var bare = SensorNetwork.Of(problem);
        var raised = bare.Precisions.Select(precision => precision + 2).ToArray();
        double[] Figures(SensorNetwork network, double level) =>
            [network.Ratio, network.ExcessOver(level), .. network.ExcessesWith(raised, level)];
        var networks = Enumerable.Range(0, copies).Select(_ => bare.With(0, raised[0])).ToArray();
        int CountWrong(double level)
        {
            var alone = Figures(bare.With(0, raised[0]), level);
            return networks.Count(network => !Figures(network, level).SequenceEqual(alone));
        }

        var other = Task.Factory.StartNew(() => CountWrong(0.5), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        Assert.Equal(0, CountWrong(0.9));
        Assert.Equal(0, other.Result);
    }
}
