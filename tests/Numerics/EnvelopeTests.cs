using Acuity.Numerics;

namespace Acuity.Tests.Numerics;

public class EnvelopeTests
{
    [Theory]
    [InlineData(1, 0, 0)]
    [InlineData(47, 5, 2)]
    [InlineData(150, 3, 0)]
    [InlineData(200, 70, 9)]
    public void Cholesky_ABandWithFullRowsAtItsEnd_SolvesAsMathNetDoes(int size, int band, int fullRows)
    {
        var random = new Random(size);
        var first = Lists.Of(size, row => row >= size - fullRows ? 0 : Math.Max(0, row - random.Next(band + 1)));
        var lower = random.Noise(size, size).MapIndexed((row, column, value) => column >= first[row] && column < row ? value : 0);
        var matrix = lower + lower.Transpose() + (size * Identity(size));
        var envelope = Stored(matrix, first);
        var right = random.Noise(3, size);
        var solution = right.Row(0).ToArray();
        var rows = Dense.Of(right).Clone();

        Assert.True(envelope.TryFactor());
        envelope.Solve(solution);
        envelope.SolveTransposed(solution);
        envelope.SolveRightTransposed(rows);

        Near(matrix.Solve(right.Row(0)), Values(solution));
        Near(right * matrix.Cholesky().Factor.Inverse().Transpose(), rows.ToMatrix());
    }

    [Fact]
    public void Cholesky_Indefinite_SaysSo() => Assert.False(Stored(Rows([1, 2], [2, 1]), [0, 0]).TryFactor());

    [Fact]
    public void WeightedPositivePart_AnyLength_IsItsDefinition() => ForAll(30, random =>
    {
        var values = random.Noise(random.Next(1, 40), 3);
        var expected = values.EnumerateRows().Sum(row => Math.Abs(row[0]) * Math.Max(0, row[1] + row[2]));

        var sum = RankOne.WeightedPositivePart([.. values.Column(0).Select(Math.Abs)], [.. values.Column(1)], [.. values.Column(2)]);

        Near(expected, sum, 1e-12);
    });

    private static EnvelopeCholesky Stored(Matrix<double> matrix, int[] first)
    {
        var envelope = new EnvelopeCholesky(first);
        foreach (var (row, column, value) in matrix.LowerTriangle().EnumerateIndexed(Zeros.AllowSkip).Where(entry => entry.Item3 != 0))
        {
            envelope[row, column] = value;
        }

        return envelope;
    }
}
