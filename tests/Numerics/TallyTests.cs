using Acuity.Numerics;

namespace Acuity.Tests.Numerics;

public class TallyTests
{
    [Fact]
    public void Tally_OfAnyLengthWithAnyGaps_IsThatOfThePlainCounts() => ForAll(600, random =>
    {
        var gaps = random.GetItems([0, 0.03, 0.5], 1)[0];
        var fractions = random.GetItems([0, 0.03, 1], 1)[0];
        double Draw() => 1e6 + random.Next(6) + (random.NextDouble() < fractions ? 0.5 : 0);
        var values = Lists.Of(random.Next(45), _ => random.NextDouble() < gaps ? double.NaN : Draw());
        var known = Array.FindAll(values, double.IsFinite);
        var steps = known.Zip(known.Skip(1), (before, after) => after - before).ToList();
        var repeats = values.Zip(values.Skip(1)).Count(pair => pair.First == pair.Second);

        var tally = Tally.Of(values);
        Assert.Equal((known.Length, known.All(double.IsInteger)), (tally.Count, tally.AreWhole));
        Assert.Equal((steps.Count(step => step > 0), steps.Count(step => step < 0), repeats), (tally.Rises, tally.Falls, tally.Repeats));
        Assert.Equal(known.Append(double.PositiveInfinity).Min(), tally.Lowest);
        Assert.Equal(known.Append(double.NegativeInfinity).Max(), tally.Highest);

        var inner = Array.FindAll(known, value => value > tally.Lowest && value < tally.Highest);
        var mean = inner.DefaultIfEmpty(double.NaN).Average();
        var deviation = Math.Sqrt(inner.Sum(value => (value - mean) * (value - mean)) / inner.Length);
        Assert.Equal(deviation / Math.Abs(tally.Highest - mean), 1 / tally.DeviationsFromRest(tally.Highest), 1e-7);
    });

    [Theory]
    [InlineData(3, 2)]
    [InlineData(1100, 777)]
    public void LargeTables_OnAllThreads_GiveWhatOneDoes(int rows, int columns)
    {
        var source = Dense.Of(new Random(1).Noise(rows, columns));
        var turned = LargeTables.Uninitialized(columns, rows);
        LargeTables.Transpose(source, turned);
        Assert.Equal(source.Transpose().Values, turned.Values);

        int[] picked = [.. Enumerable.Range(1, columns - 1).Reverse()];
        Assert.Equal(source.PickColumns(picked).Values, LargeTables.PickColumns(source, picked).Values);
    }
}
