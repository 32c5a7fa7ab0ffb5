using MathNet.Numerics.Distributions;

namespace Acuity.Benchmarks;

/// <summary>
/// Five stations on a line, with a bound that the installed sensors, or none, miss by 4.6% in truth, and so often seem to meet. The
/// tests use it too.
/// </summary>
internal static class EdgeOfEnough
{
    private const int Stations = 5;
    private const int RowCount = 100;
    private const double Spacing = 0.5;
    private const double Nugget = 0.05;
    private const double TrueRatio = 1.046;

    private static readonly Matrix<double> Root = Matrix<double>.Build.Dense(Stations, Stations, Covariance).Cholesky().Factor;

    /// <summary>Of so many histories, the number whose calibrated design truly meets the bound.</summary>
    /// <param name="installed">The precision that is installed at the middle station.</param>
    /// <param name="histories">The number of histories.</param>
    public static int Holding(double installed, int histories)
    {
        double[] precisions = [0, 0, installed, 0, 0];
        var limit = Posterior.Variances(new JointPrior(Root, Root), precisions).Average() / TrueRatio;
        return Enumerable.Range(0, histories).Count(seed =>
        {
            var noise = Matrix<double>.Build.Random(RowCount, Stations, new Normal(0, 1, new Random(seed)));
            var prior = Prior.FromReadings(noise.TransposeAndMultiply(Root));
            var problem = new DesignProblem(prior, Bound.MeanVariance(limit)) { MaxPrecisions = [World.Cap], Installed = precisions };
            var answer = new Planner().Answer(problem, new PlanOptions { Calibrate = true });
            return answer.Succeeded && World.TrueVariances(Root, prior, answer.Design.Precisions).Average() <= limit;
        });
    }

    private static double Covariance(int first, int second)
    {
        var distance = Spacing * Math.Abs(first - second);
        return first == second ? 1 : (1 - Nugget) * (1 + distance) * Math.Exp(-distance);
    }
}
