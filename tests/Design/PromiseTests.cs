using Acuity.Pruning;
using Acuity.Tests.Cli;

namespace Acuity.Tests.Design;

/// <summary>What calibration and validation say, against a world whose truth is known.</summary>
public class PromiseTests
{
    private const double Limit = 0.3;

    [Theory]
    [InlineData(365, 0)]
    [InlineData(730, 0.7)]
    public void Calibrate_TwentyWorlds_MostTrulyHoldAndMostIntervalsCover(int count, double memory)
    {
        var trials = Enumerable.Range(1, 20).Select(seed =>
        {
            var world = new World(20, seed);
            var (problem, validator) = Pose(world.Rows(count, memory));
            var options = new CalibrationOptions { Resamples = 25 };
            var plain = Exact.Design(problem);
            var validation = validator.ValidateChoice(problem, plain, Design, options);
            var calibration = validator.Calibrate(problem, Design, options, default);
            double TrueRatio(SensorDesign design) => world.TrueVariances(problem.Prior, design.Precisions).Max() / Limit;
            return (
                Holds: calibration.Succeeded && TrueRatio(calibration.Design) <= 1,
                Plain: TrueRatio(plain),
                validation.Lower,
                validation.Upper);
        }).ToList();
        Assert.InRange(trials.Count(trial => trial.Holds), 15, 20);
        Assert.InRange(trials.Count(trial => trial.Plain <= 1), 0, 3);
        Assert.InRange(trials.Count(trial => trial.Lower <= trial.Plain && trial.Plain <= trial.Upper), 16, 20);
    }

    [Theory]
    [InlineData(World.Cap)]
    [InlineData(0)]
    public void Calibrate_InstalledSensorsOrNoneSeemEnough_HoldsInAtLeast85PerCent(double installed) =>
        Assert.InRange(EdgeOfEnough.Holding(installed, histories: 200), 170, 200);

    [Fact]
    public void Calibrate_HigherConfidence_CostsMore()
    {
        var (problem, validator) = Pose(new World(15, 1).Rows(300));
        double Cost(double confidence) => validator.Calibrate(problem, Design, new() { Confidence = confidence }, default).Design.Cost;
        Assert.InRange(Cost(0.6), Exact.Design(problem).Cost, 0.97 * Cost(0.99));
    }

    [Fact]
    public void Calibrate_FixedCount_PromisesMoreThanTheCovarianceDoes()
    {
        var (problem, validator) = Pose(new World(15, 1).Rows(200));
        var designer = new NetworkDesigner(Exact, new SearchOptions { Effort = 0.01 });
        var calibration = validator.Calibrate(problem with { Count = 4 }, posed => designer.Design(posed));
        Assert.InRange(calibration.PromisedScale!.Value / calibration.Design.Scale!.Value, 1.03, 1.6);
    }

    [Fact]
    public void Calibrate_GapsTargetsScenariosAndAPurchase_Succeeds()
    {
        var world = new World(12, 3);
        var (summer, first) = Pose(world.WithRandomGaps(world.Rows(300), 0.1));
        var (winter, second) = Pose(1.2 * world.Rows(300));
        var problem = summer with
        {
            OtherScenarios = [winter.Prior],
            Targets = Targets.Of(0, 3, 5),
            Instruments = [new("a", 0.6, 2), new("b", 0.2, 5)],
        };
        var designer = new NetworkDesigner(Exact, new SearchOptions { Effort = 0.002 });
        var calibration = Validator.ForScenarios(first, second)
            .Calibrate(problem, posed => designer.Design(posed), new() { Resamples = 12 }, default);
        Assert.True(calibration.Succeeded, calibration.Note);
        Assert.InRange(Posterior.Ratio(problem, calibration.Design.Precisions), 0, calibration.Tightening);
    }

    [Fact]
    public void Calibrate_TooFewRows_SaysAboutHowManyItWouldTake()
    {
        var (problem, validator) = Pose(new World(40, 1).Rows(15));
        var calibration = validator.Calibrate(problem, Design);
        Assert.False(calibration.Succeeded);
        Assert.Matches("too few.*about [0-9]+", calibration.Note);
    }

    [Fact]
    public void Warnings_TrendOrTooManyStations_AreGivenOnlyThen()
    {
        static string Warnings(Matrix<double> rows)
        {
            var (problem, validator) = Pose(rows);
            return string.Concat(validator.Warnings(problem, Exact.Design(problem)));
        }

        var rows = new World(20, 1).Rows(300, 0.5);
        Assert.Empty(Warnings(rows));
        Assert.Contains("trend", Warnings(rows.MapIndexed((row, _, value) => value + (row / 150.0))), StringComparison.Ordinal);
        Assert.Contains("`shrinkage: auto`", Warnings(new World(100, 1).Rows(20)), StringComparison.Ordinal);
    }

    [Fact]
    public void Shrinkage_FarMoreStationsThanRows_BringsThePromiseNearerAndFormsNoSquareMatrix()
    {
        var world = new World(300, 1);
        var rows = world.Rows(25);
        double TruthOverPromise(double? weight)
        {
            var prior = Prior.FromReadings(rows, null, new() { Shrinkage = weight });
            Assert.Equal(25, prior.StateFactor.ColumnCount);
            var problem = new DesignProblem(prior, Bound.MeanVariance(1)) { MaxPrecisions = [World.Cap], Count = 15 };
            var design = new NetworkDesigner(Exact, new SearchOptions { Effort = 0.01 }).Design(problem);
            return world.TrueVariances(prior, design.Precisions).Average() / design.Scale!.Value;
        }

        Assert.InRange(TruthOverPromise(null), 0.5, 1.3);
        Assert.InRange(TruthOverPromise(0), 2, 20);
    }

    [Fact]
    public void Design_UkfThatLinearises_WarnsUnasked() =>
        Assert.Contains("larger alpha", Outcome.Of("design", Shared.Example("paper/ukf-q1.json")).Error, StringComparison.Ordinal);

    private static SensorDesign Design(DesignProblem problem) => Exact.Design(problem);

    private static (DesignProblem Problem, Validator Validator) Pose(Matrix<double> rows) =>
        (new(Prior.FromReadings(rows), Bound.Variance(Limit)) { MaxPrecisions = [World.Cap] }, Validator.ForReadings(rows));
}
