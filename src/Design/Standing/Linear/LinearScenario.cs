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
        LinearSystems.RefuseConstants(system, model, prior, "standing");
        var floor = LinearSystems.FloorRoot(problem.NoiseFloor, prior.SensorCount);
        return new LinearScenario(system.WithFloor(floor), FilterTargets.Of(problem, units, floor.Columns));
    }

    protected override FilterPosterior Unevaluated(Selection read) => new SteadyStatePosterior(this, read);
}
