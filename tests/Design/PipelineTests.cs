using System.Diagnostics.Metrics;
using System.Text.Json;
using Acuity.Samples;
using Acuity.Tests.Cli;

namespace Acuity.Tests.Design;

/// <summary>The loop as a pipeline's author meets it: readings that disobey, restarts, and parts that misbehave.</summary>
public sealed class PipelineTests : IDisposable
{
    // A random walk of variance 1 a step, with two sensors of which the second is dearer.
    private static readonly Scenario Walk = new(
        new(Dynamics.Linear(Identity(1), Identity(1)), Devices.Linear(Rows([1], [1]))), Gaussian.Estimate(
            Values(0), Identity(1)), new UnscentedFilter());

    private static readonly Scenario Seeded = Walk with { Filter = new StochasticEnsembleFilter(new() { Members = 8 }) };

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Assimilate_OtherPrecisionsThanPlanned_UsesThemAndTellsTheRatio()
    {
        var loop = Loop(Walk);
        loop.Plan();
        Near(1 / 1.5 * 3, loop.Assimilate([double.NaN, 3], [1.5, 1]).Mean[0], 1e-9);
        var outcome = loop.LastAssimilation!;
        Near(1 / 1.5 / 0.5, outcome.Ratio, 1e-9);
        Near(3 / Math.Sqrt(3), outcome.NormalizedInnovations[1], 1e-9);
        Near(3, outcome.InnovationScore, 1e-9);
        Assert.Equal([0], outcome.Missing);

        loop.Plan();
        loop.Assimilate([1, 2]);
        Assert.Equal([1], loop.LastAssimilation!.Ignored);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Assimilate_WithAFloorAndAnInstalledSensor_EndsWhereThePlanSaid(bool isCorrelated)
    {
        var floor = isCorrelated ? NoiseFloor.Correlated(Rows([0.3, 0.2], [0.2, 0.3])) : NoiseFloor.Independent(0.3);
        var loop = SensingLoop.Create(Walk, window => Pose(window) with { NoiseFloor = floor, Installed = [0, 1] }, Exact, new());
        Assert.Equal(1, loop.Plan().Precisions[1]);
        Near(0.5, loop.Assimilate([1, 2]).Covariance()[0, 0], 1e-6);
    }

    [Fact]
    public void Plan_PosedOnAnotherPrior_IsRefused()
    {
        static JointPrior Halved(JointPrior prior) => prior.WithFactors(0.5 * prior.StateFactor, prior.MeasurementFactor);
        var loop = new SensingLoop(Walk, prior => new(Halved(prior), Bound.Variance(0.2)), Exact, new Random(1));
        Refused(() => loop.Plan(), "another prior", "Targets");

        var forecast = Walk.Forecast(new Random(1));
        var validator = Validator.ForModel(Walk, forecast, new Random(2));
        Refused(() => validator.Validate(new(Halved(forecast.Prior), Bound.Variance(0.2)), [1, 0]), "Targets");
        var derived = new DesignProblem(
            forecast.Prior, Bound.Variance(0.005))
        { Targets = Targets.Weighted(Rows([0.1])), NoiseFloor = NoiseFloor.Independent(0.2) };
        Near(1, validator.Validate(derived, Exact.Design(derived).Precisions).Ratio, 0.02);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Restore_WithOrWithoutAPendingPlan_GivesTheNumbersOfALoopThatNeverStopped(bool isPending)
    {
        var loop = Drive(Loop(Seeded), 3);
        _ = isPending ? loop.Plan() : null;
        loop.Save(folder["loop.json"]);
        var resumed = Loop(Seeded);
        resumed.Restore(folder["loop.json"]);
        Assert.Equal(isPending, resumed.Pending is not null);
        Assert.Equal(Drive(Loop(Seeded), 6).Estimate, Drive(resumed, 3).Estimate);
    }

    [Fact]
    public void Restore_TheFirstCheckpoint_StillOpens()
    {
        var loop = Loop(Seeded);
        loop.Restore(Shared.Fixture("checkpoint-1.json"));
        Assert.Equal((3, 4), (loop.Cycles, loop.Pending!.Cycle));
        Near(Drive(Loop(Seeded), 4).Estimate.Mean, Drive(loop, 1).Estimate.Mean, 1e-5);
    }

    [Fact]
    public void Save_WhatTheFirstCheckpointHeld_WritesTheSameFieldsUnderTheirSha256()
    {
        var released = JsonElement.Parse(File.ReadAllText(Shared.Fixture("checkpoint-1.json"))).GetProperty("loop");
        var loop = Loop(Seeded);
        loop.Restore(Shared.Fixture("checkpoint-1.json"));

        loop.Save(folder["loop.json"]);

        var envelope = JsonElement.Parse(File.ReadAllText(folder["loop.json"]));
        var saved = envelope.GetProperty("loop");
        var hash = System.Security.Cryptography.SHA256.HashData(System.Text.Encoding.UTF8.GetBytes(saved.GetRawText()));
        Assert.Equal(Convert.ToHexStringLower(hash), envelope.GetProperty("sha256").GetString());
        Assert.All(released.EnumerateObject(), field => Assert.True(JsonElement.DeepEquals(field.Value, saved.GetProperty(field.Name))));
    }

    [Fact]
    public void Checkpoint_ItsAssembly_DoesNotLoadOpenSsl() => Assert.DoesNotContain(
        typeof(SensingLoop).Assembly.GetReferencedAssemblies(), assembly => assembly.Name == "System.Security.Cryptography");

    [Fact]
    public void Restore_DamagedOrMismatched_IsRefusedAndChangesNothing()
    {
        var text = File.ReadAllText(Shared.Fixture("checkpoint-1.json"));
        var loop = Drive(Loop(Seeded), 1);
        object? Restore(SensingLoop into, string content)
        {
            into.Restore(folder.Write("bad.json", content));
            return null;
        }

        Refused(() => Restore(loop, text[..200]), "bad.json", "damaged");
        Refused(() => Restore(loop, text.Replace("\"cycles\":3", "\"cycles\":4", StringComparison.Ordinal)), "checksum");
        Refused(() => Restore(loop, text.Replace("\"version\":1", "\"version\":2", StringComparison.Ordinal)), "version 2");
        Refused(() => Restore(Loop(Walk), text), "another loop", "filter");
        Refused(() => Restore(SensingLoop.Create(Seeded, window => Pose(window).AtScale(2), Exact, new() { Seed = 4 }), text), "posed now");
        Assert.Equal(1, loop.Cycles);
    }

    [Fact]
    public void StateEstimate_PlainSerializer_RoundTrips()
    {
        var estimate = Drive(Loop(Seeded), 2).Estimate;
        Assert.Equal(estimate, JsonSerializer.Deserialize<StateEstimate>(JsonSerializer.Serialize(estimate)));
    }

    [Theory]
    [InlineData("""{"Mean": [1]}""")]
    [InlineData("""{"Mean": [1], "Factor": [[1], [2]], "Step": 0, "IsEnsemble": false}""")]
    [InlineData("""{"Mean": [1, 2], "Factor": [[1], [2, 3]], "Step": 0, "IsEnsemble": false}""")]
    [InlineData("""{"Mean": [1], "Factor": [null], "Step": 0, "IsEnsemble": false}""")]
    [InlineData("""{"Mean": [1e999], "Factor": [[1]], "Step": 0, "IsEnsemble": false}""")]
    [InlineData("""{"Mean": null, "Factor": [[1]], "Step": 0, "IsEnsemble": false}""")]
    public void StateEstimate_Malformed_IsRefused(string json) =>
        Assert.Throws<JsonException>(() => JsonSerializer.Deserialize<StateEstimate>(json));

    [Fact]
    public void DesignFile_SavedByTheTool_LoadsAgain()
    {
        var path = Shared.Example("valley/problem.json");
        var problem = ProblemFile.Load(path).Problem;
        var saved = folder.Write("design.json", Outcome.Of("design", path, "--json").Output);
        Assert.Equal(Exact.Design(problem).Precisions, DesignFile.Load(saved, problem).Precisions);
        Assert.False(DesignFile.Load(saved, problem.AtScale(0.5)).MeetsBound);
    }

    [Fact]
    public void Replan_ASensorDropsOut_UsesTheOther()
    {
        var loop = Loop(Walk);
        Assert.Equal(4, loop.PlanSteps(2).Precisions.Count);
        var forecast = loop.PlanSteps(1).Forecast;
        var plan = loop.Replan([0]);
        Assert.Same(forecast, plan.Forecast);
        Assert.Equal(0, plan.Precisions[0]);
        Near(1.5, plan.Precisions[1], 1e-6);
    }

    [Fact]
    public void PlanFor_MembersFromElsewhere_NeedsNoModel()
    {
        var members = new Random(1).Noise(1, 50);
        var loop = SensingLoop.Create(new EnsembleTransformFilter(), Pose, Exact, new());
        loop.PlanFor(new SampleEstimator().Estimate(new Ensemble(members, members.Stack(members), 1)));
        var analysed = loop.Assimilate([0.3, double.NaN]).Members();
        Near(0.5, MathNet.Numerics.Statistics.Statistics.Variance(analysed.Row(0)), 1e-6);
    }

    [Fact]
    public void Plan_FailsOrIsCancelled_LeavesTheLoopAsItWas()
    {
        var fails = true;
        DesignProblem Moody(JointPrior prior) => fails ? throw new TimeoutException() : new(prior, Bound.Variance(0.5));
        var loop = new SensingLoop(Seeded, Moody, Exact, new Random(1));
        Assert.Throws<TimeoutException>(() => loop.Plan());
        fails = false;
        Assert.Throws<OperationCanceledException>(() => loop.Plan(new CancellationToken(canceled: true)));
        Assert.Equal(Drive(new SensingLoop(Seeded, Moody, Exact, new Random(1)), 2).Estimate, Drive(loop, 2).Estimate);
    }

    [Fact]
    public void Loop_PartThatReturnsNonsense_IsNamed()
    {
        var loop = Loop(Walk with { Filter = new Spoiler() });
        loop.Plan();
        Refused(() => loop.Assimilate([1, double.NaN]), "the filter Spoiler", "NaN");
        Assert.NotNull(loop.Pending);
        var window = new Window(new ShortGenerator(), new SampleEstimator());
        Refused(() => window.Forecast(Walk.Model, Walk.Start, 1, new Random(1)), "the generator ShortGenerator", "1 × 5");
    }

    [Fact]
    public async Task Tracker_StoppedMidway_ResumesToTheSameEstimatesAndReportsItsMetrics()
    {
        var windows = 0L;
        using var listener = new MeterListener();
        var mine = new AsyncLocal<bool> { Value = true };
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument is { Meter.Name: "Acuity", Name: "acuity.windows" })
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<long>((_, count, _, _) => Interlocked.Add(ref windows, mine.Value ? count : 0));
        listener.Start();

        var whole = await Tracker.RunAsync(new(1000, null));
        await Tracker.RunAsync(new(437, folder["tracker.json"]));
        var resumed = await Tracker.RunAsync(new(1000, folder["tracker.json"]));
        Assert.Equal(whole.Estimate, resumed.Estimate);
        Assert.InRange(whole.RootMeanSquareError, 0.5, 1);
        Assert.Equal(2000, windows);
    }

    [Fact]
    public void OutsideSolverSample_ProgramThatWritesASolution_GivesAProvenDesign()
    {
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        // The solution that the program hands back is worked out here, for the one SDP that this problem gives.
        var problem = new DesignProblem(Prior.FromLinear(Rows([2, 1], [1, 2]), Identity(2)), Bound.Covariance(0.5));
        var program = folder.Write("solver.sh", $"#!/bin/sh\ntest -s \"$1\" && cp '{folder["answer"]}' \"$2\"\n");
        File.SetUnixFileMode(program, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        var design = new Designer(new Prepared(new OutsideSolver(program), folder["answer"])).Design(problem);
        Assert.Equal(DesignStatus.Optimal, design.Status);
        Near(Exact.Design(problem).Cost, design.Cost, 1e-5);
    }

    private static DesignProblem Pose(WindowContext window) => new(window.Forecast.Prior, Bound.Variance(0.5)) { Costs = [1, 9] };

    private static SensingLoop Loop(Scenario scenario) => SensingLoop.Create(scenario, Pose, Exact, new LoopOptions { Seed = 4 });

    private static SensingLoop Drive(SensingLoop loop, int windows)
    {
        for (var window = 0; window < windows; window++)
        {
            loop.Assimilate([loop.Plan().Cycle, double.NaN]);
        }

        return loop;
    }

    private sealed class Spoiler : EnsembleFilter
    {
        protected override Matrix<double> UpdateAnomalies(Analysis analysis, Random random) => analysis.StateAnomalies * double.NaN;
    }

    private sealed class ShortGenerator : IEnsembleGenerator
    {
        public Matrix<double> Generate(StateEstimate estimate, IReadOnlyList<Matrix<double>> noiseFactors, Random random) =>
            random.Noise(1, 5);
    }

    /// <summary>Writes each SDP's solution in CSDP's format before the outside program is called for it.</summary>
    private sealed class Prepared(ISdpBackend outside, string answer) : ISdpBackend
    {
        public string Name => outside.Name;

        public double Tolerance => outside.Tolerance;

        public SdpSolution Solve(SdpProblem problem, SdpRequest? request = null, CancellationToken cancellation = default)
        {
            var point = new InteriorPointBackend().Solve(problem, null, cancellation).Point;
            var entries = point.Dual.SelectMany((block, b) => block.EnumerateIndexed().Select(
                entry =>
                    Invariant($"2 {b + 1} {entry.Item1 + 1} {(block.ColumnCount == 1 ? entry.Item1 : entry.Item2) + 1} {entry.Item3}")));
            File.WriteAllLines(answer, entries.Prepend(string.Join(' ', point.Primal.Select(x => Invariant($"{x}")))));
            return outside.Solve(problem, request, cancellation);
        }
    }
}
