using Acuity.Numerics;
using MathNet.Numerics.Distributions;
using MeterListener = System.Diagnostics.Metrics.MeterListener;

namespace Acuity.Tests.Design;

/// <summary>What a loop does where its bound is out of reach, and what it says of itself.</summary>
public class HonestLoopTests
{
    private static readonly Kalman Three = new(0.95 * Identity(3), Rows([1, 0.8, 0.5], [0.8, 1, 0.8], [0.5, 0.8, 1]), Identity(3));
    private static readonly Scenario Exactly = Three.ToScenario(new UnscentedFilter());
    private static readonly Instrument[] Shop = [new("basic", 1, 10), new("good", 0.5, 25)];
    private static readonly Sites AtMostTwo = new() { Groups = [new SiteGroup([0, 1, 2], Most: 2)] };

    [Theory]
    [InlineData("purchase")]
    [InlineData("purchase with rules")]
    [InlineData("pruning with rules")]
    public void Relax_AnyQuestion_ComesWithinATenthOfTheBestThatIsAllowed(string kind)
    {
        var hasRules = kind.Contains("rules", StringComparison.Ordinal);
        var isPurchase = kind.StartsWith("purchase", StringComparison.Ordinal);
        DesignProblem Pose(WindowContext window) => new(window.Forecast.Prior, Bound.Variance(0.01))
        {
            MaxPrecisions = [isPurchase ? double.PositiveInfinity : 4],
            Instruments = isPurchase ? Shop : [],
            Sites = hasRules ? AtMostTwo : new(),
        };
        var designer = new Planner().ForLoop(new PlanOptions { Prune = isPurchase ? PruningMethod.None : PruningMethod.Search });
        var loop = SensingLoop.Create(Exactly, Pose, designer, new());

        var plan = loop.Plan();

        var sets = Lists.Of(hasRules ? 3 : 1, left => Lists.Of(3, site => hasRules && site == left ? 0 : 4.0));
        var best = sets.Min(set => Posterior.Ratio(plan.Problem, set));
        Assert.False(plan.Design.MeetsBound);
        Assert.InRange(plan.Ratio, best * (1 - 1e-9), 1.1 * best);
        Assert.Equal(plan.Precisions, plan.Fallback!.Precisions);
        Near(isPurchase ? plan.Fallback.Instruments.Sum(each => each?.Price ?? 0) : plan.Precisions.Sum(), plan.Cost, 1e-12);

        using var folder = new Folder();
        loop.Save(folder["loop.json"]);
        var restored = SensingLoop.Create(Exactly, Pose, designer, new());
        restored.Restore(folder["loop.json"]);
        Assert.Equal(plan.Cost, restored.Pending!.Cost);
        Assert.Equal(plan.Fallback.Instruments, restored.Pending.Fallback!.Instruments);
    }

    [Fact]
    public void Plan_UnderACount_GivesItsScaleAndRecordsIt()
    {
        List<double> recorded = [];
        var thread = Environment.CurrentManagedThreadId;
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Name == "acuity.window.scale")
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<double>(
            (_, value, _, _) => recorded.AddRange(Environment.CurrentManagedThreadId == thread ? [value] : []));
        listener.Start();
        DesignProblem Pose(JointPrior prior) => new(prior, Bound.Variance(0.1)) { MaxPrecisions = [4], Count = 1 };

        var plan = new SensingLoop(Exactly, Pose, new Planner().ForLoop(), new Random(1)).Plan();

