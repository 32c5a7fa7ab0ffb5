using Acuity.Numerics;

namespace Acuity.Tests.Schedules;

/// <summary>Precisions over time.</summary>
public class PrecisionTests
{
    private static readonly Planner Planner = new();

    [Fact]
    public void Answer_ARandomWalk_HoldsItOnTheBoundAtEveryStep()
    {
        var problem = new DesignProblem(Scheduled.RandomWalk.ToPrior(new Schedule(4)), Bound.Variance(0.5));

        var answer = Planner.Answer(problem);

        // From a forecast of 2 and then of 1.5, the precision must make up 1/0.5.
        double[] expected = [2 - (1 / 2.0), .. Enumerable.Repeat(2 - (1 / 1.5), 3)];
        Near(Values(expected), Values([.. answer.Design.Precisions]), 1e-5);
        Assert.Equal("Optimal: 4 of 4 readings meet the bound at a cost of 5.5. That is at the worst of steps 1 to 4.", answer.ToString());
    }

    [Fact]
    public void Answer_AnOutage_ReadsAheadOfIt()
    {
        var problem = new DesignProblem(Scheduled.RandomWalk.ToPrior(new Schedule(2)), Bound.Variance(1.25)) { MaxPrecisions = [100, 0] };

        var design = Planner.Answer(problem).Design;

        // The second step adds 1, so the first must end at 0.25.
        Near(4 - 0.5, design.Precisions[0], 1e-5);
    }

    [Theory]
    [InlineData("variance", false)]
    [InlineData("mean", false)]
    [InlineData("matrix", false)]
    [InlineData("variance", true)]
    [InlineData("mean", true)]
    [InlineData("matrix", true)]
    public void Answer_AnyKindOfBound_IsProvenAndNoDesignNearbyIsCheaper(string kind, bool isPeriodic) => ForAll(3, random =>
    {
        var problem = Scheduled.Draw(random, new Schedule(25) { IsPeriodic = isPeriodic }, Scheduled.BoundOf(kind));
        var otherPrices = problem with { Costs = [.. problem.Costs.Select(cost => cost * (1 + (0.02 * random.NextDouble())))] };

        var design = Planner.Answer(problem).Design;
        var nearby = Planner.Answer(otherPrices).Design;

        Assert.Equal(DesignStatus.Optimal, design.Status);
        Assert.InRange(Questions.TextbookAtWorst(problem, design.Precisions), 1 - 1e-5, 1);
        Assert.InRange(design.LowerBound, design.Cost * (1 - 2e-6), problem.CostOf(nearby.Precisions));
    });

    [Theory]
    [InlineData("variance")]
    [InlineData("mean")]
    [InlineData("matrix")]
    public void Answer_OneStep_CostsWhatTheWindowsDesignDoes(string kind) => ForAll(4, random =>
    {
        var problem = Scheduled.Draw(random, new Schedule(1), Scheduled.BoundOf(kind));
        var window = Kalman.Behind(problem.Prior).ToScenario(new KalmanFilter()).Forecast(random).Prior;

        Near(Exact.Design(problem with { Prior = window }).Cost, Planner.Answer(problem).Design.Cost, 1e-5);
    });

    [Fact]
    public void Answer_ACycleOfOneStep_CostsWhatTheStandingNetworkDoes() => ForAll(4, random =>
    {
        var problem = Scheduled.Draw(random, new Schedule(1) { IsPeriodic = true }, Bound.Variance(1));

        Near(Exact.Design(problem with { Prior = Kalman.Behind(problem.Prior).ToPrior() }).Cost, Planner.Answer(problem).Design.Cost, 1e-5);
    });

    [Fact]
    public void Answer_ABoundJustAboveTheBest_IsStillProven() => ForAll(10, random =>
    {
        var problem = Scheduled.Draw(random, new Schedule(12), Bound.Covariance(1));

        var design = Planner.Answer(problem.Scaled(1.003 * Posterior.BestRatio(problem))).Design;

        Assert.Equal(DesignStatus.Optimal, design.Status);
    });

    [Fact]
    public void Answer_TheLeastCostAsABudget_ReachesTheBound() => ForAll(4, random =>
    {
        var problem = Scheduled.Draw(random, new Schedule(10), Bound.Variance(1));

        var design = Planner.Answer(problem with { Budget = Planner.Answer(problem).Design.Cost }).Design;

        Assert.Equal(DesignStatus.Optimal, design.Status);
        Near(1, design.Scale, 1e-5);
    });

    [Fact]
    public void Answer_StatesInOtherUnits_CostsTheSame()
    {
        var system = Kalman.Draw(new Random(1), 3, 3, 0.9);
        var units = Matrix<double>.Build.DenseOfDiagonalArray([1e-8, 1, 1e7]);
        double CostIn(Matrix<double> scale)
        {
            var scaled = new Kalman(scale * system.F * scale.Inverse(), scale * system.Q * scale, system.H * scale.Inverse());
            var scenario = scaled.ToScenario(new KalmanFilter()) with { Start = new StateEstimate(Values(0, 0, 0), scale) };
            var bound = Bound.Variance([.. scale.Diagonal().Select(unit => 0.5 * unit * unit)]);
            return Planner.Answer(new DesignProblem(Prior.Scheduled(scenario, new Schedule(8)), bound)).Design.Cost;
        }

        Near(CostIn(Identity(3)), CostIn(units), 1e-5);
    }

