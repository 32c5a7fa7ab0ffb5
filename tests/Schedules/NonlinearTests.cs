using Acuity.Numerics;

namespace Acuity.Tests.Schedules;

/// <summary>Schedules for models that are linearised, and their validation by the real filter.</summary>
public class NonlinearTests
{
    private static readonly Planner Planner = new();

    [Fact]
    public void Answer_ALinearModelAsASimulator_CostsTheSameAndValidatesAtItsRatio()
    {
        var problem = Scheduled.Draw(new Random(1), new Schedule(5) { From = 2 }, Bound.Variance(1), states: 2);
        var opaque = problem with { Prior = Prior.Scheduled(AsASimulator(Kalman.Behind(problem.Prior)), problem.Prior.Source.Schedule!) };

        var exact = Planner.Answer(problem, new() { Validate = true });
        var linearised = Planner.Answer(opaque, new() { Validate = true });

        Near(exact.Design.Cost, linearised.Design.Cost, 1e-5);
        Assert.Equal(exact.Design.Ratio, exact.Validation!.Ratio);
        Assert.InRange(1, linearised.Validation!.Lower!.Value, linearised.Validation.Upper!.Value);
        Assert.InRange(linearised.Validation.Upper.Value - linearised.Validation.Lower.Value, 0, 0.2);
        Assert.Contains("as linearised along its forecast", linearised.ToString());
        Assert.DoesNotContain("calibrate before", linearised.ToString());
        Assert.Empty(linearised.Warnings);
        Assert.Contains("`validate` runs the real filter", Assert.Single(Planner.Answer(opaque).Warnings));
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, 0)]
    [InlineData(false, 1)]
    public void Runs_OfAnExactFilter_FindItsWorstStepAndRatio(bool isPeriodic, int failures)
    {
        var twice = new Kalman(Rows([1]), Rows([1]), Rows([1], [1]));
        var prior = twice.ToPrior(new Schedule(4) { IsPeriodic = isPeriodic });
        var problem = new DesignProblem(prior, Bound.Variance(2)) { Failures = failures, NoiseFloor = NoiseFloor.Independent(0.5) };
        double[] precisions = [9, 1, 0, 0, 0, 0, 1, 9];
        using var context = Unlimited();

        var error = new ScheduleRuns(problem, Timetable.Of(problem)!).Measure(precisions, seed: 1);

        Assert.Equal(3, error.Step);
        Assert.Equal(Questions.TextbookAtWorst(problem, precisions), error.Ratio, 3 * error.StandardError);
    }

    [Fact]
    public void Calibrate_AFilterOfFewMembers_TightensUntilItsTrueErrorMeetsTheBound()
    {
        var prior = Scheduled.RandomWalk.ToPrior(new Schedule(2), new StochasticEnsembleFilter(new() { Members = 5 }));
        var problem = new DesignProblem(prior, Bound.Variance(0.5));

        var validated = Planner.Answer(problem, new() { Validate = true });
        var calibrated = Planner.Answer(problem, new() { Calibrate = true });

        Assert.True(validated.Validation!.Lower > 1.2);
        Assert.Contains("times the variance at its worst step, so calibrate", validated.ToString());
        Assert.Contains(Invariant($"Step {validated.Validation.Step} was the worst"), validated.Validation.Note);
        Assert.True(calibrated is { Succeeded: true, Validation.Ratio: < 1, Calibration.Tightening: < 0.85 });
        Assert.EndsWith("It holds for your filter with a chance of 90%, if the model is right.", calibrated.ToString());
        Near(calibrated.Design.Cost, new ReportAnalysis(calibrated).Run(default).ScheduleComparison!.Myopic!.Cost, 1e-3);
    }

    [Fact]
    public void Calibrate_ABudgetAtMixedRates_PromisesAScaleForTheRealFilter()
    {
        var prior = Prior.Standing(Scheduled.RandomWalk.ToScenario(new StochasticEnsembleFilter(new() { Members = 8 })));
        var problem = new DesignProblem(prior, Bound.Variance(1)) { Every = [2], Budget = 3 };

        var answer = Planner.Answer(problem, new() { Calibrate = true });

        Assert.Equal(1, answer.Validation!.Step);
        Assert.InRange(answer.Calibration!.PromisedScale!.Value, answer.Design.Scale!.Value, 2 * answer.Design.Scale.Value);
        Assert.Contains("With your filter, expect", answer.ToString());
    }

    [Fact]
    public void Calibrate_AFilterThatLeavesTheModelsRange_PromisesNothing()
    {
        var model = new StateSpaceModel(
            Dynamics.Linear(Rows([1]), Rows([1])),
            Devices.From(1, (step, state) => [step > 1 && state[0] > 12 ? double.NaN : state[0]]));
        var farFlung = new UnscentedFilter(new() { Alpha = 1, Kappa = 399 });
        var scenario = new Scenario(model, Gaussian.Estimate(Values(0), Rows([0.01])), farFlung);
        var problem = new DesignProblem(Prior.Scheduled(scenario, new Schedule(3)), Bound.Variance(0.5));

        var answer = Planner.Answer(problem, new() { Calibrate = true });

        Assert.Equal((true, false), (answer.Design.MeetsBound, answer.Succeeded));
        Assert.StartsWith("The filter broke down in a twin run", answer.Validation!.Note);
    }

    [Fact]
    public void Validate_AScenarioWithoutAFilter_SaysWhyItCannot()
    {
        var prior = Prior.Standing(Scheduled.RandomWalk.ToScenario(new EnsembleTransformFilter()));
        var problem = new DesignProblem(prior, Bound.Variance(2)) { Every = [2], OtherScenarios = [Scheduled.RandomWalk.ToPrior()] };

        var answer = Planner.Answer(problem, new() { Validate = true });

        Assert.Contains("Not validated. A scenario was given as matrices, so it has no filter to run.", answer.Notes);
    }

    [Fact]
    public void Validate_PastTheLimitOnTwinRuns_SaysSoAtOnce()
    {
        var calm = new Kalman(0.5 * Identity(13), Identity(13), Identity(13).SubMatrix(0, 1, 0, 13));
        var problem = new DesignProblem(calm.ToPrior(new Schedule(10_000), new EnsembleTransformFilter()), Bound.Variance(2));

        var answer = Planner.Answer(problem, new() { Validate = true });

        Assert.Null(answer.Validation!.Ratio);
        Assert.EndsWith("may be up to 125,000.", answer.Validation.Note);
    }

    [Fact]
    public void Answer_AnOrbitWithAHorizon_ReadsOnlyStationsThatSeeIt()
    {
        const int Steps = 30;
        var scenario = LowOrbit(horizon: 5);
        var readings = (scenario with { Steps = Steps, Filter = new ExtendedKalmanFilter() }).Forecast(new Random(1));
        bool IsInView(int sensor) => readings.MeasurementMean[(sensor / 3 * 3) + 2] >= double.DegreesToRadians(5);
        var sensors = Lists.Indices(readings.Prior.SensorCount);
        SensorDesign Best(JointPrior prior) =>
            Planner.Answer(new DesignProblem(prior, Bound.Variance(1)) { Budget = 100, Costs = [1, 1e-6, 1e-6, 1, 1e-6, 1e-6] }).Design;

        var scheduled = Best(Prior.Scheduled(scenario, new Schedule(Steps) { From = 3 }));
        var throughTheEarth = Best(Prior.Scheduled(LowOrbit(horizon: -90), new Schedule(Steps) { From = 3 }));

        Assert.InRange(sensors.Count(IsInView), 10, sensors.Length / 2);
        Assert.NotEmpty(scheduled.UsedSensors);
        Assert.All(scheduled.UsedSensors, sensor => Assert.True(IsInView(sensor)));
        Assert.All(Best(readings.Prior).UsedSensors, sensor => Assert.True(IsInView(sensor)));
        Assert.Contains(throughTheEarth.UsedSensors, sensor => !IsInView(sensor));
    }

    [Fact]
    public void Truth_OfAnOrbitBelowTheHorizon_GivesNoReading()
    {
        var scenario = LowOrbit(horizon: 5);
        var forecast = scenario.Forecast(new Random(1));
        var design = new SensorDesign { Status = DesignStatus.Feasible, Precisions = [1, 1, 1, 1, 1, 1], Ratio = 1 };
        var plan = new WindowPlan(1, forecast, new DesignProblem(forecast.Prior, Bound.Variance(1)), design, design.Precisions, 1);

        var readings = new Truth(scenario, scenario.Start, new Random(2)).Advance(plan);

        Assert.Equal([false, false, false, true, true, true], readings.Select(double.IsNaN));
    }

    [Fact]
    public void Estimate_AReadingFromBelowTheExpectedHorizon_IsUsed()
    {
        TargetEstimate From(double horizon)
        {
            var problem = new DesignProblem(Prior.Scheduled(LowOrbit(horizon), new Schedule(1)), Bound.Variance(1));
            return new RunningEstimator(problem, [0, 0, 0, 100, 0, 0]).Estimate([0, 0, 0, 8300, 0, 0]);
        }

        Assert.Equal(From(horizon: -90).Deviations, From(horizon: 5).Deviations);
    }

    [Fact]
    public void Scheduled_ACycleOfANonlinearModel_IsRefused() =>
        Refused(() => Prior.Scheduled(LowOrbit(0), new Schedule(3) { IsPeriodic = true }), "schedule.periodic", "needs a linear model");

    private static Scenario AsASimulator(Kalman system)
    {
        var simulator = new Simulator((x, _) => x * system.F.Transpose(), (x, _) => x * system.H.Transpose(), ["a", "b"], ["m1", "m2"])
        {
            ProcessNoise = system.Q,
        };
        return system.ToScenario(new UnscentedFilter()) with { Model = simulator.ToModel() };
    }

    /// <summary>It starts above the first station, and reaches the second after some 20 minutes.</summary>
    private static Scenario LowOrbit(double horizon)
    {
        var devices = Devices.Tracking([new("First", 2, 5), new("Second", -2, 80)], secondsPerStep: 60, horizon);
        var covariance = Matrix<double>.Build.DenseOfDiagonalArray([1, 1, 1, 1e-6, 1e-6, 1e-6]);
        var start = Gaussian.Estimate(Values(7000, 0, 0, 0, 7.546, 0), covariance);
        return new Scenario(new(Dynamics.Orbit(10, 6, 1e-14 * Identity(3)), devices), start, new UnscentedFilter());
    }
}
