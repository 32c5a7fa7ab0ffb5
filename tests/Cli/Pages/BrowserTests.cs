using OpenQA.Selenium;

namespace Acuity.Tests.Cli;

public sealed class BrowserTests : IDisposable
{
    private const int Phone = 400;
    private const int Desktop = 1000;

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [ProgramFact(Browser.Chromium, Browser.Driver)]
    public void Report_ChoosingAnAlternative_ShowsItsOrderAndItsMapAlone()
    {
        var page = Write("design --readings valley/readings.csv --stations valley/stations.csv --std 1.2 --instrument basic:0.8:700");
        string[] costs = [.. File.ReadLines(folder["out/alternatives.csv"]).Skip(1).Select(line => line.Split(',')[0])];
        using var browser = new Browser();
        foreach (var width in (int[])[Phone, Desktop])
        {
            var address = browser.Open(page, width);
            Assert.Contains("the answer", Assert.Single(browser.Visible(".panel")).Text);
            HashSet<string?> maps = [];
            foreach (var (label, cost) in browser.All(".chooser label").Zip(costs))
            {
                label.Click();
                var panel = Assert.Single(browser.Visible(".panel"));
                Assert.Equal($"Total {cost}", panel.FindElement(By.TagName("tfoot")).Text);
                maps.Add(panel.FindElement(By.TagName("img")).GetDomAttribute("src"));
                Assert.Empty(browser.CutOff);
            }

            Assert.Equal(costs.Length, maps.Count);
            Assert.InRange(maps.Count, 3, 7);
            Assert.Equal([address], browser.Requests);
            Assert.Empty(browser.Console);
            browser.Photograph("purchase");
        }

        // On paper, what is folded away is printed too.
        var shown = browser.Visible("table").Count;
        browser.Emulate("print");
        Assert.Equal(shown + 1, browser.Visible("table").Count);
    }

    [ProgramFact(Browser.Chromium, Browser.Driver)]
    public void Report_OfEveryKind_FitsAPhoneAndAsksForNothing()
    {
        var names = string.Join(',', "<img src=x onerror=alert(1)>", new string('W', 90), "</style><script>", "北岳🌲", "a&amp;b");
        var odd = folder.Write("odd.csv", names, new World(5, seed: 1).Rows(80));
        Dictionary<string, string> commands = new()
        {
            ["names"] = $"design --readings {odd} --std 0.6 --instrument <b>x</b>:0.3:1234567.5",
            ["drift"] = "design --readings orchard/year.csv --rms 0.8 --noise 0.3 --installed T1 --prune",
            ["field"] = "design --readings moor/levels.csv --stations moor/gauges.csv --installed all --noise 0.5 "
                + "--region moor/outline.geojson --grid 3 --count 2",
            ["steps"] = "design orbit.json",
            ["infeasible"] = "design --readings orchard/year.csv --std 0.1 --noise 1",
            ["assess"] = $"assess --readings {odd} --std 0.6 --installed 北岳🌲=4",
            ["compare"] = "compare seasons.json --repeat 1",
            ["run"] = "run tracking.json --cycles 3",
        };
        using var browser = new Browser();
        foreach (var (name, command) in commands)
        {
            var address = browser.Open(Write(command), Phone);
            browser.Photograph(name);
            browser.Unfold();
            Assert.Empty(browser.CutOff);
            Assert.Empty(browser.All("body script, body b, [onerror]"));
            Assert.All(browser.Visible("figure"), figure => Assert.EndsWith(".", figure.FindElement(By.TagName("figcaption")).Text));
            Assert.Equal([address], browser.Requests);
            Assert.Empty(browser.Console);
        }
    }

    private string Write(string command)
    {
        var outcome = Outcome.OfLine($"{command} --out {folder["out"]}");
        Assert.Contains("Wrote ", outcome.Error);
        return folder["out/report.html"];
    }
}
