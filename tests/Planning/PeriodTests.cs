using System.Text.Json.Nodes;
using Acuity.Numerics;

namespace Acuity.Tests.Planning;

public class PeriodTests
{
    private const double Limit = 0.3;

    private static readonly PlanOptions Calibrated = new() { Calibrate = true };

    [Theory]
    [InlineData(BoundKind.Variance, 0)]
    [InlineData(BoundKind.MeanVariance, 0)]
    [InlineData(BoundKind.Covariance, 0)]
    [InlineData(BoundKind.Variance, 1)]
    public void ThroughTime_EachPeriod_IsTheTextbookErrorOfAGainFromTheOtherFolds(BoundKind kind, int failures)
    {
        var rows = new World(4, seed: 1).Rows(400);
        var bound = kind switch
        {
            BoundKind.Variance => Bound.Variance(Limit),
            BoundKind.MeanVariance => Bound.MeanVariance(Limit),
            _ => Bound.Covariance(Limit),
        };
        var problem = new DesignProblem(Prior.FromReadings(rows), bound) { Failures = failures };
        var design = new SensorDesign { Status = DesignStatus.Feasible, Precisions = [4, 0, 9, 2], Ratio = 1 };
        var periods = Measure(problem, design).Periods;
        Assert.Equal(Enumerable.Range(0, 10).Select(k => (40 * k, (40 * k) + 39)), periods.Select(each => (each.FirstRow, each.LastRow)));
        int[][] outcomes = failures == 0 ? [[0, 2, 3]] : [[0, 2, 3], [0, 2], [0, 3], [2, 3]];
        Assert.All(periods, period =>
            Near(outcomes.Max(read => Size(kind, ErrorCovariance(rows, period, read, design.Precisions))) / Limit, period.Scale, 1e-9));
    }

    [Fact]
    public void Answer_ABadSeason_IsNamedAndQualifiesTheChanceInItsOwnSentence()
    {
        var rows = World.WithBadSeason(new World(8, seed: 2).Rows(400), first: 120, length: 40, variance: 0.8, new Random(2));
        var answer = new Planner().Answer(Ask(rows), Calibrated);
        Assert.Contains("with a chance of 90%, but only if the future is like the history, which itself drifts. ", answer.ToString());
        Assert.Matches("The worst period was row 121 to row 160, .* worse than the other periods by more than chance.$", answer.ToString());
        Assert.Contains(answer.Warnings, warning => warning.StartsWith("In the period row 121 to row 160 ", StringComparison.Ordinal));
        Assert.True(answer.Text.IsQualified);

        var validation = JsonNode.Parse(answer.ToJson())!["validation"]!;
        var bad = Assert.Single(validation["periods"]!.AsArray(), period => (bool)period!["standsOut"]!)!;
        Assert.Equal(("row 121", "row 160", true), ((string?)bad["from"], (string?)bad["to"], (bool)validation["drift"]!));
        Assert.Contains($"held-out error of {Wording.Rounded(Math.Sqrt(Limit * (double)bad["ratio"]!), 4)}:", answer.ToString());
    }

    [Fact]
    public void Answer_ASteadyHistory_StatesItsConditionAndNoDrift()
    {
        var answer = new Planner().Answer(Ask(new World(8, seed: 2).Rows(400)), Calibrated);
        Assert.Contains("with a chance of 90%, if the future is like the history. The worst period was ", answer.ToString());
        Assert.DoesNotContain("more than chance", string.Join(' ', answer.Warnings.Append(answer.ToString())));
    }

    [Fact]
    public void Answer_ATrendInTooFewRowsForPeriods_StillQualifiesTheChance()
    {
        var rows = new World(3, seed: 3).Rows(45).MapIndexed((row, _, value) => value + (0.2 * row));
        var answer = new Planner().Answer(Ask(rows), Calibrated);
        Assert.EndsWith("with a chance of 90%, but only if the future is like the history, which itself drifts.", answer.ToString());
        Assert.Equal("45 rows are too few for periods: it takes 50.", answer.Decision.ThroughTime!.Objection);
    }

    [Fact]
    public void Answer_AnEnsemble_HasItsOwnConditionAndNoPeriods()
    {
        var members = new World(4, seed: 4).Rows(200);
        var answer = new Planner().Answer(new DesignProblem(Prior.FromEnsemble(members, members), Bound.Variance(Limit)), Calibrated);
        Assert.EndsWith("with a chance of 90%, if the truth is like the members.", answer.ToString());
    }

    [Fact]
    public void ThroughTime_SteadyHistories_SeldomHaveAPeriodThatStandsOut()
    {
        bool Alarms(int seed) => Measure(Ask(new World(6, seed).Rows(200, memory: 0.5))).Periods.Any(period => period.StandsOut);
        Assert.InRange(Enumerable.Range(0, 40).Count(Alarms), 0, 3);
    }

    [Fact]
    public void ThroughTime_AValidatedChoice_RaisesEveryPeriodToItsError()
    {
        var problem = Ask(new World(6, seed: 5).Rows(100));
        var design = Exact.Design(problem);
        var heldOut = Validator.ForRowsOf(problem).Validate(problem, design.Precisions).Ratio!.Value;
        var raised = Measure(problem, design, new Validation { Ratio = 1.5 * heldOut, Note = "" });
        Near(1.5 * heldOut, raised.Overall, 1e-9);
        Assert.All(Measure(problem, design).Periods.Zip(raised.Periods), pair => Near(1.5 * pair.First.Scale, pair.Second.Scale, 1e-9));
    }

