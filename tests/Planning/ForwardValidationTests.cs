using System.Text.Json.Nodes;
using Acuity.Numerics;

namespace Acuity.Tests.Planning;

public class ForwardValidationTests
{
    private const double Limit = 0.3;

    private static readonly PlanOptions Calibrated = new() { Calibrate = true };

    [Fact]
    public void Validate_EachTest_IsTheErrorOfADesignFromTheEarlierRowsAlone()
    {
        // The sensors are all but perfect, so their simulated noise has no say.
        var rows = new World(6, seed: 1).Rows(240);
        var problem = Ask(rows) with { MaxPrecisions = [1e14], Count = 2 };

        var answer = new Planner().Answer(problem, new() { Validate = true, Horizon = Horizon.Of(20) });

        Assert.Equal(8, answer.Validation!.Record.Count);
        Assert.All(answer.Validation.Record.Index(), test =>
        {
            var origin = 80 + (20 * test.Index);
            var earlier = problem with { Prior = Prior.FromReadings(rows.SubMatrix(0, origin, 0, 6)) };
            var errors = World.MeanSquaredErrors(earlier, new Planner().Answer(earlier).Design, rows.SubMatrix(origin, 20, 0, 6), new(1));
            Near(errors.Max() / Limit, test.Item.Ratio * answer.Design.Scale, 1e-5);
            Assert.Equal((World.Days(240)[origin], World.Days(240)[origin + 19]), (test.Item.From, test.Item.To));
        });
    }

    [Fact]
    public void Calibrate_ASteadyWorld_KeepsItsPromiseOverTheHorizon()
    {
        var held = Enumerable.Range(0, 30).Count(seed =>
        {
            var rows = new World(10, seed).Rows(450, memory: 0.5);
            var problem = Ask(rows.SubMatrix(0, 400, 0, 10));
            var answer = new Planner().Answer(problem, Calibrated);
            Assert.True(answer.Succeeded);
            return World.MeanSquaredErrors(problem, answer.Design, rows.SubMatrix(400, 50, 0, 10), new Random(seed)).Max() <= Limit;
        });

        Assert.InRange(held, 26, 30);
    }

    [Fact]
    public void Calibrate_AnyQuestion_GivesALawfulDesignWithItsHorizonAndRecord() => ForAll(40, random =>
    {
        var combination = Combination.Draw(random);
        var sites = combination.Problem.Prior.SensorCount;
        var world = new World(sites, random.Next());
        JointPrior History() => Prior.FromHistory(
            world.WithRandomGaps(world.Rows(600), 0.03), World.Days(600), options: new() { Shrinkage = random.Next(2) * 0.1 });
        Bound[] bounds = [Bound.Variance(0.8), Bound.MeanVariance(0.5), Bound.Covariance(1.5), Bound.FractionOfPrior(4)];
        var problem = combination.Problem with
        {
            Prior = History(),
            OtherScenarios = random.Next(4) == 0 ? [History()] : [],
            Bound = bounds[random.Next(4)],
            Targets = random.Next(3) switch { 0 => Targets.Weighted(random.Noise(2, sites)), 1 => Targets.Of([0, 2]), _ => null },
        };
        if (!combination.IsMeaningful || (problem.Targets is null && problem.Bound.IsMatrix && sites > 7))
        {
            return;
        }

        var answer = new Planner().Answer(problem, combination.Options with { Calibrate = true });

        Assert.DoesNotMatch(CombinationTests.Blemish(), string.Join(' ', [answer.ToString(), .. answer.Notes, .. answer.Warnings]));
        if (answer.Succeeded)
        {
            Assert.Null(DesignCheck.Fault(problem, answer.Design, combination.Options.Pruning?.Keep ?? []));
            Assert.Contains("over the next 75 days", answer.ToString());
            Assert.Contains($"held in {answer.Validation!.Record.Count(test => test.Held)} of 8 earlier periods", answer.ToString());
            Assert.Equal(combination.Options.Prune != PruningMethod.None, answer.Pruning is not null);
        }
    });

