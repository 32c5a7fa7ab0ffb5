using Acuity.Models;

namespace Acuity.Formats;

/// <summary>A model whose functions run in the program that sent the problem. No file holds one, so its fields are no promise.</summary>
internal static class SimulatorReader
{
    public const string Name = "acuity.Model";

    /// <summary>Without names, the mean tells the number of states, and its readings the number of sensors.</summary>
    public static StateSpaceModel Read(Fields model, StateOrder order, Fields prior, ICallersModels caller)
    {
        var number = model.Required("number").Integer();
        var listed = LinearModelReader.Names(model, "states");
        order.Adopt(listed);
        var mean = prior.Locating(() => order.Vector(prior.Required("mean")));
        var states = listed ?? order.Names ?? Numbered('s', mean.Length);
        if (mean.Length != states.Count)
        {
            throw prior.Required("mean").Fault($"has {mean.Length} values, but the model has {states.Count} states");
        }

        var sensors = LinearModelReader.Names(model, "sensors")
            ?? Numbered('m', caller.Apply(number, "observe", 1, Matrix<double>.Build.Dense(1, mean.Length, mean), null).ColumnCount);
        var jacobians = model.Optional("jacobians")?.Texts() ?? [];
        Func<Matrix<double>, int, Matrix<double>> Function(string name, int columns) =>
            (members, step) => caller.Apply(number, name, step, members, columns);
        Func<Vector<double>, int, Matrix<double>>? Jacobian(string name, int rows) =>
            jacobians.Contains(name) ? (state, step) => caller.Jacobian(number, name, step, state, rows) : null;
        var simulator = new Simulator(Function("step", states.Count), Function("observe", sensors.Length), states, sensors)
        {
            ProcessNoise = ModelReader.Noise(model, states.Count, order, "process_noise"),
            StepJacobian = Jacobian("step_jacobian", states.Count),
            ObserveJacobian = Jacobian("observe_jacobian", sensors.Length),
        };
        return WithCoordinates(simulator.ToModel(), model);
    }

    /// <summary>Without coordinates of their own, the sensors lie at the states of their names.</summary>
    private static StateSpaceModel WithCoordinates(StateSpaceModel simulated, Fields model)
    {
        if (model.Optional("state_coordinates") is null && model.Optional("sensor_coordinates") is null)
        {
            return simulated;
        }

        var states = simulated.Dynamics.Names!;
        var sensors = simulated.Devices.Names!;
        var ofStates = Coordinates(model.Required("state_coordinates"), states, axes: null);
        var index = new NameIndex(states);
        int StateOf(string sensor) => index.Find(sensor)
            ?? throw new InputException("sensor_coordinates", $"is needed, since no state is named {Wording.Quote(sensor)}");
        var ofSensors = model.Optional("sensor_coordinates") is { } field
            ? Coordinates(field, sensors, ofStates).Values
            : Dense.Of(ofStates.Values).PickRows([.. sensors.Select(StateOf)]).ToMatrix();
        return simulated with { StateCoordinates = ofStates.Values, DeviceCoordinates = ofSensors };
    }

    /// <summary>One row for each name. Labelled columns take the order of another table's axes.</summary>
    private static Table Coordinates(Field field, IReadOnlyList<string> names, Table? axes)
    {
        var table = field.Rectangle(names, axes?.ColumnNames, width: 0);
        var rows = table.Values.RowCount;
        var columns = table.Values.ColumnCount;
        var hasItsColumns = axes is null ? columns <= Localization.MostCoordinates : columns == axes.Values.ColumnCount;
        var wanted = axes is null ? "one to three columns" : "the columns of the states' coordinates";
        return rows == names.Count && hasItsColumns
            ? table
            : throw field.Fault($"is {rows} × {columns}, but needs {names.Count} rows and {wanted}");
    }

    private static string[] Numbered(char letter, int count) => Lists.Of(count, index => Invariant($"{letter}{index + 1}"));
}
