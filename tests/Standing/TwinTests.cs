using System.Text.Json.Nodes;
using Acuity.Numerics;

namespace Acuity.Tests.Standing;

/// <summary>Standing networks whose error is measured on twin runs.</summary>
public class TwinTests
{
    private static readonly Kalman Pair = new(Rows([0.9, 0.3], [-0.2, 0.8]), Rows([0.2, 0.05], [0.05, 0.1]), Rows([1, 0], [0, 1], [1, 1]));

    // The same system, behind lambdas that do not tell that they are linear. So the Riccati equation knows the right answer.
    private static readonly Scenario Hidden = Pair.ToScenario(new UnscentedFilter()) with
    {
        Model = new(
            Dynamics.From(2, (_, x, w) => [(0.9 * x[0]) + (0.3 * x[1]) + w[0], (-0.2 * x[0]) + (0.8 * x[1]) + w[1]], Pair.Q),
            Devices.From(3, x => [x[0], x[1], x[0] + x[1]])),
    };

    private static readonly DesignProblem Known = new(Pair.ToPrior(), Bound.MeanVariance(0.15)) { Costs = [1, 8, 3], MaxPrecisions = [20] };

    // Tests share this prior, and so the runs that were made on it.
    private static readonly DesignProblem Unknown = Known with { Prior = Prior.Standing(Hidden) };

    [Fact]
    public void Analysis_OnTwinRuns_MeasuresEachAlternativeAndSaysWhyItWeighsNoSite()
    {
        var planner = new Planner();

        var data = new ReportAnalysis(planner.Answer(Unknown)).Run(CancellationToken.None);

        Assert.All(data.Alternatives!.All, each =>
        {
            Near(Questions.TextbookRatio(Known, each.Design.Precisions), each.Scale, 0.04);
            Near(each.Scale * 0.15, new TargetErrors(each).Deviations.Average(deviation => deviation * deviation), 1e-6);
        });
        Assert.Contains("means over fresh twin runs", new AlternativesText(data.Answer, data.Alternatives).Reliability());
        Assert.EndsWith("each change would need twin runs of its own.", new SiteText(data).Explain());
    }

    [Fact]
    public void Answer_ALinearModelInDisguise_ComesNearItsOptimumAndSaysWhatItPromises()
    {
        using var folder = new Folder();

        var answer = new Planner().Answer(Unknown with { WarmStart = [1, 1, 1] }, new PlanOptions { Calibrate = true });

        var design = answer.Design;
        var ratio = Questions.TextbookRatio(Known, design.Precisions);
        Assert.InRange(ratio, 0.88, 1);
        Assert.InRange(ratio, answer.Validation!.Lower!.Value - 0.01, answer.Validation.Upper!.Value + 0.01);
        Assert.InRange(design.Cost / Exact.Design(Known.Scaled(ratio)).Cost, 1, 1.03);
        Assert.Equal((DesignStatus.Feasible, 0, true), (design.Status, design.LowerBound, answer.Succeeded));
        Assert.Contains("a mean over time, on fresh twin runs, and the cost is not proven least", answer.ToString());
        Assert.DoesNotContain(answer.Notes, note => note.Contains("Proven", StringComparison.Ordinal));
        Assert.Empty(answer.Warnings);

        var loaded = DesignFile.Load(folder.Write("design.json", answer.ToJson()), Unknown);
        var assessment = new Planner().Assess(Unknown, loaded);
        Assert.Equal((DesignStatus.Feasible, design.Reason), (loaded.Status, loaded.Reason));
        Assert.NotEqual(design.Ratio, assessment.Ratio);
        Near(ratio, assessment.Ratio, 0.03);
        Assert.Contains("a mean over time", assessment.ToString());

        var loop = new SensingLoop(Hidden, prior => Unknown.Scaled(0.5) with { Prior = prior }, new HeldDesigner(loaded), new Random(1));
        var run = new RunText(loop, [.. TwinExperiment.Run(loop, 5, new Random(2))], InfeasiblePolicy.Relax);
        Assert.Contains("promises only the true error as a mean over time", run.Notes().First());
    }

