namespace Acuity.Abstractions;

/// <summary>Turns a problem into a checked design.</summary>
public interface IDesigner
{
    /// <summary>Finds the cheapest precisions that meet the bound. An infeasible problem is a result, not an exception.</summary>
    /// <param name="problem">The prior, the bound, the costs and the caps.</param>
    /// <param name="progress">Told of each iteration of the back end.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">The problem is malformed.</exception>
    SensorDesign Design(DesignProblem problem, IProgress<SdpProgress>? progress = null, CancellationToken cancellation = default);
}
