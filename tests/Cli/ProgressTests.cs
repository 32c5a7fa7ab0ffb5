using System.Collections.Concurrent;
using Acuity.Cli;

namespace Acuity.Tests.Cli;

public class ProgressTests
{
    [Fact]
    public void Ticker_WhileNothingIsReported_RepeatsTheLatestLineUntilItIsStopped()
    {
        using var lines = new BlockingCollection<string>();
        var ticker = new Ticker();
        ticker.Report("proving");

        ticker.Start(TimeSpan.FromMilliseconds(1), lines.Add);
        Assert.Matches(@"^\d+ s: proving$", lines.Take());
        Assert.Matches(@"^\d+ s: proving$", lines.Take());
        ticker.Stop();

        // A later line would throw on the ticker's thread, and end the run of tests.
        lines.CompleteAdding();
    }

    [Fact]
    public void Design_Followed_WritesItsProgressToTheErrorStreamAlone()
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        var terminal = new Terminal(output, TextWriter.Synchronized(error));
        terminal.FollowTheWork(TimeSpan.FromMilliseconds(1));

        var status = Tool.Run(["design", Shared.Example("valley/shop.json"), "--calibrate", "--json"], terminal, CancellationToken.None);

        Assert.Equal(ExitCode.Success, status);
        Assert.NotNull(System.Text.Json.Nodes.JsonNode.Parse(output.ToString())!["validation"]);
        Assert.Matches(@"\d+ s: testing forwards from origin \d of 8", error.ToString());
    }

    [Fact]
    public void Answer_Calibrated_TellsOfEachStageAndOfEveryResample()
    {
        List<string> lines = [];
        var shop = ProblemFile.Load(Shared.Example("valley/shop.json"));
        var options = new PlanOptions { Calibrate = true, Horizon = Horizon.None, Progress = new Relay<string>(lines.Add) };

        var answer = new Planner().Answer(shop, options);

        Assert.StartsWith("best so far", lines[0]);
        Assert.Contains("trying to prove that no choice is better", lines);
        var tightening = answer.Calibration!.Tightening;
        var bound = tightening < 1 ? Invariant($", with the bound tightened to {tightening:G3} of itself") : "";
        Assert.Equal(Enumerable.Range(1, 20).Select(resample => $"testing on resample {resample} of 20{bound}"), lines[^20..]);
    }
}
