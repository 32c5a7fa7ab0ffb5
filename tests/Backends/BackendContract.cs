namespace Acuity.Tests.Backends;

/// <summary>What every back end must do. A new one gets these tests by deriving from this class.</summary>
public abstract class BackendContract
{
    private ISdpBackend Solver => Create(null, null);

    protected abstract ISdpBackend Create(int? maxIterations, TimeSpan? timeLimit);

    [Theory]
    [InlineData("sparse")]
    [InlineData("dense")]
    [InlineData("rank-one")]
    public void Solve_AnyStorage_FindsThePlantedOptimum(string storage) => ForAll(6, random =>
    {
        var (problem, optimum) = Planted(random, storage);
        var solution = Solver.Solve(problem);
        Assert.Equal(SdpStatus.Optimal, solution.Status);
        Assert.Equal(optimum, problem.Cost * solution.Point.Primal, 20 * Solver.Tolerance * (1 + Math.Abs(optimum)));
        Near(problem.Cost, InnerProducts(problem, solution.Point), 20 * Solver.Tolerance);
        Assert.True(solution.Point.Dual[0].Evd(Symmetricity.Symmetric).EigenValues[0].Real > -1e-9);
        Assert.True(solution.Quality.Error <= Solver.Tolerance);
    });

    [Fact]
    public void Solve_NoPointMeetsTheConstraints_GivesACertificate()
    {
        // [x, 2; 2, 1] ⪰ 0 needs x ≥ 4, and the other block needs x ≤ 1.
        var problem = new SdpProblem(Values(1), [Corner(), Linear(-1, -1)]);
        var solution = Solver.Solve(problem);
        Assert.Equal(SdpStatus.PrimalInfeasible, solution.Status);
        Assert.Equal(0, InnerProducts(problem, solution.Point)[0], 1e-5);
        Assert.Equal(1, problem.Blocks.Zip(solution.Point.Dual, (block, dual) => InnerProduct(block, block.Constant, dual)).Sum(), 1e-6);
    }

    [Fact]
    public void Solve_Unbounded_GivesARay()
    {
        var solution = Solver.Solve(new SdpProblem(Values(-2), [Corner()]));
        Assert.Equal(SdpStatus.DualInfeasible, solution.Status);
        Assert.Equal(0.5, solution.Point.Primal[0], 1e-9);
    }

    [Fact]
    public void Solve_AVariableInNoBlock_IsUnboundedOnlyIfItHasACost()
    {
        Assert.Equal(SdpStatus.DualInfeasible, Solver.Solve(new SdpProblem(Values(1, 3), [Corner()])).Status);
        Near(4, Solver.Solve(new SdpProblem(Values(1, 0), [Corner()])).Quality.PrimalObjective, 1e-3);
    }

    [Theory]
    [InlineData(1e-6, 1)]
    [InlineData(1e6, 1)]
    [InlineData(1, 1e9)]
    public void Solve_LargeOrSmallData_IsNotCalledInfeasible(double coefficient, double constant)
    {
        var solution = Solver.Solve(new SdpProblem(Values(coefficient), [Linear(coefficient, constant)]));
        Assert.Equal(SdpStatus.Optimal, solution.Status);
        Near(constant, solution.Quality.PrimalObjective, 1e-3);
    }

    [Fact]
    public void Solve_LimitsAndCancellation_EndInAStatus()
    {
        var (problem, _) = Planted(new Random(1), "dense");
        Assert.Equal(SdpStatus.IterationLimit, Create(2, null).Solve(problem).Status);
        Assert.Equal(SdpStatus.TimeLimit, Create(null, TimeSpan.FromTicks(1)).Solve(problem).Status);
        Assert.Equal(SdpStatus.Cancelled, Solver.Solve(problem, null, new CancellationToken(canceled: true)).Status);
    }

    [Fact]
    public void Solve_WithProgress_ReportsIterationsInOrder()
    {
        var trace = new Convergence();
        var solution = Solver.Solve(Planted(new Random(2), "dense").Problem, new SdpRequest { Progress = trace });
        Assert.Equal(trace.Points.OrderBy(point => point.Iteration), trace.Points);
        Assert.Equal(solution.Iterations, trace.Points[^1].Iteration);
    }

    [Fact]
    public void Solve_AStartThatDoesNotFit_IsIgnored()
    {
        var request = new SdpRequest { WarmStart = new(Values(1, 2, 3), [Identity(9)]), InteriorPoint = Values(-50) };
        Near(4, Solver.Solve(new SdpProblem(Values(1), [Corner()]), request).Quality.PrimalObjective, 1e-3);
    }

