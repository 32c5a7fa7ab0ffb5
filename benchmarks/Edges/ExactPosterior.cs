using System.Numerics;

namespace Acuity.Benchmarks;

/// <summary>
/// The Kalman posterior in exact whole numbers, a reading at a time, sharing no code with the designer. It is N/d, and each step
/// divides exactly by the last d, as in the elimination of Bareiss.
/// </summary>
internal sealed class ExactPosterior
{
    // Every variance and limit, times two to this power, is a whole number.
    private const int Shift = 300;

    private readonly DegenerateProblem problem;
    private readonly BigInteger[,] numerators;
    private readonly BigInteger denominator = 1;

    public ExactPosterior(DegenerateProblem problem, IReadOnlyList<double> precisions)
    {
        this.problem = problem;
        numerators = Matrix((i, j) => Whole(problem.Covariance[i, j]));
        for (var sensor = 0; sensor < precisions.Count; sensor++)
        {
            // The noise variance is noise/weight, in the same units.
            var (weight, noise) = double.IsInfinity(precisions[sensor]) ? (1, 0) : Fraction(precisions[sensor]);
            var row = problem.Sensors.Row(sensor).Select(value => new BigInteger(value)).ToArray();
            var cross = States.Select(i => Sum(j => numerators[i, j] * row[j])).ToArray();
            var signal = Sum(i => row[i] * cross[i]);
            if (!weight.IsZero && !signal.IsZero)
            {
                var innovation = ((noise << Shift) * denominator) + (weight * signal);
                var last = denominator;
                numerators = Matrix((i, j) => ((innovation * numerators[i, j]) - (weight * cross[i] * cross[j])) / last);
                denominator = innovation;
            }
        }
    }

    private IEnumerable<int> States => Enumerable.Range(0, problem.Covariance.RowCount);

    public double Variance(int state) => (double)((numerators[state, state] << Shift) / denominator) / Math.ScaleB(1, 2 * Shift);

    /// <summary>Whether the posterior is within a multiple of the bound.</summary>
    public bool IsWithin(double multiple)
    {
        var bound = problem.Bound;
        var (times, over) = Fraction(multiple);
        var (share, whole) = Fraction(bound.Values[0]);
        BigInteger Limit(int i, int j) => bound.Kind == BoundKind.FractionOfPrior
            ? share * Whole(problem.Covariance[i, j]) / whole
            : Whole(i == j ? bound.Values[i % bound.Values.Count] : 0);
        var room = Matrix((i, j) => (times * Limit(i, j) * denominator) - (over * numerators[i, j]));
        return bound.Kind switch
        {
            BoundKind.Variance => States.All(i => room[i, i] >= 0),
            BoundKind.MeanVariance => Sum(i => room[i, i]) >= 0,
            _ => IsSemidefinite(room),
        };
    }

    private static (BigInteger Numerator, BigInteger Denominator) Fraction(double value)
    {
        const int MantissaBits = 52;
        var exponent = value == 0 ? 0 : Math.ILogB(value) - MantissaBits;
        var mantissa = new BigInteger(Math.ScaleB(value, -exponent));
        return exponent >= 0 ? (mantissa << exponent, 1) : (mantissa, BigInteger.One << -exponent);
    }

    private static BigInteger Whole(double value)
    {
        var (numerator, denominator) = Fraction(value);
        return (numerator << Shift) / denominator;
    }

    private bool IsSemidefinite(BigInteger[,] matrix)
    {
        BigInteger last = 1;
        foreach (var k in States)
        {
            var before = matrix;
            if (before[k, k] < 0 || (before[k, k].IsZero && States.Any(j => !before[k, j].IsZero)))
            {
                return false;
            }

            if (!before[k, k].IsZero)
            {
                var divisor = last;
                matrix = Matrix((i, j) => ((before[k, k] * before[i, j]) - (before[i, k] * before[k, j])) / divisor);
                last = before[k, k];
            }
        }

        return true;
    }

    private BigInteger Sum(Func<int, BigInteger> term) => States.Aggregate(BigInteger.Zero, (sum, i) => sum + term(i));

    private BigInteger[,] Matrix(Func<int, int, BigInteger> entry)
    {
        var matrix = new BigInteger[problem.Covariance.RowCount, problem.Covariance.RowCount];
        foreach (var i in States)
        {
            foreach (var j in States)
            {
                matrix[i, j] = entry(i, j);
            }
        }

        return matrix;
    }
}
