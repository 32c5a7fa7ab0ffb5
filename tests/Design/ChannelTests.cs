using Acuity.Numerics;

namespace Acuity.Tests.Design;

/// <summary>Devices with several channels, in the library.</summary>
public class ChannelTests
{
    private static readonly MultiChannelDevice[] Pairs = [new("a", [4, 0]), new("b", [2, 3, 6])];

    /// <summary>Two channels that read the same are one that reads √2 times as much, so the plain designer is the oracle.</summary>
    [Theory]
    [InlineData(4, false, false)]
    [InlineData(4, true, true)]
    [InlineData(300, false, false)]
    [InlineData(300, true, false)]
    public void Design_DevicesOfTwoEqualChannels_CostWhatOneStrongerChannelDoes(int devices, bool isMatrix, bool isStanding)
    {
        var random = new Random(3);
        var system = Kalman.Draw(random, 3, devices, 0.9);
        JointPrior Reading(Matrix<double> rows) => isStanding ? (system with { H = rows }).ToPrior() : Prior.FromLinear(system.Q, rows);
        var single = new DesignProblem(Reading(Math.Sqrt(2) * system.H), isMatrix ? Bound.Covariance(0.1) : Bound.Variance(0.1))
        {
            Costs = Lists.Of(devices, _ => 1 + random.NextDouble()),
            MaxPrecisions = [1000.0 / devices],
        };
        var paired = single with
        {
            Prior = Reading(system.H.Stack(system.H)),
            Devices = Lists.Of(devices, device => new MultiChannelDevice(Invariant($"pair{device}"), [device, device + devices])),
        };

        var design = Exact.Design(paired);

        Assert.Equal(DesignStatus.Optimal, design.Status);
        Near(Exact.Design(single).Cost, design.Cost, 2e-6);
        Assert.Equal(design.Precisions.Take(devices), design.Precisions.Skip(devices));
    }

    [Fact]
    public void Design_ByAnSdpOrItsExport_CostsWhatTheDirectFormDoes() => ForAll(24, random =>
    {
        var drawn = random.Next(3) == 0 ? Questions.AnyStanding(random, 7) : Questions.Any(random, 7);
        var problem = drawn with { Devices = Pairs };

        var direct = Exact.Design(problem);
        var firstOrder = new Designer(new AdmmBackend()).Design(problem);
        var exported = Designer.Export(problem);

        Assert.Equal((DesignStatus.Optimal, "sdp"), (direct.Status, firstOrder.Form));
        Assert.Null(DesignCheck.Fault(problem, firstOrder, []));
        Assert.InRange(firstOrder.LowerBound, 0, direct.Cost);
        Near(direct.Cost, firstOrder.Cost, 0.02);
        Near(direct.Cost, new InteriorPointBackend().Solve(exported).Quality.PrimalObjective, 1e-4);
    });

    [Fact]
    public void Prune_OverSeveralSteps_CountsADeviceAtAStepOrWhole()
    {
        var scenario = Kalman.Draw(new Random(5), 3, 7, 0.9).ToScenario(new KalmanFilter(), steps: 3);
        var prior = scenario.Forecast(new Random(1)).Prior;
        var problem = new DesignProblem(prior, Bound.Variance(0.1)) { Devices = Pairs, MaxPrecisions = [80] };
        var options = new PlanOptions { Prune = PruningMethod.Exact };

        var byStep = new Planner().Answer(problem, options);
        var whole = new Planner().Answer(problem, options with { Pruning = new() { WholeDevices = true } });

        int[] owners = [0, 1, 2, 2, 0, 3, 2];
        Assert.Equal(byStep.Design.UsedSensors.DistinctBy(sensor => (owners[sensor % 7], sensor / 7)).Count(), byStep.Pruning!.Count);
        Assert.Equal(whole.Design.UsedSensors.DistinctBy(sensor => owners[sensor % 7]).Count(), whole.Pruning!.Count);
        Assert.Contains(Invariant($": {byStep.Pruning.Count} of 12 sensors"), byStep.ToString());
        Assert.True(byStep.Pruning.ProvenFewest && whole.Pruning.ProvenFewest);
    }