    [Fact]
    public void Solve_WildlyScaledData_NeverThrowsOrReturnsNaN() => ForAll(40, random =>
    {
        double Wild() => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-90, 90));
        Coefficient Entry() =>
            new SparseCoefficient(new MatrixEntry(random.Next(3), random.Next(3), Wild()), new MatrixEntry(0, 0, Wild()));
        var problem = new SdpProblem(Values(Wild(), Wild()), [new(BlockKind.Semidefinite, 3, Entry(), [new(0, Entry()), new(1, Entry())])]);
        Assert.DoesNotContain(Create(300, null).Solve(problem).Point.Primal, double.IsNaN);
    });

    [Fact]
    public void Solve_MoreIterations_AllocateNextToNothing()
    {
        var (problem, _) = Planted(new Random(3), "rank-one");
        long Allocated(int iterations)
        {
            var (solver, before) = (Create(iterations, null), GC.GetAllocatedBytesForCurrentThread());
            Assert.Equal(iterations, solver.Solve(problem, new SdpRequest { Tolerance = 1e-14 }).Iterations);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated(8);
        Assert.InRange(Enumerable.Range(0, 3).Min(_ => Allocated(8)) - Allocated(2), long.MinValue, 6 * 100);
    }

    private static SdpBlock Corner() =>
        new(
            BlockKind.Semidefinite,
            2,
            new SparseCoefficient(new(0, 1, -2), new(1, 1, -1)),
            [new(0, new SparseCoefficient(new MatrixEntry(0, 0, 1)))]);

    private static SdpBlock Linear(double coefficient, double constant) =>
        new(
            BlockKind.Linear,
            1,
            new SparseCoefficient(new MatrixEntry(0, 0, constant)),
            [new(0, new SparseCoefficient(new MatrixEntry(0, 0, coefficient)))]);

    private static double InnerProduct(SdpBlock block, Coefficient coefficient, Matrix<double> dual) => coefficient.Entries.Sum(entry =>
        entry.Value * (block.Kind == BlockKind.Linear
            ? dual[entry.Row, 0]
            : dual[entry.Row, entry.Column] * (entry.Row == entry.Column ? 1 : 2)));

    private static Vector<double> InnerProducts(SdpProblem problem, SdpPoint point) =>
        Vector<double>.Build.Dense(problem.Cost.Count, variable => problem.Blocks.Zip(point.Dual, (block, dual) =>
            block.Terms.Where(term => term.Variable == variable).Sum(term => InnerProduct(block, term.Coefficient, dual))).Sum());

    /// <summary>Chooses x, and complementary Z and X, and then the data that makes them optimal.</summary>
    private static (SdpProblem Problem, double Optimum) Planted(Random random, string storage)
    {
        const int Size = 9, Variables = 12;
        var (basis, x) = (random.Noise(Size, Size).QR().Q, random.Noise(Variables, 1).Column(0));
        Matrix<double> Part(Func<int, bool> has) =>
            basis * Matrix<double>.Build.DenseDiagonal(Size, Size, i => has(i) ? 1 + random.NextDouble() : 0) * basis.Transpose();
        var (slack, dual) = (Part(i => i >= 3), Part(i => i < 3));
        var vectors = random.Noise(Size, Variables).EnumerateColumns().ToArray();
        var matrices = Array.ConvertAll(
            vectors, vector => storage == "rank-one" ? vector.OuterProduct(vector) : random.Definite(Size) - Identity(Size));
        var constant = matrices.Select((matrix, i) => x[i] * matrix).Aggregate(-slack, (sum, term) => sum + term);
        Coefficient Stored(int i) => storage switch
        {
            "rank-one" => new RankOneCoefficient(vectors[i]),
            "dense" => new DenseCoefficient(matrices[i]),
            _ => new SparseCoefficient(
                [.. matrices[i].EnumerateIndexed().Where(e => e.Item1 <= e.Item2).Select(e => new MatrixEntry(e.Item1, e.Item2, e.Item3))]),
        };
        var cost = Values([.. matrices.Select(matrix => (matrix * dual).Trace())]);
        SdpBlock block = new(
            BlockKind.Semidefinite,
            Size,
            new DenseCoefficient(constant),
            [.. Enumerable.Range(0, Variables).Select(i => new SdpTerm(i, Stored(i)))]);
        return (new SdpProblem(cost, [block, Linear(1, x[0] - 1)]), cost * x);
    }
}

public class InteriorPointContract : BackendContract
{
    protected override ISdpBackend Create(int? maxIterations, TimeSpan? timeLimit) =>
        new InteriorPointBackend(new() { MaxIterations = maxIterations ?? 150, TimeLimit = timeLimit ?? TimeSpan.MaxValue });
}

public class AdmmContract : BackendContract
{
    protected override ISdpBackend Create(int? maxIterations, TimeSpan? timeLimit) =>
        new AdmmBackend(new() { MaxIterations = maxIterations ?? 20_000, TimeLimit = timeLimit ?? TimeSpan.MaxValue });
}
