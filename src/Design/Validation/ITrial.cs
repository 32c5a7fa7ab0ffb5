namespace Acuity.Design;

/// <summary>Samples on which a filter's error can be measured.</summary>
internal interface ITrial
{
    /// <summary>The number of batches whose scatter gives the interval. Contiguous batches allow for correlation in time.</summary>
    const int BatchCount = 20;

    int Samples { get; }

    /// <summary>What the samples are, for a user.</summary>
    string Description { get; }

    IEnumerable<ErrorSums> Batches(JointPrior prior, IReadOnlyList<double> precisions, bool asMatrix, CancellationToken cancellation);
}
