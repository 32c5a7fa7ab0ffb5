namespace Acuity.Backends.Admm;

/// <summary>
/// One ADMM step as a map on a single vector v = S − X/ρ, whose positive part is the slack S and whose negative part is the
/// dual over the penalty. x is the least-squares answer to 𝒜x − F₀ = S + X/ρ, pulled by the cost; the step is α·(𝒜x − F₀ − S).
/// </summary>
internal sealed class Splitting
{
    private readonly double relaxation;
    private readonly double[] negative;
    private readonly double[] work;
    private readonly double[] products;
    private readonly double[] constantProducts;
    private readonly double[] solved;
    private readonly double costSize;
    private readonly double constantSize;

    public Splitting(ScaledProblem problem, double relaxation, SdpPoint? start)
    {
        Problem = problem;
        this.relaxation = relaxation;
        State = new double[problem.Length];
        Step = new double[problem.Length];
        negative = new double[problem.Length];
        work = new double[problem.Length];
        var count = problem.Cost.Length;
        Primal = new double[count];
        products = new double[count];
        constantProducts = new double[count];
        solved = new double[count];
        problem.ApplyTransposed(problem.Constant, constantProducts);
        costSize = 1 + problem.Cost.Max(Math.Abs);
        constantSize = 1 + UnscaledNorm(problem.Constant);

        // The least X with 𝒜ᵀX = c, against F₀, is a first guess at the ratio of X to S.
        problem.Cost.CopyTo(products, 0);
        problem.SolveGram(products);
        var guess = Math.Sqrt(Math.Abs(Vectors.Dot(products, problem.Cost))) / Vectors.Norm(problem.Constant);
        Penalty = guess is > 0 and < double.PositiveInfinity ? guess : 1;
        if (start?.Primal.Count == count && Require.FirstUnusable(start.Primal.ToArray()) < 0)
        {
            StartFrom(start);
        }
    }

    public ScaledProblem Problem { get; }

    /// <summary>v.</summary>
    public double[] State { get; }

    /// <summary>The step from v, once <see cref="Evaluate"/> has run.</summary>
    public double[] Step { get; }

    /// <summary>x.</summary>
    public double[] Primal { get; }

    /// <summary>ρ.</summary>
    public double Penalty { get; private set; }

    public void Evaluate()
    {
        Problem.NegativePart(State, negative);
        State.CopyTo(work, 0);
        Vectors.Add(2, negative, work);
        Problem.ApplyTransposed(work, Primal);
        Vectors.Add(1, constantProducts, Primal);
        Vectors.Add(-1 / Penalty, Problem.Cost, Primal);
        Problem.SolveGram(Primal);
        Problem.Apply(Primal, Step);
        Vectors.Blend(-relaxation, Problem.Constant, relaxation, Step);
        Vectors.Add(-relaxation, State, Step);
        Vectors.Add(-relaxation, negative, Step);
    }

    /// <summary>The quality of the last evaluation, on the problem as it was given.</summary>
    public SdpProgress Measure(int iteration)
    {
        Problem.ApplyTransposed(negative, products);
        Vectors.Blend(-1, Problem.Cost, Penalty, products);
        var primal = Vectors.Dot(Problem.Cost, Primal);
        var dual = Penalty * Vectors.Dot(Problem.Constant, negative);

        // The objectives can agree by chance, so each residual's own effect on them counts too.
        var uncertainty = Math.Max(
            Math.Abs(primal - dual),
            Math.Max(Math.Abs(Vectors.Dot(products, Primal)), Math.Abs(Vectors.Dot(Step, negative)) * Penalty / relaxation));
        return new(
            iteration,
            primal,
            dual,
            UnscaledNorm(Step) / relaxation / constantSize,
            Vectors.Norm(products) / costSize,
            Stopping.RelativeGap(uncertainty, primal, dual));
    }

    /// <summary>Changes ρ and keeps S and X.</summary>
    public void ScalePenalty(double factor)
    {
        Vectors.Add(1 - (1 / factor), negative, State);
        Penalty *= factor;
    }

    /// <summary>Writes X as the caller knows it.</summary>
    public void CopyDual(double[] target)
    {
        Array.Clear(target);
        Vectors.AddProduct(Penalty, negative, Problem.Weights, target);
    }

    /// <summary>The step's part off the range of 𝒜 over its part in that range: primal over dual residual, in like units.</summary>
    public double Imbalance()
    {
        Problem.ApplyTransposed(Step, products);
        products.CopyTo(solved, 0);
        Problem.SolveGram(solved);
        var inRange = Math.Abs(Vectors.Dot(products, solved));
        return Math.Sqrt(Math.Max(0, Vectors.SquaredNorm(Step) - inRange) / inRange);
    }

    /// <summary>ρ‖S‖/‖X‖: the penalty in a form that carries over to a similar problem of another scale.</summary>
    public double? RelativePenalty()
    {
        State.CopyTo(work, 0);
        Vectors.Add(1, negative, work);
        var ratio = Vectors.Norm(work) / Vectors.Norm(negative);

        // Beyond this, one of the two is all but 0, and their ratio says nothing of another problem.
        const double MostImbalance = 1e6;
        return ratio is > 1 / MostImbalance and < MostImbalance ? ratio : null;
    }

    private void StartFrom(SdpPoint start)
    {
        Problem.Apply(start.Primal.ToArray(), State);
        Vectors.Add(-1, Problem.Constant, State);
        var fits = start.Dual.Count == Problem.BlockCount && start.Dual.Index().All(block =>
            Dense.Of(block.Item).Values.Length == Problem.Block(work, block.Index).Values.Length
                && Require.FirstUnusable(Dense.Of(block.Item).Values) < 0);
        for (var b = 0; b < Problem.BlockCount && fits; b++)
        {
            Dense.Of(start.Dual[b]).Values.CopyTo(Problem.Block(work, b).Values);
        }

        for (var i = 0; i < work.Length; i++)
        {
            work[i] /= Problem.Weights[i];
        }

        var ratio = (start.Hint ?? 1) * Vectors.Norm(work) / Vectors.Norm(State);
        if (ratio is > 0 and < double.PositiveInfinity)
        {
            Penalty = ratio;
        }

        Vectors.Add(-1 / Penalty, work, State);
    }

    private double UnscaledNorm(ReadOnlySpan<double> vector)
    {
        var sum = 0.0;
        for (var i = 0; i < vector.Length; i++)
        {
            sum += vector[i] * vector[i] / (Problem.Weights[i] * Problem.Weights[i]);
        }

        return Math.Sqrt(sum);
    }
}
