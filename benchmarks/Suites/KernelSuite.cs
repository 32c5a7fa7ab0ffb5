using Acuity.Numerics;
using BenchmarkDotNet.Attributes;

namespace Acuity.Benchmarks;

public class KernelSuite
{
    private Dense matrix;
    private Dense factor;
    private Dense result;
    private SymmetricEigen eigen = null!;

    [Params(60, 180, 480)]
    public int Size { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        (matrix, result, eigen) = (Workloads.Definite(Size), new Dense(Size, Size), new SymmetricEigen(Size));
        Cholesky.TryFactor(factor = matrix.Clone());
    }

    [Benchmark(Baseline = true)]
    public void Multiply() => Product.Multiply(1, matrix, matrix, 0, result);

    /// <summary>Against the baseline, this shows the size from which threads pay.</summary>
    [Benchmark]
    public void MultiplyOnOneThread() => Product.MultiplyPart(new ProductPart(1, matrix, matrix, 0, result, false, 0, Size, 0, Size));

    [Benchmark]
    public void RankUpdate() => Product.MultiplyLower(1, matrix, matrix.T, 0, result);

    [Benchmark]
    public bool Factor() => Cholesky.TryFactor(Fresh());

    [Benchmark]
    public void Solve() => Triangular.SolveRightTransposed(factor, Fresh());

    [Benchmark]
    public int PivotedQr() => Qr.Pivoted(Fresh(), 0).Rank;

    [Benchmark]
    public double LowestEigenvalue() => eigen.Load(matrix).Value(0);

    private Dense Fresh()
    {
        matrix.CopyTo(result);
        return result;
    }
}
