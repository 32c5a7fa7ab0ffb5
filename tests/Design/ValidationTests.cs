using Acuity.Pruning;

namespace Acuity.Tests.Design;

public class ValidationTests
{
    [SharedFact]
    public void Validate_IrishWind_MatchesTheReference()
    {
        var file = Shared.Case("wind-variance");
        var validation = file.Validator.Validate(file.Problem, Exact.Design(file.Problem).Precisions);
        Assert.Equal(1.031, validation.Ratio!.Value, 0.005);
        Assert.InRange(validation.Ratio.Value, validation.Lower!.Value, validation.Upper!.Value);
        Assert.Equal(6574, validation.Samples);
    }

    [SharedTheory]
    [InlineData("molene-variance", false)]
    [InlineData("molene-variance", true)]
    public void Calibrate_RealReadings_BringsTheErrorWithinTheBound(string name, bool prune)
    {
        var file = Shared.Case(name);
        var calibration = file.Validator.Calibrate(
            file.Problem, problem => prune ? new SmallestPruning().Prune(problem, Exact).Design : Exact.Design(problem));
        Assert.True(calibration.Succeeded);
        Assert.InRange(file.Validator.Validate(file.Problem, calibration.Design.Precisions).Ratio!.Value, calibration.Tightening, 1);
        Assert.Equal(calibration.Tightening, calibration.Design.Ratio, 1e-5);
    }

    [SharedFact]
    public void Calibrate_EightyNineRowsOf153Stations_PromisesNothingAndAsksForMoreRows()
    {
        var file = Shared.Case("ozone-variance");
        var calibration = file.Validator.Calibrate(file.Problem, problem => Exact.Design(problem));
        Assert.False(calibration.Succeeded);
        Assert.Matches("The rows are too few: it would take about [1-9][0-9]0[.]", calibration.Note);
    }

    [Fact]
    public void Calibrate_ThePapersEnkfOverThreeSteps_HoldsOnIndependentMembers()
    {
        var file = ProblemFile.Load(Shared.Example("paper/enkf-q3.json"));
        var calibration = file.Validator.Calibrate(file.Problem, problem => Exact.Design(problem));
        var independent = Validator.ForModel(file.Scenario!, file.Scenario!.Forecast(new Random(file.Seed)), new Random(99));
        Assert.True(calibration.Succeeded);
        Assert.True(calibration.ExtraCost > 0);
        Assert.InRange(independent.Validate(file.Problem, calibration.Design.Precisions).Lower!.Value, 0.9, 1);
    }

    [Fact]
    public void Calibrate_UkfThatLinearises_AsksForALargerAlpha()
    {
        var file = ProblemFile.Load(Shared.Example("paper/ukf-q1.json"));
        var validator = Validator.ForModel(file.Scenario!, file.Scenario!.Forecast(new Random(1)), new Random(2), 2000);
        Assert.Contains("larger alpha", validator.Calibrate(file.Problem, problem => Exact.Design(problem)).Note);
    }

    [Fact]
    public void Calibrate_TooFewMembers_AsksForMore()
    {
        var file = ProblemFile.Load(Shared.Example("paper/enkf-q1.json"));
        var scenario = file.Scenario! with { Filter = new StochasticEnsembleFilter(new() { Members = 22 }) };
        var forecast = scenario.Forecast(new Random(1));
        var calibration = Validator.ForModel(scenario, forecast, new Random(2), 4000)
            .Calibrate(file.Problem with { Prior = forecast.Prior }, problem => Exact.Design(problem));
        Assert.False(calibration.Succeeded);
        Assert.Contains("localisation", calibration.Note);
        Assert.True(calibration.Design.MeetsBound);
    }

    [Theory]
    [InlineData(BoundKind.Covariance)]
    [InlineData(BoundKind.FractionOfPrior)]
    [InlineData(BoundKind.Variance)]
    [InlineData(BoundKind.MeanVariance)]
    public void Validate_LinearGaussianModel_IsOneWithinItsInterval(BoundKind kind)
    {
        var model = new StateSpaceModel(Dynamics.Linear(Rows([1, 0.8], [0, 1]), Rows([0.25, 0.1], [0.1, 0.5])), Devices.Identity(2));
        var scenario = new Scenario(model, Gaussian.Estimate(Values(0, 1), Rows([4, 2], [2, 3])), new UnscentedFilter(), Steps: 3);
        var forecast = scenario.Forecast(new Random(1));
        Bound[] bounds =
        [
            Bound.Covariance(Rows([0.5, 0.1], [0.1, 1])),
            Bound.FractionOfPrior(0.3),
            Bound.Variance(0.5, 1),
            Bound.MeanVariance(0.7),
        ];
        var problem = new DesignProblem(forecast.Prior, bounds[(int)kind] with { Scale = 0.9 });
        var validation = Validator.ForModel(scenario, forecast, new Random(3)).Validate(problem, Exact.Design(problem).Precisions);
        Assert.InRange(1, validation.Lower!.Value, validation.Upper!.Value);
        Assert.InRange(validation.Upper.Value - validation.Lower.Value, 0, 0.05);
    }

    [Theory]
    [InlineData(GapRule.Zero)]
    [InlineData(GapRule.Likelihood)]
    public void Validate_ReadingsWithGaps_MatchesTheDefinition(GapRule gaps)
    {
        var options = new CovarianceOptions { Gaps = gaps };
        var random = new Random(5);
        var readings = (random.Noise(50, 2) * Rows([1, 0.8], [0, 0.6])).MapIndexed(
            (row, column, value) => row % (7 + column) == 3 ? double.NaN : value);
        var squares = new List<double>();
        for (var row = 0; row < 50; row++)
        {
            var training = Matrix<double>.Build.DenseOfRowVectors(readings.EnumerateRows().Where((_, other) => other / 10 != row / 10));
            var prior = Prior.FromReadings(training, null, options);
            var covariance = Posterior.Covariance(prior, [0, 0]);
            var anomaly = readings.Row(row) - Values([.. prior.StateMeans!]);
            var gain = double.IsNaN(anomaly[0]) ? 0 : covariance[1, 0] / (covariance[0, 0] + 0.25);
            squares.Add(Math.Pow(anomaly[1] - (gain == 0 ? 0 : gain * anomaly[0]), 2) + (gain * gain * 0.25));
        }

        var problem = new DesignProblem(Prior.FromReadings(readings, null, options), Bound.Variance(100, 0.5));
        var validation = Validator.ForReadings(readings, options).Validate(problem, [4, 0]);
        Near(squares.Where(double.IsFinite).Average() / 0.5, validation.Ratio, 1e-10);
    }

    [Fact]
    public void Validate_NothingToJudgeBy_SaysSoInPlaceOfAFigure()
    {
        var members = new Random(1).Noise(30, 5);
        var problem = new DesignProblem(Prior.FromEnsemble(members, members), Bound.Covariance(0.5));
        var design = Exact.Design(problem);
        var few = Validator.ForEnsemble(members, members).Validate(problem, design.Precisions);
        var none = Validator.None.Validate(problem, design.Precisions);
        Assert.Equal((null, null), (few.Ratio, none.Ratio));
        Assert.Contains("too few", few.Note);
        Assert.Contains("no samples", none.Note);
        Assert.Contains("30 samples", Validator.SmallSampleWarning(problem.Prior, design));
        Assert.Null(Validator.SmallSampleWarning(problem.Prior with { SampleCount = 4000 }, design));
    }
}