    [Fact]
    public void Answer_ABudgetWithAFloorAndTheWorstVariance_SpendsItNearlyAsWellAsPossible()
    {
        DesignProblem Asked(DesignProblem problem) =>
            problem with { Bound = Bound.Variance(0.2), Budget = 6, NoiseFloor = NoiseFloor.Independent(0.1), Installed = [0, 0.3, 0] };

        var design = new Planner().Answer(Asked(Unknown)).Design;

        var ratio = Questions.TextbookRatio(Asked(Known), design.Precisions);
        Near(6, design.Cost, 1e-6);
        Assert.InRange(ratio, 0.9 * design.Scale!.Value, design.Scale.Value);
        Assert.InRange(ratio / Exact.Design(Asked(Known)).Scale!.Value, 1, 1.05);
    }

    [Fact]
    public void Answer_APurchase_IsTheCheapestThatClearlyMeetsTheBound()
    {
        DesignProblem Asked(DesignProblem problem) =>
            problem with { Costs = [1], Instruments = [new("a", 0.45, 10)], Sites = new() { Prices = [0, 1, 2] } };

        var design = new Planner().Answer(Asked(Unknown)).Design;

        Assert.Equal(DesignStatus.Feasible, design.Status);
        Assert.Equal(new Planner().Answer(Asked(Known).Scaled(0.94)).Design.Precisions, design.Precisions);
    }

    [Fact]
    public void Answer_CapsThatTwinRunsFindTooLow_FailsAndProvesNothing()
    {
        var design = new Planner().Answer(Unknown with { MaxPrecisions = [0.1] }).Design;

        Assert.Equal(DesignStatus.Failed, design.Status);
        Assert.Contains("does not prove that none exist", design.Reason);
    }

    /// <summary>The runs that choose end before this filter tires.</summary>
    [Fact]
    public void Answer_AFilterThatLosesTrackLate_IsCaughtByTheLongRuns()
    {
        var filter = new Tiring((step, _) => step > 600);
        var problem = Known with { Prior = Prior.Standing(Hidden with { Filter = filter }), MaxPrecisions = [2] };

        var design = new Planner().Answer(problem.Scaled(1.3)).Design;

        Assert.Equal(DesignStatus.Failed, design.Status);
        Assert.Contains("No design held on fresh, long twin runs", design.Reason);
    }

    /// <summary>The best shape leaves the dear device idle, so more of that shape would never do.</summary>
    [Fact]
    public void Answer_AFilterThatLosesTrackUnlessAllIsRead_IsEvenedOutAndWarnedOf()
    {
        var filter = new Tiring((step, precisions) => step > 1100 && precisions.Min() < 0.2);
        var problem = Known with { Prior = Prior.Standing(Hidden with { Filter = filter }) };

        var answer = new Planner().Answer(problem, new PlanOptions { Calibrate = true });

        Assert.Equal(0, Exact.Design(Known).Precisions[1]);
        Assert.InRange(answer.Design.Precisions.Min(), 0.2, 20);
        Assert.InRange(answer.Design.Ratio, 0.75, 0.9);
        Assert.EndsWith("with a chance of 90%, if the model is right and the filter keeps track.", answer.ToString());
        Assert.Contains("That was with another design that was tried, though not with this one", Assert.Single(answer.Warnings));
    }

    [Fact]
    public void Answer_ALinearModelUnderASmallEnsemble_WarnsValidatesAndCalibrates()
    {
        var problem = Known with { Prior = Prior.Standing(Pair.ToScenario(new StochasticEnsembleFilter(new() { Members = 12 }))) };

        var plain = new Planner().Answer(problem);
        var validated = new Planner().Answer(problem, new PlanOptions { Validate = true });
        var calibrated = new Planner().Answer(problem, new PlanOptions { Calibrate = true });

        Near(Exact.Design(Known).Cost, plain.Design.Cost, 1e-9);
        Assert.Contains("`validate` runs that filter", Assert.Single(plain.Warnings));
        Assert.InRange(validated.Validation!.Lower!.Value, 1.05, 2);
        Assert.Contains("so calibrate before you buy", validated.ToString());
        Assert.InRange(calibrated.Validation!.Upper!.Value, 0.85, 1.005);
        Near(Questions.TextbookRatio(Known, calibrated.Design.Precisions), calibrated.Design.Ratio, 1e-8);
        Near(calibrated.Design.Cost - plain.Design.Cost, calibrated.Calibration!.ExtraCost, 1e-9);
        Assert.True((bool)JsonNode.Parse(calibrated.ToJson())!["validation"]!["calibrated"]!);
    }

