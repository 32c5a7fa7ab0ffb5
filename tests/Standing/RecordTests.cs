using System.Globalization;
using Acuity.Numerics;
using Acuity.Tests.Cli;

namespace Acuity.Tests.Standing;

/// <summary>A model's filter, run through a record.</summary>
public class RecordTests
{
    private const string Cart = """
        {"prior": {"kind": "model", "mean": [0, 0], "covariance": 1, "model": {"name": "linear", "states": ["x", "v"], "sensors": ["gps"],
         "transition": [[0.9, 1], [0, 0.8]], "processNoise": 0.1, "sensorMatrix": [[1, 0]], "inputs": ["push"], "inputMatrix": [0, 1]}},
         "standing": true, "bound": {"variance": 1}, "sensors": {"installed": 4}}
        """;

    private static readonly Kalman CartSystem = new(Rows([0.9, 1], [0, 0.8]), 0.1 * Identity(2), Rows([1, 0]));
    private static readonly DateTime Start = new(2024, 1, 1);

    [Fact]
    public void Estimate_RandomModelsWithGapsInputsAndFloors_EqualsTheTextbooksFilter() => ForAll(30, random =>
    {
        var system = Kalman.Draw(random, states: 4, sensors: 3, radius: 1.02, noiseRank: random.Next(1, 5));
        var inputMatrix = random.Noise(4, 2);
        var model = new LinearModel(system.F, system.H) { ProcessNoise = system.Q, InputMatrix = inputMatrix }.ToModel();
        var floor = random.Next(2) == 0 ? random.Definite(3) : 0.3 * Identity(3);
        var weights = random.Noise(2, 4);
        var prior = Prior.Standing(system.ToScenario(new KalmanFilter()) with { Model = model });
        var problem = new DesignProblem(prior, Bound.Variance(1))
        {
            NoiseFloor = floor[0, 1] == 0 ? NoiseFloor.Independent(0.3) : NoiseFloor.Correlated(floor),
            Targets = Targets.Weighted(weights),
        };
        var estimator = new RunningEstimator(problem, [2, 0, 5]);
        var noise = floor + Matrix<double>.Build.DenseOfDiagonalArray([0.5, 0, 0.2]);
        var textbook = new TextbookFilter(system, noise);
        for (var row = 0; row < 20; row++)
        {
            var readings = Lists.Of(3, _ => random.Next(4) == 0 ? double.NaN : random.NextDouble());
            var inputs = random.Noise(2, 1).Column(0);

            var estimate = estimator.Estimate(readings, [.. inputs]);

            textbook.Step([readings[0], double.NaN, readings[2]], inputMatrix * inputs);
            Near(weights * textbook.Mean, Values([.. estimate.Values]), 1e-10);
            Near((weights * textbook.Covariance * weights.Transpose()).Diagonal().PointwiseSqrt(), Values([.. estimate.Deviations]), 1e-10);
        }
    });

    [Fact]
    public void Estimate_LongStretchesOfTheSameSensors_EqualsTheTextbooksFilterThroughEachSteadyState() => ForAll(10, random =>
    {
        var system = Kalman.Draw(random, states: 4, sensors: 3, radius: 0.8, noiseRank: random.Next(1, 5));
        var problem = new DesignProblem(Prior.Standing(system.ToScenario(new KalmanFilter())), Bound.Variance(1));
        var estimator = new RunningEstimator(problem, [1, 1, 1]);
        var textbook = new TextbookFilter(system, Identity(3));
        for (var row = 0; row < 1000; row++)
        {
            var missing = row is 500 or 502 ? 0 : row / 200;
            var readings = Lists.Of(3, sensor => sensor == missing || missing == 4 ? double.NaN : random.NextDouble());

            var estimate = estimator.Estimate(readings);

            textbook.Step(readings, Values(0, 0, 0, 0));
            Assert.Equal(0, (textbook.Mean - Values([.. estimate.Values])).InfinityNorm(), 1e-11);
            Near(textbook.Covariance.Diagonal().PointwiseSqrt(), Values([.. estimate.Deviations]), 1e-11);
        }
    });

    [Fact]
    public void Estimate_ACovarianceWhoseSignAlternatesThroughAGap_IsNotTakenAsSteady()
    {
        var start = Gaussian.Estimate(Values(0, 0), Rows([1, 0.5], [0.5, 1]));
        var system = new Kalman(Rows([1, 0], [0, -1]), 0 * Identity(2), Rows([1, 0]));
        var prior = Prior.Standing(system.ToScenario(new KalmanFilter()) with { Start = start });
        var estimator = new RunningEstimator(new DesignProblem(prior, Bound.Variance(1)) { Targets = Targets.Weighted(Rows([1, 1])) }, [1]);

        var deviations = Lists.Of(6, _ => estimator.Estimate([double.NaN]).Deviations[0]);

        Near(Values(1, 3, 1, 3, 1, 3).PointwiseSqrt(), Values(deviations), 1e-12);
    }

