using System.Text.Json.Nodes;
using Acuity.Pruning;
using Acuity.Tests.Cli;
using Microsoft.Extensions.DependencyInjection;

namespace Acuity.Tests.Planning;

public class PlannerTests
{
    private static readonly DesignProblem Problem = Tiny.Problem(Bound.Variance(0.36)) with { MaxPrecisions = [25] };

    [Fact]
    public void Answer_ADearPurchase_GivesEveryDigitOfItsPriceAndFewOfItsRatio()
    {
        var prior = Prior.FromLinear(Identity(2), Identity(2));
        var answer = new Planner().Answer(new DesignProblem(prior, Bound.Variance(0.3)) { Instruments = [new("radar", 0.5, 1_234_567.5)] });
        Assert.Equal("Optimal: 2 instruments meet the bound at a cost of 2469135.", answer.ToString());
        Assert.Equal("m1: radar, 1234567.5", answer.Order[0].ToString());
        Assert.EndsWith("the posterior is 0.667 times the bound, and no design costs less than 2469135.", answer.Notes[0]);
        Assert.Contains("the posterior just meets the bound", new Planner().Answer(new DesignProblem(prior, Bound.Variance(0.3))).Notes[0]);
    }

    [Fact]
    public void Answer_AFile_IsWordedAndWrittenAsTheToolDoes()
    {
        var path = Shared.Example("valley/problem.json");
        var answer = new Planner().Answer(ProblemFile.Load(path), new PlanOptions { Prune = PruningMethod.Smallest, Validate = true });
        string[] words = ["design", path, "--prune", "smallest", "--validate"];
        Assert.StartsWith(answer + Environment.NewLine, Outcome.Of(words).Output);

        var printed = Outcome.Of([.. words, "--json"]);
        Assert.Equal(Timeless(printed.Output), Timeless(answer.ToJson()));
        Assert.NotEmpty(answer.Warnings);
        Assert.All(answer.Warnings, warning => Assert.Contains(warning, printed.Error));
    }

    [Fact]
    public void Answer_AProblemMadeOfRows_IsCalibratedOnThem()
    {
        var file = ProblemFile.FromReadings(Tiny.History, 0.7, 25);
        var problem = file.Problem with { Prior = Prior.FromReadings(file.History!.Values) };
        var options = new PlanOptions { Calibrate = true };
        var answer = new Planner().Answer(problem, options);
        Assert.True(answer.Succeeded);
        Assert.Equal(new Planner().Answer(file, options).Design.Precisions, answer.Design.Precisions);
        Assert.Same(answer.Design, answer.Calibration!.Design);
    }

    [Fact]
    public void Answer_AFileWithAnotherPrior_IsValidatedOnThatPriorsRows()
    {
        var file = ProblemFile.FromReadings(Tiny.History, 0.7, 25);
        var problem = file.Problem with { Prior = Prior.FromReadings(file.History!.Values.SubMatrix(0, 30, 0, 6)) };
        var answer = new Planner().Answer(file with { Problem = problem }, new PlanOptions { Validate = true });
        Assert.Equal(30, answer.Validation!.Samples);
    }

    [Fact]
    public void Answer_OnManyThreadsAtOnce_IsTheSameAsAlone()
    {
        var planner = new Planner();
        var shop = Problem with { Instruments = [new("a", 0.2, 10)] };
        DesignProblem[] problems = [Problem, shop, Problem with { Count = 2 }, Problem.AtScale(0.5)];
        var alone = Array.ConvertAll(problems, problem => planner.Answer(problem).ToString());
        Parallel.For(0, 24, k => Assert.Equal(alone[k % 4], planner.Answer(problems[k % 4]).ToString()));
    }

    [Fact]
    public void Answer_WithALogger_LogsEachWarning()
    {
        var logger = new WarningLog();
        var answer = new Planner(new InteriorPointBackend(), new DesignOptions { Logger = logger }).Answer(Problem);
        Assert.NotEmpty(answer.Warnings);
        Assert.Equal(answer.Warnings, logger.Lines);
    }

    [Fact]
    public void Answer_CovariancesAlone_PromisesNothing()
    {
        var problem = new DesignProblem(Prior.FromLinear(Identity(2), Identity(2)), Bound.Variance(0.5));
        var answer = new Planner().Answer(problem, new PlanOptions { Calibrate = true });
        Assert.Equal((true, false), (answer.Design.MeetsBound, answer.Succeeded));
        Assert.EndsWith("nothing can be promised of new data.", answer.ToString());
    }

