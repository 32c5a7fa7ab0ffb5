namespace Acuity.Models;

/// <summary>
/// A model made of two functions that take all members at once, with one row a member, and the number of the step. They are never
/// called from two threads at once, and must treat each row by itself.
/// </summary>
/// <param name="step">Gives x(k+1) from x(k) and k, without noise. The first k is 0.</param>
/// <param name="observe">Gives y(k) from x(k) and k, without noise: one column a sensor. The first k is 1.</param>
/// <param name="states">A name for each state.</param>
/// <param name="sensors">A name for each sensor.</param>
public sealed class Simulator(
    Func<Matrix<double>, int, Matrix<double>> step,
    Func<Matrix<double>, int, Matrix<double>> observe,
    IReadOnlyList<string> states,
    IReadOnlyList<string> sensors)
{
    private readonly Func<Matrix<double>, int, Matrix<double>> step = Require.NotNull(step);
    private readonly Func<Matrix<double>, int, Matrix<double>> observe = Require.NotNull(observe);
    private readonly string[] states = Checked(Require.NotNull(states), "states");
    private readonly string[] sensors = Checked(Require.NotNull(sensors), "sensors");

    /// <summary>The covariance of the noise that is added to the state after each step. Default: none.</summary>
    public Matrix<double>? ProcessNoise { get; init; }

    /// <summary>The Jacobian of the step at one state, for the extended Kalman filter. Default: finite differences.</summary>
    public Func<Vector<double>, int, Matrix<double>>? StepJacobian { get; init; }

    /// <summary>The same for the readings: one row a sensor.</summary>
    public Func<Vector<double>, int, Matrix<double>>? ObserveJacobian { get; init; }

    /// <summary>The model for a scenario.</summary>
    /// <exception cref="InputException">The process noise is not of the states' size.</exception>
    public StateSpaceModel ToModel()
    {
        var noise = ProcessNoise is null ? null : Require.Shape(ProcessNoise, states.Length, states.Length, "processNoise");
        var turn = new Lock();
        return new(new BatchDynamics(step, StepJacobian, states, turn, noise), new BatchDevices(observe, ObserveJacobian, sensors, turn));
    }

    private static string[] Checked(IReadOnlyList<string> names, string place)
    {
        Require.That(names.Count > 0, place, $"is empty");
        return Require.Names(names, names.Count, place)!;
    }

    private abstract class BatchFunction(
        string name,
        Func<Matrix<double>, int, Matrix<double>> function,
        Func<Vector<double>, int, Matrix<double>>? jacobian,
        string[] columns,
        Lock turn) : IBatchFunction
    {
        public string Name => name;

        public IReadOnlyList<string> Names => columns;

        protected int Width => columns.Length;

        public Matrix<double> Apply(int step, Matrix<double> members)
        {
            var count = members.RowCount;
            Matrix<double>? result;
            lock (turn)
            {
                result = function(members, step);
            }

            if (result?.RowCount != count || result.ColumnCount != columns.Length)
            {
                var shape = result is null ? "null" : Invariant($"{result.RowCount} × {result.ColumnCount}");
                throw new InputException(
                    Invariant($"model, {name} at step {step}, members 1 to {count}"),
                    Invariant($"returned {shape}, but {count} × {columns.Length} is needed: one row a member"));
            }

            return result;
        }

        public Matrix<double>? Jacobian(int step, ReadOnlySpan<double> state)
        {
            lock (turn)
            {
                return jacobian?.Invoke(Vector<double>.Build.Dense(state.ToArray()), step);
            }
        }

        protected void ApplyToOne(int step, ReadOnlySpan<double> state, Span<double> result) =>
            Apply(step, Matrix<double>.Build.Dense(1, state.Length, state.ToArray())).ToRowMajorArray().CopyTo(result);
    }

    private sealed class BatchDynamics(
        Func<Matrix<double>, int, Matrix<double>> function,
        Func<Vector<double>, int, Matrix<double>>? jacobian,
        string[] states,
        Lock turn,
        Matrix<double>? processNoise) : BatchFunction("step", function, jacobian, states, turn), IDynamicModel
    {
        public int StateSize => Width;

        public Matrix<double>? ProcessNoise(int step) => processNoise;

        public void Propagate(int step, ReadOnlySpan<double> state, ReadOnlySpan<double> noise, Span<double> result)
        {
            ApplyToOne(step, state, result);
            RungeKuttaModel.Add(noise, result);
        }
    }

    private sealed class BatchDevices(
        Func<Matrix<double>, int, Matrix<double>> function,
        Func<Vector<double>, int, Matrix<double>>? jacobian,
        string[] sensors,
        Lock turn) : BatchFunction("observe", function, jacobian, sensors, turn), IMeasurementModel
    {
        public int DeviceCount => Width;

        public void Measure(int step, ReadOnlySpan<double> state, Span<double> readings) => ApplyToOne(step, state, readings);
    }
}
