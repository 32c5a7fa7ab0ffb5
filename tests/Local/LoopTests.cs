using Acuity.Numerics;
using Acuity.Tests.Cli;

namespace Acuity.Tests.Local;

public class LoopTests
{
    private static readonly LocalEnsembleTransformFilter Filter =
        new(new() { Members = 10, Localization = 3, Estimator = new InflatedEstimator(new SampleEstimator(), 1.05) });

    [Fact]
    public void Run_EveryCycle_LeavesMembersThatJustMeetTheBound()
    {
        var loop = LoopOn(Letkf.Lorenz(100, Filter), 0.1);
        List<CycleReport> cycles = [];

        foreach (var cycle in TwinExperiment.Run(loop, 15, new Random(1)))
        {
            cycles.Add(cycle);
            Assert.Equal(DesignStatus.Optimal, cycle.Status);
            Assert.InRange(Math.Pow(loop.Estimate.Deviations().Maximum(), 2), 0.1 * (1 - 1e-6), 0.1);
            Near(cycle.Spread, loop.Estimate.Factor.FrobeniusNorm() / 10, 1e-12);
            Assert.InRange(cycle.Cost, 0, cycle.EqualPrecisionCost!.Value / 2);
        }

        Assert.Null(new TwinSummary(loop, cycles).Warning ?? loop.Warning);
    }

    /// <summary>The free sensors get a precision of over 1e13, whose square would swamp that of the others.</summary>
    [Theory]
    [InlineData(3, 20)]
    [InlineData(9, 10)]
    public void Assimilate_NearlyPerfectReadingsBesideRoughOnes_LeavesTheVariancesThatWerePlanned(int apart, int members)
    {
        var scenario = Letkf.Lorenz(72, new LocalEnsembleTransformFilter(new() { Members = members, Localization = apart }));
        var costs = Lists.Of(72, sensor => sensor % apart == 0 ? 0.0 : 1);
        var loop = new SensingLoop(scenario, prior => new(prior, Bound.Variance(0.005)) { Costs = costs }, Exact, new Random(1));
        var plan = loop.Plan();

        var estimate = loop.Assimilate([.. plan.Forecast.MeasurementMean]);

        Assert.InRange(plan.Precisions.Max(), 1e13, 1e16);
        Near(Values([.. Posterior.Variances(plan.Forecast.Prior, plan.Precisions)]), estimate.Deviations().PointwisePower(2), 1e-7);
    }

    /// <summary>Ten members span a tenth of these readings, so by their covariance the rest would be far out.</summary>
    [Fact]
    public void InnovationScore_PreciseReadingsUnderASoundFilter_IsAboutOne()
    {
        var loop = LoopOn(Letkf.Lorenz(100, Filter), 0.001, cap: 1e6);

        _ = TwinExperiment.Run(loop, 1, new Random(1)).ToList();

        Assert.InRange(loop.LastAssimilation!.InnovationScore!.Value, 0.6, 1.8);
    }

    [Fact]
    public void Restore_APendingWindow_GoesOnAsTheSavedLoopDoes()
    {
        using var folder = new Folder();
        var saved = LoopOn(Letkf.Lorenz(30, Filter), 0.05);
        var restored = LoopOn(Letkf.Lorenz(30, Filter), 0.05);
        double[] readings = [.. saved.Plan().Forecast.MeasurementMean + 0.1];

        saved.Save(folder["loop.json"]);
        restored.Restore(folder["loop.json"]);

        Assert.Equal(saved.Assimilate(readings).Factor, restored.Assimilate(readings).Factor);
        Assert.Equal(saved.Plan().Precisions, restored.Plan().Precisions);
    }

    [Fact]
    public void PlanFor_AForecastFromElsewhere_StaysLocal()
    {
        var forecast = Letkf.Lorenz(30, Filter).Forecast(new Random(1));
        var loop = SensingLoop.Create(Filter, window => new(window.Forecast.Prior, Bound.Variance(0.05)), Exact, new());

        loop.PlanFor(forecast);
        var estimate = loop.Assimilate([.. forecast.MeasurementMean]);

        Near(Math.Sqrt(0.05), estimate.Deviations().Maximum(), 1e-6);
    }

