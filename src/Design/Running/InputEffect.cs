namespace Acuity.Design;

/// <summary>Known inputs of a linear model shift a forecast's means, and nothing else. So they work with any filter.</summary>
internal static class InputEffect
{
    /// <summary>Refuses inputs that are not one finite value for each of the model's, step by step.</summary>
    public static void Check(StateSpaceModel model, int steps, ReadOnlySpan<double> inputs)
    {
        var names = LinearMatrices.InputsOf(model);
        if (inputs.Length != names.Count * steps)
        {
            var needed = names.Count == 0 ? "the model has none" : Invariant($"{names.Count * steps} are needed, of {Wording.List(names)}");
            throw new InputException("inputs", Invariant($"has {inputs.Length} values, but {needed}"));
        }

        var at = Require.FirstUnusable(inputs);
        if (at >= 0)
        {
            throw Require.Unusable(inputs[at], $"inputs, {names[at % names.Count]}");
        }
    }

    /// <summary>A forecast that was made without inputs, with those of each of its steps in turn.</summary>
    public static Forecast Added(Forecast forecast, StateSpaceModel model, double[] inputs)
    {
        if (inputs.Length == 0)
        {
            return forecast;
        }

        var matrices = LinearMatrices.Of(model) ?? throw new InputException("inputs", "need sensors that are linear too");
        var inputMatrix = matrices.Inputs!.Matrix;
        List<double> states = [];
        List<double> readings = [];
        var shift = Vector<double>.Build.Dense(inputMatrix.RowCount);
        foreach (var ofAStep in inputs.Chunk(inputMatrix.ColumnCount))
        {
            shift = (matrices.Transition * shift) + (inputMatrix * Vector<double>.Build.Dense(ofAStep));
            states.AddRange(shift);
            readings.AddRange(matrices.SensorMatrix * shift);
        }

        return forecast with
        {
            StateMean = forecast.StateMean + Vector<double>.Build.DenseOfEnumerable(states.TakeLast(forecast.StateMean.Count)),
            MeasurementMean = forecast.MeasurementMean + Vector<double>.Build.DenseOfEnumerable(readings),
        };
    }
}