    [Theory]
    [InlineData(3000, 24, null, "the next 365 days ", "earlier years, which overlap.")]
    [InlineData(5000, 24, null, "the next 365 days ", "earlier years.")]
    [InlineData(400, 1, null, "the next 50 hours ", "earlier periods of that length, which overlap.")]
    [InlineData(900, 1, 48, "the next 48 rows (2 days) ", "earlier periods of that length.")]
    [InlineData(160, 24 * 365, null, "the next 20 rows (7,300 days) ", "earlier periods of that length, which overlap.")]
    public void Calibrate_AnyStepOfTime_WordsItsHorizonAndItsTests(int count, int hours, int? horizon, string ahead, string periods)
    {
        var times = Lists.Of(count, row => new DateTime(1800, 1, 1).AddHours((double)hours * row));
        var problem = new DesignProblem(Prior.FromHistory(new World(4, seed: 1).Rows(count), times), Bound.MeanVariance(0.5));

        var verdict = new Planner().Answer(problem, Calibrated with { Horizon = horizon is { } rows ? Horizon.Of(rows) : null }).ToString();

        Assert.Contains(ahead, verdict);
        Assert.Contains(periods, verdict);
    }

    [Fact]
    public void Validate_ASpanOverUnevenTimes_TestsThatSpanAndNoCountOfRows()
    {
        var times = Lists.Of(400, row => new DateTime(2020, 1, 1).AddDays(row < 250 ? row : 250 + (2 * (row - 250))));
        var problem = new DesignProblem(Prior.FromHistory(new World(4, seed: 1).Rows(400), times), Bound.Variance(Limit));
        var options = new PlanOptions { Validate = true, Horizon = Horizon.Of(TimeSpan.FromDays(40)) };

        var record = new Planner().Answer(problem, options).Validation!.Record;

        Assert.All(record, test => Assert.InRange((test.To - test.From).TotalDays, 38, 39));
        Assert.InRange(record[^1].To, times[^2], times[^1]);
    }

    [Fact]
    public void Calibrate_OneBadPeriod_IsAMissThoughItRaisedTheMarginAboveItself()
    {
        var rows = World.WithBadSeason(new World(8, seed: 2).Rows(960), first: 560, length: 80, variance: 2, new Random(2));
        var problem = Ask(rows) with { Count = 3 };

        var answer = new Planner().Answer(problem, Calibrated with { Horizon = Horizon.Of(80), Confidence = 0.99 });

        var missed = Assert.Single(answer.Validation!.Record, test => !test.Held);
        Assert.Equal(World.Days(960)[560], missed.From);
        Assert.InRange(missed.Ratio * answer.Design.Scale!.Value, 0, answer.Calibration!.PromisedScale!.Value);
        Assert.Contains("Such a promise held in 7 of 8 earlier periods of that length.", answer.ToString());
    }

    [Theory]
    [InlineData(PruningMethod.None, false)]
    [InlineData(PruningMethod.None, true)]
    [InlineData(PruningMethod.Search, false)]
    public void Calibrate_StationsThatWanderApart_TakesASensorAtEachAndSaysSo(PruningMethod prune, bool isPurchase)
    {
        var problem = Ask(Wandering()) with { MaxPrecisions = [9], Instruments = isPurchase ? [new("probe", 1 / 3.0, 10)] : [] };

        var answer = new Planner().Answer(problem, Calibrated with { Prune = prune });

        Assert.True(answer.Succeeded);
        Assert.Equal(6, answer.Design.UsedSensors.Count);
        Assert.Contains("a sensor at every station", answer.ToString());
        Assert.InRange(World.MeanSquaredErrors(problem, answer.Design, 50 * new Random(1).Noise(400, 6), new Random(2)).Max(), 0, Limit);
    }

