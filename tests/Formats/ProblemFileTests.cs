using System.Text.Json.Nodes;
using Json.Schema;

namespace Acuity.Tests.Formats;

public sealed class ProblemFileTests : IDisposable
{
    private const string Linear = "'prior': {'kind': 'linear', 'covariance': [[1, 0], [0, 1]], 'sensorMatrix': [[1, 0], [0, 1]]}";
    private const string Model = "'bound': {'variance': 1}, 'prior': {'kind': 'model', 'mean': [1, 1, 1], 'covariance': 1, ";

    private static readonly JsonSchema Schema = JsonSchema.FromFile(Path.Combine(Shared.Root, "docs", "problem.schema.json"));

    private readonly Folder folder = new();

    public static TheoryData<string> Examples =>
    [
        .. from part in (string[])["", "paper", "valley"]
           from path in Directory.GetFiles(Shared.Example(part), "*.json")
           select Path.Combine(part, Path.GetFileName(path)),
    ];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Examples))]
    public void Example_IsValidByTheSchemaAndLoads(string name)
    {
        Assert.True(IsValid(File.ReadAllText(Shared.Example(name))));
        Assert.NotEmpty(ProblemFile.Load(Shared.Example(name)).Description!);
    }

    [SharedFact]
    public void Schema_ReferenceCases_AreValid() =>
        Assert.All(Shared.CaseNames, name => Assert.True(IsValid(File.ReadAllText(Shared.Path($"cases/{name}/problem.json")))));

    [Theory]
    [InlineData("{" + Linear + ", 'bound': {'varience': 1}}")]
    [InlineData("{" + Linear + ", 'bound': {'variance': 1, 'meanVariance': 1}}")]
    [InlineData("{" + Linear + ", 'bound': {'variance': 1}, 'sensors': {'cost': -1}}")]
    public void Schema_FaultyFile_IsInvalid(string text) => Assert.False(IsValid(text.Replace('\'', '"')));

    [Fact]
    public void Load_CommentsCommasAndAMark_AreAccepted()
    {
        var problem = Load("\uFEFF// mine\n{" + Linear
            + ", /* tight */ 'bound': {'covariance': [0.5, 0.25,],}, 'sensors': {'maxPrecision': [null, 4]},}").Problem;
        Near(4, Exact.Design(problem).Cost, 1e-6);
        Assert.Equal([double.PositiveInfinity, 4], problem.MaxPrecisions);
    }

    [Fact]
    public void Load_InfinityAsPythonWritesIt_IsNoCap()
    {
        var file = Load("{'description': 'NaN', " + Linear + ", 'bound': {'variance': 1}, 'sensors': {'maxPrecision': [Infinity, 4]}}");
        Assert.Equal([double.PositiveInfinity, 4], file.Problem.MaxPrecisions);
        Assert.Equal("NaN", file.Description);
    }

    [Fact]
    public void Load_NamedCostsInAnotherOrder_FollowTheNames()
    {
        folder.Write("r.csv", "a,b\n1,2\n2,1\n4,4\n");
        folder.Write("c.csv", "name,cost\nb,5\na,7\n");
        Assert.Equal(
            [7, 5],
            Load("{'prior': {'kind': 'readings', 'file': 'r.csv'}, 'bound': {'variance': 1}, 'sensors': {'cost': 'c.csv'}}").Problem.Costs);
    }

    [Theory]
    [InlineData("{" + Linear + ", 'bound': {'varience': 1}}", "p.json, bound.varience", "Did you mean 'variance'?")]
    [InlineData("{" + Linear + ", 'bound': {}}", "p.json, bound", "exactly one")]
    [InlineData("{" + Linear + "}", "p.json, bound", "is missing")]
    [InlineData("{" + Linear + ", 'bound': {'variance': 1, 'variance': 2}}", "bound.variance", "twice")]
    [InlineData("{" + Linear + ", 'bound': {'variance': [1, 'NaN']}}", "bound.variance, value 2", "must be a number")]
    [InlineData("{" + Linear + ", 'bound': {'variance': [1, NaN]}}", "bound.variance, value 2", "NaN")]
    [InlineData("{" + Linear + ", 'bound': {'variance': 1}, 'sensors': {'cost': Infinity}}", "sensors.cost", "finite")]
    [InlineData("{" + Linear + ", 'bound': {'covariance': [[1, 2], [2, 1]]}}", "p.json, bound.covariance", "not positive")]
    [InlineData("{" + Linear + ", 'bound': {'variance': 1}, 'sensors': {'cost': [1, 2, 3]}}", "p.json, sensors.cost", "3 values")]
    [InlineData("{" + Linear + ", 'bound': {'variance': 'absent.csv'}}", "absent.csv", "no such file")]
    [InlineData("{'version': 2}", "p.json, version", "reads version 1")]
    [InlineData("{'prior': {'kind': 'ensembel'}}", "prior.kind", "Did you mean 'ensemble'?")]
    [InlineData("{'prior': {'kind': 'linear', 'covariance': [[1, 0], [0]], 'sensorMatrix': 1}}", "prior.covariance, row 2", "2 numbers")]
    [InlineData("{\n'prior': }", "p.json, line 2", "not valid JSON")]
    [InlineData("[[[[[[[[[[[[[[[[[[[[1]]]]]]]]]]]]]]]]]]]]", "p.json", "depth")]
    [InlineData(
        "{" + Model + "'model': {'name': 'lorenz63'}, 'filter': {'name': 'enkf', 'members': 1}}}", "prior.filter.members", "between 2")]
    [InlineData(
        "{" + Model + "'model': {'name': 'lorenz63'}, 'filter': {'name': 'enkf', 'members': 2e9}}}", "prior.filter.members", "1000000")]
    [InlineData("{" + Model + "'model': {'name': 'lorenz63'}, 'steps': 1e9, 'filter': {'name': 'ukf'}}}", "prior.steps", "10000")]
    [InlineData("{" + Model + "'model': {'name': 'lorenz96', 'size': 1e9}, 'filter': {'name': 'ukf'}}}", "prior.model.size", "10000")]
    [InlineData(
        "{" + Model + "'model': {'name': 'lorenz63', 'timeStep': 9, 'substeps': 50}, 'filter': {'name': 'ukf'}}}",
        "p.json, prior.model, member 1, step 1",
        "diverged")]
    public void Load_Faulty_NamesTheFileThePlaceAndTheCause(string text, string place, string cause) =>
        Refused(() => Load(text), place, cause);

    [Theory]
    [InlineData("1,2,3,4,5\n2,1,5,3,3\n", "1,2,3,4,6\n", "1")]
    [InlineData("1,2,3,4,5\n2,1,5,3,3\n", "1,2,3,4,6\n3,1,2,2,1\n", "[1, 1]")]
    [InlineData("x,1,2,3\ny,2,1,5\n", "a,1,2,4\nb,3,1,2\n", "1")]
    public void Load_TransposedEnsemble_IsNamedAsSuch(string states, string measurements, string bound)
    {
        folder.Write("s.csv", states);
        folder.Write("m.csv", measurements);
        Refused(
            () => Load(
                $"{{'prior': {{'kind': 'ensemble', 'states': 's.csv', 'measurements': 'm.csv'}}, 'bound': {{'variance': {bound}}}}}"),
            "transposed");
    }

    private static bool IsValid(string text) => Schema.Evaluate(JsonNode.Parse(text)).IsValid;

    private ProblemFile Load(string text) => ProblemFile.Load(folder.Write("p.json", text.Replace('\'', '"')));
}
