using Acuity.Numerics;
using MathNet.Numerics.Distributions;

namespace Acuity.Benchmarks;

/// <summary>
/// A network whose true covariance is known: stations on the unit square, with a Matérn correlation and a nugget, and log-normal
/// standard deviations. The tests use it too.
/// </summary>
internal sealed class World
{
    public const double Cap = 25;
    public const double Range = 0.5;

    private const double Nugget = 0.07;
    private const double SpreadOfDeviations = 0.2;

    private readonly Random random;
    private readonly Dense root;

    public World(int stations, int seed)
    {
        random = new Random(seed);
        var x = Lists.Of(stations, _ => random.NextDouble());
        var y = Lists.Of(stations, _ => random.NextDouble());
        Places = new Coordinates(x, y, IsGeographic: false);
        var deviations = Lists.Of(stations, _ => Math.Exp(Normal.Sample(random, 0, SpreadOfDeviations)));
        root = new Dense(stations, stations);
        for (var j = 0; j < stations; j++)
        {
            for (var i = j; i < stations; i++)
            {
                var distance = Math.Sqrt(3) * double.Hypot(x[i] - x[j], y[i] - y[j]) / Range;
                root[i, j] = i == j ? 1 : (1 - Nugget) * (1 + distance) * Math.Exp(-distance);
            }
        }

        Cholesky.TryFactor(root);
        root.ClearUpper();
        root.ScaleRows(deviations);
    }

    /// <summary>The share of a new place's variance that no neighbour tells of: the nugget, and what its unknown deviation adds.</summary>
    public static double NuggetOfNewPlaces => 1 - ((1 - Nugget) * Math.Exp(-SpreadOfDeviations * SpreadOfDeviations));

    public Coordinates Places { get; }

    /// <summary>The prior that knows the truth.</summary>
    public JointPrior Truth
    {
        get
        {
            var factor = root.ToMatrix();
            return new JointPrior(factor, factor);
        }
    }

    /// <summary>Fresh Gaussian rows, each of which is <paramref name="memory"/> times the last plus noise.</summary>
    public Matrix<double> Rows(int count, double memory = 0)
    {
        var noise = new double[count * root.Rows];
        Normal.Samples(random, noise, 0, 1);
        var standard = new Dense(noise, root.Rows, count);
        for (var row = 1; row < count && memory > 0; row++)
        {
            Vectors.Blend(memory, standard.Column(row - 1), Math.Sqrt(1 - (memory * memory)), standard.Column(row));
        }

        return Product.Of(standard.T, root.T).ToMatrix();
    }

    /// <summary>A date for each of so many rows.</summary>
    public static DateTime[] Days(int count) => Lists.Of(count, day => new DateTime(2020, 1, 1).AddDays(day));

    /// <summary>Each station's mean squared error where a design estimates some rows from noisy readings of them.</summary>
    public static double[] MeanSquaredErrors(DesignProblem problem, SensorDesign design, Matrix<double> rows, Random random)
    {
        double[] Read(Vector<double> row) => Lists.Of(
            row.Count, i => design.Precisions[i] > 0 ? Normal.Sample(random, row[i], 1 / Math.Sqrt(design.Precisions[i])) : double.NaN);
        var estimates = Estimator.Follow(problem, design, rows.EnumerateRows().Select(Read)).Select(estimate => estimate.Values);
        var errors = Matrix<double>.Build.DenseOfRows(estimates.ToList()) - rows;
        return [.. errors.PointwisePower(2).ColumnSums() / rows.RowCount];
    }

    /// <summary>The kernel that some fresh rows give for a new place in the middle.</summary>
    public Kernel FittedKernel(int rows) =>
        Prior.FromStations(Rows(rows), Places with { X = [.. Places.X, 0.5], Y = [.. Places.Y, 0.5] }, null, new()).Kernel!;

    /// <summary>The exact mean squared error of each station's estimate by a prior's own means and gain, by the textbook.</summary>
    public Vector<double> TrueVariances(JointPrior trained, IReadOnlyList<double> precisions) =>
        TrueVariances(root.ToMatrix(), trained, precisions);

    /// <summary>The same for any true covariance, given by its root.</summary>
    public static Vector<double> TrueVariances(Matrix<double> root, JointPrior trained, IReadOnlyList<double> precisions)
    {
        var truth = root.Append(Vector<double>.Build.DenseOfEnumerable(trained.StateMeans!).ToColumnMatrix());
        var used = Lists.Where(precisions.Count, station => precisions[station] > 0);
        if (used.Length == 0)
        {
            return truth.TransposeAndMultiply(truth).Diagonal();
        }

        var read = Matrix<double>.Build.Dense(used.Length, root.RowCount, (k, station) => used[k] == station ? 1 : 0);
        var noise = Matrix<double>.Build.DenseOfDiagonalArray(Array.ConvertAll(used, station => 1 / precisions[station]));
        var assumed = Posterior.Covariance(trained, new double[precisions.Count]);
        var gain = ((read * assumed * read.Transpose()) + noise).Solve(read * assumed).Transpose();
        var errors = (Matrix<double>.Build.DenseIdentity(root.RowCount) - (gain * read)) * truth;
        return (errors.TransposeAndMultiply(errors) + (gain * noise * gain.Transpose())).Diagonal();
    }

    /// <summary>A copy of some rows in which, for a stretch, each station has a further variance that no other shares.</summary>
    public static Matrix<double> WithBadSeason(Matrix<double> rows, int first, int length, double variance, Random random)
    {
        var own = Matrix<double>.Build.Random(length, rows.ColumnCount, new Normal(0, Math.Sqrt(variance), random));
        var seasonal = rows.Clone();
        seasonal.SetSubMatrix(first, 0, rows.SubMatrix(first, length, 0, rows.ColumnCount) + own);
        return seasonal;
    }

    public Matrix<double> WithRandomGaps(Matrix<double> rows, double share)
    {
        // MathNet's Map uses several threads, which a Random does not survive.
        var values = Array.ConvertAll(rows.ToColumnMajorArray(), value => random.NextDouble() < share ? double.NaN : value);
        return new Dense(values, rows.RowCount, rows.ColumnCount).ToMatrix();
    }

    /// <summary>Each station is out for one stretch of this share of the rows.</summary>
    public Matrix<double> WithOutages(Matrix<double> rows, double share)
    {
        var length = (int)(share * rows.RowCount);
        var starts = Lists.Of(rows.ColumnCount, _ => random.Next(rows.RowCount - length + 1));
        return rows.MapIndexed((row, station, value) => row >= starts[station] && row < starts[station] + length ? double.NaN : value);
    }
}
