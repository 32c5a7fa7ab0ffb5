using Acuity.Numerics;

namespace Acuity.Tests.Local;

/// <summary>Designs for a local analysis, against the textbook's variances.</summary>
public class DesignTests
{
    private static readonly DesignProblem Small = Letkf.Any(new Random(3), states: 6, devices: 6) with { Targets = null };

    [Fact]
    public void Design_AnyProblem_IsProvenAndMeetsTheTextbooksBound() => ForAll(80, random =>
    {
        var problem = Letkf.Any(random, random.Next(2, 25), random.Next(2, 20), steps: random.Next(1, 3));
        var costs = Lists.Of(problem.Prior.SensorCount, _ => Math.Exp(3 * random.NextDouble()));
        problem = problem with { Costs = costs, MaxPrecisions = [random.Next(2) == 0 ? 10 : double.PositiveInfinity] };

        var design = Exact.Design(problem);

        Assert.Equal(DesignStatus.Optimal, design.Status);
        Assert.InRange(design.Ratio, 0, 1);
        Near(problem.Scenarios.Max(prior => Letkf.Ratio(problem, prior, design.Precisions)), design.Ratio, 1e-7);
    });

    /// <summary>The other solver shares no code with this one, so this holds the optimum and the lower bound.</summary>
    [Fact]
    public void Design_WithEverySensorNearToEveryState_CostsWhatTheGlobalDesignDoes() => ForAll(40, random =>
    {
        var local = Letkf.Any(random, random.Next(2, 10), random.Next(3, 10), halfWidth: 1e6);
        local = local with { Devices = local.Installed.Count == 1 && random.Next(2) == 0 ? [new("pair", [0, 2])] : [] };
        var global = local.WithPriors(prior => new JointPrior(prior.StateFactor, prior.MeasurementFactor));

        var design = Exact.Design(local);
        var expected = Exact.Design(global);

        Assert.Equal(expected.Cost, design.Cost, 3e-6 * expected.Cost);
        Assert.InRange(design.LowerBound, 0, expected.Cost * (1 + 1e-9));
    });

    [Fact]
    public void Design_InOtherUnits_IsTheSame() => ForAll(15, random =>
    {
        var problem = Letkf.Any(random, 12, 10) with { NoiseFloor = null, Installed = [0] };
        var ofStates = Math.Pow(10, random.Next(-20, 20));
        var ofReadings = Math.Pow(10, random.Next(-20, 20));
        var rescaled = problem.WithPriors(prior => prior.WithFactors(ofStates * prior.StateFactor, ofReadings * prior.MeasurementFactor));
        rescaled = rescaled.Scaled(ofStates * ofStates) with { MaxPrecisions = [10 / ofReadings / ofReadings] };

        var plain = Exact.Design(problem);
        var design = Exact.Design(rescaled);

        Assert.Equal(plain.Status, design.Status);
        Assert.Equal(plain.Cost, design.Cost * ofReadings * ofReadings, 2e-6 * plain.Cost);
    });

    [Fact]
    public void Design_AGridWithASensorAtEveryThirdState_IsProvenAndLeavesIdleSensorsAtZero()
    {
        var states = Matrix<double>.Build.Dense(24 * 24, 2, (state, axis) => (axis == 0 ? state / 24 : state % 24) / 24.0);
        var devices = Dense.Of(states).PickRows(Lists.Where(states.RowCount, state => ((state / 24) + state) % 3 == 0)).ToMatrix();
        var prior = Letkf.Field(new Random(1), states, devices, halfWidth: 0.08);
        var problem = Letkf.WithinReach(new DesignProblem(prior, Bound.Variance(1)) { MaxPrecisions = [50] }, new Random(1));

        var design = Exact.Design(problem);

        Assert.Equal(DesignStatus.Optimal, design.Status);
        Assert.InRange(design.UsedSensors.Count, 10, devices.RowCount - 10);
        Assert.InRange(design.Iterations, 1, 25);
    }

