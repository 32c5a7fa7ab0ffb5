using System.Net;
using System.Text.RegularExpressions;

namespace Acuity.Tests.Cli;

/// <summary>Schedules and mixed rates, through the tool.</summary>
public sealed partial class ScheduleTests : IDisposable
{
    private static readonly string Navigator = Shared.Example("navigator.json");

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Design_AWindowOfSeveralSteps_SaysThatOnlyTheLastIsBounded()
    {
        const string Said = "Only the last step of the window is bounded: for a bound at every step, give a schedule.";

        Assert.Contains(Said, Outcome.OfLine("design orbit.json").Output.Split('\n')[0]);
        Assert.DoesNotContain(Said, Outcome.OfLine("design rod/problem.json").Output);
    }

    [Theory]
    [InlineData("[[1,2],[3,4],[5,6]]", null)]
    [InlineData("[1,2,3,4,5,6]", null)]
    [InlineData("{'a':1,'b':2,'a@2':3,'b@2':4,'a@3':5,'b@3':6}", null)]
    [InlineData("'table.csv'", "1,2\n3,4\n5,6")]
    [InlineData("'table.csv'", "b,a\n2,1\n4,3\n6,5")]
    [InlineData("'table.csv'", "step,b,a\n1,2,1\n2,4,3\n3,6,5")]
    [InlineData("'table.csv'", "a,b,Step\n1,2,1\n3,4,2\n5,6,3")]
    [InlineData("'table.csv'", ",a,b\n0,1,2\n1,3,4\n2,5,6")]
    public void Load_AValueForEachReadingInAnyForm_BindsToItsDeviceAndStep(string cost, string? table)
    {
        folder.Write("table.csv", table ?? "");

        var problem = ProblemFile.Load(Walks("'steps':3", $"'cost':{cost}")).Problem;

        Assert.Equal([1, 2, 3, 4, 5, 6], Enumerable.Range(0, 6).Select(problem.Cost));
    }

    [Theory]
    [InlineData("a,b\n1,2\n3,4", "is 2 × 2, but needs 3 × 2")]
    [InlineData("1,3,5\n2,4,6", "is 2 × 3, but needs 3 × 2")]
    [InlineData("step,a,b\n3,5,6\n2,3,4\n1,1,2", "must list its steps in order")]
    [InlineData("step,a,b\n1.5,5,6\n1,3,4\n0.5,1,2", "must list its steps in order")]
    [InlineData("a,c\n1,2\n3,4\n5,6", "'c'")]
    public void Load_ATableThatDoesNotFit_IsRefused(string table, string cause)
    {
        folder.Write("table.csv", table);

        Refused(() => ProblemFile.Load(Walks("'steps':3", "'cost':'table.csv'")), "sensors.cost", cause);
    }

    [Theory]
    [InlineData("'steps':3,'perStep':1", "", "needs onOff")]
    [InlineData("'steps':3,'best':true", "", "give a --budget")]
    [InlineData("'steps':3", "'every':1.5", "needs whole numbers")]
    [InlineData("'steps':3", "--standing", "does not go with a schedule")]
    [InlineData("'steps':100000", "", "schedule.steps")]
    public void Design_AFaultySchedule_IsRefusedWithTheCause(string schedule, string more, string cause)
    {
        var isFlag = more.StartsWith('-');

        var outcome = Outcome.Of(["design", Walks(schedule, isFlag ? "" : more), .. isFlag ? [more] : (string[])[]]);

        Assert.Equal(2, outcome.Status);
        Assert.Contains(cause, outcome.Error);
    }

    [Fact]
    public void Report_OfATariff_ComparesWithSimplerPlansAndItsTableIsAssessedAlike()
    {
        // The second step is dear, so it pays to read more at the first.
        var problem = Walks("'steps':2", "'cost':[[1,1],[100,100]]", variance: 1.25);

        var page = PageOf(problem);
        var assessed = Outcome.Of("assess", Walks("'steps':2", "'installed':'report/schedule.csv'", variance: 1.25), "--json").Json;

        // Looking ahead costs 2 × 3.5. Step by step, it costs 2 × (0.3 + 100 × (0.8 − 1/2.25)), which is 71.7.
        // One precision for both steps must make 1/(1 + 1/(0.5 + λ)) + λ equal to 0.8, so it is 0.3427, and costs 69.2.
        Assert.Contains("Foresight saves 90% of the cost of choosing each step by itself.", page);
        Assert.Matches(@"This schedule 2 7(\.0000\d)? 1 ", page);
        Assert.Matches(@"Reading always, at one precision a device 4 69\.2\d+ 1 ", page);
        Assert.Matches(@"Choosing step by step 4 71\.7\d+ 1", page);
        Assert.Contains("From step 1 on, the posterior over the bound lies between 0.2 and 1.", page);
        Assert.Contains("a schedule would have to be planned afresh without each", page);
        Assert.StartsWith("step,a,b", File.ReadAllText(folder["report/schedule.csv"]));
        Assert.True(File.Exists(folder["report/schedule.png"]));
        Near(0.2, (double)assessed["ratioByStep"]![0]!, 1e-5);
        Assert.True((bool)assessed["meetsBound"]!);
    }

