namespace Acuity.Design;

/// <summary>Makes the prior of a standing network.</summary>
internal static class StandingPrior
{
    public static JointPrior Of(Matrix<double> transition, Matrix<double> processNoise, Matrix<double> sensorMatrix)
    {
        var states = Require.NotNull(transition).RowCount;
        CheckSize(states, Require.NotNull(sensorMatrix).RowCount);
        Require.Shape(transition, states, states, "transition");
        Require.Shape(sensorMatrix, sensorMatrix.RowCount, states, "sensorMatrix");
        var noiseRoot = CovarianceRoot.Of(Require.Shape(Require.NotNull(processNoise), states, states, "processNoise"), "processNoise");
        var units = LinearSystems.Units(Dense.Of(transition), noiseRoot, Dense.Of(sensorMatrix));
        var readings = Dense.Of(sensorMatrix).Clone().ScaleColumns(state => units[state]);
        return new JointPrior(Matrix<double>.Build.DenseOfDiagonalArray(units), readings.ToMatrix())
        {
            Source = new ErrorModelSource(new SteadyStateModel(transition.Clone(), processNoise.Clone(), noiseRoot.ToMatrix())),
        };
    }

    public static JointPrior Of(Scenario scenario)
    {
        var (dynamics, devices) = Require.NotNull(scenario).Model;
        CheckSize(dynamics.StateSize, devices.DeviceCount);
        var noNoise = Matrix<double>.Build.Dense(dynamics.StateSize, dynamics.StateSize);
        var sizes = LinearMatrices.Of(scenario.Model) is { } matrices
            ? Of(matrices.Transition, dynamics.ProcessNoise(0) ?? noNoise, matrices.SensorMatrix)
            : (scenario with { Steps = 1 }).Forecast(new Random(0)).Prior;
        ErrorModel model = ErrorModel.Own(sizes) is SteadyStateModel linear
            ? linear with { Filtered = scenario }
            : new TwinRunModel(scenario);
        return new JointPrior(sizes.StateFactor, sizes.MeasurementFactor)
        {
            Source = new ErrorModelSource(model) { IsNumbered = true },
            StateNames = dynamics.Names,
            SensorNames = devices.Names,
        };
    }

    private static void CheckSize(int states, int devices)
    {
        Require.That(states <= Limits.StandingStates, "standing", $"takes up to {Limits.StandingStates:N0} states, not {states:N0}");
        Require.That(devices <= Limits.StandingDevices, "standing", $"takes up to {Limits.StandingDevices:N0} devices, not {devices:N0}");
    }
}
