using Acuity.Numerics;

namespace Acuity.Tests.Schedules;

/// <summary>Schedules and mixed rates in a running filter.</summary>
public class LoopTests
{
    private static readonly Planner Planner = new();

    [Fact]
    public void Following_ASchedule_ReadsItsPrecisionsAndHasItsRatiosAndCost()
    {
        var problem = Scheduled.Draw(new Random(1), new Schedule(6) { From = 3 }, Bound.Variance(1));
        problem = problem with { NoiseFloor = NoiseFloor.Independent(Lists.Of(24, sensor => 0.002 * sensor)) };
        var design = Planner.Answer(problem).Design;
        var loop = SensingLoop.Following(problem, design, new() { Policy = InfeasiblePolicy.Stop });

        var cycles = TwinExperiment.Run(loop, 6, new Random(2)).ToList();

        double[] expected = [0, 0, .. Questions.TextbookByStep(problem, design.Precisions)[2..]];
        Near(Values(expected), Values([.. cycles.Select(cycle => cycle.Ratio)]), 1e-9);
        Near(design.Cost, cycles.Sum(cycle => cycle.Cost), 1e-12);
        Assert.All(cycles, cycle => Assert.True(cycle.MeetsBound));
        Refused(() => loop.Plan(), "ends at step 6, and does not repeat");
    }

    [Fact]
    public void Following_ACycleAfterARestore_GoesOnAtItsStep()
    {
        var problem = Scheduled.Draw(new Random(1), new Schedule(3) { IsPeriodic = true }, Bound.Variance(1)) with { OnOff = new() };
        var design = Planner.Answer(problem).Design;
        var first = SensingLoop.Following(problem, design, new());
        var second = SensingLoop.Following(problem, design, new());
        using var folder = new Folder();

        var cycles = TwinExperiment.Run(first, 4, new Random(2)).ToList();
        first.Save(folder["loop.json"]);
        second.Restore(folder["loop.json"]);

        Assert.Equal(design.Precisions.Skip(4).Take(4), second.Plan().Precisions);
        Near(design.Cost, cycles.Take(3).Sum(cycle => cycle.Cost), 1e-12);
        Refused(() => second.PlanSteps(2), "one step at a time");
    }

    [Fact]
    public void Following_APurchaseAtMixedRates_ReadsEachDeviceWhenItIsDueAndSettlesAtItsRatio()
    {
        var prior = Prior.Standing(new Kalman(0.9 * Identity(2), Identity(2), Identity(2)).ToScenario(new KalmanFilter()));
        var ofMatrices = Prior.Standing(0.9 * Identity(2), Identity(2), Identity(2));
        var problem = new DesignProblem(prior, Bound.Variance(2.5)) { Every = [2, 3], Instruments = [new("only", 0.5, 10)] };
        var design = Planner.Answer(problem).Design;

        var cycles = TwinExperiment.Run(SensingLoop.Following(problem, design, new()), 36, new Random(2)).ToList();

        Assert.Equal([0, 1, 1, 1, 0, 2], cycles.TakeLast(6).Select(cycle => cycle.Sensors));
        Near(design.Ratio, cycles.TakeLast(6).Max(cycle => cycle.Ratio), 1e-9);
        Refused(() => SensingLoop.Following(problem with { Every = [0] }, design, new()), "HeldDesigner");
        Refused(() => SensingLoop.Following(problem with { Prior = ofMatrices }, design, new()), "has no filter to run");
    }

    [Fact]
    public void Estimate_ByASchedule_UsesEachStepsPrecisionAndTellsOfOtherReadings()
    {
        var problem = new DesignProblem(Scheduled.RandomWalk.ToPrior(new Schedule(3)), Bound.Variance(1));
        var estimator = new RunningEstimator(problem, [0.5, 0, 1]);

        TargetEstimate[] estimates = [estimator.Estimate([4]), estimator.Estimate([9]), estimator.Estimate([6])];

        Near(Values(2, 2, 5), Values([.. estimates.Select(each => each.Values[0])]));
        Near(Values(1, 2, 0.75), Values([.. estimates.Select(each => Math.Pow(each.Deviations[0], 2))]));
        Assert.Equal("The schedule gives no precision to 1 reading of the record, which the filter left out.", estimator.Warning);
        Refused(() => estimator.Estimate([1]), "ends at step 3");
    }

    [Fact]
    public void ForLoop_AmongEquallyCheapPurchases_TakesTheOneThatLeavesTheLeastVariance()
    {
        // Each sensor alone meets the bound, and one that reads the state more strongly leaves less.
        double[] gains = [1, 1.5, 3, 2, 1.2];
        var prior = new JointPrior(Rows([1]), Values(gains).ToColumnMatrix());
        var problem = new DesignProblem(prior, Bound.Variance(0.6))
        {
            Instruments = [new("only", 1, 10)],
            Sites = new() { Prices = [0, 0, 1, 0, 0] },
        };

        var design = Planner.ForLoop().Design(problem);

        Assert.Equal([3], design.UsedSensors);
    }

    [Fact]
    public void ForLoop_OnTheRod_TakesNoMoreReadingsThanTheBestMyopicRule()
    {
        var rod = ProblemFile.Load(Shared.Example("rod/problem.json")).Scenario!;
        rod = rod with { Start = Gaussian.Estimate(rod.Start.Mean, 0.1 * Identity(20)) };
        DesignProblem Pose(JointPrior prior) => new(prior, Bound.Variance(0.096)) { Instruments = [new("good", 0.2, 1)] };
        var loop = new SensingLoop(rod, Pose, Planner.ForLoop(), new Random(1));

        var cycles = TwinExperiment.Run(loop, 96, new Random(2)).ToList();

        Assert.All(cycles, cycle => Assert.True(cycle.MeetsBound));
        Assert.InRange(cycles.Sum(cycle => cycle.Sensors), 85, 94);
    }
}