    [Fact]
    public void Calibrate_DriftsThatNoTighterBoundWouldCover_InflatesTheCovarianceAndSparesTheSteadyStations()
    {
        // Four stations vary less than a sensor's noise, until each takes a new level. Four others hardly move at all.
        double Jump(int row, int station) => row >= 190 + (80 * station) ? 1.5 : 0;
        var noise = new Random(5).Noise(480, 8);
        var rows = noise.MapIndexed((row, station, value) => station < 4 ? (0.25 * value) + Jump(row, station) : 0.01 * value);
        var problem = Ask(rows) with { Bound = Bound.Variance(1), Instruments = [new("probe", 0.5, 10)] };

        var answer = new Planner().Answer(problem, Calibrated);

        Assert.True(answer.Succeeded);
        Assert.InRange(answer.Design.UsedSensors.Count, 1, 4);
        Assert.Equal((DesignStatus.Feasible, 0.25), (answer.Design.Status, Math.Round(answer.Calibration!.Tightening, 2)));
        Histories.Says(answer.Notes, "so the covariance was taken");
    }

    [Fact]
    public void Calibrate_APurchaseWithMoreRoomThanItsTestsHad_IsNotPromisedAgainstItsRecord()
    {
        var file = ProblemFile.FromHistories([Shared.Example("orchard/year.csv")], Bound.MeanVariance(0.64), new());

        var answer = new Planner().Answer(file.Problem with { Instruments = [new("logger", 0.3, 150)] }, Calibrated);

        Assert.InRange(answer.Validation!.Record.Count(test => test.Held), 7, 8);
    }

    [Fact]
    public void Calibrate_StationsThatWereStillUntilTheyJumped_RestsOnTheReadingsAlone()
    {
        var noise = new Random(4).Noise(480, 4);
        var problem = Ask(noise.MapIndexed((row, station, value) => (1e-4 * value) + (row >= 190 + (80 * station) ? 6 : 0)));
        double[] readings = [1, -20, 300, 4];

        var answer = new Planner().Answer(problem, Calibrated);

        Assert.Contains("That is a sensor at every station, whose reading is its estimate.", answer.ToString());
        Histories.Says(answer.Notes, "Only a sensor at every station will do");
        Near(Values(readings), Values([.. Estimator.Follow(problem, answer.Design, [readings]).Single().Values]), 1e-9);
    }

    [Fact]
    public void Calibrate_WhereEvenOwnSensorsAreTooRough_PromisesNothing()
    {
        var answer = new Planner().Answer(Ask(Wandering()) with { MaxPrecisions = [3.4] }, Calibrated);

        Assert.False(answer.Succeeded);
        Assert.Contains("nothing can be promised", answer.ToString());
    }

    [Fact]
    public void Calibrate_TooFewRowsForForwardTests_ResamplesAndPromisesNothingOfTheTimeAhead()
    {
        var problem = Ask(new World(3, seed: 1).Rows(70));

        var answer = new Planner().Answer(problem, Calibrated);

        Assert.Equal(new Planner().Answer(problem, Calibrated with { Horizon = Horizon.None }).Design.Cost, answer.Design.Cost);
        Assert.Contains("too short for forward tests, so nothing is promised of the time ahead", answer.ToString());
        Histories.Says(answer.Warnings, "it has 70 rows, and they take 80");
    }

    [Fact]
    public void Calibrate_AHorizonThatTheHistoryCannotTest_FailsAndNamesOneThatItCan()
    {
        var problem = Ask(new World(3, seed: 1).Rows(200));

        var answer = new Planner().Answer(problem, Calibrated with { Horizon = Horizon.Of(81) });

        Assert.False(answer.Succeeded);
        Histories.Says(answer.Notes, "too short for forward tests of 81 rows", "at most 80 rows");
        Assert.True(new Planner().Answer(problem, Calibrated with { Horizon = Horizon.Of(80) }).Succeeded);
    }

    [Fact]
    public void Calibrate_ManySensorsOnFewRows_SaysThatTheHistoryIsShort()
    {
        var answer = new Planner().Answer(Ask(new World(30, seed: 1).Rows(90)), Calibrated);

        Histories.Says(answer.Warnings, "The history is short for forward tests: the first had only 30 rows");
    }

    [Fact]
    public void Calibrate_AStationThatHasJustOpened_IsNamedAsUntested()
    {
        var rows = new World(5, seed: 1).Rows(400).MapIndexed((row, station, value) => station == 3 && row < 360 ? double.NaN : value);

        var answer = new Planner().Answer(Ask(rows), Calibrated);

        Histories.Says(answer.Warnings, "No forward test could judge s4,");
    }

