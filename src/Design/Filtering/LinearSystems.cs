namespace Acuity.Design;

/// <summary>Turns a user's linear model into a system that a Riccati recursion can work on.</summary>
internal static class LinearSystems
{
    /// <summary>
    /// A size for each state: the deviation that noise gives it or, for one that has nothing to do with any noise, that at which it shows
    /// in a sensor as much as the others do. So the numbers that are worked on are the same in whatever units the states are given.
    /// </summary>
    public static double[] Units(Dense transition, Dense noiseRoot, Dense sensors)
    {
        var units = StateSizes.Of(transition, noiseRoot);
        bool IsRead(int state) => sensors.Column(state).ContainsAnyExcept(0.0);
        while (Lists.Where(units.Length, state => units[state] == 0 && IsRead(state)) is [var state, ..])
        {
            var signals = sensors.Clone().ScaleColumns(other => units[other]).SquaredRowNorms();
            var readers = Lists.Where(sensors.Rows, sensor => sensors[sensor, state] != 0);
            units[state] = readers.Min(sensor => (signals[sensor] > 0 ? Math.Sqrt(signals[sensor]) : 1) / Math.Abs(sensors[sensor, state]));
            StateSizes.Spread(transition, units);
        }

        return Array.ConvertAll(units, unit => unit > 0 ? unit : 1);
    }

    /// <summary>Refuses a model whose steady state would be known exactly under any precision.</summary>
    /// <param name="system">The system.</param>
    /// <param name="model">What it was made from. Searches pose one model many times, and a request checks it only once.</param>
    /// <param name="prior">Names the states.</param>
    /// <param name="place">The setting that asks for a steady state.</param>
    public static void RefuseConstants(LinearSystem system, ErrorModel model, JointPrior prior, string place)
    {
        var constant = SolveContext.Cached<StrongBox<int[]>>(model);
        constant.Value ??= Modes.Constant(system);
        if (constant.Value.Length > 0)
        {
            throw new InputException(
                place,
                $"a mode of {Wording.List(constant.Value.Select(prior.StateName))} neither decays nor has process noise. Any precision "
                + "would tell it exactly in the end, so none is the least. Give it some process noise");
        }
    }

    /// <summary>A root of the floor's covariance: one row a sensor.</summary>
    public static Dense FloorRoot(NoiseFloor? floor, int sensors) => floor?.Covariance is { } covariance
        ? CovarianceRoot.Of(covariance, NoiseFloor.Place)
        : FloorRoot(Lists.Of(sensors, sensor => floor?.Variance(sensor) ?? 0), Lists.Where(sensors, sensor => floor?.Variance(sensor) > 0));

    /// <summary>The same for independent errors, with a column for each of some sensors.</summary>
    public static Dense FloorRoot(double[] variances, int[] floored)
    {
        var root = new Dense(variances.Length, floored.Length);
        foreach (var (k, sensor) in floored.Index())
        {
            root[sensor, k] = Math.Sqrt(variances[sensor]);
        }

        return root;
    }

    /// <summary>The system with a noise floor, by its root, as further states that have no memory.</summary>
    public static LinearSystem WithFloor(this LinearSystem system, Dense floor)
    {
        var states = system.StateCount;
        var all = states + floor.Columns;
        Require.That(
            all <= Limits.StandingStates,
            NoiseFloor.Place,
            $"adds a state for each sensor that has one, and a standing network takes up to {Limits.StandingStates:N0}, not {all:N0}");
        var transition = new Dense(all, all);
        system.Transition.CopyTo(transition.Block(0, 0, states, states));
        var noiseRoot = new Dense(all, system.NoiseRoot.Columns + floor.Columns);
        system.NoiseRoot.CopyTo(noiseRoot.Block(0, 0, states, system.NoiseRoot.Columns));
        noiseRoot.Block(states, system.NoiseRoot.Columns, floor.Columns, floor.Columns).AddToDiagonal(1);
        return new LinearSystem(transition, noiseRoot, system.Sensors.Over(floor.Transpose()));
    }
}