    [Fact]
    public void Estimate_AVagueStartAndAPreciseSensor_KeepsItsDigits()
    {
        var start = Gaussian.Estimate(Values(0, 0), 1e12 * Identity(2));
        var system = new Kalman(Rows([1, 1], [0, 1]), 0 * Identity(2), Rows([1, 0]));
        var scenario = system.ToScenario(new KalmanFilter()) with { Start = start };
        var estimator = new RunningEstimator(new DesignProblem(Prior.Standing(scenario), Bound.Variance(1)), [1e6]);

        estimator.Estimate([1]);
        var second = estimator.Estimate([3]);

        Near(Values(3, 2), Values([.. second.Values]), 1e-9);
        Near(Values(1e-3, Math.Sqrt(2e-6)), Values([.. second.Deviations]), 1e-6);
    }

    [Fact]
    public void Estimate_AModeThatGrowsUnseenOrDiesOut_IsRefusedOrStaysFinite()
    {
        static TargetEstimate Last(double growth)
        {
            var scenario = new Kalman(Rows([0.5, 0], [0, growth]), Rows([1, 0], [0, 0]), Rows([1, 0])).ToScenario(new KalmanFilter());
            var estimator = new RunningEstimator(new DesignProblem(Prior.Standing(scenario), Bound.Variance(1)), [1]);
            return Lists.Of(3000, _ => estimator.Estimate([0]))[^1];
        }

        Refused(() => Last(2), "diverged");
        Assert.Equal(0, Last(0.5).Deviations[1], 1e-100);
    }

    [Fact]
    public void Warning_OfARightModel_StaysAwayAtAnyLength() => ForAll(20, random =>
        Assert.Null(WarningOn(random, random.Next(1, 5000), (_, reading) => reading)));

    [Fact]
    public void Warning_OfEachFault_SaysWhatAndWhere()
    {
        var random = new Random(1);

        var noisy = WarningOn(random, 1000, (_, reading) => reading + random.Noise(1, 1)[0, 0]);
        var burst = WarningOn(random, 5000, (row, reading) => row is 320 or 4321 ? reading + 15 : reading);
        var quiet = WarningOn(random, 1000, (_, reading) => 0.3 * reading);
        var biased = WarningOn(random, 1000, (_, reading) => reading + 25);

        Assert.Contains("too large at m1", noisy);
        Assert.Matches("wrong. They stand out in rows 301 to 350, with a mean square of .* at m1, and in 1 later block", burst);
        Assert.Contains("too small at m1", quiet);
        Assert.Contains("follow one another at m1", biased);
    }

    [Fact]
    public void Estimate_ALongFileWithAnOutageAndItsHeaderAgain_IsReadInPagesAsOneRecord()
    {
        const int Count = 210_000;
        static double Reading(int row) => row is > 60_000 and < 140_000 ? double.NaN : row % 7;
        static string Line(int row) => row switch
        {
            < 150_000 => Invariant($"{Time(row)},{row % 3},{Reading(row)}").Replace("NaN", "", StringComparison.Ordinal),
            150_000 => Invariant($"time,gps,push\n{Time(row)},{Reading(row)},{row % 3}"),
            _ => Invariant($"{Time(row)},{Reading(row)},{row % 3}"),
        };
        using var folder = new Folder();
        var file = ProblemFile.Load(folder.Write("cart.json", Cart));
        var path = folder.Write("new.csv", string.Join('\n', Lists.Of(Count, Line).Prepend("time,push,gps")));
        var direct = new RunningEstimator(file.Problem, [4]);
        var expected = Lists.Of(Count, row => direct.Estimate([Reading(row)], [row % 3]).Values[1]);

        var pages = file.OpenRecord(path, [0], ["push"]).Pages().Count();
        var estimates = new Planner().Estimate(file, path);

        Assert.Equal(4, pages);
        Assert.Equal(expected, estimates.Rows.Select(row => row.Values[1]));
        Assert.Equal("2 targets in 210,000 rows, from 1 sensor.", estimates.ToString());
        Assert.Single(estimates.Warnings, warning => warning.Contains("are gaps. That was found in lines 2 to 66,667"));
    }