    [Fact]
    public void Calibrate_NoHorizon_IsTheAnswerForTheSameRowsWithoutTimes()
    {
        var rows = new World(8, seed: 2).Rows(400);
        var timeless = new Planner().Answer(Ask(rows) with { Prior = Prior.FromReadings(rows) }, Calibrated);

        var answer = new Planner().Answer(Ask(rows), Calibrated with { Horizon = Horizon.None });

        Assert.Equal(timeless.Design.Precisions, answer.Design.Precisions);
        Assert.Equal(timeless.Validation, answer.Validation);
        Assert.Contains("It holds on new data with a chance of 90%, if the future is like the history.", answer.ToString());
        Assert.Null(JsonNode.Parse(answer.ToJson())!["estimator"]);
    }

    [Fact]
    public void Calibrate_InOtherUnitsOfEachStation_GivesTheSameDesignAndRecord() => ForAll(5, random =>
    {
        var rows = new World(6, random.Next()).Rows(300);
        var units = Lists.Of(6, _ => Math.Pow(10, random.Next(-6, 7)));
        var squares = Array.ConvertAll(units, unit => unit * unit);
        var other = Ask(rows * Matrix<double>.Build.DenseOfDiagonalArray(units)) with
        {
            Bound = Bound.Variance(squares.Select(square => Limit * square)),
            MaxPrecisions = Array.ConvertAll(squares, square => World.Cap / square),
            Costs = squares,
        };
        var plain = new Planner().Answer(Ask(rows), Calibrated);

        var answer = new Planner().Answer(other, Calibrated);

        Near(plain.Design.Cost, answer.Design.Cost, 1e-3);
        Near(plain.Validation!.Ratio!.Value, answer.Validation!.Ratio, 1e-3);
    });

    [Fact]
    public void Validator_GivenAHorizon_TestsAnyWayOfDesigningForwards()
    {
        var file = ProblemFile.Load(Shared.Example("valley/problem.json"));
        var options = new CalibrationOptions { Horizon = Horizon.Of(60) };

        var calibration = file.Validator.Calibrate(file.Problem, posed => Exact.Design(posed), options, CancellationToken.None);

        Assert.True(calibration.Succeeded);
        Assert.Equal((Horizon.Of(60), 8), (calibration.Validation.Horizon, calibration.Validation.Record.Count));
    }

    [Fact]
    public void Horizon_WhereNothingCanBeTestedForwards_IsRefusedWithTheReason()
    {
        var rows = new World(6, seed: 1).Rows(200);
        var options = Calibrated with { Horizon = Horizon.Of(20) };

        Refused(() => new Planner().Answer(Ask(rows) with { Prior = Prior.FromReadings(rows) }, options), "`horizon`", "with times");
        Refused(() => new Planner().Answer(Ask(rows) with { Prior = Prior.FromEnsemble(rows, rows) }, options), "`horizon`");
        Refused(() => new Planner().Answer(Ask(rows) with { OtherScenarios = [Prior.FromReadings(rows)] }, options), "each scenario");
        Refused(() => Prior.FromHistory(rows, [.. World.Days(200).Reverse()]), "times", "ascending");
        Refused(() => Horizon.Of(0), "`horizon`");
        Refused(() => Horizon.Of(TimeSpan.Zero), "`horizon`");
    }

    private static DesignProblem Ask(Matrix<double> rows) =>
        new(Prior.FromHistory(rows, World.Days(rows.RowCount)), Bound.Variance(Limit)) { MaxPrecisions = [World.Cap] };

    /// <summary>Stations that move together, but of which one after another takes a level of its own for good.</summary>
    private static Matrix<double> Wandering()
    {
        var random = new Random(4);
        var together = (random.Noise(480, 1) * Matrix<double>.Build.Dense(1, 6, 1)) + (0.05 * random.Noise(480, 6));
        return together.MapIndexed((row, station, value) => station < 4 && row >= 190 + (80 * station) ? value + 6 : value);
    }
}
