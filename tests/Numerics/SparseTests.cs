using Acuity.Numerics;

namespace Acuity.Tests.Numerics;

public class SparseTests
{
    [Fact]
    public void PotterRows_AnyReadings_LeaveTheKalmanCovariance() => ForAll(60, random =>
    {
        var factor = random.Noise(30, random.Next(1, 25));
        int[] picked = [.. Lists.Indices(30).Where(_ => random.Next(2) == 0)];
        var noises = Array.ConvertAll(picked, _ => 0.05 + random.NextDouble());
        var all = Dense.Of(factor).PickRows([.. picked, 7]).ToMatrix();
        var information = all.Transpose() * Matrix<double>.Build.DenseOfDiagonalArray([.. noises.Select(noise => 1 / noise), 0]) * all;
        var expected = all * (Identity(factor.ColumnCount) + information).Inverse() * all.Transpose();
        var rows = new PotterRows(31, factor.ColumnCount);

        rows.Load(Dense.Of(factor), picked, Dense.Of(factor), 7);
        for (var k = 0; k < picked.Length; k++)
        {
            rows.Condition(k, noises[k], firstNeeded: 0);
        }

        Near(expected, Rows(Lists.Of(all.RowCount, row => rows.Covariances(row, firstNeeded: 0).ToArray())), 1e-11);
    });

    [Fact]
    public void PotterRows_AVeryPreciseReading_KeepsTheDigitsOfWhatIsLeft()
    {
        var factor = Dense.Of(Rows([3, 4]));
        var rows = new PotterRows(2, 2);

        rows.Load(factor, [0], factor, 0);
        rows.Condition(0, 1e-16, firstNeeded: 0);

        Near(1e-16, rows.Variance(0), 1e-14);
        Near(1e-16, rows.Variance(1), 1e-6);
    }

    [Fact]
    public void OneSidedJacobi_AnyColumns_RotatesThemUntilTheirFirstRowsAreOrthogonal() => ForAll(30, random =>
    {
        var rows = random.Next(1, 12);
        var before = random.Noise(rows + 2, random.Next(1, 15));
        var columns = Dense.Of(before).Clone();

        var squares = OneSidedJacobi.Diagonalize(columns, rows);

        Near(Matrix<double>.Build.DenseOfDiagonalArray(squares), Product.Gram(columns.RowRange(0, rows)).ToMatrix());
        Near(before * before.Transpose(), Product.Outer(columns).ToMatrix());
    });

    [Fact]
    public void SparseRows_Products_AreThoseOfTheWholeMatrix() => ForAll(10, random =>
    {
        var whole = random.Noise(6, 9).Map(value => value > 0.3 ? value : 0);
        var pattern = SparseRows.Of(6, (row, columns) => columns.AddRange(Lists.Where(9, column => whole[row, column] != 0)));
        double[] values = [.. whole.ToRowMajorArray().Where(value => value != 0)];

        Near(whole * whole.Row(0), Values(pattern.Times(values, whole.Row(0).ToArray())));
        Near(whole.Transpose() * whole.Column(0), Values(pattern.TransposedTimes(values, whole.Column(0).ToArray(), 9)));
        Assert.Equal(Lists.Where(6, row => whole[row, 4] != 0), pattern.Transposed(9)[4].ToArray());
    });

    [Fact]
    public void CuthillMcKee_AShuffledRingBesideAnUnusedVariable_GivesANarrowBand()
    {
        var labels = Lists.Indices(201);
        new Random(1).Shuffle(labels);
        var blocks = SparseRows.Of(200, (first, variables) => variables.AddRange(Lists.Of(3, k => labels[(first + k) % 200])));

        var order = CuthillMcKee.Order(blocks, 201);

        Assert.Equal(labels[..200].Order(), order.Order());
        var places = Lists.Of(200, block => Array.ConvertAll(blocks[block].ToArray(), variable => Array.IndexOf(order, variable)));
        Assert.InRange(places.Max(block => block.Max() - block.Min()), 2, 6);
    }
}
