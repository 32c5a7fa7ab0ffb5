namespace Acuity.Tests.Design;

public class GapTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Likelihood_AFifthOfTheReadingsLost_CostsWhatTheCompleteRowsDo(bool inOutages)
    {
        for (var seed = 1; seed <= 3; seed++)
        {
            var world = new World(40, seed);
            var complete = world.Rows(1000);
            var readings = inOutages ? world.WithOutages(complete, 0.2) : world.WithRandomGaps(complete, 0.2);
            Near(Cost(complete), Cost(readings), 0.1);
        }
    }

    /// <summary>
    /// Where one station of two starts late, the estimate is known: regress it on the other over the rows that they share.
    /// </summary>
    [Fact]
    public void Likelihood_OneStationStartsLate_MatchesTheClosedForm()
    {
        var complete = new Random(1).Noise(4000, 2) * Rows([1, 0.8], [0, 0.6]);
        var shared = Covariance(complete.SubMatrix(2000, 2000, 0, 2));
        var first = Covariance(complete)[0, 0];
        var slope = shared[0, 1] / shared[0, 0];
        var second = shared[1, 1] + (slope * slope * (first - shared[0, 0]));
        var readings = complete.MapIndexed((row, station, value) => station == 1 && row < 2000 ? double.NaN : value);
        Near(Rows([first, slope * first], [slope * first, second]), Covariance(readings), 3e-3);
    }

    [Theory]
    [InlineData(150)]
    [InlineData(1100)]
    public void Likelihood_MoreStationsThanRows_IsNearerTheCompleteRowsThanZerosAre(int stations)
    {
        var world = new World(stations, seed: 1);
        var complete = world.Rows(60);
        var readings = world.WithRandomGaps(complete, 0.2);
        double Error(GapRule gaps) => (Covariance(readings, gaps) - Covariance(complete)).FrobeniusNorm();
        Assert.InRange(Error(GapRule.Likelihood), 0, 0.7 * Error(GapRule.Zero));
    }

    [Fact]
    public void MeanBound_StationWithNoReadings_IsNotDiluted()
    {
        var rows = new World(5, seed: 1).Rows(50);
        var padded = rows.Append(Matrix<double>.Build.Dense(50, 4, double.NaN));
        double MeanCost(Matrix<double> readings) => Exact.Design(new(Prior.FromReadings(readings), Bound.MeanVariance(0.3))).Cost;
        Near(MeanCost(rows), MeanCost(padded), 1e-6);
    }

    private static Matrix<double> Covariance(Matrix<double> readings, GapRule gaps = GapRule.Likelihood) =>
        Posterior.Covariance(Prior.FromReadings(readings, null, new() { Gaps = gaps }), new double[readings.ColumnCount]);

    private static double Cost(Matrix<double> readings) =>
        Exact.Design(new(Prior.FromReadings(readings), Bound.Variance(0.3)) { MaxPrecisions = [World.Cap] }).Cost;
}
