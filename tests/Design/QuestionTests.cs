using System.Text.Json.Nodes;
using Acuity.Tests.Cli;

namespace Acuity.Tests.Design;

/// <summary>Targets, installed sensors, noise floors, scenarios, budgets and failures, alone and together.</summary>
public class QuestionTests
{
    public static TheoryData<string> SharedNames => NamesIn(Shared.Path("questions"));

    public static TheoryData<string> FixtureNames => NamesIn(Shared.Fixture("questions"));

    [SharedTheory]
    [MemberData(nameof(SharedNames))]
    public void Design_ReferenceQuestion_HasItsExpectedCost(string name) => Check(Shared.Path($"questions/{name}"));

    [Theory]
    [MemberData(nameof(FixtureNames))]
    public void Design_FixtureQuestion_HasItsExpectedAnswer(string name) => Check(Shared.Fixture($"questions/{name}"));

    [Theory]
    [InlineData(8, 0, 60)]
    [InlineData(70, 0, 25)]
    [InlineData(7, 1, 20)]
    public void Design_AnyMix_MeetsTheTextbookBoundAtOneCostOnBothBackEnds(int sensors, int failures, int count) => ForAll(count, random =>
    {
        var problem = Questions.Any(random, sensors, failures);
        var design = Exact.Design(problem);
        Assert.True(design.Status == DesignStatus.Optimal, design.Reason);
        Assert.InRange(Questions.TextbookRatio(problem, design.Precisions), 1 - 1e-5, 1 + 1e-10);
        Assert.All(design.Precisions.Index(), sensor => Assert.InRange(sensor.Item, problem.InstalledPrecision(sensor.Index), 10));
        if (sensors < 10)
        {
            Near(design.Cost, new Designer(new AdmmBackend()).Design(problem).Cost, 2e-3);
            var exported = new InteriorPointBackend().Solve(Designer.Export(problem));

            // Where a failure leaves a direction unseen, the bound is the prior and the cost 0, which has no relative error.
            Assert.Equal(design.Cost, exported.Quality.PrimalObjective, design.Cost == 0 ? 1e-6 : 1e-4 * design.Cost);
        }
    });

    [Fact]
    public void Design_Installed_MakesTheNextOneFree() => ForAll(30, random =>
    {
        var problem = Questions.Any(random);
        Assert.Equal(0, Exact.Design(problem with { Installed = Exact.Design(problem).Precisions }).Cost);
    });

    [Fact]
    public void Design_AScenarioTwice_ChangesNothing() => ForAll(30, random =>
    {
        var problem = Questions.Any(random);
        Near(Exact.Design(problem).Cost, Exact.Design(problem with { OtherScenarios = problem.Scenarios }).Cost, 2e-6);
    });

    [Fact]
    public void Design_ItsOwnCostAsTheBudget_GivesScaleOne() => ForAll(30, random =>
    {
        var problem = Questions.Any(random);
        var cost = Exact.Design(problem).Cost;
        var design = Exact.Design(problem with { Budget = cost });
        Near(1, design.Scale, 1e-5);
        Assert.InRange(design.Cost, 0.9999 * cost, cost);
        Assert.InRange(Questions.TextbookRatio(problem, design.Precisions), 0, design.Scale!.Value * (1 + 1e-10));
    });

    [Theory]
    [InlineData(0, 1, 0)]
    [InlineData(2, 0.5, 2)]
    [InlineData(100, 0.25, 6)]
    public void Design_BudgetAtItsEnds_BuysNothingOrAllThatHelps(double budget, double scale, double cost)
    {
        var design = Exact.Design(
            new(Prior.FromLinear(Identity(2), Identity(2)), Bound.Variance(1)) { MaxPrecisions = [3], Budget = budget });
        Near(scale, design.Scale, 1e-5);
        Near(cost, design.Cost, 1e-5);
    }

    [Fact]
    public void Design_WithoutATarget_NeverCostsMore() => ForAll(30, random =>
    {
        var problem = Questions.Any(random) with { Targets = null };
        problem = problem with { Bound = Bound.Variance(1) };
        problem = problem.AtScale(1.5 * Posterior.BestRatio(problem));
        var fewer = Exact.Design(problem with { Targets = Targets.Of(Enumerable.Range(1, problem.TargetCount - 1)) });
        Assert.InRange(fewer.Cost, 0, Exact.Design(problem).Cost * (1 + 2e-6));
    });

    [Fact]
    public void Network_EffectsOfEachSensor_AreThoseOfTheChangedNetworks() => ForAll(40, random =>
    {
        var problem = Questions.Any(random, 8, random.Next(2));
        var network = SensorNetwork.Of(problem).With(2, 3).With(5, 1).With(6, 8);
        double[] changed = [2, 4, 0, 1, 5, 6, 8, 9];
        var ratios = network.RatiosWith(changed);
        var level = random.Next(2) * 0.5 * network.Ratio;
        var excesses = network.ExcessesWith(changed, level);
        Assert.All(changed.Index(), change =>
        {
            var after = network.With(change.Index, change.Item);
            Near(Questions.TextbookRatio(problem, after.Precisions), ratios[change.Index], 1e-7);
            Assert.Equal(after.ExcessOver(level), excesses[change.Index], 1e-7 * network.ExcessOver(0));
        });
    });