    [Theory]
    [InlineData("'steps':4", "", "Foresight gains nothing here")]
    [InlineData("'steps':2", "'maxPrecision':[[9,9],[0,0]]", "misses the bound, and reaches 1.8 times it")]
    [InlineData("'steps':2", "'every':[1,2]", "Reading always")]
    [InlineData("'steps':2,'onOff':true,'perStep':1,'best':true", "'maxPrecision':[[9,8],[9,0]]", "leaves 1.5 times the variance")]
    public void Comparison_OfASchedule_SaysWhatForesightIsWorth(string schedule, string sensors, string said)
    {
        var answer = new Planner().Answer(ProblemFile.Load(Walks(schedule, sensors, variance: sensors.Contains("every") ? 2 : 1.25)));

        var comparison = new ReportAnalysis(answer).Run(default).ScheduleComparison!;

        Assert.Contains(said, comparison.Finding() ?? (string)comparison.Sheet()!.Rows.Last()[0]!);
    }

    [Fact]
    public void Run_ASavedSchedule_FollowsItToItsEnd()
    {
        var problem = Walks("'steps':5,'from':2,'onOff':true", "'maxPrecision':9", variance: 2.5);
        var design = Outcome.Of("design", problem, "--json");
        var saved = folder.Write("design.json", design.Output);

        var run = Outcome.Of("run", problem, "--design", saved, "--json");

        Assert.Equal(5, (int)run.Json["feasibleCycles"]!);
        Near((double)design.Json["cost"]!, 5 * (double)run.Json["meanSensors"]!, 1e-12);
        Assert.Contains("The bound begins at step 2.", run.Error);
        Assert.Contains("--cycles: is 6, but the schedule ends at step 5", Outcome.Of("run", problem, "--cycles", "6").Error);
        Assert.Contains("but the problem has none", Outcome.Of("run", Navigator, "--design", saved).Error);
        Assert.Contains("uses no back end", Outcome.Of("compare", problem).Error);
    }

    [Fact]
    public void Estimate_ARecordAtMixedRates_EndsWithinTheDesignsWorstStep()
    {
        var design = Outcome.Of("design", Navigator, "--json");
        var saved = folder.Write("design.json", design.Output);
        var file = ProblemFile.Load(Navigator);
        static string Row(int step) => $"{(step % 10 == 0 ? "0.5" : "")},{(step % 2 == 0 ? "0" : "")},0";
        var record = folder.Write("record.csv", string.Join('\n', Enumerable.Range(1, 600).Select(Row).Prepend("gps,wheel,accelerometer")));

        var estimates = new Planner().Estimate(file, record, DesignFile.Load(saved, file.Problem));

        var worst = estimates.Rows.TakeLast(10).Max(row => Math.Max(row.Deviations[0] / 0.5, row.Deviations[1] / 0.2));
        Near((double)design.Json["ratio"]!, worst * worst, 1e-6);
        Assert.Equal([10, 2, 1], design.Json["sensors"]!.AsArray().Select(sensor => (int)sensor!["every"]!));
    }

    [Fact]
    public void Assess_ADesignForOtherRates_Warns()
    {
        var saved = folder.Write("design.json", Outcome.Of("design", Navigator, "--json").Output);
        var faster = folder.Write("faster.json", File.ReadAllText(Navigator).Replace("\"gps\": 10, \"wheel\": 2", "\"gps\": 5"));

        Assert.Equal("", Outcome.Of("assess", Navigator, "--design", saved).Error);
        Assert.Contains("made for other rates", Outcome.Of("assess", faster, "--design", saved).Error);
    }

    [Fact]
    public void Assess_AStandingNetworkOnASchedule_ReadsItAtEveryStep()
    {
        var saved = folder.Write("design.json", """{"status":"feasible","standing":true,"sensors":[{"name":"a","precision":2}]}""");

        var assessed = Outcome.Of("assess", Walks("'steps':3", ""), "--design", saved);

        Assert.StartsWith("A schedule of 3 readings misses the bound: the ratio is 8, at step 3.", assessed.Output);
    }

    [Fact]
    public void Report_OfAScheduleThatReadsNothing_StillHasItsChart() =>
        Assert.Contains("The schedule reads 0 devices.", PageOf(Walks("'steps':2", "", variance: 9)));

    [GeneratedRegex(@"(<[^>]*>|\s)+")]
    private static partial Regex Markup();

    private string PageOf(string problem)
    {
        Assert.Equal(0, Outcome.Of("design", problem, "--out", folder["report"]).Status);
        return WebUtility.HtmlDecode(Markup().Replace(File.ReadAllText(folder["report/report.html"]), " "));
    }

    /// <summary>Two random walks, a and b, each with a sensor of its own.</summary>
    private string Walks(string schedule, string sensors, double variance = 0.5)
    {
        const string Unit = "[[1,0],[0,1]]";
        const string Model = $"{{'name':'linear','sensors':['a','b'],'transition':{Unit},'sensorMatrix':{Unit},'processNoise':1}}";
        var text = $"{{'prior':{{'kind':'model','model':{Model},'mean':[0,0],'covariance':1}},'schedule':{{{schedule}}},"
            + Invariant($"'sensors':{{{sensors}}},'bound':{{'variance':{variance}}}}}");
        return folder.Write("problem.json", text.Replace('\'', '"'));
    }
}
