using System.Text.Json.Nodes;
using Acuity.Numerics;

namespace Acuity.Tests.Standing;

/// <summary>Standing networks on linear models, against the textbook's recursion and closed forms.</summary>
public class LinearTests
{
    private static readonly Bound[] Bounds = [Bound.Variance(1), Bound.MeanVariance(1), Bound.Covariance(1)];

    [SharedFact]
    public void Answer_EverySharedCase_HasItsCostOrScale()
    {
        var cases = Directory.GetFiles(Shared.Path("standing"), "expected.json", SearchOption.AllDirectories);

        Assert.NotEmpty(cases);
        Assert.All(cases, path =>
        {
            var expected = JsonNode.Parse(File.ReadAllText(path))!.AsObject();
            var found = JsonNode.Parse(new Planner().Answer(ProblemFile.Load(path.Replace("expected", "problem"))).ToJson())!;
            Assert.Equal((string?)expected["status"] ?? "optimal", (string?)found["status"]);
            var figures = expected.Where(field => field.Key != "status");
            Assert.All(figures, field => Near((double)field.Value!, (double?)found[field.Key], 2e-5));
        });
    }

    /// <summary>One state with the settled posterior p needs 1/p − 1/(f²p + q).</summary>
    [Theory]
    [InlineData(0.9, 1, 0.5)]
    [InlineData(1.14, 0, 1.215)]
    [InlineData(1, 1e-8, 1)]
    [InlineData(0.99999, 1e-6, 0.01)]
    [InlineData(-3, 1e-30, 1e-24)]
    [InlineData(0, 1e20, 1e9)]
    public void Design_OneState_HasItsClosedForm(double transition, double noise, double limit)
    {
        var forecast = (transition * transition * limit) + noise;
        var least = (((transition * transition) - 1) * limit + noise) / limit / forecast;

        Assert.All(Bounds, bound =>
        {
            var design = Exact.Design(new(Prior.Standing(Rows([transition]), Rows([noise]), Rows([1])), bound with { Scale = limit }));
            Near(least, design.Cost, 2e-5);
            Assert.InRange(design.LowerBound, 0.9999 * least, least * (1 + 1e-9));
        });
    }

    [Fact]
    public void Design_AnySystem_IsProvenAndMeetsTheBoundByTheTextbook() => ForAll(100, random =>
    {
        var problem = Draw(random, random.Next(1, 9), random.Next(1, 12));

        var design = Exact.Design(problem);

        Assert.True(design.Status == DesignStatus.Optimal, design.Reason);
        Near(Questions.TextbookRatio(problem, design.Precisions), design.Ratio, 1e-7);
        Assert.InRange(design.Ratio, design.Cost > 0 ? 0.9999 : 0, 1);
    });

    [Fact]
    public void Design_InAnyUnits_CostsTheSame() => ForAll(100, random =>
    {
        var problem = Draw(random, 4, 5) with { Bound = Bound.Variance(1) };
        var limit = 1.5 * Posterior.Ratio(problem, Lists.Of(5, sensor => Math.Min(1, problem.MaxPrecision(sensor))));
        var (f, q, h) = Kalman.Behind(problem.Prior);
        var units = Matrix<double>.Build.DenseOfDiagonalArray(Lists.Of(4, _ => Math.Pow(10, random.Next(-12, 12))));
        var prior = Prior.Standing(units * f * units.Inverse(), units * q * units, h * units.Inverse());
        var bound = Bound.Variance(units.Diagonal().Select(unit => limit * unit * unit));

        Near(Exact.Design(problem.AtScale(limit)).Cost, Exact.Design(problem with { Prior = prior, Bound = bound }).Cost, 2e-6);
    });

    [Fact]
    public void Design_WithoutMemory_IsTheDesignForOneUpdate() => ForAll(20, random =>
    {
        var (noise, sensors) = (random.Definite(4), random.Noise(6, 4));
        var once = new DesignProblem(Prior.FromLinear(noise, sensors), Bounds[random.Next(3)] with { Scale = 0.2 });

        Near(Exact.Design(once).Cost, Exact.Design(once with { Prior = Prior.Standing(0 * noise, noise, sensors) }).Cost, 2e-6);
    });

    [Theory]
    [InlineData("interior-point", 1e-5)]
    [InlineData("admm", 3e-3)]
    public void Design_AsAnSdp_AgreesWithTheDirectForm(string name, double within) => ForAll(12, random =>
    {
        var problem = Questions.AnyStanding(random, 4, failures: random.Next(4) == 0 ? 1 : 0);
        var direct = Exact.Design(problem);

        var design = new Designer(new OnlySdp(Backend(name))).Design(problem);

        Assert.Equal(direct.Cost > 0 ? ("direct", "sdp") : ("", ""), (direct.Form, design.Form));
        Assert.True(design.MeetsBound && design.Gap < within, design.Reason);
        Near(direct.Cost, design.Cost, within);
        Assert.InRange(design.LowerBound, 0, direct.Cost);
    });

