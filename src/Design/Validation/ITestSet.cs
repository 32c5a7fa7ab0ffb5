namespace Acuity.Design;

/// <summary>Samples on which a filter's error can be measured.</summary>
internal interface ITestSet
{
    /// <summary>The number of batches whose scatter gives the interval. Contiguous batches allow for correlation in time.</summary>
    const int BatchCount = 20;

    int Samples { get; }

    /// <summary>What the samples are, for a user.</summary>
    string Description { get; }

    /// <summary>Refuses a prior that these samples are not the samples of.</summary>
    void CheckMatches(JointPrior prior);

    IEnumerable<ErrorSums> Batches(DesignProblem problem, JointPrior prior, Selection read, bool asMatrix, SolveContext context);
}