    [Fact]
    public void Design_AStateWithNoSensorNearIt_IsInfeasibleAndNamesIt()
    {
        var members = new Random(1).Noise(3, 5);
        var prior = Prior.ForLocalAnalysis(new JointPrior(members, members.SubMatrix(0, 2, 0, 5)), Rows([0], [1], [9]), Letkf.Line(2), 2);

        var design = Exact.Design(new DesignProblem(prior, Bound.Variance(0.01)));

        Assert.Equal(DesignStatus.Infeasible, design.Status);
        Assert.Equal([2], design.Infeasibility!.States);
        Near(100 * members.Row(2).DotProduct(members.Row(2)), design.Infeasibility.PerfectRatio, 1e-12);
    }

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(0, 1, 9)]
    public void Design_FreeSensorsWithoutACap_GetNoMoreThanIsNeededOrAreNearlyPerfect(double first, double second, double cost)
    {
        var prior = Prior.ForLocalAnalysis(new JointPrior(Identity(2), Identity(2)), Letkf.Line(2), Letkf.Line(2), 1);

        var design = Exact.Design(new DesignProblem(prior, Bound.Variance(0.1)) { Costs = [first, second] });

        Assert.Equal(DesignStatus.Optimal, design.Status);
        Assert.Equal(cost, design.Cost, 1e-5);
        Near(cost == 0 ? 9 : 1e13, design.Precisions[0], 1e-5);
    }

    [Fact]
    public void Network_AnyRise_HasTheEffectThatADirectEvaluationGives() => ForAll(25, random =>
    {
        var problem = Letkf.Any(random, 15, 8);
        var network = SensorNetwork.Of(problem).With(Lists.Of(8, sensor => random.Next(2) * 0.7));
        var raised = Lists.Of(8, sensor => sensor == 0 ? double.PositiveInfinity : 5);

        var ratios = network.RatiosWith(raised);
        var excesses = network.ExcessesWith(raised, 0.8);
        var cut = network.Requirement();

        Assert.All(Lists.Indices(8), sensor => Assert.Equal(network.With(sensor, raised[sensor]).Ratio, ratios[sensor], 1e-9));
        Assert.All(Lists.Indices(8), sensor => Assert.Equal(network.With(sensor, raised[sensor]).ExcessOver(0.8), excesses[sensor], 1e-9));
        Assert.InRange(cut.Gains.Zip(Exact.Design(problem).Precisions, (gain, precision) => gain * precision).Sum(), cut.Demand, 1e99);
    });

    [Fact]
    public void Estimator_ALocalPrior_GivesWhatTheFilterDoes()
    {
        var filter = new LocalEnsembleTransformFilter(new() { Members = 6, Localization = 2 });
        var forecast = Letkf.Lorenz(16, filter).Forecast(new Random(1));
        var prior = forecast.Prior with { StateMeans = [.. forecast.StateMean], MeasurementMeans = [.. forecast.MeasurementMean] };
        var precisions = Lists.Of(16, sensor => sensor % 3 * 5.0);
        var readings = Lists.Of(16, sensor => sensor == 4 ? double.NaN : sensor / 4.0);
        var expected = filter.Analyze(forecast, readings, Lists.Of(16, sensor => sensor == 4 ? 0 : precisions[sensor]), new Random(1));

        var estimate = new Estimator(new DesignProblem(prior, Bound.Variance(1)), precisions).Estimate(readings);

        Near(expected.Mean, Values([.. estimate.Values]));
        Near(expected.Deviations(), Values([.. estimate.Deviations]));
    }

    [Fact]
    public void Validate_FreshMembers_GiveTheErrorThatTheFilterMakesOnThem()
    {
        var filter = new LocalEnsembleTransformFilter(new() { Members = 6, Localization = 2 });
        var scenario = Letkf.Lorenz(10, filter);
        var random = new Random(1);
        var forecast = scenario.Forecast(random);
        var problem = new DesignProblem(forecast.Prior, Bound.MeanVariance(1));
        var precisions = Lists.Of(10, _ => 16.0);
        double SquaredError(Vector<double> truth)
        {
            var readings = truth + (random.Noise(10, 1).Column(0) / 4);
            return Math.Pow((filter.Analyze(forecast, [.. readings], precisions, random).Mean - truth).L2Norm(), 2) / 10;
        }

        var validation = Validator.ForModel(scenario, forecast, random, 4000).Validate(problem, precisions);

        Near(scenario.Simulate(1500, random).States.EnumerateColumns().Average(SquaredError), validation.Ratio, 0.05);
    }

    [Fact]
    public void Design_WhatALocalAnalysisCannotTell_IsRefusedWithTheReason()
    {
        var global = new JointPrior(Small.Prior.StateFactor, Small.Prior.MeasurementFactor);

        Refused(() => Exact.Design(Small with { Bound = Bound.Covariance(1) }), "bound.covariance", "tells of variances alone");
        Refused(() => Exact.Design(Small with { Targets = Targets.Weighted(Identity(6)) }), "targets.weights");
        Refused(() => Exact.Design(Small with { NoiseFloor = NoiseFloor.Correlated(Identity(6)) }), "only independent errors");
        Refused(() => Exact.Design(Small with { Failures = 1 }), "failures");
        Refused(() => Exact.Design(Small with { Prior = global, OtherScenarios = [Small.Prior] }), "must all be for a local analysis");
        Refused(() => Designer.Export(Small), "no back end and no SDP");
        Refused(() => Posterior.Covariance(Small.Prior, new double[6]), "tells of variances alone");
    }

    [Fact]
    public void Answer_ASearchPastItsSize_IsRefusedAtOnce()
    {
        var members = new Random(1).Noise(2001, 3);
        var prior = Prior.ForLocalAnalysis(new JointPrior(members, members), Letkf.Line(2001), Letkf.Line(2001), 1);
        var problem = new DesignProblem(prior, Bound.Variance(1)) { MaxPrecisions = [9] };

        Refused(() => new Planner().Answer(problem with { Count = 5 }), "count", "up to 2,000 states and sensors, not 2,001");
        Refused(() => new Planner().Answer(problem with { Instruments = [new("basic", 1, 1)] }), "instruments", "up to 2,000");
        Refused(() => new Planner().Answer(problem, new() { Prune = PruningMethod.Search }), "`prune`", "up to 2,000");
        Assert.Empty(new Planner().Assess(problem).Additions);
    }
}