    [Fact]
    public void Answer_AnOutageThatIsTooLong_NamesTheStepAndTheState()
    {
        var prior = Scheduled.RandomWalk.ToPrior(new Schedule(5));

        var answer = Planner.Answer(new DesignProblem(prior, Bound.Variance(1.5)) { MaxPrecisions = [9, 9, 0, 0, 9] });

        Assert.Equal((DesignStatus.Infeasible, 4), (answer.Design.Status, answer.Design.Infeasibility!.Step));
        Assert.StartsWith("Even perfect readings, wherever one is on offer, leave 1.33333 times the bound", answer.Design.Reason);
        Assert.Contains("Most affected: s1, at step 4.", answer.Design.Reason);
        Assert.Contains("\"step\": 4", answer.ToJson());
    }

    [Fact]
    public void Answer_TooLittleEnergy_BlamesTheEnergy()
    {
        var problem = new DesignProblem(Scheduled.RandomWalk.ToPrior(new Schedule(4)), Bound.Variance(0.5));

        var starved = Planner.Answer(problem with { Energy = [5.4] });

        Assert.Equal(DesignStatus.Optimal, Planner.Answer(problem with { Energy = [5.6] }).Design.Status);
        Assert.Equal(DesignStatus.Infeasible, starved.Design.Status);
        Assert.StartsWith("The devices have too little energy", starved.Design.Reason);
        Near(Planner.Answer(problem with { Budget = 5.4 }).Design.Scale!.Value, starved.Design.Infeasibility!.BestRatio, 1e-5);
    }

    [Fact]
    public void Answer_ARandomWalkReadEveryThirdStep_IsBoundedJustBeforeItsReading()
    {
        var problem = new DesignProblem(Scheduled.RandomWalk.ToPrior(), Bound.Variance(2.5)) { Every = [3] };

        var design = Planner.Answer(problem).Design;

        // The reading takes a forecast of 3.5 down to 0.5, and is priced once.
        Near((1 / 0.5) - (1 / 3.5), design.Cost, 1e-5);
    }

    [Fact]
    public void Answer_AnOscillationThatHidesBetweenTheReadings_IsInfeasible()
    {
        var quarterTurn = new Kalman(Rows([0, 1], [-1, 0]), Identity(2), Rows([1, 0]));
        var problem = new DesignProblem(quarterTurn.ToPrior(), Bound.Variance(100));

        Assert.Equal(DesignStatus.Optimal, Planner.Answer(problem with { Every = [3] }).Design.Status);
        Assert.Equal(DesignStatus.Infeasible, Planner.Answer(problem with { Every = [2] }).Design.Status);
    }

    [Fact]
    public void Assess_AScheduleInPlace_GivesThePlainFiltersRatioAtEachStep()
    {
        var random = new Random(1);
        var problem = Scheduled.Draw(random, new Schedule(6) { From = 2 }, Bound.Variance(1));
        problem = problem with { Installed = Lists.Of(24, _ => 3.0 * random.Next(2)) };
        var expected = Questions.TextbookByStep(problem, problem.Installed);

        var assessment = Planner.Assess(problem);

        Near(Values(expected), Values([.. assessment.RatioByStep]), 1e-9);
        Assert.Contains(Invariant($", at step {Array.IndexOf(expected, expected[1..].Max()) + 1}."), assessment.ToString());
        Assert.StartsWith(Invariant($"A schedule of {problem.Installed.Count(each => each > 0)} readings"), assessment.ToString());
    }

    [Fact]
    public void Answer_WhatHasNoMeaningForASchedule_IsRefusedWithTheReason()
    {
        var problem = Scheduled.Draw(new Random(1), new Schedule(3), Bound.Variance(1));
        var standing = problem with { Prior = Kalman.Behind(problem.Prior).ToPrior(), Costs = [1] };
        var oneUpdate = new DesignProblem(new JointPrior(Identity(2), Identity(2)), Bound.Variance(0.5));

        Refused(() => Planner.Answer(problem with { Bound = Bound.FractionOfPrior(0.5) }), "has no meaning for a schedule");
        Refused(() => Planner.Answer(problem, new() { Prune = PruningMethod.Smallest }), "cannot be pruned");
        Refused(() => Planner.Answer(problem with { NoiseFloor = NoiseFloor.Correlated(new Random(1).Definite(12)) }), "independent");
        Refused(() => Planner.Answer(problem with { Every = [2, 0, 0, 4], Costs = [1] }), "m4", "the schedule ends at step 3");
        Refused(() => Planner.Answer(problem with { Every = [1] }), "its cost differs from step to step");
        Refused(() => Planner.Answer(problem with { Energy = [1, 2] }), "needs 1, or 4");
        Refused(() => Planner.Answer(problem with { Energy = [1], Count = 2 }), "has no meaning beside instruments");
        Refused(() => Planner.Answer(standing with { Energy = [1] }), "sensors.energy", "over a schedule");
        Refused(() => Planner.Answer(standing with { Every = [97, 101, 103, 1] }), "least common multiple");
        Refused(() => Planner.Answer(oneUpdate with { Every = [2] }), "sensors.every", "`standing`");
        Refused(() => Designer.Export(problem), "makes no SDP");
        Refused(() => new Schedule(3) { From = 4 }, "schedule.from");
    }

    [Theory]
    [InlineData(501, 1, 1, "500 states")]
    [InlineData(1, 501, 1, "500 sensors")]
    [InlineData(1, 100, 2001, "200,000 for the steps times the sensors")]
    [InlineData(100, 1, 2001, "20,000,000 for the steps times the square of the states")]
    [InlineData(1, 500, 81, "20,000,000 for the steps times the square of the sensors")]
    public void Scheduled_PastALimit_IsRefused(int states, int sensors, int steps, string limit)
    {
        var system = new Kalman(Identity(states), Identity(states), Matrix<double>.Build.Dense(sensors, states, 1));

        Refused(() => system.ToPrior(new Schedule(steps)), "schedule", limit);
    }
}
