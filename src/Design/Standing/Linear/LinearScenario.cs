namespace Acuity.Design;

/// <summary>A linear model, with each state in a unit of its own size. A noise floor is further states that have no memory.</summary>
internal sealed class LinearScenario(LinearSystem system, FilterTargets targets)
    : FilterScenario(targets, system.Sensors.SquaredColumnNorms())
{
    public LinearSystem System => system;

    public static LinearScenario Of(DesignProblem problem, JointPrior prior, SteadyStateModel model)
    {
        var units = Dense.Of(prior.StateFactor).Diagonal();
        var reciprocals = Array.ConvertAll(units, unit => 1 / unit);
        var system = new LinearSystem(
            Dense.Of(model.Transition).InUnits(units),
            Dense.Of(model.NoiseRoot).Clone().ScaleRows(reciprocals),
            Dense.Of(prior.MeasurementFactor).Transpose());

        // Searches pose one model many times, and a request checks it only once.
        var constant = SolveContext.Cached<StrongBox<int[]>>(model);
        constant.Value ??= Modes.Constant(system);
        RefuseConstants(constant.Value, prior);
        var floor = FloorRoot(problem.NoiseFloor, prior.SensorCount);
        return new LinearScenario(WithFloor(system, floor), FilterTargets.Of(problem, units, floor.Columns));
    }

    protected override FilterPosterior Unevaluated(Selection read) => new SteadyStatePosterior(this, read);

    private static void RefuseConstants(int[] constant, JointPrior prior)
    {
        if (constant.Length > 0)
        {
            throw new InputException(
                "standing",
                $"a mode of {Wording.List(constant.Select(prior.StateName))} neither decays nor has process noise. Any precision would "
                + "tell it exactly in the end, so none is the least. Give it some process noise");
        }
    }

    /// <summary>A root of the floor's covariance: one row a sensor.</summary>
    private static Dense FloorRoot(NoiseFloor? floor, int sensors)
    {
        if (floor?.Covariance is { } covariance)
        {
            return CovarianceRoot.Of(covariance, NoiseFloor.Place);
        }

        var floored = Lists.Where(sensors, sensor => floor?.Variance(sensor) > 0);
        var root = new Dense(sensors, floored.Length);
        foreach (var (k, sensor) in floored.Index())
        {
            root[sensor, k] = Math.Sqrt(floor!.Variance(sensor));
        }

        return root;
    }

    private static LinearSystem WithFloor(LinearSystem system, Dense floor)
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
