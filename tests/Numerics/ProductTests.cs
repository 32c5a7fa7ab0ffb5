using System.Runtime.Intrinsics.X86;
using Acuity.Numerics;

namespace Acuity.Tests.Numerics;

public class ProductTests
{
    public static TheoryData<int, int, int> Shapes =>
        new() { { 1, 1, 1 }, { 3, 5, 7 }, { 23, 9, 25 }, { 25, 1, 17 }, { 49, 257, 31 }, { 243, 67, 101 }, { 7, 520, 299 } };

    /// <summary>CI repeats these tests with each width switched off; this proves that the switch took effect.</summary>
    [Fact]
    public void Active_OnThisProcessor_IsTheWidestKernel() =>
        Assert.Equal(Avx512F.IsSupported ? 8 : Avx2.IsSupported ? 4 : 2, Kernels.Active.Width);

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Multiply_EveryTransposition_MatchesMathNet(int rows, int inner, int columns)
    {
        var random = new Random(rows);
        Matrix<double> a = random.Noise(rows, inner), b = random.Noise(inner, columns), c = random.Noise(rows, columns);
        foreach (var left in new Operand[] { Dense.Of(a), Dense.Of(a.Transpose()).T })
        {
            foreach (var right in new Operand[] { Dense.Of(b), Dense.Of(b.Transpose()).T })
            {
                var result = Dense.Of(c).Clone();
                Product.Multiply(1.5, left, right, -0.5, result);
                Near((1.5 * a * b) - (0.5 * c), result.ToMatrix());
            }
        }
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Multiply_IntoABlockFullOfNaN_TouchesOnlyThatBlock(int rows, int inner, int columns)
    {
        var (random, frame) = (new Random(inner), new Dense(rows + 2, columns + 2));
        Matrix<double> a = random.Noise(rows, inner), b = random.Noise(inner, columns);
        frame.Values.Fill(double.NaN);
        Product.Multiply(1, Dense.Of(a), Dense.Of(b), 0, frame.Block(1, 1, rows, columns));
        Near(a * b, frame.Block(1, 1, rows, columns).ToMatrix());
        Assert.Equal((2 * (rows + columns)) + 4, frame.Values.ToArray().Count(double.IsNaN));
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void RankUpdate_OddSizes_MatchesMathNet(int rows, int inner, int seed)
    {
        var a = new Random(seed).Noise(rows, inner);
        Near(a.TransposeAndMultiply(a), Product.Outer(Dense.Of(a)).ToMatrix());
        Near(a.TransposeThisAndMultiply(a), Product.Gram(Dense.Of(a)).ToMatrix());
    }

    [Fact]
    public void SparseProduct_MostlyZeros_MatchesMathNet()
    {
        var random = new Random(1);
        Matrix<double> a = random.Noise(211, 211), b = random.Noise(211, 211).Map(value => value > 2.3 ? value : 0);
        var result = new Dense(211, 211);
        SparseProduct.Multiply(Dense.Of(a), Dense.Of(b), result);
        Near(a * b, result.ToMatrix());
    }

    [Fact]
    public void Workers_PartThrows_RethrowsAndKeepsWorking()
    {
        Assert.Throws<InvalidOperationException>(
            () => Workers.For(8, true, 0, (_, part) => _ = part == 5 ? throw new InvalidOperationException() : 0));
        var visits = new int[1000];
        Workers.For(visits.Length, true, visits, (counts, part) => counts[part]++);
        Assert.All(visits, count => Assert.Equal(1, count));
    }
}
