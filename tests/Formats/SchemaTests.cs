using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Json.Schema;
using Microsoft.Extensions.DependencyInjection;

namespace Acuity.Tests.Formats;

/// <summary>Changes every field of some sound problem files in many ways, and compares the schema's verdict with the reader's.</summary>
public partial class SchemaTests
{
    private const string Linear = "{'kind':'linear','covariance':2,'sensorMatrix':[[1],[2]]}";
    private const string Start = "'kind':'model','mean':[1,2,3],'covariance':1,'steps':1";

    private const string Scalar = "'kind':'model','mean':0,'covariance':1,'model':{'name':'linear','transition':0.5,'sensorMatrix':1}";

    private static readonly JsonSchema Schema = JsonSchema.FromFile(Path.Combine(Shared.Root, "docs", "problem.schema.json"));

    // The schema takes any other name for that of a user's own part.
    private static readonly ServiceProvider OwnParts = new ServiceCollection()
        .AddKeyedSingleton<Func<JsonElement, IFilter>>("nonsense", _ => new UnscentedFilter())
        .AddKeyedSingleton<Func<JsonElement, StateSpaceModel>>("nonsense", _ => new(Dynamics.Lorenz63(), Devices.Identity(3)))
        .BuildServiceProvider();

    private static readonly string?[] Changes =
    [
        null, "null", "true", "-1", "0", "0.5", "1", "3", "3e9", "'nonsense'", "[]", "[true]", "{}", "{'other':1}",
    ];

    [Theory]
    [InlineData("{'version':1,'description':'d','$schema':'s','prior':" + Linear + ",'bound':{'variance':1,'scale':2},'budget':1,'count':1,"
        + "'failures':0,'sensors':{'cost':{'m1':2},'maxPrecision':{'*':4},'installed':{'m2':0},'noiseFloor':0.1}}")]
    [InlineData("{'scenarios':[" + Linear + "],'targets':['s1'],'bound':{'covariance':1},'sites':{'price':0,'minSpacing':0,"
        + "'groups':[{'sites':['m1'],'min':0,'max':9}]},'instruments':[{'name':'a','noiseStd':1,'price':1,'sites':['m2']}]}")]
    [InlineData("{'prior':{'kind':'readings','file':[[1,2],[2,1],[4,4]],'gaps':'zero','dates':'dmy','shrinkage':'auto','missing':-9},"
        + "'targets':{'weights':[[1,1]]},'bound':{'meanVariance':1}}")]
    [InlineData("{'prior':{'kind':'field','sites':[[0,0],[1,0]],'kernel':{'name':'matern32','variance':1,'length':2,'nugget':0.1},"
        + "'mean':3,'grid':null,'region':null,'candidates':null,'survey':null},'bound':{'variance':1}}")]
    [InlineData("{'prior':{'kind':'ensemble','states':[1,2],'measurements':[2,5],'steps':1},'bound':{'fractionOfPrior':0.5}}")]
    [InlineData("{'prior':{'kind':'covariances','state':2,'cross':0,'measurement':1,'steps':1},'bound':{'variance':{'s1':1}}}")]
    [InlineData("{'prior':{" + Start + ",'model':{'name':'lorenz63','timeStep':0.01,'substeps':1,'measurement':'sigmoid','processNoise':1},"
        + "'filter':{'name':'etkf','members':5,'inflation':1,'posteriorInflation':1,'rotate':true,'seed':1}},'bound':{'variance':1}}")]
    [InlineData("{'prior':{" + Start + ",'model':{'name':'lorenz63'},'filter':{'name':'ukf','alpha':1,'beta':2,'kappa':0,"
        + "'centerOnMeanState':false}},'bound':{'variance':1}}")]
    [InlineData("{'prior':{'kind':'model','mean':0,'covariance':1,'testMembers':100,'model':{'name':'linear','states':['x'],"
        + "'sensors':['y'],'inputs':['u'],'dynamics':-1,'timeStep':1,'processNoiseDensity':1,'inputMatrix':1,'sensorMatrix':1},"
        + "'filter':{'name':'kalman','seed':1}},'bound':{'variance':1}}")]
    [InlineData("{'prior':" + Linear + ",'sensors':{'devices':{'both':['m1','m2']}},'bound':{'variance':1}}")]
    [InlineData("{'prior':{" + Scalar + "},'schedule':{'steps':3,'from':1,'periodic':false,'onOff':true,'perStep':1,'best':false},"
        + "'sensors':{'maxPrecision':4,'energy':{'m1':2}},'bound':{'variance':1}}")]
    [InlineData("{'prior':{" + Scalar + "},'standing':true,'sensors':{'every':{'m1':3}},'bound':{'variance':1}}")]
    public void Schema_EveryChangeOfEveryField_AgreesWithTheReader(string text)
    {
        var root = JsonNode.Parse(text.Replace('\'', '"'))!;
        Assert.Null(Refusal(root));
        List<string> disagreements = [];
        foreach (var (owner, name) in Fields(root).ToList())
        {
            var original = owner[name];
            foreach (var change in Changes)
            {
                owner[name] = change is null ? null : JsonNode.Parse(change.Replace('\'', '"'));
                _ = change is null && owner.Remove(name);
                var refusal = Refusal(root);
                if (Schema.Evaluate(root).IsValid != (refusal is null) && !BeyondASchema().IsMatch(refusal ?? ""))
                {
                    disagreements.Add($"{name} = {change}: {refusal ?? "read"}\n");
                }
            }

            owner[name] = original;
        }

        Assert.True(disagreements.Count == 0, string.Concat(disagreements));
    }

    /// <summary>Faults that lie between two fields, or in another file, which no schema can see.</summary>
    [GeneratedRegex("no such file|not a known name|are needed|must be [0-9]+ ×|split evenly|one distribution|has diverged|at least 2|"
        + "goes with instruments|needs sites.coordinates|below its min|too low for this alpha|above its maxPrecision|"
        + "Each needs one row a member|limits no target|needs a `region`|needs places|is needed where|needs the spacing|"
        + "columns of an inputMatrix|grow past the limit|needs onOff|goes with one|but m1@1 has none")]
    private static partial Regex BeyondASchema();

    private static IEnumerable<(JsonObject Owner, string Name)> Fields(JsonNode? node) => node switch
    {
        JsonObject owner => owner.SelectMany(field => Fields(field.Value).Prepend((owner, field.Key))),
        JsonArray items => items.SelectMany(Fields),
        _ => [],
    };

    private static string? Refusal(JsonNode root)
    {
        var whole = new Field(JsonElement.Parse(root.ToJsonString()), "", new ProblemContext("file", new()) { Services = OwnParts });
        var fault = Record.Exception(() => ProblemReader.Read(whole.Object()));
        return fault is null ? null : Assert.IsType<InputException>(fault).Message;
    }
}
