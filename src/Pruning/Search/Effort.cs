namespace Acuity.Pruning;

/// <summary>
/// What a search may still spend. It is counted from the sizes of the problem, in about seconds of a typical machine, so that no
/// result depends on the real time.
/// </summary>
internal sealed class Effort(DesignProblem problem, double allowance, SolveContext context)
{
    // The fixed work of one evaluation, the work for each sensor and target, and the multiplications that fit into a second.
    private const double Overhead = 2e-5;
    private const double PerQuantity = 6e-8;
    private const double Speed = 2e10;

    // An eigenvalue problem takes about this many times its size cubed, and one eigenvalue of an update this many times its size.
    private const double Eigensolve = 250;
    private const double Bisection = 600;

    // Near the bound, about this share of the limits on variances are exceeded, and no more than so many are looked at.
    private const double ExceededShare = 0.04;
    private const int MostExceeded = 400;

    // On a covariance, the fall in a sum of variances takes as much work as that in so many variances for each sensor in use.
    private const int VariancesForASum = 8;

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

    public double Spent { get; private set; }

    public double SpentShare => Spent / allowance;

    public SolveContext Context => context;

    public bool IsStopped => context.IsStopped;

    public double Left => allowance - Spent;

    public bool IsLeft => Left > 0 && !IsStopped;

    public void Spend(double amount) => Spent += amount;

    /// <summary>A share of what is left, to be spent on another thread. What it spends is not counted here.</summary>
    public Effort Share(double share) => new(problem, share * Left, context);

    /// <summary>Counts some evaluations of a network of so many sensors.</summary>
    public void Evaluate(int sensors, int times = 1) => Spend(times * Of(sensors));

    /// <summary>The effort of one evaluation of a network of so many sensors, with the effects of all candidates.</summary>
    public double Of(int sensors)
    {
        var cases = (1 + problem.OtherScenarios.Count) * (1 + (problem.Failures * sensors));
        return cases * (problem.IsStanding ? OfSettling() : OfAnUpdate(sensors));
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
        var exceeded = Math.Min(ExceededShare * targets, MostExceeded);
        var isMatrix = problem.Bound.Kind is BoundKind.Covariance or BoundKind.FractionOfPrior;
        if (prior.Field is not null && !isMatrix && sensors <= dimension)
        {
            // A field is searched on single columns of its covariance.
            var ofTargets = problem.Bound.Kind == BoundKind.Variance ? exceeded * (sensors + dimension) : 0;
            var columnWork = (ProductsForAField * sensors * (sensors + ColumnsPerProduct)) + (ColumnsPerProduct * dimension) + ofTargets;
            return Overhead + (PerQuantity * (candidates + targets)) + (candidates * columnWork / Speed);
        }

        var isSquare = !isMatrix && dimension >= Math.Max(candidates, targets) / 2;
        var ofASum = Math.Min(targets, isSquare ? VariancesForASum * sensors : dimension);
        var directions = problem.Bound.Kind == BoundKind.Variance ? exceeded : ofASum;
        var work = (candidates * directions + ((candidates + targets) * (isSquare ? sensors : dimension))) * (
            isSquare ? sensors + 8 : dimension);
        var spectral = isMatrix ? directions * ((Eigensolve * directions * directions) + (Bisection * candidates)) : 0;
        return Overhead + (PerQuantity * (candidates + targets)) + ((work + spectral) / Speed);
    }
}
