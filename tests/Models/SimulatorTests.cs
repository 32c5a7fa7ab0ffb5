namespace Acuity.Tests.Models;

public class SimulatorTests
{
    private static readonly string[] Names = ["x", "y", "z"];
    private static readonly IDynamicModel Lorenz = Dynamics.Lorenz63(0.01, 8, 0.1 * Identity(3));
    private static readonly StateEstimate Start = Gaussian.Estimate(Values(-5.9, -5.5, 24.6), Identity(3));

    [Fact]
    public void Forecast_OfEachFilter_IsThatOfTheSameModelMemberByMember()
    {
        IFilter[] filters = [new UnscentedFilter(), new ExtendedKalmanFilter(), new EnsembleTransformFilter()];
        foreach (var filter in filters)
        {
            var expected = new Scenario(new(Lorenz, Devices.Identity(3)), Start, filter, 3).Forecast(new Random(1));

            var found = new Scenario(Batched(), Start, filter, 3).Forecast(new Random(1));

            Near(expected.Prior.MeasurementFactor, found.Prior.MeasurementFactor, 1e-8);
            Near(expected.StateMean, found.StateMean);
        }
    }

    [Fact]
    public void Forecast_OfAWindow_CallsEachFunctionOnceAStepWithAllMembers()
    {
        List<string> calls = [];
        Func<Matrix<double>, int, Matrix<double>> Noting(string name) => (members, step) =>
        {
            calls.Add(Invariant($"{name} {step} {members.RowCount}"));
            return members;
        };
        var model = new Simulator(Noting("step"), Noting("observe"), Names, Names).ToModel();

        new Scenario(model, Start, new UnscentedFilter(), 2).Forecast(new Random(1));

        Assert.Equal(["step 0 7", "observe 1 7", "step 1 7", "observe 2 7"], calls);
    }

    [Fact]
    public void Ekf_WithJacobians_UsesThemAndOneMember()
    {
        static Matrix<double> Single(Matrix<double> members, int step) => Rows([.. Assert.Single(members.EnumerateRows())]);
        var simulator = new Simulator(Single, Single, Names, Names)
        {
            StepJacobian = (_, _) => 2 * Identity(3),
            ObserveJacobian = (_, _) => 5 * Identity(3),
        };

        var prior = new Scenario(simulator.ToModel(), Start, new ExtendedKalmanFilter()).Forecast(new Random(1)).Prior;

        Near(100 * Identity(3), prior.MeasurementFactor.TransposeAndMultiply(prior.MeasurementFactor));
    }

    [Fact]
    public void Forecast_AWrongResult_NamesTheFunctionTheMemberAndTheStep()
    {
        static Forecast Observing(Func<Matrix<double>, int, Matrix<double>> observe) =>
            new Scenario(new Simulator(Step, observe, Names, Names).ToModel(), Start, new UnscentedFilter(), 2).Forecast(new Random(1));
        static Matrix<double> Spoilt(Matrix<double> members, int step) =>
            members.MapIndexed((member, state, value) => (step, member, state) == (2, 4, 1) ? double.NaN : value);

        Refused(() => Observing(Spoilt), "observe at step 2, member 5", "NaN for 'y'");
        Refused(() => Observing((members, _) => members.Transpose()), "observe at step 1, members 1 to 7", "3 × 7, but 7 × 3");
    }

    [Fact]
    public void TwinRuns_InLockstep_ShareEachCallAndMeasureTheSameError()
    {
        var rows = new List<int>();
        double Ratio(StateSpaceModel model)
        {
            var scenario = new Scenario(model, Start, new EnsembleTransformFilter(new() { Members = 10 }));
            var problem = new DesignProblem(Prior.Standing(scenario), Bound.Variance(1));
            return Posterior.Ratio(new TwinRunModel(scenario, TwinPurpose.Tuning).Measuring(problem), [1, 1, 1]);
        }

        var together = Ratio(Batched(rows.Add));

        Near(Ratio(new(Lorenz, Devices.Identity(3))), together, 1e-9);
        Assert.Equal([10, 80, 8], rows.Distinct());
    }

    [Fact]
    public void TwinRuns_AFunctionThatThrows_GiveItsOwnException()
    {
        var calls = 0;
        void Failing(int rows) => ArgumentOutOfRangeException.ThrowIfGreaterThan(Interlocked.Increment(ref calls), 20);
        var prior = Prior.Standing(new Scenario(Batched(Failing), Start, new UnscentedFilter()));

        Assert.Throws<ArgumentOutOfRangeException>(() => Posterior.Variances(prior, [1, 1, 1]));
    }

    private static StateSpaceModel Batched(Action<int>? told = null)
    {
        Matrix<double> Telling(Matrix<double> members, int step)
        {
            told?.Invoke(members.RowCount);
            return Step(members, step);
        }

        return new Simulator(Telling, (members, _) => members, Names, Names) { ProcessNoise = 0.1 * Identity(3) }.ToModel();
    }

    private static Matrix<double> Step(Matrix<double> members, int step)
    {
        var rows = members.ToRowArrays();
        foreach (var row in rows)
        {
            Lorenz.Propagate(step, [.. row], [], row);
        }

        return Rows(rows);
    }
}