    [Fact]
    public void ThroughTime_StationsThatStartLate_DoNotLowerAMean()
    {
        var rows = new Random(6).Noise(500, 8).MapIndexed((row, station, value) => row < 50 && station >= 2 ? double.NaN : value);
        var problem = new DesignProblem(Prior.FromReadings(rows), Bound.MeanVariance(2));
        Assert.All(Measure(problem).Periods, period => Assert.InRange(period.Scale, 0.35, 0.7));
    }

    [Fact]
    public void Answer_ASensorThatWasOut_IsNamedAsACauseOfTheWorstPeriod()
    {
        var rows = new World(5, seed: 7).Rows(400).MapIndexed((row, station, value) => row >= 360 && station == 0 ? double.NaN : value);
        var problem = new DesignProblem(Prior.FromReadings(rows), Bound.MeanVariance(0.9)) { Installed = [25, 0, 0, 0, 0] };
        var answer = new Planner().Answer(problem, new PlanOptions { Validate = true });
        Assert.Contains("row 361 to row 400", answer.ToString());
        Assert.EndsWith("The sensors in use had gaps in 100% of their readings then.", answer.ToString());
    }

    [Fact]
    public void ThroughTime_ManyYears_HasNoPeriodLongerThanASeason()
    {
        var days = Lists.Of(3650, day => new DateTime(2000, 1, 1).AddDays(day));
        var undated = Ask(new World(3, seed: 8).Rows(days.Length));
        var problem = undated.WithPriors(prior => prior with { Source = prior.Source with { RowNames = new(days, null) } });
        Assert.All(Measure(problem).Periods, period => Assert.InRange(period.LastRow - period.FirstRow + 1, 60, 92));
    }

    [Fact]
    public void ThroughTime_AShortScenario_IsOnePeriod()
    {
        var world = new World(4, seed: 9);
        var periods = Measure(Ask(world.Rows(100)) with { OtherScenarios = [Prior.FromReadings(world.Rows(30))] }).Periods;
        Assert.Equal([0, 0, 0, 0, 0, 1], periods.Select(period => period.Scenario));
        Assert.Equal((0, 29), (periods[^1].FirstRow, periods[^1].LastRow));
    }

    [Fact]
    public void Answer_NewPlacesBesideABadSeason_NameIt()
    {
        var world = new World(12, seed: 10);
        var rows = World.WithBadSeason(world.Rows(400), first: 200, length: 40, variance: 3, new Random(10));
        var prior = Prior.FromStations(rows, world.Places with { X = [.. world.Places.X, 0.5], Y = [.. world.Places.Y, 0.5] });
        var problem = new DesignProblem(prior, Bound.Unstated) { MaxPrecisions = [25], Count = 2 };
        var verdict = new Planner().Answer(problem, Calibrated).ToString();
        Assert.Contains("which itself drifts. The worst period was row 201 to row 240, ", verdict);
    }

    private static DesignProblem Ask(Matrix<double> rows) => new(Prior.FromReadings(rows), Bound.Variance(Limit)) { MaxPrecisions = [25] };

    private static ErrorThroughTime Measure(DesignProblem problem, SensorDesign? design = null, Validation? validation = null)
    {
        using var context = Unlimited();
        var validator = DesignValidator.Of(new(problem, context) { Samples = Validator.ForRowsOf(problem) });
        return validator.ThroughTime(new Decision(design ?? Exact.Design(problem)) { Validation = validation })!;
    }

    private static double Size(BoundKind kind, Matrix<double> errors) => kind switch
    {
        BoundKind.Variance => errors.Diagonal().Max(),
        BoundKind.MeanVariance => errors.Diagonal().Average(),
        _ => errors.L2Norm(),
    };

    private static Matrix<double> ErrorCovariance(Matrix<double> rows, Period period, int[] read, IReadOnlyList<double> precisions)
    {
        var fold = period.FirstRow / 80;
        var training = Matrix<double>.Build.DenseOfRowVectors(rows.EnumerateRows().Where((_, row) => row / 80 != fold));
        var mean = training.ColumnSums() / training.RowCount;
        Matrix<double> Centred(Matrix<double> some) => some.MapIndexed((_, station, value) => value - mean[station]);
        var covariance = Centred(training).TransposeThisAndMultiply(Centred(training)) / (training.RowCount - 1);
        var picking = Matrix<double>.Build.Dense(read.Length, rows.ColumnCount, (k, station) => read[k] == station ? 1 : 0);
        var noise = Matrix<double>.Build.DenseOfDiagonalArray(Array.ConvertAll(read, station => 1 / precisions[station]));
        var gain = covariance * picking.Transpose() * ((picking * covariance * picking.Transpose()) + noise).Inverse();
        var errors = (Identity(4) - (gain * picking)) * Centred(rows.SubMatrix(period.FirstRow, 40, 0, 4)).Transpose();
        return (errors.TransposeAndMultiply(errors) / 40) + (gain * noise * gain.Transpose());
    }
}
