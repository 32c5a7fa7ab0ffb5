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
        var units = Units(Dense.Of(transition), noiseRoot);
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
        var sizes = dynamics is IMaybeLinear { Matrix: { } transition } && devices is IMaybeLinear { Matrix: { } sensorMatrix }
            ? Of(transition, dynamics.ProcessNoise(0) ?? noNoise, sensorMatrix)
            : (scenario with { Steps = 1 }).Forecast(new Random(0)).Prior;
        ErrorModel model = ErrorModel.Own(sizes) is SteadyStateModel linear
            ? linear with { Filtered = scenario }
            : new TwinRunModel(scenario);
        return new JointPrior(sizes.StateFactor, sizes.MeasurementFactor)
        {
            Source = new ErrorModelSource(model),
            StateNames = dynamics.Names,
            SensorNames = devices.Names,
        };
    }

    private static void CheckSize(int states, int devices)
    {
        Require.That(states <= Limits.StandingStates, "standing", $"takes up to {Limits.StandingStates:N0} states, not {states:N0}");
        Require.That(devices <= Limits.StandingDevices, "standing", $"takes up to {Limits.StandingDevices:N0} devices, not {devices:N0}");
    }

    /// <summary>
    /// A size for each state: the deviation that noise gives it in the first steps, or in as many as it takes to get there. A state
    /// that noise never reaches takes its size from the states that it drives.
    /// </summary>
    private static double[] Units(Dense transition, Dense noiseRoot)
    {
        var own = Array.ConvertAll(noiseRoot.SquaredRowNorms(), Math.Sqrt);
        var states = Lists.Indices(own.Length);
        double Received(double[] sizes, int state) => states.Max(other => Math.Abs(transition[state, other]) * sizes[other]);
        var units = Lists.Of(own.Length, state => Math.Max(own[state], Received(own, state)));
        FillIn(units, state => Received(units, state));

        double Sent(int state) => states.Max(other => units[other] > 0 ? Math.Abs(transition[other, state]) / units[other] : 0);
        FillIn(units, state => Sent(state) > 0 ? 1 / Sent(state) : 0);
        return Array.ConvertAll(units, unit => unit > 0 ? unit : 1);
    }

    /// <summary>Gives sizes to the states that have none, for as long as that leads to more.</summary>
    private static void FillIn(double[] units, Func<int, double> size)
    {
        var isGrowing = true;
        while (isGrowing)
        {
            var open = Lists.Where(units.Length, state => units[state] == 0);
            foreach (var state in open)
            {
                units[state] = size(state);
            }

            isGrowing = Array.Exists(open, state => units[state] > 0);
        }
    }
}