    [Fact]
    public void Export_AnyProblem_HasTheLeastCostAsItsOptimum() => ForAll(12, random =>
    {
        var problem = Questions.AnyStanding(random, 4, failures: random.Next(4) == 0 ? 1 : 0);

        var solution = new InteriorPointBackend().Solve(Designer.Export(problem));

        Assert.Equal(Exact.Design(problem).Cost, solution.Quality.PrimalObjective, 1e-5 * (1 + solution.Quality.PrimalObjective));
    });

    [Fact]
    public void Sweep_Standing_GivesEachScaleItsOwnDesign()
    {
        var problem = Draw(new Random(3), 4, 5);
        double[] scales = [.. new[] { 1, 1.2, 1e-9, 0.95 }.Select(factor => factor * problem.Bound.Scale)];

        var designs = Exact.Sweep(problem, scales).ToList();

        Assert.All(scales.Zip(designs), point => Near(Exact.Design(problem.AtScale(point.First)).Cost, point.Second.Cost, 2e-6));
    }

    [Theory]
    [InlineData(1.05, null, null)]
    [InlineData(1.0, null, null)]
    [InlineData(1.05, 10.0, null)]
    [InlineData(1.05, null, 1)]
    public void Answer_AGrowingModeThatNoSensorSees_IsInfeasible(double growth, double? budget, int? count)
    {
        var prior = Prior.Standing(Rows([0.5, 0], [0.2, growth]), Identity(2), Rows([1, 0])) with { StateNames = ["flow", "level"] };
        var problem = new DesignProblem(prior, Bound.Variance(100)) { MaxPrecisions = [5], Budget = budget, Count = count };

        var answer = new Planner().Answer(problem);

        Assert.Equal(DesignStatus.Infeasible, answer.Design.Status);
        Assert.Contains("No sensor sees a mode of level that does not decay", answer.Design.Reason);
        var json = JsonNode.Parse(answer.ToJson())!;
        Assert.Equal(["level"], json["states"]!.AsArray().GetValues<string>());
        Assert.Null(json["bestRatio"]);
    }

    [Fact]
    public void Answer_FewerSensorsThanGrowingModes_IsInfeasibleAndOneMoreIsNot()
    {
        var prior = Prior.Standing(1.1 * Identity(2), Identity(2), Identity(2));
        var problem = new DesignProblem(prior, Bound.Variance(1)) { MaxPrecisions = [5] };

        var one = new Planner().Answer(problem with { Count = 1 }).Design;
        var two = new Planner().Answer(problem with { Count = 2 }).Design;
        var nothing = new Planner().Answer(problem with { Budget = 0 }).Design;
        var fallible = new Planner().Answer(problem with { Failures = 1 }).Design;

        Assert.All([one, nothing, fallible], design => Assert.Equal(DesignStatus.Infeasible, design.Status));
        Assert.All([one, nothing, fallible], design => Assert.Contains("never settles", design.Reason));
        Assert.Equal((DesignStatus.Optimal, 0), (two.Status, two.ScaleByCount.Count));
    }

    [Fact]
    public void Answer_AGrowingModeThatIsNoTarget_GetsNextToNothing()
    {
        var prior = Prior.Standing(Rows([0.5, 0], [0, 1.1]), Identity(2), Identity(2));

        var design = new Planner().Answer(new DesignProblem(prior, Bound.Variance(0.5)) { Targets = Targets.Of(0) }).Design;

        Near((1 / 0.5) - (1 / 1.125), design.Cost, 2e-6);
        Assert.InRange(design.Precisions[1], double.Epsilon, 1e-6);
    }

    [Fact]
    public void Design_CapsThatAreTooLowOrSensorsThatAreBlind_SaysWhich()
    {
        var problem = new DesignProblem(Prior.Standing(0.6 * Identity(2), Identity(2), Rows([1, 0])), Bound.Variance(0.1, 2));

        var capped = Exact.Design(problem with { MaxPrecisions = [1] }).Infeasibility!;
        var blind = Exact.Design(problem.AtScale(0.5)).Infeasibility!;

        Assert.Equal((true, 0), (capped.CapsAreToBlame, Assert.Single(capped.States)));
        Assert.Equal((false, 1), (blind.CapsAreToBlame, Assert.Single(blind.States)));
        Near(1 / 0.64, blind.BestRatio, 1e-9);
    }

