using Acuity.Filters;
using Acuity.Models;
using Acuity.Numerics;

namespace Acuity.Benchmarks;

/// <summary>A standing network on Lorenz-96, with one half of the ring ten times as dear, against one precision for all sensors.</summary>
internal static class LorenzTrial
{
    private const double Dear = 10;

    // The runs here are the loop's own, with seeds that the planner never uses.
    private const int Runs = 6;
    private const int BurnIn = 200;
    private const int Windows = 2000;

    public static void Run(int seeds)
    {
        static EnsembleOptions Ensemble(int members, double inflation) =>
            new() { Members = members, Estimator = new InflatedEstimator(new SampleEstimator(), inflation) };
        (string Name, int States, IFilter Filter, double Noise, double Limit)[] cases =
        [
            ("ETKF, 30 members", 20, new EnsembleTransformFilter(Ensemble(30, 1.04)), 0, 0.1),
            ("EnKF, 60 members", 20, new StochasticEnsembleFilter(Ensemble(60, 1.05)), 0, 0.1),
            ("UKF, with process noise", 20, new UnscentedFilter(new() { Alpha = 1 }), 0.01, 0.2),
            ("ETKF, 40 members", 40, new EnsembleTransformFilter(Ensemble(40, 1.04)), 0, 0.1),
        ];
        Clock.Head("Filter", "States", "Seed", "Seconds", "Cost", "Over equal precision", "Its own check", "Other runs");
        foreach (var (name, states, filter, noise, limit) in cases)
        {
            var identity = Matrix<double>.Build.DenseIdentity(states);
            var dynamics = Dynamics.Lorenz96(states, processNoise: noise > 0 ? noise * identity : null);
            var model = new StateSpaceModel(dynamics, Devices.Identity(states));
            var start = Gaussian.Estimate(Vector<double>.Build.Dense(states, i => 2 + (4 * Math.Sin(i))), limit * identity);
            var scenario = new Scenario(model, start, filter);
            var costs = Lists.Of(states, state => state < states / 2 ? 1 : Dear);
            var equalCost = costs.Sum() * LeastEqualPrecision(scenario, limit);
            for (var seed = 0; seed < seeds; seed++)
            {
                var problem = new DesignProblem(Prior.Standing(scenario), Bound.MeanVariance(limit)) { Costs = costs };
                var design = new Planner().Answer(problem, new PlanOptions { Seed = seed }).Design;
                Clock.Row(
                    name,
                    $"{states}",
                    $"{seed}",
                    $"{design.Elapsed.TotalSeconds:F1}",
                    design.MeetsBound ? $"{design.Cost:F1}" : design.Reason!,
                    $"{design.Cost / equalCost:F2}",
                    $"{design.Ratio:F2}",
                    $"{MeanSquaredError(scenario, design.Precisions) / limit:F2}");
            }
        }
    }

    /// <summary>To about 1%, and with no margin: its error on these very runs is the bound.</summary>
    private static double LeastEqualPrecision(Scenario scenario, double limit)
    {
        var equal = RootSearch.Find(
            t => Lists.Of(scenario.Model.Devices.DeviceCount, _ => Math.Exp(t)),
            precisions => Math.Log(MeanSquaredError(scenario, precisions) / limit),
            resolution: 0.01,
            lowest: -5,
            highest: 5);
        return equal![0];
    }

    private static double MeanSquaredError(Scenario scenario, IReadOnlyList<double> precisions)
    {
        var held = new HeldDesigner(new SensorDesign { Status = DesignStatus.Feasible, Precisions = precisions, Ratio = 1 });
        static DesignProblem Pose(WindowContext window) => new(window.Forecast.Prior, Bound.MeanVariance(1));
        double OfRun(int run)
        {
            var loop = SensingLoop.Create(scenario, Pose, held, new() { Seed = run });
            return TwinExperiment.Run(loop, BurnIn + Windows, new Random(run)).Skip(BurnIn).Average(cycle => cycle.Error * cycle.Error);
        }

        return ParallelEnumerable.Range(0, Runs).Average(OfRun);
    }
}
