namespace Acuity.Design;

/// <summary>Makes the prior of a schedule. Its one column holds the size of each state and of each reading.</summary>
internal static class SchedulePrior
{
    // A state that the first forecast knows exactly is given this share of its value, or of 1, as its size.
    private const double SizeOfACertainState = 1e-3;

    public static JointPrior Of(Scenario scenario, Schedule schedule)
    {
        var (dynamics, devices) = Require.NotNull(scenario).Model;
        TimeVaryingSystem.CheckSize(dynamics.StateSize, devices.DeviceCount, Require.NotNull(schedule).Steps, cases: 1, "schedule");
        Require.That(scenario.Steps == 1, "prior.steps", $"makes one window of several steps, so it does not go with a schedule");
        var start = Window.Latest(scenario.Start, dynamics.StateSize);
        var startRoot = Qr.CompressColumns(Dense.Of(start.Factor));
        var (units, steps) = LinearMatrices.Of(scenario.Model) is { } matrices
            ? OfALinearModel(matrices, dynamics.ProcessNoise(start.Step), schedule.IsPeriodic ? null : startRoot, schedule.Steps)
            : AlongTheForecast(scenario.Model, start, schedule);
        var system = new TimeVaryingSystem(steps, startRoot.ScaleRows(Reciprocals(units)), schedule);
        double[] sizes = [.. steps.SelectMany(step => step.Sensors.SquaredColumnNorms()).Select(Math.Sqrt)];
        return new JointPrior(new Dense(units, units.Length, 1).ToMatrix(), new Dense(sizes, sizes.Length, 1).ToMatrix(), schedule.Steps)
        {
            Source = new ErrorModelSource(new ScheduleModel(scenario, system)) { IsNumbered = true },
            StateNames = dynamics.Names,

            // A device has one name at all steps, so that a value which is given by name holds at each.
            SensorNames = devices.Names ?? Lists.Of(devices.DeviceCount, device => Invariant($"m{device + 1}")),
        };
    }

    private static double[] Reciprocals(double[] units) => Array.ConvertAll(units, unit => 1 / unit);

    private static (double[] Units, LinearSystem[] Steps) OfALinearModel(
        LinearMatrices matrices, Matrix<double>? noise, Dense? startRoot, int steps)
    {
        var transition = Dense.Of(matrices.Transition);
        var sensors = Dense.Of(matrices.SensorMatrix);
        var noiseRoot = noise is null ? new Dense(transition.Rows, 1) : CovarianceRoot.Of(noise, "processNoise");
        var units = LinearSystems.Units(transition, startRoot is { } first ? noiseRoot.Beside(first) : noiseRoot, sensors);
        var system = new LinearSystem(
            transition.InUnits(units), noiseRoot.Clone().ScaleRows(Reciprocals(units)), sensors.Transpose().ScaleRows(units));
        return (units, Lists.Of(steps, _ => system));
    }

    /// <summary>The tangents along the course that the mean takes unread. The units are the first forecast's deviations.</summary>
    private static (double[] Units, LinearSystem[] Steps) AlongTheForecast(StateSpaceModel model, StateEstimate start, Schedule schedule)
    {
        Require.That(
            !schedule.IsPeriodic,
            "schedule.periodic",
            $"needs a linear model. Any other is linearised along a forecast, which never repeats");
        var linearization = new Linearization(model);
        Dense NoiseRoot(int step) => new Propagation(model, start.Step + step, steps: 1, new WindowOptions()).NoiseRoot(0);
        var mean = start.Mean.ToArray();
        var variances = linearization.Step(start.Step, mean, Dense.Of(start.Factor), NoiseRoot(0)).Factor.SquaredRowNorms();
        double Size(int state) =>
            variances[state] > 0 ? Math.Sqrt(variances[state]) : SizeOfACertainState * Math.Max(1, Math.Abs(mean[state]));
        var units = Lists.Of(mean.Length, Size);
        var axes = Dense.Identity(units.Length).ScaleRows(units);
        var steps = new LinearSystem[schedule.Steps];
        for (var step = 0; step < steps.Length; step++)
        {
            var next = linearization.Step(start.Step + step, mean, axes, NoiseRoot(step));
            mean = next.Mean;
            var (readings, slopes) = linearization.Read(start.Step + step + 1, mean, axes);
            Array.ForEach(Visibility.Hidden(model.Devices, readings), channel => slopes.RowRange(channel, 1).Clear());
            var carried = next.Factor.ScaleRows(Reciprocals(units));
            var noiseRoot = carried.Columns > units.Length ? carried.ColumnsFrom(units.Length) : new Dense(units.Length, 1);
            steps[step] = new LinearSystem(carried.ColumnRange(0, units.Length), noiseRoot, slopes.Transpose());
        }

        return (units, steps);
    }
}
