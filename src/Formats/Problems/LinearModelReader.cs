using Acuity.Models;

namespace Acuity.Formats;

/// <summary>The model <c>linear</c>, in discrete or in continuous time.</summary>
internal static class LinearModelReader
{
    private static readonly string[] OfEither = ["name", "states", "sensors", "inputs", "sensorMatrix", "inputMatrix"];
    private static readonly string[] OfDiscreteTime = ["transition", "processNoise"];
    private static readonly string[] OfContinuousTime = ["dynamics", "timeStep", "processNoiseDensity"];

    /// <summary>Where a later scenario lists no names, those of the first set the order of its tables.</summary>
    public static StateSpaceModel Read(Fields model, StateOrder order, JointPrior? first)
    {
        var isContinuous = IsContinuous(model.Allow([.. OfEither, .. OfDiscreteTime, .. OfContinuousTime]));
        var square = model.Required(isContinuous ? "dynamics" : "transition");
        var states = Names(model, "states");
        Require.Size(states?.Length ?? square.Matrix().RowCount, square.Matrix().RowCount, "states", "names");
        order.Adopt(states ?? first?.StateNames);
        var stateMatrix = order.Square(square);
        var size = stateMatrix.RowCount;
        var noise = ModelReader.Noise(model, size, order, isContinuous ? "processNoiseDensity" : "processNoise");

        var sensors = Names(model, "sensors");
        var sensorMatrix = model.Required("sensorMatrix").Rectangle(sensors ?? first?.SensorNames, order.Names, size);
        order.Adopt(sensorMatrix.ColumnNames);
        var inputs = Names(model, "inputs");
        var flatWidth = size == 1 ? inputs?.Length ?? 0 : 0;
        var inputMatrix = model.Optional("inputMatrix")?.Rectangle(order.Names, inputs, flatWidth);
        order.Adopt(inputMatrix?.RowLabels);
        var rows = sensorMatrix.Values.RowCount;
        return new LinearModel(stateMatrix, sensorMatrix.Values)
        {
            TimeStep = isContinuous ? model.Required("timeStep").Number() : null,
            ProcessNoise = noise,
            InputMatrix = inputMatrix?.Values,
            States = states ?? Labels(order.Names, size),
            Sensors = sensors ?? Labels(first?.SensorNames, rows) ?? Labels(sensorMatrix.RowLabels, rows),
            Inputs = inputs ?? Labels(inputMatrix?.ColumnNames, inputMatrix?.Values.ColumnCount),
        }.ToModel();
    }

    /// <summary>The names that a field lists, if it is there.</summary>
    public static string[]? Names(Fields model, string field) =>
        model.Optional(field)?.Texts() is { } names ? Require.Names(names, names.Length, field) : null;

    /// <summary>A table's labels are names only if they tell its rows apart, and do more than count them.</summary>
    private static IReadOnlyList<string>? Labels(IReadOnlyList<string>? labels, int? count)
    {
        var distinct = labels?.Select(label => label.Trim()).Where(label => label.Length > 0).Distinct().Count();
        return labels?.Count == count && distinct == count && !Binding.IsNumbering(labels ?? []) ? labels : null;
    }

    private static bool IsContinuous(Fields model)
    {
        const string Advice = "Give dynamics, timeStep and processNoiseDensity, or else transition and processNoise";
        var discrete = Array.Find(OfDiscreteTime, name => model.Optional(name) is not null);
        var continuous = Array.Find(OfContinuousTime, name => model.Optional(name) is not null);
        return discrete is null || continuous is null
            ? continuous is not null
            : throw model.Required(continuous).Fault($"is of a model in continuous time, but {discrete} is of a discrete one. {Advice}");
    }
}
