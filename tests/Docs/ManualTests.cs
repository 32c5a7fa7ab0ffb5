using System.Text.RegularExpressions;
using Acuity.Samples;

namespace Acuity.Tests.Docs;

public partial class ManualTests
{
    public static TheoryData<string> Pages =>
        ["README.md", .. Directory.GetFiles(Path.Combine(Shared.Root, "docs"), "*.md").Select(path => "docs/" + Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Pages))]
    public void Page_HasOnlyCompiledCodeAndLinksThatResolve(string page)
    {
        static string Squeezed(string code) => string.Concat(code.Where(character => !char.IsWhiteSpace(character)));
        var path = Path.Combine(Shared.Root, page);
        var text = File.ReadAllText(path);
        var compiled = Squeezed(string.Concat(Directory.GetFiles(Shared.Example("Samples"), "*.cs").Select(File.ReadAllText)));
        Assert.All(Code().Matches(text), block => Assert.Contains(Squeezed(block.Groups[1].Value), compiled));
        Assert.All(Link().Matches(text), link =>
            Assert.True(Path.Exists(Path.Combine(Path.GetDirectoryName(path)!, link.Groups[1].Value)), link.Value));
    }

    [Fact]
    public void FiveLines_GiveTheReadmesPurchase()
    {
        var answer = FiveLines.Run();
        var readme = File.ReadAllText(Path.Combine(Shared.Root, "README.md"));
        Assert.Contains($"```text\n{answer}\n", readme);
        Assert.Contains($"[{string.Join(", ", answer.Order.Select(line => $"'{line.Site}'"))}]", readme);
    }

    [Fact]
    public void SavedReport_Always_IsTheReadmes()
    {
        using var folder = new Folder();

        var answer = SavedReport.Write(folder.Root);

        Assert.Contains($"```text\n{answer}\n", File.ReadAllText(Path.Combine(Shared.Root, "README.md")));
        Assert.True(File.Exists(folder["stations.png"]));
    }

    [Fact]
    public void Samples_Run_GiveSoundResults()
    {
        var (members, valley) = (new Random(1).Noise(100, 2), Shared.Example("valley/problem.json"));
        using var folder = new Folder();
        Assert.True(Samples.Planning.FromMatrices(members, members) is { Succeeded: true, Validation.Ratio: > 0.5 and < 1.5 });
        Assert.Equal(3, Samples.Planning.SaveAndUse(valley, folder["design.json"], Shared.Example("valley/new.csv")).Rows.Count());
        Assert.Equal("admm", Samples.Planning.Injected().Answer(ProblemFile.Load(valley)).Design.Backend);
        Assert.Equal(20, Pipeline.Run(20).Mean[0], 0.01);
        Assert.InRange(CustomFilter.Run(100), 0, 1);
        Assert.True(CustomFilter.FromAFile(Shared.Example("Samples/own-filter.json")).Succeeded);
        Assert.True(CustomBackend.Run(valley) is { Backend: "fallback", MeetsBound: true });
        var system = Kalman.Draw(new Random(1), 2, 3, 0.9);
        Assert.True(Samples.Standing.FromMatrices(system.F, system.Q, system.H).Succeeded);
        Near(1, Samples.Standing.DesignAndRun(system.ToScenario(new UnscentedFilter()), Bound.Variance(0.1)).MeanNees, 0.2);
        Assert.True(Scheduling.PlanAndFollow(system.ToScenario(new KalmanFilter()), Bound.Variance(2)).Design.MeetsBound);
        var world = new World(10, seed: 1);
        var more = world.Places with { X = [.. world.Places.X, 0, 0, 1, 1], Y = [.. world.Places.Y, 0, 1, 0, 1] };
        Assert.True(NewPlaces.AddThree(world.Rows(50), more) is { Succeeded: true, Design.UsedSensors.Count: 13 });
        Assert.True(PruneAndCalibrate.Run(valley).Succeeded);
    }

    [Fact]
    public void Ensembles_Run_GiveSoundResults()
    {
        var answer = Ensembles.DesignForAnLetkf(Letkf.Lorenz(200, new KalmanFilter()).Start);
        var comparison = Ensembles.Compare(Shared.Example("paper/enkf-q1.json"), new StochasticEnsembleFilter());

        Assert.Equal(DesignStatus.Optimal, answer.Design.Status);
        Assert.Equal([false, true], comparison.Filters.Select(filter => filter.CalibratedCost is not null));
    }

    [Fact]
    public void OwnModels_Run_GiveWhatTheyDoByHand()
    {
        var atRest = Gaussian.Estimate(Values(0, 0), Identity(2));
        var cart = OwnModels.Cart(Rows([0, 1], [0, 0]), Rows([0, 0], [0, 0.3]), Rows([0], [1]), atRest);
        var tanks = OwnModels.Tanks(Gaussian.Estimate(Values(10, 40), Identity(2)));

        // The push alone leads to 2, and the reading is 0.9. The fuller tank's flow has the lesser slope, of 1/12.
        Assert.InRange(cart.Values[0], 0.9, 1);
        Assert.All(tanks.Design.Precisions, precision => Near(144 * (10 - (1 / 0.81)), precision, 1e-5));
    }

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Code();

    [GeneratedRegex(@"\]\((?!https?:|#)([^)#]+)[^)]*\)")]
    private static partial Regex Link();
}