        Near(Posterior.Ratio(plan.Problem, plan.Precisions), plan.Scale, 1e-9);
        Assert.InRange(plan.Scale!.Value, 10, 20);
        Assert.Equal([plan.Scale.Value], recorded);
    }

    [Fact]
    public void Held_AStandingDesignInWindowsOfTwoSteps_SettlesAtItsRatio()
    {
        var scenario = Exactly with { Steps = 2, Start = Gaussian.Estimate(Values(0, 0, 0), 100 * Identity(3)) };
        var standing = new DesignProblem(Prior.Standing(scenario), Bound.Variance(4)) { Instruments = Shop };
        var design = new Planner().Answer(standing).Design;
        var loop = new SensingLoop(scenario, prior => standing with { Prior = prior }, new HeldDesigner(design), new Random(1));

        var cycles = TwinExperiment.Run(loop, 150, new Random(2)).ToList();

        Assert.Equal((false, true), (cycles[0].MeetsBound, cycles[^1].MeetsBound));
        Assert.All(cycles, cycle => Assert.Equal((design.Cost, 2 * design.UsedSensors.Count), (cycle.Cost, cycle.Sensors)));
        Near(design.Ratio, cycles[^1].Ratio, 1e-8);
    }

    [Fact]
    public void Held_ASensorDropsOut_IsNotRead()
    {
        var held = new HeldDesigner(new SensorDesign { Status = DesignStatus.Feasible, Precisions = [1, 2, 3], Ratio = 1 });
        SensingLoop Loop(InfeasiblePolicy policy) => new(Exactly, prior => new(prior, Bound.Variance(1e-3)), held, new Random(1), policy);
        var (going, stopping) = (Loop(InfeasiblePolicy.Relax), Loop(InfeasiblePolicy.Stop));

        going.Plan();
        stopping.Plan();

        Assert.Equal([1, 0, 3], going.Replan([1]).Precisions);
        Assert.True(stopping.IsStopped);
        Refused(() => Loop(InfeasiblePolicy.Skip), "is read in every window");
        Refused(() => new Planner().ForLoop(new PlanOptions { Prune = PruningMethod.Exact }), "no time");
        Refused(() => new Planner().ForLoop(new PlanOptions { Calibrate = true }), "neither validated nor calibrated");
    }

    [Fact]
    public void Summary_OfAnExactFilter_HasANeesOfOneAndTrueSpreads()
    {
        var (loop, summary) = Twin(Exactly, Bound.Variance(0.5), 2000);

        Near(1, summary.MeanNees, 0.06);
        Near(Values([.. summary.Spreads]), Values([.. summary.Errors]), 0.05);
        Assert.Equal((null, null), (summary.Warning, loop.Warning));
    }

    [Theory]
    [InlineData("enkf", null, true)]
    [InlineData("etkf", null, true)]
    [InlineData("etkf", 100, false)]
    public void Summary_OfARobotAmongBeacons_NamesTheMembersIfTheyAreTooFew(string name, int? members, bool isOverconfident)
    {
        var beacons = Lists.Of(6, k => (X: 15 * Math.Cos(k), Y: 15 * Math.Sin(k)));
        double[] Read(int step, double[] x) =>
            [.. beacons.SelectMany(at => new[] { double.Hypot(at.X - x[0], at.Y - x[1]), Math.Atan2(at.Y - x[1], at.X - x[0]) - x[2] })];
        double[] Drive(int step, double[] x, double[] w) =>
            [x[0] + ((0.5 + w[0]) * Math.Cos(x[2])), x[1] + ((0.5 + w[0]) * Math.Sin(x[2])), x[2] + 0.1 + w[1]];
        var model = new StateSpaceModel(
            Dynamics.From(3, Drive, Rows([0.01, 0], [0, 0.002]), [2]), Devices.From(12, Read, Lists.Of(6, k => (2 * k) + 1)));
        var options = new EnsembleOptions { Members = members };
        IFilter filter = name == "enkf" ? new StochasticEnsembleFilter(options) : new EnsembleTransformFilter(options);

        var (_, summary) = Twin(new(model, Gaussian.Estimate(Values(0, -5, 0), 0.01 * Identity(3)), filter), Bound.Variance(0.05), 200);

        Assert.Equal(isOverconfident, summary.MeanNees > 2);
        Assert.Equal(isOverconfident, summary.Warning?.Contains("the filter's members", StringComparison.Ordinal) == true);
    }

    [Theory]
    [InlineData(0.001, true)]
    [InlineData(1, false)]
    public void Summary_OfABatteryReadThroughItsVoltage_NamesAlphaIfItIsTooSmall(double alpha, bool isOverconfident)
    {
        var model = new StateSpaceModel(
            Dynamics.From(1, (_, x, w) => [(0.5 * x[0]) + 0.25 + w[0]], Rows([0.02])),
            Devices.From(1, x => [3.6 + (0.05 * (x[0] - 0.5)) + (4 * Math.Pow(x[0] - 0.5, 3))]));
        var filter = new UnscentedFilter(new() { Alpha = alpha, Kappa = 1 });
        var scenario = new Scenario(model, Gaussian.Estimate(Values(0.5), Rows([0.02])), filter);

        var (_, summary) = Twin(scenario, Bound.Variance(0.012), 300);

        Assert.Equal(isOverconfident, summary.MeanNees > 2);
        Assert.Equal(isOverconfident, summary.Warning?.Contains("alpha to 1", StringComparison.Ordinal) == true);
    }

    [Fact]
    public void Summary_OneStateOfManyIsFarOff_NamesItThoughTheNeesIsLow()
    {
        var loop = new SensingLoop(Exactly, prior => new(prior, Bound.Variance(1)), Exact, new Random(1));
        var random = new Random(2);
        StateErrors Draw() => new([.. Lists.Of(3, state => (state == 1 ? 1.9 : 0.6) * Normal.Sample(random, 0, 1))], [1, 1, 1], 1.4);

        var summary = new TwinSummary(loop, Lists.Of(500, cycle => Window(cycle, Draw())));

        Assert.Contains("For s2 it claims an error of 1, and the true one is 1.", summary.Warning);
    }

    [Fact]
    public void Summary_OneUnluckyErrorThatNeverChanges_IsNoCauseForAWarning()
    {
        var loop = new SensingLoop(Exactly, prior => new(prior, Bound.Variance(1)), Exact, new Random(1));

        var summary = new TwinSummary(loop, Lists.Of(500, cycle => Window(cycle, new StateErrors([2, 1.5, 1], [1, 1, 1], 2.4))));

        Assert.Null(summary.Warning);
    }

    [Fact]
    public void Advice_ForAUkfWhoseAlphaIsOneAlready_NamesSomethingElse() =>
        Assert.DoesNotContain("alpha", Overconfidence.Advice(new UnscentedFilter(new() { Alpha = 1 })));

    [Fact]
    public void Nees_OfASingularCovariance_UsesItsDiagonal()
    {
        var whole = StateErrors.Of([1, 1], new StateEstimate(Values(0, 0), Rows([1, 0], [1, 2])));
        var singular = StateErrors.Of([1, 4, 0], new StateEstimate(Values(0, 0, 7), Rows([1], [2], [0])));

        Assert.Equal((0.5, 2.5), (whole.Nees, singular.Nees));
    }

    [Fact]
    public void Warning_OfALiveLoop_ComesWithInnovationsThatStayHighAndSurvivesARestart()
    {
        using var folder = new Folder();
        var log = new WarningLog();
        var options = new LoopOptions { Logger = log };
        SensingLoop Loop() => SensingLoop.Create(Exactly, window => new(window.Forecast.Prior, Bound.Variance(0.5)), Exact, options);
        var loop = Loop();
        void Drive(int windows, double surprise)
        {
            for (var window = 0; window < windows; window++)
            {
                loop.Assimilate([.. loop.Plan().Forecast.MeasurementMean + Values(surprise, -surprise, surprise)]);
            }
        }

        Drive(20, 0.7);
        Drive(1, 1000);
        Assert.Null(loop.Warning);

        Drive(20, 3);
        loop.Save(folder["loop.json"]);
        var restored = Loop();
        restored.Restore(folder["loop.json"]);
        Assert.Contains("The innovations stay high", loop.Warning);
        Assert.Equal(loop.Warning, restored.Warning);
        Assert.Single(log.Lines, line => line.Contains("The innovations stay high", StringComparison.Ordinal));

        Drive(60, 0.7);
        Assert.Null(loop.Warning);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, true)]
    public void Warning_OfThousandsOfReadings_RestsOnASampleOfThem(double noise, bool isWarned)
    {
        const int Count = 3000;
        var model = new StateSpaceModel(Dynamics.Linear(Rows([0.5]), Rows([1])), Devices.Linear(Matrix<double>.Build.Dense(Count, 1, 1)));
        var scenario = new Scenario(model, Gaussian.Estimate(Values(0), Rows([1])), new UnscentedFilter());
        var held = new HeldDesigner(new SensorDesign { Status = DesignStatus.Feasible, Precisions = Lists.Of(Count, _ => 1.0), Ratio = 1 });
        var random = new Random(1);
        var loop = new SensingLoop(scenario, prior => new(prior, Bound.Variance(1)), held, random);

        for (var window = 0; window < 20; window++)
        {
            loop.Plan();
            loop.Assimilate(Lists.Of(Count, _ => Normal.Sample(random, 0, noise)));
        }

        Assert.Equal(100, loop.LastAssimilation!.SampledScore(100).Readings);
        Assert.Equal(isWarned, loop.Warning is not null);
    }

    private static CycleReport Window(int cycle, StateErrors errors) =>
        new(cycle, DesignStatus.Feasible, 1, 0, 0, 1, 1, null) { States = errors };

    private static (SensingLoop Loop, TwinSummary Summary) Twin(Scenario scenario, Bound bound, int cycles)
    {
        var loop = new SensingLoop(scenario, prior => new(prior, bound), Exact, new Random(1));
        return (loop, new TwinSummary(loop, [.. TwinExperiment.Run(loop, cycles, new Random(2))]));
    }
}