    [Fact]
    public void Assess_AnyNetwork_RanksEachChangeByTheTextbook() => ForAll(15, random =>
    {
        var problem = Questions.AnyStanding(random, 4, failures: random.Next(2)) with { Installed = [0, 2, 0, 1] };
        double With(int sensor, double precision) =>
            Questions.TextbookRatio(problem, Lists.Of(4, i => i == sensor ? precision : problem.Installed[i]));
        static void Same(double expected, double found) => Near(1 / expected, 1 / found, 1e-7);

        var assessment = new Planner().Assess(problem);

        Same(With(-1, 0), assessment.Ratio);
        Assert.Equal((4, 2), (assessment.Additions.Count, assessment.Removals.Count));
        Assert.All(assessment.Additions, change => Same(With(change.Sensor, 10), change.Ratio));
        Assert.All(assessment.Removals, change => Same(With(change.Sensor, 0), change.Ratio));
        Assert.DoesNotContain("Infinity", assessment.ToJson());
    });

    [Fact]
    public void Posterior_OfAStandingPrior_IsTheSettledOne()
    {
        var kalman = Kalman.Draw(new Random(1), 3, 2, 1.2);

        Near(kalman.SteadyStateAt([2, 0.5])!, Posterior.Covariance(kalman.ToPrior(), [2, 0.5]), 1e-10);
        Near(kalman.SteadyStateAt([2, 0.5])!.Diagonal(), Values([.. Posterior.Variances(kalman.ToPrior(), [2, 0.5])]), 1e-10);
        Assert.All(Posterior.Variances(kalman.ToPrior(), [0, 0]), variance => Assert.Equal(double.PositiveInfinity, variance));
    }

    [Fact]
    public void Standing_WhatHasNoMeaning_IsRefusedWithTheReason()
    {
        var problem = Draw(new Random(1), 3, 3);
        var bias = Prior.Standing(Rows([0.9, 1], [0, 1]), Rows([1, 0], [0, 0]), Rows([1, 0]));
        var large = new DesignProblem(Prior.Standing(0.5 * Identity(41), Identity(41), Identity(41)), Bound.Variance(1));

        Refused(() => Exact.Design(problem with { Bound = Bound.FractionOfPrior(0.5) }), "fractionOfPrior", "depends on its own sensors");
        Refused(() => Exact.Design(problem with { OtherScenarios = [Prior.FromLinear(Identity(3), Identity(3))] }), "must all be");
        Refused(() => Exact.Design(new(bias, Bound.Variance(1))), "a mode of s2 neither decays nor has process noise");
        Refused(() => new Estimator(problem, [1, 1, 1]), "no meaning for one update");
        Refused(() => Designer.Export(problem, LmiForm.Paper), "one update");
        Refused(() => Designer.Export(large), "up to 40 states, not 41");
        Refused(() => Prior.Standing(Identity(2), Identity(3), Identity(2)), "processNoise", "must be 2 × 2");
        Refused(() => Prior.Standing(Identity(2), -Identity(2), Identity(2)), "processNoise", "negative");
        Refused(() => Prior.Standing(Identity(1), Identity(1), Matrix<double>.Build.Dense(2001, 1)), "up to 2,000 devices");
    }

    /// <summary>Stable, slow or unstable, with noise of any rank, and a bound anywhere from near the best to near the worst.</summary>
    private static DesignProblem Draw(Random random, int states, int sensors)
    {
        double[] radii = [0.6, 0.98, 0.999, 1.05, 1.5];
        var kalman = Kalman.Draw(random, states, sensors, radii[random.Next(radii.Length)], random.Next(1, states + 1));
        var problem = new DesignProblem(kalman.ToPrior(), Bounds[random.Next(3)])
        {
            Costs = Lists.Of(sensors, _ => Math.Exp(3 * random.NextDouble())),
            MaxPrecisions = [random.Next(3) == 0 ? double.PositiveInfinity : Math.Exp(5 * random.NextDouble() - 2)],
        };
        var level = Math.Min(10, problem.MaxPrecision(0)) * Math.Exp(-0.01 - (4 * random.NextDouble()));
        return problem.AtScale(Posterior.Ratio(problem, Lists.Of(sensors, _ => level)));
    }

    private sealed class OnlySdp(ISdpBackend inner) : ISdpBackend
    {
        public string Name => inner.Name;

        public double Tolerance => inner.Tolerance;

        public SdpSolution Solve(SdpProblem problem, SdpRequest? request = null, CancellationToken cancellation = default) =>
            inner.Solve(problem, request, cancellation);
    }
}
