namespace Acuity.Pruning;

/// <summary>
/// What a search may still spend. It is counted from the sizes of the problem, in about seconds of a typical machine, so that no
/// result depends on the real time.
/// </summary>
internal sealed class Effort(DesignProblem problem, double allowance, CancellationToken stop)
{
    // The fixed work of one evaluation, the work for each sensor and target, and the multiplications that fit into a second.
    private const double Overhead = 2e-5;
    private const double PerQuantity = 6e-8;
    private const double Speed = 2e10;

    // An eigenvalue problem takes about this many times its size cubed, and one eigenvalue of an update this many times its size.
    private const double Eigensolve = 250;
    private const double Bisection = 600;

    // Near the bound, about so many limits on variances are exceeded.
    private const int TypicalExceeded = 200;

    // For a field, an evaluation takes so many products of places by sensors by sensors. Reading a matrix from memory takes as long as
    // multiplying it by so many columns.
    private const double ProductsForAField = 4;
    private const double ColumnsPerProduct = 60;

    // A Riccati equation has this fixed work, and takes about so many products of matrices, as do the slopes of all sensors.
    private const double SettlingOverhead = 1e-4;
    private const double ProductsToSettle = 100;
    private const double ProductsForSlopes = 40;

    // One set of twin runs is counted as so many Riccati equations. It takes several times longer still, and is allowed to.
    private const double RiccatiPerTwinRuns = 400;

    private double spent;

    public bool IsStopped => stop.IsCancellationRequested;

    public double Left => allowance - spent;

    public bool IsLeft => Left > 0 && !IsStopped;

    public void Spend(double amount) => spent += amount;

    /// <summary>Counts one evaluation of a network of some sensors, with the effects of all candidates.</summary>
    public void Evaluate(int sensors)
    {
        var cases = problem.Scenarios.Count * (1 + (problem.Failures * sensors));
        spent += cases * (problem.IsStanding ? OfSettling() : OfAnUpdate(sensors));
    }

    private double OfSettling()
    {
        var prior = problem.Prior;
        double states = prior.StateCount + (problem.NoiseFloor is null ? 0 : prior.SensorCount);
        var work = states * states * ((ProductsToSettle * states) + (ProductsForSlopes * prior.SensorCount));
        return (problem.NeedsTwinRuns ? RiccatiPerTwinRuns : 1) * (SettlingOverhead + (work / Speed));
    }

    private double OfAnUpdate(int sensors)
    {
        var prior = problem.Prior;
        double candidates = prior.SensorCount;
        double targets = problem.TargetCount;
        var dimension = Math.Min(prior.StateFactor.ColumnCount, candidates + targets);
        var isMatrix = problem.Bound.Kind is BoundKind.Covariance or BoundKind.FractionOfPrior;
        if (prior.Field is not null && !isMatrix && sensors <= dimension)
        {
            // A field is searched on single columns of its covariance.
            var ofTargets = problem.Bound.Kind == BoundKind.Variance ? Math.Min(targets, TypicalExceeded) * (sensors + dimension) : 0;
            var columnWork = (ProductsForAField * sensors * (sensors + ColumnsPerProduct)) + (ColumnsPerProduct * dimension) + ofTargets;
            return Overhead + (PerQuantity * (candidates + targets)) + (candidates * columnWork / Speed);
        }

        var isSquare = !isMatrix && dimension >= Math.Max(candidates, targets) / 2;
        var directions = Math.Min(targets, problem.Bound.Kind == BoundKind.Variance ? TypicalExceeded : dimension);
        var work = (candidates * directions + ((candidates + targets) * (isSquare ? sensors : dimension))) * (
            isSquare ? sensors + 8 : dimension);
        var spectral = isMatrix ? directions * ((Eigensolve * directions * directions) + (Bisection * candidates)) : 0;
        return Overhead + (PerQuantity * (candidates + targets)) + ((work + spectral) / Speed);
    }
}
