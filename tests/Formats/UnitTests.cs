using static Acuity.Tests.Histories;

namespace Acuity.Tests.Formats;

public class UnitTests
{
    private const string Days = "|2020-01-01,1.5,2.5|2020-01-02,2.5,1.5|2020-01-03,0.5,3.5";

    [Theory]
    [InlineData("°C", "date,a (°C),b (°C)" + Days)]
    [InlineData("cm", "date,a（cm）,b（cm）" + Days)]
    [InlineData("m/s", "date,a [m/s],b [m/s]" + Days)]
    [InlineData("mm", "date,a,b|,mm,mm" + Days)]
    [InlineData("degC", "date,a,b|,(degC),(degC)" + Days)]
    [InlineData("hPa", "date,a,b|2020-01-01,1 hPa,2 hPa|2020-01-02,3 hPa,1 hPa")]
    [InlineData("ppb", "date,site,value,unit|2020-01-01,a,1.5,ppb|2020-01-01,b,2.5,ppb|2020-01-02,a,0.5,ppb|2020-01-02,b,3.5,ppb")]
    [InlineData(null, "date,a,b" + Days)]
    [InlineData(null, "date,a (°C),b (°F)" + Days)]
    [InlineData(null, "date,a (°C),b" + Days)]
    [InlineData(null, "date,a (raw),b (raw)" + Days)]
    [InlineData(null, "date,a,b|,mm,cm" + Days)]
    [InlineData(null, "date,a,b|2020-01-01,1 mm,2 mm|2020-01-02,3 cm,1 cm")]
    [InlineData(null, "date,site,value,unit|2020-01-01,a,1.5,ppb|2020-01-01,b,2.5,ppb|2020-01-02,a,0.5,ppm|2020-01-02,b,3.5,ppm")]
    public void Read_Text_HasAUnitOnlyWhereAllReadingsShareOne(string? unit, string text) => Assert.Equal(unit, Read(text).Unit);

    [Fact]
    public void Read_SomeColumns_HasTheUnitOfThose() =>
        Assert.Equal("%", Read("date,a (°C),b (%)" + Days, new() { Columns = ["b*"] }).Unit);

    [Theory]
    [InlineData("kg m-2 s-1", "kg m-2 s-1")]
    [InlineData("1", null)]
    public void Read_NetCdf_TakesTheVariablesUnit(string attribute, string? unit)
    {
        var file = new NetCdfWriter(("time", 2), ("x", 2)).Numbers("time", "time", [0, 1], "units=days since 2020-01-01");
        Assert.Equal(unit, file.Numbers("rain", "time x", [1, 2, 4, 3], $"units={attribute}").Read().Unit);
    }

    [Fact]
    public void Answer_ASurveyWithAUnit_IsWordedInIt()
    {
        using var folder = new Folder();
        var text = File.ReadAllText(Shared.Example("moor/peat.csv")).Replace("depth", "depth (cm)", StringComparison.Ordinal);
        var places = new PlaceOptions { Survey = folder.Write("peat.csv", text) };
        var file = ProblemFile.FromPlaces(Bound.Unstated, new() { Places = places });
        var assessment = new Planner().Assess(file.Problem with { MaxPrecisions = [0.25] });
        Assert.Matches(@"an RMS error of [0-9.]+ cm\.", assessment.ToString());
    }

    [Fact]
    public void Accuracy_TargetsOrScenariosOfAnotherUnit_HasNone()
    {
        var prior = Prior.FromReadings(new Random(1).Noise(20, 2)) with { Source = new() { Unit = "mm" } };
        var problem = new DesignProblem(prior, Bound.Variance(4));
        Assert.Equal("a worst standard deviation of 1 mm", new Accuracy(problem).Phrase(0.25));
        Assert.Equal("mm", new Accuracy(problem with { Targets = Targets.Weighted(Rows([0.25, 0.75])) }).Unit);
        Assert.Null(new Accuracy(problem with { Targets = Targets.Weighted(Rows([30, 70])) }).Unit);
        Assert.Null(new Accuracy(problem with { OtherScenarios = [prior with { Source = new() { Unit = "in" } }] }).Unit);
    }
}
