using Acuity.Design;
using Acuity.Filters;
using Acuity.Models;

namespace Acuity.Samples;

internal static class OwnModels
{
    public static TargetEstimate Cart(Matrix<double> dynamics, Matrix<double> density, Matrix<double> inputMatrix, StateEstimate start)
    {
        var cart = new LinearModel(dynamics, Matrix<double>.Build.DenseIdentity(2))
        {
            TimeStep = 2,
            ProcessNoise = density,
            InputMatrix = inputMatrix,
            Sensors = ["gps", "wheel"],
        };
        var prior = Prior.Standing(new Scenario(cart.ToModel(), start, new KalmanFilter()));
        var problem = new DesignProblem(prior, Bound.Variance(0.1));
        var estimator = new RunningEstimator(problem, new Planner().Answer(problem).Design.Precisions);
        var estimate = estimator.Estimate(readings: [0.9, double.NaN], inputs: [1]);
        return estimate;
    }

    public static Answer Tanks(StateEstimate start)
    {
        var tanks = new Simulator((x, _) => 0.9 * x, (x, _) => x.PointwiseSqrt(), ["upper", "lower"], ["weir", "drain"]);
        var prior = new Scenario(tanks.ToModel(), start, new ExtendedKalmanFilter()).Forecast(new Random(1)).Prior;
        var problem = new DesignProblem(prior, Bound.Variance(0.1)) { Devices = [new("logger", channels: [0, 1])] };
        return new Planner().Answer(problem);
    }
}
