namespace Acuity.Abstractions;

/// <summary>The diagonal that shrinkage adds to the low-rank covariance of a prior's factors.</summary>
/// <param name="OfStates">The variance that each state shares with no other state.</param>
/// <param name="OfSensors">The same for each sensor.</param>
/// <param name="SensorOfState">For each state, the sensor that reads that very state, and so shares its own part; or −1.</param>
internal sealed record OwnVariances(double[] OfStates, double[] OfSensors, int[] SensorOfState);

/// <summary>What is known of a prior's factors beside their entries. It makes work on them quicker or more accurate.</summary>
internal sealed record FactorHints
{
    /// <summary>B Bᵀ, where it was formed on the way to the factors.</summary>
    public Matrix<double>? Formed { get; init; }

    /// <summary>The size of each column of A, where B = H A was formed from a given H, so that its small entries are exact too.</summary>
    public double[]? Grades { get; init; }

    /// <summary>Whether the first column is a level with a diffuse prior, which stands for the unknown mean of ordinary kriging.</summary>
    public bool HasVagueLevel { get; init; }

    /// <summary>Whether a search does best on single columns of the covariance, as it does among the many places of a kernel.</summary>
    public bool SuitsColumns { get; init; }
}
