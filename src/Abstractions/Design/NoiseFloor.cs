namespace Acuity.Abstractions;

/// <summary>Error in the readings that no precision removes. Their noise is this plus one over each precision.</summary>
public sealed class NoiseFloor
{
    internal const string Place = "sensors.noiseFloor";

    private NoiseFloor(IReadOnlyList<double> variances, Matrix<double>? covariance)
    {
        Variances = variances;
        Covariance = covariance;
    }

    /// <summary>One variance for all sensors, one for each device, or one for each sensor.</summary>
    public IReadOnlyList<double> Variances { get; }

    /// <summary>The whole covariance, where the errors are correlated; otherwise null.</summary>
    public Matrix<double>? Covariance { get; }

    /// <summary>Errors that are independent from one reading to the next.</summary>
    public static NoiseFloor Independent(params IEnumerable<double> variances)
    {
        ArgumentNullException.ThrowIfNull(variances);
        return new NoiseFloor([.. variances], null);
    }

    /// <summary>Errors with a covariance of one row and one column a sensor, such as a bias that several share.</summary>
    public static NoiseFloor Correlated(Matrix<double> covariance)
    {
        Require.Finite(covariance, Place);
        Require.Shape(covariance, covariance.RowCount, covariance.RowCount, Place);
        return new NoiseFloor(covariance.Diagonal().ToArray(), covariance);
    }

    internal double Variance(int sensor) => Variances[sensor % Variances.Count];
}