    [Fact]
    public void Slopes_OfALinearModelInWindowsOfTwoSteps_AreThoseOfTheRiccatiEquation()
    {
        double[] precisions = [1, 0, 2];
        var model = new TwinRunModel(Hidden with { Steps = 2 }, TwinPurpose.Tuning, 0, 0);
        var problem = Known with { Prior = Prior.Standing(model.Filtered) };

        var slopes = TwinGradients.Of(new TwinRun(problem, model, precisions), Dense.Identity(2))!;

        var gains = SteadyStatePosterior.Gains(SteadyState.Of(Pair.System, precisions)!, Pair.System.Sensors, Dense.Identity(2));
        Near(Values(gains), Values(slopes.Gains), 0.02);
        Near(Pair.SteadyStateAt(precisions)!, slopes.Posterior.ToMatrix(), 1e-6);
    }

    [Fact]
    public void Answer_Cancelled_Throws()
    {
        using var source = new CancellationTokenSource();
        var options = new PlanOptions { Seed = 5, Progress = new Relay<string>(_ => source.Cancel()) };

        Assert.ThrowsAny<OperationCanceledException>(() => new Planner().Answer(Unknown.Scaled(100), options, source.Token));
    }

    [Fact]
    public void Answer_CancelledWhereTheBestIsKept_EndsItsRunsAndHandsOutNothingUnchecked()
    {
        using var source = new CancellationTokenSource();
        var planner = new Planner(new InteriorPointBackend(), new DesignOptions { KeepsBestWhenCancelled = true });
        var options = new PlanOptions { Seed = 6, Progress = new Relay<string>(_ => source.Cancel()) };

        var answer = planner.Answer(Unknown.Scaled(100), options, source.Token);

        Assert.Equal(DesignStatus.Failed, answer.Design.Status);
        Assert.Contains("stopped early, before any design was checked", answer.ToJson());
    }

    [Fact]
    public void Tuning_PastItsDeadline_SaysSo()
    {
        var model = new TwinRunModel(Hidden, TwinPurpose.Choosing, 0, 0);
        using var stopped = Stopped();

        var design = model.Tune(model.Measuring(Unknown), stopped);

        Assert.Equal((true, "The tuning was stopped early, so a much better design may exist."), (design.MeetsBound, design.Reason));
    }

    [Fact]
    public void TwinRuns_WhatTheyCannotTell_IsRefusedWithTheReason()
    {
        Refused(() => new Planner().Answer(Unknown with { Failures = 1 }), "failures", "only for a linear model");
        Refused(() => new Planner().Answer(Unknown with { OtherScenarios = [Known.Prior] }), "scenarios", "only for a linear model");
        Refused(() => new Planner().Answer(Unknown, new PlanOptions { Prune = PruningMethod.Search }), "cannot be pruned");
        Refused(() => Exact.Design(Unknown), "is found by twin runs");
        Refused(() => Designer.Export(Unknown), "no SDP");
        Refused(() => new Acuity.Pruning.NetworkDesigner(Exact).Design(Unknown with { Count = 1 }), "is found by twin runs");
    }

    /// <summary>A user's own filter, which stops listening to its readings at some steps and precisions.</summary>
    private sealed class Tiring(Func<int, IReadOnlyList<double>, bool> isTired) : IFilter
    {
        private readonly UnscentedFilter inner = new();

        public Forecast Forecast(StateSpaceModel model, StateEstimate estimate, int steps, Random random) =>
            inner.Forecast(model, estimate, steps, random);

        public StateEstimate Analyze(Forecast forecast, IReadOnlyList<double> readings, IReadOnlyList<double> precisions, Random random) =>
            inner.Analyze(forecast, readings, isTired(forecast.Step, precisions) ? new double[precisions.Count] : precisions, random);
    }
}