    [Fact]
    public void Assess_ADevice_IsAddedAndRemovedWithAllItsChannels()
    {
        var problem = Questions.Any(new Random(2), 7) with { Devices = Pairs, Installed = [1, 0, 0, 2] };
        double Ratio(params double[] precisions) => Questions.TextbookRatio(problem, precisions);

        var assessment = new Planner().Assess(problem);

        Assert.StartsWith("A network of 2 sensors", assessment.ToString());
        Assert.Equal(["a", "b", "m2", "m6"], assessment.Additions.Select(change => change.Name).Order());
        Near(Ratio(1, 0, 10, 10, 1, 2, 10), assessment.Additions.Single(change => change.Name == "b").Ratio, 1e-9);
        Near(Ratio(0, 0, 0, 0, 0, 2, 0), assessment.Removals.Single(change => change.Name == "a").Ratio, 1e-9);
    }

    [Fact]
    public void Answer_AStandingNetworkByTwinRuns_KeepsTheChannelsTogether()
    {
        var start = Gaussian.Estimate(Values(-5.9, -5.5, 24.6), Identity(3));
        var model = new StateSpaceModel(Dynamics.Lorenz63(0.01, 4, 0.05 * Identity(3)), Devices.Identity(3));
        var prior = Prior.Standing(new Scenario(model, start, new ExtendedKalmanFilter()));

        var answer = new Planner().Answer(new DesignProblem(prior, Bound.Variance(0.5)) { Devices = [new("xz", [0, 2])], Costs = [1, 9] });

        Assert.True(answer.Succeeded, answer.ToString());
        Near(answer.Design.Precisions[0], answer.Design.Precisions[2], 1e-12);
        Near(answer.Design.Precisions[0] + (9 * answer.Design.Precisions[1]), answer.Design.Cost, 1e-12);
    }

    [Fact]
    public void Replay_AfterALoss_LacksAllChannelsOfThatDevice()
    {
        var rows = new World(7, seed: 1).Rows(60);
        var problem = new DesignProblem(Prior.FromReadings(rows), Bound.Variance(1)) { Devices = Pairs };
        var read = Selection.Of([4, 4, 0, 0, 4, 0, 0]);
        var truth = Dense.Of(rows).Transpose();
        double[] RatiosOf(DesignProblem posed, Dense readings) =>
        [
            .. new Replay(posed, read, Adaptation.Unlimited(7).Limits).Errors(truth, readings, asMatrix: false)
                .Select(new ErrorRatio(posed, posed.Prior).RatioOfThoseSeen),
        ];
        double Without(params int[] channels)
        {
            var readings = truth.PickRows(read.Sensors);
            Array.ForEach(channels, channel => readings.RowRange(Array.IndexOf(read.Sensors, channel), 1).Scale(double.NaN));
            return RatiosOf(problem, readings).Single();
        }

        var ratios = RatiosOf(problem with { Failures = 1 }, truth.PickRows(read.Sensors));

        Assert.Equal([Without(), Without(0, 4), Without(1)], ratios);
    }

    [Fact]
    public void Replan_WithoutOneChannel_LosesItsDevice()
    {
        var scenario = Kalman.Draw(new Random(5), 3, 7, 0.9).ToScenario(new KalmanFilter());
        DesignProblem Pose(WindowContext window) => new(window.Forecast.Prior, Bound.Variance(0.3)) { Devices = Pairs };
        var loop = SensingLoop.Create(scenario, Pose, Exact, new());
        Assert.True(loop.Plan().Precisions[2] > 0);

        var plan = loop.Replan([3]);

        Assert.Equal([0, 0, 0], plan.Precisions.Pick([2, 3, 6]));
    }

    [Fact]
    public void Check_ChannelsThatDoNotFit_AreRefusedOrFailTheDesign()
    {
        var problem = new DesignProblem(Prior.FromLinear(Identity(7), Identity(7)), Bound.Variance(1)) { Devices = Pairs };

        Refused(() => Exact.Design(problem with { Costs = [1, 1, 1, 1, 2, 1, 1] }), "sensors.cost", "m1 and m5", "one device, a");
        Refused(() => Exact.Design(problem with { Costs = [1, 2] }), "needs 1, 4 (one for each device) or 7");
        Refused(() => Exact.Design(problem with { Devices = [new("a", [0, 7])] }), "between 0 and 6");
        Refused(() => Exact.Design(problem with { Devices = [new("a", [])] }), "no channel");
        Refused(() => Exact.Design(problem with { Devices = [new("m3", [0, 1])] }), "'m3', as another device does");
        Assert.Equal("The channels of a differ in their precision.", DesignCheck.BrokenRule(problem, [1, 0, 0, 0, 2, 0, 0]));
    }
}
