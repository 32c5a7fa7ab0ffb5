namespace Acuity.Abstractions;

/// <summary>Chooses the points that stand for an estimate, and for the process noise of the window ahead.</summary>
public interface IEnsembleGenerator
{
    /// <summary>One column a point: the state, then the noise of each step in turn.</summary>
    /// <param name="estimate">The distribution of the state.</param>
    /// <param name="noiseFactors">A factor of the noise's covariance for each step that has noise.</param>
    /// <param name="random">The only source of randomness.</param>
    Matrix<double> Generate(StateEstimate estimate, IReadOnlyList<Matrix<double>> noiseFactors, Random random);
}
