namespace Acuity.Tests.Design;

public class SensingLoopTests
{
    // A random walk of variance 1 a step.
    private static readonly Scenario Walk =
        new(
            new(Dynamics.Linear(Identity(1), Identity(1)), Devices.Identity(1)),
            Gaussian.Estimate(Values(0), Identity(1)),
            new UnscentedFilter());

    [Fact]
    public void Run_TwoHundredCycles_MeetsEveryBoundForLessThanEqualPrecision()
    {
        var file = ProblemFile.Load(Shared.Example("tracking.json"));
        var loop = new SensingLoop(file.Scenario!, prior => file.Problem with { Prior = prior }, Exact, new Random(file.Seed));
        var cycles = TwinExperiment.Run(loop, 200, new Random(7)).ToArray();
        Assert.Equal(200, cycles.Count(cycle => cycle.MeetsBound && cycle.Ratio <= 1));
        Assert.All(cycles, cycle => Assert.InRange(cycle.Cost, 0, cycle.EqualPrecisionCost!.Value));
        Assert.InRange(cycles.Average(cycle => cycle.Error) / cycles.Average(cycle => cycle.Spread), 0.6, 1.3);
    }

    [Fact]
    public void Loop_DrivenByAPipeline_FollowsTheKalmanFilter()
    {
        var loop = Loop(cap: 10, InfeasiblePolicy.Stop);
        Assert.Throws<InvalidOperationException>(() => loop.Assimilate([1]));
        var plan = loop.Plan();
        Assert.Same(plan, loop.Plan());
        Near(1.5, plan.Precisions[0], 1e-6);
        Near(0.75 * 4, loop.Assimilate([4]).Mean[0], 1e-6);

        // A reading that does not arrive leaves the forecast as it is.
        loop.Plan();
        Near(1.5, loop.Assimilate([double.NaN]).Covariance()[0, 0], 1e-6);
        Assert.Equal(2, loop.Estimate.Step);
    }

    [Theory]
    [InlineData(InfeasiblePolicy.Relax, 3, 1.05 / 1.5 / 0.5)]
    [InlineData(InfeasiblePolicy.Skip, 3, 4)]
    [InlineData(InfeasiblePolicy.Stop, 1, 4)]
    public void Run_InfeasibleWindow_IsFlaggedAndFollowsThePolicy(InfeasiblePolicy policy, int windows, double firstRatio)
    {
        var cycles = TwinExperiment.Run(Loop(cap: 1, policy), 3, new Random(1)).ToArray();
        Assert.Equal(windows, cycles.Length);
        Assert.Equal(DesignStatus.Infeasible, cycles[0].Status);
        Near(firstRatio, cycles[0].Ratio, 1e-6);
    }

    [Fact]
    public void Run_OneSensor_CostsWhatEqualPrecisionCosts() =>
        Assert.All(
            TwinExperiment.Run(Loop(cap: 10, InfeasiblePolicy.Stop), 3, new Random(1)),
            cycle => Near(cycle.Cost, cycle.EqualPrecisionCost, 1e-4));

    private static SensingLoop Loop(double cap, InfeasiblePolicy policy) =>
        new(Walk, prior => new(prior, Bound.Variance(0.5)) { MaxPrecisions = [cap] }, Exact, new Random(1), policy);
}
