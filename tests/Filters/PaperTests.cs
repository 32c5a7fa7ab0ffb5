namespace Acuity.Tests.Filters;

public class PaperTests
{
    [Fact]
    public void Enkf_ThreeSteps_SensesLastUnlessTheCapIsLow()
    {
        var problem = ProblemFile.Load(Shared.Example("paper/enkf-q3.json")).Problem;
        double EarlyShare(double cap)
        {
            var design = Exact.Design(problem with { MaxPrecisions = [cap] });
            Assert.Equal(DesignStatus.Optimal, design.Status);
            return design.Precisions.Take(40).Sum() / design.Cost;
        }

        Assert.InRange(EarlyShare(15), 0, 0.02);
        Assert.InRange(EarlyShare(3), 0.1, 1);
    }

    [Fact]
    public void Ukf_WithThePapersCap_IsInfeasibleBecauseOfTheCap() =>
        Assert.True(Exact.Design(ProblemFile.Load(Shared.Example("paper/ukf-q3.json")).Problem).Infeasibility!.CapsAreToBlame);
}