    [Theory]
    [InlineData("0,1,1;1,1,2;3,1,3;4,1,4", 0, "not evenly spaced in time, first from '2024-01-01T00:01:00' to '2024-01-01T00:03:00'")]
    [InlineData("2,1,3;1,1,2;0,1,1", 0, "not in order of time, and are put in it")]
    [InlineData("200,1,1;201,1,2;0,1,3;0,1,3", 2, "goes back from '2024-01-01T03:21:00'")]
    [InlineData("0,1,1;1,,2;2,1,3", 2, "row '2024-01-01T00:01:00', push: is a gap")]
    [InlineData("0,1,;1,2,;2,1,", 0, "3 of 6 readings are gaps")]
    public void Estimate_RowsThatAreNoPlainSteps_AreSaidOrRefused(string rows, int status, string says)
    {
        using var folder = new Folder();
        static string Timed(string[] row) => $"{Time(int.Parse(row[0], CultureInfo.InvariantCulture))},{row[1]}";
        var lines = rows.Split(';').Select(row => Timed(row.Split(',', 2)));
        var path = folder.Write("new.csv", string.Join('\n', lines.Prepend("time,push,gps")));

        var outcome = Outcome.Of("estimate", folder.Write("cart.json", Cart), "--new", path, "--out", "-");

        Assert.Equal(status, outcome.Status);
        Assert.Contains(says, outcome.Error);
        var written = outcome.Output.Split('\n').Skip(1).SkipLast(1);
        Assert.Equal(written.Order(StringComparer.Ordinal), written);
    }

    [Fact]
    public void Estimate_AStandingDesignOnAWindowsFile_RunsTheFilter()
    {
        using var folder = new Folder();
        var standing = folder.Write("standing.json", Cart);
        var window = folder.Write("window.json", Cart.Replace("true", "false", StringComparison.Ordinal));
        var saved = folder.Write("design.json", Outcome.Of("design", standing, "--json").Output);
        string[] rest = ["--new", folder.Write("new.csv", "push,gps\n1,2\n1,3\n0,5"), "--out", "-"];

        var withDesign = Outcome.Of(["estimate", window, "--design", saved, .. rest]);
        var without = Outcome.Of(["estimate", window, .. rest]);

        Assert.Equal(Outcome.Of(["estimate", standing, .. rest]).Output, withDesign.Output);
        Assert.Contains("is used as one here too", withDesign.Error);
        Assert.Contains("--standing: is needed to estimate with a model that has inputs", without.Error);
    }

    [Fact]
    public void Loop_WithInputsOverTwoSteps_MovesItsForecastAndNeedsThem()
    {
        var model = new LinearModel(CartSystem.F, CartSystem.H) { ProcessNoise = CartSystem.Q, InputMatrix = Rows([0], [1]) }.ToModel();
        var scenario = CartSystem.ToScenario(new KalmanFilter(), steps: 2) with { Model = model };
        var loop = SensingLoop.Create(scenario, window => new(window.Forecast.Prior, Bound.Variance(1)), Exact, new());

        var forecast = loop.PlanWithInputs([1, 2]).Forecast;

        Near(Values(1, 2.8), forecast.StateMean);
        Near(Values(0, 1), forecast.MeasurementMean);
        Refused(() => loop.PlanSteps(3), "inputs: has 0 values, but 3 are needed, of u1");
    }

    private static string Time(int minute) => Start.AddMinutes(minute).ToString("s", CultureInfo.InvariantCulture);

    /// <summary>The warning on simulated readings of the cart, each of which is changed first.</summary>
    private static string? WarningOn(Random random, int rows, Func<int, double, double> change)
    {
        var prior = Prior.Standing(CartSystem.ToScenario(new KalmanFilter()));
        var estimator = new RunningEstimator(new DesignProblem(prior, Bound.Variance(1)), [4]);
        var state = random.Noise(2, 1);
        for (var row = 0; row < rows; row++)
        {
            state = (CartSystem.F * state) + (Math.Sqrt(0.1) * random.Noise(2, 1));
            estimator.Estimate([change(row, state[0, 0] + (0.5 * random.Noise(1, 1)[0, 0]))]);
        }

        return estimator.Warning;
    }

    private sealed class TextbookFilter(Kalman system, Matrix<double> noise)
    {
        public Vector<double> Mean { get; private set; } = Values(new double[system.F.RowCount]);

        public Matrix<double> Covariance { get; private set; } = Identity(system.F.RowCount);

        public void Step(double[] readings, Vector<double> push)
        {
            Mean = (system.F * Mean) + push;
            Covariance = (system.F * Covariance * system.F.Transpose()) + system.Q;
            var read = Lists.Where(readings.Length, sensor => !double.IsNaN(readings[sensor]));
            if (read.Length > 0)
            {
                var pick = Rows(Identity(readings.Length).ToRowArrays().Pick(read));
                var rows = pick * system.H;
                var ofInnovations = (rows * Covariance * rows.Transpose()) + (pick * noise * pick.Transpose());
                var gain = Covariance * rows.Transpose() * ofInnovations.Inverse();
                Mean += gain * (Values(readings.Pick(read)) - (rows * Mean));
                Covariance -= gain * rows * Covariance;
            }
        }
    }
}
