namespace Acuity.Tests.Formats;

public sealed class BindingTests : IDisposable
{
    private const string Sensors = "'sensors':{'cost':'cost.csv','maxPrecision':'cap.csv'}";

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("'kind':'ensemble','states':'x.csv','measurements':'y.csv'", "variance':'limit.csv")]
    [InlineData("'kind':'linear','covariance':'xx.csv','sensorMatrix':'h.csv'", "covariance':'p.csv")]
    [InlineData("'kind':'covariances','state':'xx.csv','cross':'xy.csv','measurement':'yy.csv'", "covariance':'limit.csv")]
    [InlineData("'kind':'readings','file':'y.csv'", "variance':'cost.csv")]
    public void Design_LabelledRowsAndColumnsPermuted_IsUnchanged(string prior, string bound) => ForAll(8, random =>
    {
        var seed = random.Next();
        Dictionary<string, double> Design(Random? shuffle)
        {
            WriteTables(new Random(seed), shuffle);
            var problem = Load($"'prior':{{{prior}}},'bound':{{'{bound}'}},{Sensors}").Problem;
            var design = Exact.Design(problem);
            Assert.True(design.Cost > 0);
            return design.Precisions.Index().ToDictionary(sensor => problem.Prior.SensorName(sensor.Index).ToUpperInvariant(), s => s.Item);
        }

        var plain = Design(null);
        Assert.All(Design(random), sensor => Assert.Equal(plain[sensor.Key], sensor.Value, 1e-3 * plain.Values.Max()));
    });

    [Fact]
    public void Values_ByName_FillTheRestFromTheStarOrTheDefault()
    {
        var problem = Load(
            "'prior':{'kind':'ensemble','states':[1,2,4],'measurements':[[1,2,3,4],[2,1,0,3],[5,5,1,1]],'steps':2},'bound':{'variance':1},"
            + "'sensors':{'cost':{' M2 ':7},'maxPrecision':{'m1':null,'m4@2':3,'*':9}}").Problem;
        Assert.Equal([1, 7, 1, 1], problem.Costs);
        Assert.Equal([double.PositiveInfinity, 9, 9, 3], problem.MaxPrecisions);
    }

    [Fact]
    public void Matrix_UnknownNameAmongKnown_GivesTheNearest()
    {
        folder.Write("xx.csv", ",north,south\nnorth,1,0\nsouth,0,1\n");
        folder.Write("h.csv", ",suoth,north\na,1,0\n");
        Refused(
            () => Load("'prior':{'kind':'linear','covariance':'xx.csv','sensorMatrix':'h.csv'},'bound':{'variance':1}"),
            "h.csv",
            "'south'");
    }

    [Theory]
    [InlineData("Z\u00fcrich,Bern", "Bern,Zu\u0308rich")]
    [InlineData("Vie\u0323\u0302t,Lao", "Lao,VI\u1ec6T")]
    [InlineData("\uc11c\uc6b8,Busan", "Busan,\u1109\u1165\u110b\u116e\u11af")]
    [InlineData("02004,01001", "1001,2004.0")]
    [InlineData("02004,01001", "gauge 1001,gauge 2004")]
    [InlineData("Oak,Oak North", "oak north (EUR),Oak (EUR)")]
    [InlineData("north,south", "south,NORTH_T")]
    public void Values_UnderAnotherSpellingOfTheName_BindByName(string header, string swapped)
    {
        var labels = swapped.Split(',');
        folder.Write("y.csv", $"time,{header}\n2020-01-01,1.5,2.5\n2020-01-02,2.5,1.25\n2020-01-03,0.5,4.5\n");
        folder.Write("cost.csv", $"site,cost\n{labels[0]},7.5\n{labels[1]},3.5\n");
        var file = Load("'prior':{'kind':'readings','file':'y.csv'},'bound':{'variance':1},'sensors':{'cost':'cost.csv'}");
        Assert.Equal([3.5, 7.5], file.Problem.Costs);
    }

    [Fact]
    public void Matrix_LabelsThatHoldTheNames_BindByThemAndSaySo()
    {
        folder.Write("xx.csv", ",north,south\nnorth,1,0\nsouth,0,4\n");
        folder.Write("h.csv", ",T_south,T_north\na,1,0\n");
        var file = Load("'prior':{'kind':'linear','covariance':'xx.csv','sensorMatrix':'h.csv'},'bound':{'variance':1}");
        Assert.Equal(2, file.Problem.Prior.MeasurementFactor.FrobeniusNorm(), 1e-12);
        Assert.Contains("'T_south' as south", Assert.Single(file.Warnings));
    }

    [Fact]
    public void Matrix_NoNameMatches_GoesByPositionAndSaysSo()
    {
        folder.Write("xx.csv", ",north,south\nnorth,1,0\nsouth,0,1\n");
        folder.Write("h.csv", ",p,q\na,1,0\n");
        var file = Load("'prior':{'kind':'linear','covariance':'xx.csv','sensorMatrix':'h.csv'},'bound':{'variance':1}");
        Assert.Contains("by position", Assert.Single(file.Warnings));
    }

    private ProblemFile Load(string fields) => ProblemFile.Load(folder.Write("p.json", $"{{{fields}}}".Replace('\'', '"')));

    private void WriteTables(Random random, Random? shuffle)
    {
        var covariance = random.Definite(3) + Identity(3);
        var sensors = random.Noise(5, 3);
        var members = random.Noise(30, 3) * 2;
        void Write(string name, Matrix<double> values, string rowStem, string columnStem)
        {
            int[] rows = [.. Enumerable.Range(0, values.RowCount)];
            int[] columns = [.. Enumerable.Range(0, values.ColumnCount)];
            shuffle?.Shuffle(rows);
            shuffle?.Shuffle(columns);
            string Name(string stem, int index) => (shuffle?.Next(2) == 0 ? stem.ToUpperInvariant() : stem) + Invariant($"_{index}");
            var lines = rows.Select(
                row => Name(rowStem, row) + string.Concat(columns.Select(column => Invariant($",{values[row, column]}"))));
            folder.Write(name, string.Join('\n', lines.Prepend("name," + string.Join(',', columns.Select(k => Name(columnStem, k))))));
        }

        Matrix<double> Positive(int count, double least) =>
            Matrix<double>.Build.Dense(count, 1, (_, _) => least * (1 + random.NextDouble()));
        Write("x.csv", members, "real", "state");
        Write("y.csv", members * sensors.Transpose(), "real", "well");
        Write("xx.csv", covariance, "state", "state");
        Write("xy.csv", covariance * sensors.Transpose(), "state", "well");
        Write("yy.csv", sensors * covariance * sensors.Transpose(), "well", "well");
        Write("h.csv", sensors, "well", "state");
        Write("p.csv", 0.4 * random.Definite(3), "state", "state");
        Write("limit.csv", Positive(3, 0.4), "state", "value");
        Write("cost.csv", Positive(5, 1), "well", "value");
        Write("cap.csv", Positive(5, 1000), "well", "value");
    }
}
