namespace Acuity.Abstractions;

/// <summary>The diagonal that shrinkage adds to the low-rank covariance of a prior's factors.</summary>
/// <param name="OfStates">The variance that each state shares with no other state.</param>
/// <param name="OfSensors">The same for each sensor.</param>
/// <param name="SensorOfState">For each state, the sensor that reads that very state, and so shares its own part; or −1.</param>
internal sealed record OwnVariances(double[] OfStates, double[] OfSensors, int[] SensorOfState);