    [Fact]
    public void Estimate_FreshRowsWithGaps_ErrsAsItStates()
    {
        var world = new World(30, seed: 2);
        var problem = new DesignProblem(Prior.FromReadings(world.Rows(20_000)), Bound.Variance(0.3))
        {
            MaxPrecisions = [World.Cap],
            NoiseFloor = NoiseFloor.Independent(0.02),
        };
        var precisions = Exact.Design(problem).Precisions;
        var estimator = new Estimator(problem, precisions);
        var random = new Random(3);
        var scores = world.Rows(4000).EnumerateRows().Select(truth =>
        {
            var noise = random.Noise(1, 30).Row(0);
            double Reading(double value, int i) =>
                random.Next(10) == 0 ? double.NaN : value + (noise[i] * Math.Sqrt(0.02 + (1 / precisions[i])));
            var (values, deviations) = estimator.Estimate([.. truth.Select(Reading)]);
            return truth.MapIndexed((i, value) => Math.Pow((values[i] - value) / deviations[i], 2));
        });
        Assert.All(scores.Aggregate((sum, row) => sum + row) / 4000, mean => Assert.InRange(mean, 0.9, 1.1));
    }

    [Fact]
    public void Estimate_ColumnsInAnotherOrderWithAGap_BindsByName()
    {
        using var folder = new Folder();
        var history = folder.Write("old.csv", "date,a,b\n2020-01-01,1.5,3\n2020-01-02,3.5,7\n2020-01-03,2.5,5\n");
        var later = folder.Write("new.csv", "date,B,a\n2020-02-01,99,4.5\n2020-02-02,99,\n");
        var outcome = Outcome.Of("estimate", "--readings", history, "--installed", "a=1", "--new", later, "--out", folder["out.csv"]);
        Assert.True(outcome.Status == 0, outcome.Error);
        var table = TableFile.Read(folder["out.csv"]);
        Assert.Equal(["a", "a_std", "b", "b_std"], table.ColumnNames!);
        Near(Rows([3.5, Math.Sqrt(0.5), 7, Math.Sqrt(2)], [2.5, 1, 5, 2]), table.Values);
    }

    [Fact]
    public void Assess_InstalledSensors_RanksAdditionsAndRemovals()
    {
        using var folder = new Folder();
        var path = folder.Write("p.json", """
            {"prior": {"kind": "linear", "covariance": [[1, 0, 0], [0, 4, 0], [0, 0, 2]],
                "sensorMatrix": [[1, 0, 0], [0, 1, 0], [0, 0, 1]]},
             "bound": {"meanVariance": 1}, "sensors": {"maxPrecision": 1, "installed": {"m1": 1, "m3": 1}}}
            """);
        var json = Outcome.Of("assess", path, "--json").Json;
        Near((0.5 + 4 + (2 / 3.0)) / 3, (double)json["ratio"]!, 1e-12);
        Assert.Equal(("m2", "m1"), ((string)json["add"]![0]!["name"]!, (string)json["remove"]![0]!["name"]!));
        Near((0.5 + 0.8 + (2 / 3.0)) / 3, (double)json["add"]![0]!["ratio"]!, 1e-12);
    }

    [Fact]
    public void Load_ScenariosWithColumnsInAnotherOrder_BindsThemByName()
    {
        using var folder = new Folder();
        var first = folder.Write("summer.csv", "a,b\n1.5,30\n3.5,10\n2.5,50\n0.5,20\n");
        var second = folder.Write("winter.csv", "B,a\n30,1.5\n10,3.5\n50,2.5\n20,0.5\n");
        double Cost(params string[] more) =>
            (double)Outcome.Of(["design", "--readings", first, "--std", "1", "--json", .. more]).Json["cost"]!;
        Near(Cost(), Cost("--readings", second), 2e-6);
    }

    [Fact]
    public void Design_CombinationWithoutMeaning_IsRefused()
    {
        var problem = new DesignProblem(Prior.FromLinear(Identity(2), Identity(2)), Bound.Variance(0.5));
        Refused(() => Exact.Sweep(problem with { Budget = 1 }, [1]), "budget", "sweep");
        Refused(() => Designer.Export(problem with { Budget = 1 }), "budget");
        Refused(() => Exact.Design(problem with { Installed = [2], MaxPrecisions = [1] }), "sensors.installed", "caps the total");
        Refused(() => Exact.Design(problem with { Sites = new() { Groups = [new([0], 1)] } }), "sites", "`count`");
    }

    private static TheoryData<string> NamesIn(string folder) =>
        [.. Directory.GetDirectories(folder).Select(path => new DirectoryInfo(path).Name).Order()];

    private static void Check(string folder)
    {
        var expected = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "expected.json")))!;
        var isPurchase = Path.GetFileName(folder).StartsWith("shop-", StringComparison.Ordinal);
        foreach (var (backend, tolerance) in new[] { ("interior-point", 2e-5), ("admm", 1e-3) }.Take(isPurchase ? 1 : 2))
        {
            var json = Outcome.Of("design", Path.Combine(folder, "problem.json"), "--backend", backend, "--json").Json;
            Assert.Equal((string?)(expected["status"] ?? json["status"]), (string?)json["status"]);
            Assert.InRange((double?)json["cost"] ?? 0, 0, (double?)expected["costAtMost"] ?? double.MaxValue);
            Near((double?)(expected["cost"] ?? json["cost"]) ?? 0, (double?)json["cost"] ?? 0, tolerance);
            Near((double?)expected["scale"] ?? 0, (double?)json["scale"] ?? 0, Math.Max(1e-4, tolerance));
        }
    }
}
