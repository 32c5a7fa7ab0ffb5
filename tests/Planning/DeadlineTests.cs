using Acuity.Cli;
using Acuity.Pruning;
using Acuity.Tests.Cli;

namespace Acuity.Tests.Planning;

/// <summary>The time limit and cancellation, on a fake clock.</summary>
public sealed class DeadlineTests
{
    // At this share of its size, each large case still takes several seconds.
    private const double Share = 0.4;

    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    // Large enough for its kernels to be abandoned.
    private static readonly DesignProblem Problem = new(Prior.FromReadings(new World(80, seed: 1).Rows(800)), Bound.Variance(0.3))
    {
        MaxPrecisions = [World.Cap],
    };

    public static TheoryData<string> Cases => [.. LargeCases.Names];

    [Theory]
    [MemberData(nameof(Cases))]
    public void Design_LargeCaseAtItsLimit_EndsWithinTwoSecondsAndSaysSo(string name)
    {
        using var folder = new Folder();
        var clock = new SteppingClock(TimeSpan.FromMilliseconds(2));
        using var timed = clock.Use();

        var outcome = Outcome.Of([.. new LargeCases(folder.Root, Share).Write(name), "--time-limit", "1", "--json"]);

        Assert.InRange(clock.Elapsed, Second, 3 * Second);
        Assert.Equal((4, "failed"), (outcome.Status, (string?)outcome.Json["status"]));
        Assert.StartsWith("The work was stopped at the time limit, ", (string?)outcome.Json["reason"]);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Design_LargeCaseInterrupted_EndsWithinASecond(string name)
    {
        using var folder = new Folder();
        using var signal = new CancellationTokenSource();
        var clock = new SteppingClock(TimeSpan.FromMilliseconds(2));
        clock.OnLook = now => CancelIf(now >= Second, signal);
        using var timed = clock.Use();

        // Only work that has a limit looks at the clock before it is cancelled.
        string[] args = [.. new LargeCases(folder.Root, Share).Write(name), "--time-limit", "100000"];
        var status = Tool.Run(args, new Terminal(TextWriter.Null, TextWriter.Null), signal.Token);

        Assert.InRange(clock.Elapsed, Second, 2 * Second);
        Assert.Equal(ExitCode.Interrupted, status);
    }

    [Theory]
    [InlineData("schedule", 0.2)]
    [InlineData("on-off", 0.2)]
    [InlineData("local-analysis", 2)]
    public void Design_LargeScheduleOrLocalAnalysisAtItsLimit_EndsInTimeWithACheckedOne(string name, double milliseconds)
    {
        using var folder = new Folder();
        var words = new LargeCases(folder.Root, Share / 2).Write(name);
        var problem = ProblemFile.Load(words[1]).Problem;
        var clock = new SteppingClock(TimeSpan.FromMilliseconds(milliseconds));
        using var timed = clock.Use();

        var design = new Planner().Answer(problem, new() { TimeLimit = Second }).Design;

        Assert.InRange(clock.Elapsed, Second / 2, 2 * Second);
        Assert.Equal(DesignStatus.Feasible, design.Status);
        Assert.Contains("stopped early", design.Reason);
        Assert.Null(DesignCheck.Fault(problem, design, []));
    }

    [Fact]
    public void Answer_AbandonedInTheTwinRunsOfASchedule_KeepsItsDesignAndPromisesNothing()
    {
        var prior = Kalman.Draw(new Random(1), 2, 2, 0.9).ToPrior(new Schedule(4), new EnsembleTransformFilter());
        var clock = new SteppingClock(TimeSpan.Zero);
        var jump = new Relay<string>(line => clock.Advance(line.Contains("running the filter") ? 2 * Hour : TimeSpan.Zero));
        var options = new PlanOptions { Calibrate = true, TimeLimit = Hour, Progress = jump };
        using var timed = clock.Use();

        var answer = new Planner().Answer(new DesignProblem(prior, Bound.Variance(0.5)), options);

        Assert.Equal((true, false), (answer.Design.MeetsBound, answer.Succeeded));
        Assert.Contains("before the calibration was done", string.Join(' ', answer.Notes));
    }

    [Theory]
    [InlineData(PruningMethod.None, "testing on resample 2", "before the calibration was done")]
    [InlineData(PruningMethod.Smallest, "kept at a cost", "ran out of time")]
    [InlineData(PruningMethod.Search, "best so far", "ran out of time")]
    public void Answer_AbandonedAfterADesignWasChecked_KeepsThatDesign(PruningMethod method, string stage, string said)
    {
        var clock = new SteppingClock(TimeSpan.Zero);
        var jump = new Relay<string>(line => clock.Advance(line.Contains(stage, StringComparison.Ordinal) ? 2 * Hour : TimeSpan.Zero));
        var options = new PlanOptions { Prune = method, Calibrate = method == PruningMethod.None, TimeLimit = Hour, Progress = jump };
        using var timed = clock.Use();

        var answer = new Planner().Answer(Problem, options);

        Assert.True(clock.Elapsed > Hour);
        Assert.True(answer.Design.MeetsBound);
        Assert.InRange(Posterior.Ratio(Problem, answer.Design.Precisions), 0, 1);
        Assert.Contains(said, string.Join(' ', answer.Notes));
    }

    [Theory]
    [InlineData("testing forwards from origin 2")]
    [InlineData("with the bound tightened")]
    public void Answer_AbandonedInAForwardTest_KeepsACheckedDesignAndPromisesNothing(string stage)
    {
        var problem = new DesignProblem(Prior.FromHistory(new World(8, seed: 1).Rows(200), World.Days(200)), Bound.Variance(0.3));
        var clock = new SteppingClock(TimeSpan.Zero);
        var jump = new Relay<string>(line => clock.Advance(line.Contains(stage, StringComparison.Ordinal) ? 2 * Hour : TimeSpan.Zero));
        using var timed = clock.Use();

        var answer = new Planner().Answer(problem, new() { Calibrate = true, TimeLimit = Hour, Progress = jump });

        Assert.Equal((true, false), (answer.Design.MeetsBound, answer.Succeeded));
        Assert.Contains("nothing can be promised", answer.ToString());
        Assert.Contains("before the calibration was done", string.Join(' ', answer.Notes));
    }

    [Fact]
    public void Answer_AbandonedAtAnyStepOfAForwardCalibration_ClaimsNoLowerBoundThatADesignBeats()
    {
        var noise = new Random(4).Noise(480, 4);
        var rows = noise.MapIndexed((row, station, value) => (0.05 * value) + (row >= 190 + (80 * station) ? 1.5 : 0));
        var problem = new DesignProblem(Prior.FromHistory(rows, World.Days(480)), Bound.Variance(0.3)) { MaxPrecisions = [9] };
        List<string> lines = [];
        new Planner().Answer(problem, new() { Calibrate = true, Progress = new Relay<string>(lines.Add) });

        Assert.All(Enumerable.Range(1, lines.Count / 8), round =>
        {
            var clock = new SteppingClock(TimeSpan.Zero);
            var seen = 0;
            var jump = new Relay<string>(line => clock.Advance(Interlocked.Increment(ref seen) == 8 * round ? 2 * Hour : TimeSpan.Zero));
            using var timed = clock.Use();

            var answer = new Planner().Answer(problem, new() { Calibrate = true, TimeLimit = Hour, Progress = jump });

            var tightened = Exact.Design(problem.Scaled(answer.Calibration!.Tightening));
            Assert.InRange(answer.Design.LowerBound, 0, tightened.Cost * (1 + 1e-6));
        });
    }

    [Fact]
    public void Design_BudgetAbandonedAtAnyMoment_KeepsWhatItHasCheckedAndClaimsNoMore()
    {
        var problem = Problem with { Budget = 40 };
        List<DesignStatus> statuses = [];
        foreach (var looks in (int[])[1, 30, 100, 200, 400, 800, 100_000])
        {
            // The limit and its grace pass together, between one look and the next.
            using var timed = new SteppingClock(Hour).Use();
            var design = new Designer(new InteriorPointBackend(), new() { TimeLimit = (looks + 0.5) * Hour }).Design(problem);

            statuses.Add(design.Status);
            Assert.True(design.MeetsBound ? DesignCheck.Fault(problem, design, []) is null : design.Reason!.Contains("at the time limit"));
            Assert.False(statuses.Contains(DesignStatus.Feasible) && design.Status == DesignStatus.Failed, "A checked design was lost.");
        }

        Assert.Equal([DesignStatus.Failed, DesignStatus.Feasible, DesignStatus.Optimal], statuses.Distinct());
    }

    [Fact]
    public void Purchase_WithNoTimeLeft_FailsAndSaysWhy()
    {
        using var timed = new SteppingClock(Hour).Use();

        var design = new NetworkDesigner(Exact, new() { TimeLimit = Second }).Design(Problem with { Installed = [1], Count = 1 });

        Assert.Equal(DesignStatus.Failed, design.Status);
        Assert.Equal("The work was stopped at the time limit, before any design was checked.", design.Reason);
    }

    [Fact]
    public void LoadAndAnswer_TheLimit_CoversThePriorButNotTheReading()
    {
        var clock = new SteppingClock(TimeSpan.Zero);
        var options = new PlanOptions { TimeLimit = Second };
        using var timed = clock.Use();
        ProblemFile Load(Action slowStep)
        {
            slowStep();
            return ProblemFile.Load(Shared.Example("paper/enkf-q1.json"));
        }

        bool ReadSlowly(Stream stream)
        {
            clock.Advance(Hour);
            return stream.CanRead;
        }

        var answer = new Planner().LoadAndAnswer(() => Load(() => InputFile.Read(Shared.Example("orbit.json"), ReadSlowly)), options);
        var timeout = Assert.Throws<TimeoutException>(() => new Planner().LoadAndAnswer(() => Load(() => clock.Advance(Hour)), options));

        Assert.Equal(DesignStatus.Optimal, answer.Design.Status);
        Assert.Contains("while the prior was being built", timeout.Message);
    }

    [Fact]
    public void Sweep_PointsThatRanOutOfTime_AreNamed()
    {
        using var folder = new Folder();
        var path = folder.Write("small.json", """
            { "prior": { "kind": "linear", "covariance": [[2, 1], [1, 2]], "sensorMatrix": [[1, 0], [0, 1]] },
              "bound": { "variance": 0.5 } }
            """);
        using var timed = new SteppingClock(Second).Use();

        var outcome = Outcome.Of("sweep", path, "--from", "1", "--to", "1.5", "--points", "2", "--time-limit", "0.5", "--json");

        Assert.All(outcome.Json["points"]!.AsArray(), point => Assert.NotEqual("optimal", (string?)point!["status"]));
        Assert.Contains("stopped the work early for 2 points, at scale 1, 1.5.", outcome.Json["warnings"]!.ToString());
    }

    [Fact]
    public void Sweep_OutOfTimeBeforeItsPrior_FailsEveryPointWithTheReason()
    {
        using var timed = new SteppingClock(Second).Use();

        var outcome = Outcome.OfLine("sweep paper/enkf-q1.json --from 1 --to 1.5 --points 2 --time-limit 0.5 --json");

        Assert.Equal(4, outcome.Status);
        Assert.Equal([1, 1.5], outcome.Json["points"]!.AsArray().Select(point => (double)point!["scale"]!));
        Assert.Contains("while the prior was being built", (string?)outcome.Json["points"]![1]!["reason"]);
    }

    [Fact]
    public void Sweep_Interrupted_KeepsItsPointsAndSaysHowManyAreLeft()
    {
        using var signal = new CancellationTokenSource();
        double[] scales = [1, 1.1, 1.2, 1.3];
        var planner = new Planner(new InteriorPointBackend(), new DesignOptions { KeepsBestWhenCancelled = true });
        List<SensorDesign> designs = [];

        foreach (var design in planner.Sweep(Problem, scales, new(), signal.Token))
        {
            designs.Add(design);
            CancelIf(designs.Count == 2, signal);
        }

        Assert.Equal([DesignStatus.Optimal, DesignStatus.Optimal], designs.Select(design => design.Status));
        Assert.Equal([null, "The sweep was interrupted, with 2 points still to do."], SweepReport.Warnings(scales, designs));
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(3, false)]
    [InlineData(4, true)]
    public void Plan_ADesignOfTheWindowOutOfTime_TriesNoFurtherOneAndKeepsWhatItHas(int late, bool isRelaxed)
    {
        var designer = new Late(late);
        var loop = Loop(designer);

        var plan = loop.Plan();

        Assert.Equal(late, designer.Calls);
        Assert.Equal(isRelaxed, plan.Fallback?.MeetsBound == true);
        Assert.True((plan.Fallback ?? plan.Design).IsCutShort);
    }

    [Fact]
    public void Save_APlanThatRanOutOfTime_IsRestoredWithItsReason()
    {
        using var folder = new Folder();
        var loop = Loop(new Late(1));
        var restored = Loop(Exact);
        var plan = loop.Plan();

        loop.Save(folder["loop.json"]);
        restored.Restore(folder["loop.json"]);

        Assert.Equal((double.PositiveInfinity, plan.Design.Reason), (restored.Pending!.Design.Ratio, restored.Pending.Design.Reason));
    }

    [Fact]
    public void Run_WindowsOutOfTime_AreCountedAndNotSaidToBeRelaxed()
    {
        var loop = Loop(new Late(1));

        var text = new RunText(loop, [.. TwinExperiment.Run(loop, 1, new Random(1))], InfeasiblePolicy.Relax);

        Assert.Contains("The time limit stopped the design of 1 window early.", text.Notes());
        Assert.Contains("The other windows followed the policy 'relax', as far as there was time.", text.Notes());
    }

    [Fact]
    public void Context_ReservingTime_StopsEarlyByAtMostHalfOfItsLimit()
    {
        var clock = new SteppingClock(TimeSpan.Zero);
        using var context = new SolveContext(Hour, keepsBest: true, CancellationToken.None, clock);

        context.Reserve(seconds: 1e6);
        clock.Advance(0.49 * Hour);
        var wasStopped = context.IsStopped;
        clock.Advance(0.02 * Hour);

        Assert.Equal((false, true), (wasStopped, context.IsStopped));
        Assert.Null(Record.Exception(SolveContext.ThrowIfAbandoned));
    }

    [Fact]
    public void Context_Abandoned_ReachesTheHelperThreadsAndNoOtherWork()
    {
        var looks = new Exception?[16];
        void Look(int _, int part) => looks[part] = Record.Exception(SolveContext.ThrowIfAbandoned);
        void LookOnAllThreads() => Acuity.Numerics.Workers.For(looks.Length, parallel: true, 0, Look);

        using (SolveContext.Cancellable(new CancellationToken(canceled: true)))
        {
            LookOnAllThreads();
            Assert.All(looks, look => Assert.IsType<OperationCanceledException>(look));
        }

        LookOnAllThreads();
        Assert.All(looks, Assert.Null);
    }

    private static void CancelIf(bool isDue, CancellationTokenSource signal)
    {
        if (isDue)
        {
            signal.Cancel();
        }
    }

    private static SensingLoop Loop(IDesigner designer)
    {
        var model = new StateSpaceModel(Dynamics.Linear(Identity(1), Identity(1)), Devices.Identity(1));
        var walk = new Scenario(model, Gaussian.Estimate(Values(0), Identity(1)), new UnscentedFilter());
        return SensingLoop.Create(walk, window => new(window.Forecast.Prior, Bound.Variance(0.1)), designer, new());
    }

    /// <summary>Runs out of time in one of its calls. It finds no design for a bound that needs a sensor.</summary>
    private sealed class Late(int late) : IDesigner
    {
        public int Calls { get; private set; }

        public SensorDesign Design(DesignProblem problem, IProgress<SdpProgress>? progress, CancellationToken cancellation)
        {
            Calls++;
            using var context = Stopped();
            var unread = problem with { MaxPrecisions = [0] };
            return Calls == late ? DesignCheck.CutShort(problem, context) : Exact.Design(unread, progress, cancellation);
        }
    }
}