    [Fact]
    public void Plan_AProblemThatDropsTheLocalisation_IsRefused()
    {
        static DesignProblem Pose(JointPrior own) => new(new JointPrior(own.StateFactor, own.MeasurementFactor), Bound.Variance(0.05));
        var loop = new SensingLoop(Letkf.Lorenz(30, Filter), Pose, Exact, new Random(1));

        Refused(() => loop.Plan(), "has another prior than the forecast");
    }

    [Fact]
    public void Plan_FewMembersAndNoLocalisation_LogsThatOnce()
    {
        var log = new WarningLog();
        var scenario = Letkf.Lorenz(30, new LocalEnsembleTransformFilter(new() { Members = 5 }));
        var loop = SensingLoop.Create(scenario, window => new(window.Forecast.Prior, Bound.Variance(0.1)), Exact, new() { Logger = log });

        _ = TwinExperiment.Run(loop, 2, new Random(1)).ToList();

        Assert.StartsWith("5 members are few for 30 states, and nothing is localised.", Assert.Single(log.Lines));
    }

    [Fact]
    public void Run_ABoundOutOfReach_RelaxesIt()
    {
        var loop = LoopOn(Letkf.Lorenz(30, Filter), 1e-4);

        var plan = loop.Plan();

        Assert.Equal(DesignStatus.Infeasible, plan.Design.Status);
        Near(1.05 * plan.Design.Infeasibility!.BestRatio, plan.Ratio, 1e-6);
    }

    /// <summary>A square matrix of this size has more entries than an array can hold, so forming one anywhere would throw.</summary>
    [Fact]
    public void Loop_FiftyThousandStates_RunsSavesAndScoresItself()
    {
        const int Size = 50_000;
        var loop = LoopOn(Letkf.Lorenz(Size, new LocalEnsembleTransformFilter(new() { Members = 3, Localization = 0.6 })), 0.8);

        loop.Restore("the start", loop.ToCheckpoint);
        var cycle = TwinExperiment.Run(loop, 1, new Random(1)).Single();

        Assert.Equal(DesignStatus.Optimal, cycle.Status);
        Assert.InRange(cycle.Sensors, 10, Size);
        Assert.True(double.IsFinite(cycle.Nees));
        Assert.Equal(cycle.Sensors, loop.LastAssimilation!.NormalizedInnovations.Count(double.IsFinite));
    }

    [Fact]
    public void Estimate_AStandingNetworkWithACorrelatedFloor_IsRefused()
    {
        var prior = Prior.Standing(Letkf.Lorenz(8, Filter));
        var problem = new DesignProblem(prior, Bound.Variance(1)) { NoiseFloor = NoiseFloor.Correlated(Identity(8) + 1) };

        Refused(() => new RunningEstimator(problem, Lists.Of(8, _ => 1.0)).Estimate(new double[8]), "only independent errors");
    }

    /// <summary>The prototype's figures over 20 cycles are a cost of 1,026 and a true error of 0.245.</summary>
    [SharedFact]
    public void Run_TheReferenceProblem_AgreesWithThePrototype()
    {
        var json = Outcome.Of("run", Shared.Path("scale/l96-1000.json"), "--cycles", "20", "--json").Json;

        Assert.Equal(20, (int)json["feasibleCycles"]!);
        Near(1026, (double)json["meanCost"]!, 0.05);
        Near(0.245, (double)json["meanError"]!, 0.1);
        Assert.Empty(json["warnings"]!.AsArray());
    }

    private static SensingLoop LoopOn(Scenario scenario, double variance, double cap = 25) => SensingLoop.Create(
        scenario, window => new(window.Forecast.Prior, Bound.Variance(variance)) { MaxPrecisions = [cap] }, Exact, new());
}