    [Fact]
    public void Answer_ConstraintsWithoutPruning_AreRefused() =>
        Refused(() => new Planner().Answer(Problem, new PlanOptions { Pruning = new() { Keep = [1] } }), "Pruning", "needs Prune");

    /// <summary>The first solve of a resample lasts until the deadline, so the outcome does not depend on the machine's speed.</summary>
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Answer_TimeEndsAmongTheResamples_GivesTheCheckedDesignAndClaimsNoMore(bool calibrates)
    {
        var solvesOfOneDesign = new StallingBackend(int.MaxValue);
        var plain = new Planner(solvesOfOneDesign).Answer(Problem).Design;
        var backend = new StallingBackend(solvesOfOneDesign.Solves);
        var options = new PlanOptions { Calibrate = calibrates, Validate = true, TimeLimit = TimeSpan.FromSeconds(1) };
        var answer = new Planner(backend).Answer(Problem, options);
        Assert.InRange(Problems.TextbookRatio(Problem, answer.Design.Precisions), 0, 1 + 1e-9);
        Assert.InRange(answer.Design.Cost, plain.LowerBound, double.MaxValue);
        Assert.Equal((!calibrates, null), (answer.Succeeded, answer.Validation!.Ratio));
        Assert.Contains(answer.Notes, note => note.StartsWith("Not validated. The work was stopped early", StringComparison.Ordinal));
        Assert.InRange(backend.Solves, 0, 3 * solvesOfOneDesign.Solves);
    }

    [Fact]
    public async Task Deadline_Passing_DoesNotWaitForTheThreadPool()
    {
        var wasOnThePool = new TaskCompletionSource<bool>(TaskCreationOptions.RunContinuationsAsynchronously);
        var registrar = new Thread(() =>
        {
            // If the time has passed already, the callback runs at once on this thread, which is not the pool's either.
            using var deadline = new Deadline(TimeSpan.FromMilliseconds(50), TimeProvider.System, CancellationToken.None);
            using var registration = deadline.Token.Register(() => wasOnThePool.SetResult(Thread.CurrentThread.IsThreadPoolThread));
            SpinWait.SpinUntil(() => wasOnThePool.Task.IsCompleted);
        });
        registrar.Start();
        Assert.False(await wasOnThePool.Task);
    }

    [Fact]
    public void Answer_Cancelled_ThrowsUnlessTheBestIsToBeKept()
    {
        var cancelled = new CancellationToken(canceled: true);
        Assert.Throws<OperationCanceledException>(() => new Planner().Answer(Problem, null, cancelled));
        var keeping = new Planner(new InteriorPointBackend(), new DesignOptions { KeepsBestWhenCancelled = true });
        Assert.True(keeping.Answer(Problem, new PlanOptions { Prune = PruningMethod.Search }, cancelled).Design.MeetsBound);
    }

    [Fact]
    public void Answer_WithAListener_TellsOfItsProgress()
    {
        List<string> lines = [];
        new Planner().Answer(Problem, new PlanOptions { Prune = PruningMethod.Search, Progress = new Relay<string>(lines.Add) });
        Assert.Contains(lines, line => line.Contains(" kept at a cost of ", StringComparison.Ordinal));
    }

    [Fact]
    public void AddPlanner_WithAndWithoutBackEnds_GivesAPlannerOnEach()
    {
        static string BackendOf(Planner planner) => planner.Answer(Problem).Design.Backend;
        using var bare = new ServiceCollection().AddPlanner().BuildServiceProvider();
        Assert.Equal("interior-point", BackendOf(bare.GetRequiredService<Planner>()));

        using var both = new ServiceCollection().AddAdmm().AddInteriorPoint().AddPlanner().BuildServiceProvider();
        Assert.Equal("admm", BackendOf(both.GetRequiredService<Planner>()));
        Assert.Equal("interior-point", BackendOf(both.GetRequiredKeyedService<Planner>("interior-point")));
    }

