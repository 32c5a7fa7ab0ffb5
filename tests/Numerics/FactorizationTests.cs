using Acuity.Numerics;

namespace Acuity.Tests.Numerics;

public class FactorizationTests
{
    public static TheoryData<int> Sizes => [1, 2, 7, 23, 25, 49, 101, 193];

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Cholesky_Definite_MatchesMathNet(int size)
    {
        var matrix = new Random(size).Definite(size);
        Dense factor = Dense.Of(matrix).Clone(), inverse = new(size, size);
        Assert.True(Cholesky.TryFactor(factor));
        Cholesky.Invert(factor, new Dense(size, size), inverse);
        Near(matrix.Cholesky().Factor, factor.ToMatrix().LowerTriangle());
        Near(matrix.Inverse(), inverse.ToMatrix());
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Cholesky_Indefinite_SaysSo(int size)
    {
        var matrix = new Random(size).Definite(size);
        matrix[size - 1, size - 1] = -1;
        Assert.False(Cholesky.TryFactor(Dense.Of(matrix)));
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Triangular_EverySide_MatchesMathNet(int size)
    {
        var random = new Random(size);
        Matrix<double> lower = random.Definite(size).Cholesky().Factor, inverse = lower.Inverse(), b = random.Noise(size, 37);
        Matrix<double> Solved(Action<Dense, Dense> solve, Matrix<double> operand)
        {
            solve(Dense.Of(lower), Dense.Of(operand));
            return operand;
        }

        Near(inverse * b, Solved(Triangular.SolveLeft, b.Clone()));
        Near(inverse.Transpose() * b, Solved(Triangular.SolveLeftTransposed, b.Clone()));
        Near(b.Transpose() * inverse, Solved(Triangular.SolveRight, b.Transpose()));
        Near(b.Transpose() * inverse.Transpose(), Solved(Triangular.SolveRightTransposed, b.Transpose()));
        var vector = b.Column(0).ToArray();
        Cholesky.Solve(Dense.Of(lower), vector);
        Near(inverse.Transpose() * inverse * b.Column(0), Values(vector));
    }

    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(9, 5, 3)]
    [InlineData(31, 77, 29)]
    [InlineData(131, 53, 53)]
    public void PivotedQr_KnownRank_FindsItAndReproducesTheMatrix(int rows, int columns, int rank)
    {
        var random = new Random(rows);
        var matrix = random.Noise(rows, rank) * random.Noise(rank, columns);
        var qr = Qr.Pivoted(Dense.Of(matrix).Clone(), 1e-9);
        var basis = qr.Basis().ToMatrix();
        Assert.Equal(matrix.Rank(), qr.Rank);
        Near(Identity(rank), basis.TransposeThisAndMultiply(basis));
        Near(matrix, basis * qr.Coordinates().ToMatrix());
    }

    [Theory]
    [InlineData(5, 3)]
    [InlineData(53, 2501)]
    [InlineData(131, 177)]
    public void CompressColumns_AnyShape_KeepsTheCovariance(int rows, int columns)
    {
        var matrix = new Random(rows).Noise(rows, columns);
        Near(matrix.TransposeAndMultiply(matrix), Product.Outer(Qr.CompressColumns(Dense.Of(matrix))).ToMatrix());
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void SymmetricEigen_Random_MatchesMathNet(int size)
    {
        var matrix = new Random(size).Definite(size) - Identity(size);
        var expected = matrix.Evd(Symmetricity.Symmetric).EigenValues.Real();
        var (values, vectors) = SymmetricEigen.Decompose(Dense.Of(matrix));
        Near(expected, Values(values));
        Near(matrix * vectors.ToMatrix(), vectors.Clone().ScaleColumns(j => values[j]).ToMatrix());
        Assert.Equal(expected.Count(value => value < 0), new SymmetricEigen(size).Load(Dense.Of(matrix)).CountNegative());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-2)]
    [InlineData(1e-3)]
    [InlineData(1e-4)]
    public void Lanczos_EigenvaluesCrowdedAroundMinusOne_FindsTheLowest(double width) => ForAll(10, random =>
    {
        const int Size = 30;
        var (factor, basis) = (random.Definite(Size).Cholesky().Factor, random.Noise(Size, Size).QR().Q);
        var values = Matrix<double>.Build.DenseDiagonal(Size, Size, i => -1 - (width * i / (Size - 1)));
        var direction = factor * basis * values * (factor * basis).Transpose();
        Assert.Equal(-1 - width, Lanczos.LowestEigenvalue(Dense.Of(factor), Dense.Of(direction), 1e-6), 1e-5);
    });

    [Fact]
    public void SymmetricEigen_FewPairsOfARepeatedEigenvalue_AreOrthonormal()
    {
        var basis = new Random(1).Noise(61, 61).QR().Q;
        var matrix = basis * Matrix<double>.Build.DenseDiagonal(61, 61, i => i < 5 ? -2 : i) * basis.Transpose();
        var (values, vectors) = (new double[5], new Dense(61, 5));
        new SymmetricEigen(61).Load(Dense.Of(matrix)).Pairs(0, values, vectors);
        Near(Identity(5), Product.Gram(vectors).ToMatrix());
        Near(-2 * vectors.ToMatrix(), matrix * vectors.ToMatrix(), 1e-11);
    }
}
