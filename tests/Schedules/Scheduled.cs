using Acuity.Numerics;

namespace Acuity.Tests.Schedules;

/// <summary>Small schedules for the tests.</summary>
internal static class Scheduled
{
    /// <summary>x′ = x + w with a variance of 1, read directly. It starts with a variance of 1.</summary>
    public static Kalman RandomWalk { get; } = new(Rows([1]), Rows([1]), Rows([1]));

    /// <summary>A random system under a tariff, with its bound between what all readings and none leave.</summary>
    public static DesignProblem Draw(Random random, Schedule schedule, Bound bound, int states = 4, IFilter? filter = null)
    {
        var prior = Kalman.Draw(random, states, states, radius: 0.95).ToPrior(schedule, filter);
        var costs = Lists.Of(prior.SensorCount, _ => 0.5 + (2 * random.NextDouble()));
        var problem = new DesignProblem(prior, bound) { MaxPrecisions = [20], Costs = costs };
        return problem.AtScale(Math.Sqrt(Posterior.BestRatio(problem) * Posterior.Ratio(problem, new double[prior.SensorCount])));
    }

    public static Bound BoundOf(string kind) => kind switch
    {
        "variance" => Bound.Variance(1),
        "mean" => Bound.MeanVariance(1),
        _ => Bound.Covariance(1),
    };

    /// <summary>The filter behind a problem that was read from a file, which starts from that file's covariance.</summary>
    public static double PlainRatio(ProblemFile file, IReadOnlyList<double> precisions)
    {
        var (problem, scenario) = (file.Problem, file.Scenario!);
        var matrices = LinearMatrices.Of(scenario.Model)!;
        var system = new Kalman(matrices.Transition, scenario.Model.Dynamics.ProcessNoise(0)!, matrices.SensorMatrix);
        var schedule = ErrorModel.Of(problem).ScheduleOf(problem)!;
        var channels = problem.Prior.DeviceCount;
        double Read(int step, int channel) => (step + 1) % Math.Max(1, problem.Every[channel % problem.Every.Count]) == 0
            ? precisions[((step * channels) + channel) % precisions.Count]
            : 0;
        var steps = Lists.Of(schedule.Steps, step => Lists.Of(channels, channel => Read(step, channel)));
        var start = scenario.Start.Factor.TransposeAndMultiply(scenario.Start.Factor);
        var posteriors = schedule.IsPeriodic ? system.SteadyCycle(steps, _ => null)! : system.Follow(start, steps, _ => null);
        return posteriors.Skip(schedule.From - 1).Max(posterior => RatioOf(problem, posterior));
    }

    private static double RatioOf(DesignProblem problem, Matrix<double> posterior)
    {
        var bound = problem.Bound;
        var states = problem.Targets?.States ?? Lists.Indices(posterior.RowCount);
        var shares = states.Select((state, target) => posterior[state, state] / bound.ScaledValue(target));
        return bound.Kind switch
        {
            BoundKind.Covariance => bound.Matrix!.Solve(posterior).Evd().EigenValues.Max(value => value.Real) / bound.Scale,
            BoundKind.Variance => shares.Max(),
            _ => shares.Average(),
        };
    }
}