    [Fact]
    public void Assess_TheAnswersDesign_HasItsRatioAndRanksByTheTextbook()
    {
        var planner = new Planner();
        var design = planner.Answer(Problem, new PlanOptions { Prune = PruningMethod.Search }).Design;
        var assessment = planner.Assess(Problem, design);
        Near(design.Ratio, assessment.Ratio, 1e-9);
        double RatioWith(int sensor, double precision) =>
            Problems.TextbookRatio(Problem, [.. design.Precisions.Select((given, i) => i == sensor ? precision : given)]);
        Assert.All(assessment.Additions, change => Near(RatioWith(change.Sensor, 25), change.Ratio, 1e-8));
        Assert.All(assessment.Removals, change => Near(RatioWith(change.Sensor, 0), change.Ratio, 1e-8));
        Assert.Equal((6, design.UsedSensors.Count), (assessment.Additions.Count, assessment.Removals.Count));
        Assert.Equal(assessment.Additions[0].Name, (string?)JsonNode.Parse(assessment.ToJson())!["add"]![0]!["name"]);
    }

    [Fact]
    public void Check_EachBrokenRule_TurnsADesignIntoAFailure()
    {
        var row = new Coordinates([0, 1, 2, 3, 4, 5], new double[6], IsGeographic: false);
        var design = new SensorDesign { Status = DesignStatus.Optimal, Precisions = [25, 0, 25, 0, 25, 0], Ratio = 0 };
        Instrument instrument = new("a", 0.2, 1) { Sites = [0, 2] };
        var bought = design with { Instruments = [instrument, null, instrument, null, instrument, null] };
        Assert.Same(design, DesignCheck.Enforce(Problem, design, []));

        (DesignProblem Problem, SensorDesign Design, string Said)[] faults =
        [
            (Problem with { MaxPrecisions = [20] }, design, "above its cap"),
            (Problem with { Installed = [1] }, design, "Birch has less precision than is installed"),
            (Problem with { Count = 2 }, design, "3 new sites"),
            (Problem with { Budget = 74 }, design, "It costs 75"),
            (Problem with { Sites = new() { Coordinates = row, MinSpacing = 2.5 } }, design, "Alder and Cedar are 2 apart"),
            (Problem with { Sites = new() { Coordinates = row, MinSpacing = 1.5 } }, design, "Fir and Gorse are 1 apart"),
            (Problem with { Sites = new() { Groups = [new([1, 5], Least: 1)] } }, design, "group 1"),
            (Problem with { Sites = new() { Groups = [new([4, 5], Most: 1)] } }, design, "group 1"),
            (Problem with { Instruments = [instrument] }, design, "another precision than what is bought"),
            (Problem with { Instruments = [instrument] }, bought, "does not fit at Fir"),
            (Problem.AtScale(0.1), design, "times the bound"),
            (Problem with { Failures = 1 }, design, "times the bound"),
        ];
        Assert.All(faults, fault =>
        {
            var refused = DesignCheck.Enforce(fault.Problem, fault.Design, kept: [5]);
            Assert.Equal(DesignStatus.Failed, refused.Status);
            Assert.Contains(fault.Said, refused.Reason);
        });
    }

    [Fact]
    public void Prune_RulesOnDevicesOverSeveralSteps_AreObeyed()
    {
        var problem = ProblemFile.Load(Shared.Example("orbit.json")).Problem;
        var unused = Enumerable.Range(0, 9).Except(Exact.Design(problem).UsedSensors.Select(sensor => sensor % 9)).First();
        var pruned = new SearchPruning().Prune(problem with { Sites = new() { Groups = [new([unused], Least: 1)] } }, Exact);
        Assert.Contains(pruned.Design.UsedSensors, sensor => sensor % 9 == unused);
        Assert.InRange(Problems.TextbookRatio(problem, pruned.Design.Precisions), 0, 1 + 1e-6);
    }

    private static string Timeless(string json) =>
        string.Join('\n', json.Split('\n').Where(line => !line.Contains("\"seconds\"", StringComparison.Ordinal)));

    /// <summary>After so many solves, each waits to be stopped.</summary>
    private sealed class StallingBackend(int prompt) : ISdpBackend
    {
        private readonly InteriorPointBackend inner = new();

        public int Solves { get; private set; }

        public string Name => "stalling";

        public double Tolerance => inner.Tolerance;

        public SdpSolution Solve(SdpProblem problem, SdpRequest? request = null, CancellationToken cancellation = default)
        {
            if (++Solves > prompt)
            {
                Assert.True(cancellation.WaitHandle.WaitOne(TimeSpan.FromMinutes(2)), "The deadline never reached the solver.");
            }

            return inner.Solve(problem, request, cancellation);
        }
    }
}
