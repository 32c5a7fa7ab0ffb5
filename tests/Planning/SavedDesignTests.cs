using System.Text.Json.Nodes;

namespace Acuity.Tests.Planning;

public sealed class SavedDesignTests : IDisposable
{
    private static readonly DesignProblem Problem = Tiny.Problem(Bound.Variance(0.36)) with { MaxPrecisions = [25] };

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Load_ForAnotherProblem_IsAtBestFeasibleWithThatProblemsCost()
    {
        var path = Save(Problem);
        var rounded = Problem with { Bound = Bound.Variance(0.6 * 0.6), MaxPrecisions = [1 / 0.2 / 0.2] };
        Assert.Equal(DesignStatus.Optimal, DesignFile.Load(path, rounded).Status);

        DesignProblem[] others =
        [
            Problem.AtScale(2), Problem with { Costs = [1, 2, 3, 4, 5, 6] }, Problem with { MaxPrecisions = [30] },
            Problem with { Targets = Targets.Of(0) }, Problem with { Budget = 100 },
        ];
        Assert.All(others, other =>
        {
            var loaded = DesignFile.Load(path, other);
            Assert.Equal((DesignStatus.Feasible, 0, other.CostOf(loaded.Precisions)), (loaded.Status, loaded.LowerBound, loaded.Cost));
        });
        Assert.Contains("above its cap", DesignFile.Load(path, Problem with { MaxPrecisions = [0.1] }).Reason);
    }

    [Fact]
    public void Load_OnlyAnUnusedSensorHasChanged_IsNotOptimal()
    {
        static DesignProblem Seeing(params double[] unused) =>
            new(Prior.FromLinear(Identity(2), Rows([1, 0], unused)), Bound.Variance(0.5, 2));
        var path = Save(Seeing(0, 2));
        Assert.Equal(DesignStatus.Optimal, DesignFile.Load(path, Seeing(0, 2)).Status);
        Assert.Equal(DesignStatus.Feasible, DesignFile.Load(path, Seeing(2, 0)).Status);
    }

    [Fact]
    public void Load_TheScaleOfACount_DoesNotLoosenAnotherProblemsBound()
    {
        var path = Save(Problem with { Count = 1 });
        var loaded = DesignFile.Load(path, Problem);
        Assert.Equal((DesignStatus.Failed, null), (loaded.Status, loaded.Scale));
    }

    [Fact]
    public void Load_AFileOfTheFirstRelease_IsWholeForItsOwnProblemAlone()
    {
        var own = Problem with { Bound = Bound.Variance(0.49), NoiseFloor = NoiseFloor.Independent(0.2), Count = 2 };
        var loaded = DesignFile.Load(Tiny.Fixture("design-1.0.json"), own);
        Assert.Equal((DesignStatus.Optimal, 50, 50, 0.6274275935794624), (loaded.Status, loaded.Cost, loaded.LowerBound, loaded.Scale));
        Assert.Equal([25, 0, 0, 0, 25, 0], loaded.Precisions);
        Assert.Equal(2, loaded.ScaleByCount.Count);
        Assert.Equal(DesignStatus.Feasible, DesignFile.Load(Tiny.Fixture("design-1.0.json"), own with { NoiseFloor = null }).Status);
    }

    /// <summary>Saved designs hold this hash, so a change in how it is taken would make each of them a stranger to its problem.</summary>
    [Fact]
    public void Fingerprint_OfAKnownProblem_NeverChanges()
    {
        var fingerprint = Fingerprints.Of(Problem);
        Assert.Equal("333c8a4f9a590e7d4938953e549184ca", fingerprint.Question);
        Near(1.497163504565111, Assert.Single(fingerprint.Priors), 1e-10);
    }

    [Fact]
    public void Assess_AFloorForEachSensorOrACorrelatedOne_FollowsTheSensorsByName()
    {
        var history = ProblemFile.FromReadings(Tiny.History, 1).History!;
        var backwards = history.PickColumns([5, 4, 3, 2, 1, 0]);
        var reordered = new DesignProblem(Prior.FromReadings(backwards.Values, backwards.ColumnNames), Problem.Bound);
        NoiseFloor[] floors = [NoiseFloor.Independent(0, 0.1, 0.2, 0, 0.05, 0.15), NoiseFloor.Correlated(0.1 * new Random(1).Definite(6))];
        Assert.All(floors, floor =>
        {
            var design = DesignFile.Load(Save(Problem with { NoiseFloor = floor }), reordered);
            Assert.InRange(design.Ratio, 0, 0.9999);
            Near(1, new Planner().Assess(reordered, design).Ratio, 1e-5);
        });
    }

    [Theory]
    [InlineData("noiseFloor", "[1, 2]", "madeFor.noiseFloor: has 2 values, but 6 are needed")]
    [InlineData("noiseFloor", "-1", "madeFor.noiseFloor: must be between")]
    [InlineData("shrinkage", "[]", "madeFor.shrinkage: is empty")]
    [InlineData("shrinkage", "[2]", "madeFor.shrinkage, item 1: must be between")]
    public void Load_ADamagedRecord_NamesTheField(string field, string value, string message)
    {
        var json = JsonNode.Parse(new Planner().Answer(Problem).ToJson())!;
        json["madeFor"]![field] = JsonNode.Parse(value);
        Refused(() => DesignFile.Load(folder.Write("bad.json", json.ToJsonString()), Problem), "bad.json", message);
    }

    private string Save(DesignProblem problem) => folder.Write("design.json", new Planner().Answer(problem).ToJson());
}
