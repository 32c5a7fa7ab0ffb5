using System.Text.Json;
using Acuity.Samples;
using Microsoft.Extensions.DependencyInjection;

namespace Acuity.Tests.Formats;

/// <summary>A problem file that names a user's own filter or model.</summary>
public sealed class OwnPartTests : IDisposable
{
    private const string Lorenz = "{'name':'lorenz63'}";

    private readonly Folder folder = new();
    private readonly ServiceProvider services = new ServiceCollection()
        .AddPlanner()
        .AddFilters(ensemble => ensemble.Members = 77)
        .AddKeyedSingleton<IFilter, DeterministicFilter>("denkf")
        .AddKeyedSingleton<IFilter, DeterministicFilter>("ukf")
        .AddKeyedSingleton<Func<JsonElement, IFilter>>("sized", Sized)
        .AddKeyedSingleton("decay", new StateSpaceModel(Dynamics.Linear(0.9 * Identity(3), Identity(3)), Devices.Identity(3)))
        .BuildServiceProvider();

    public void Dispose()
    {
        services.Dispose();
        folder.Dispose();
    }

    [Theory]
    [InlineData("{'name':'denkf','seed':3}", typeof(DeterministicFilter), 30)]
    [InlineData("{'name':'ukf'}", typeof(DeterministicFilter), 30)]
    [InlineData("{'name':'sized','size':12}", typeof(EnsembleTransformFilter), 12)]
    [InlineData("{'name':'etkf'}", typeof(EnsembleTransformFilter), 77)]
    [InlineData("{'name':'etkf','members':15}", typeof(EnsembleTransformFilter), 15)]
    public void Load_NamingAFilter_TakesTheServiceUnlessSettingsAskForABuiltInOne(string filter, Type type, int members)
    {
        var file = Load(Lorenz, filter);

        Assert.IsType(type, file.Scenario!.Filter);
        Assert.Equal(members, file.Problem.Prior.SampleCount);
        Assert.True(new Planner().Answer(file).Succeeded);
    }

    [Fact]
    public void Load_NamingAModel_AnswersAStandingNetworkOnIt()
    {
        var file = Load("{'name':'decay'}", "{'name':'denkf'}").AsStanding();

        var answer = services.GetRequiredKeyedService<Planner>("admm").Answer(file);

        Assert.Equal("admm", answer.Design.Backend);
        Near(3 * (2 - (1 / 1.405)), answer.Design.Cost, 2e-3);
    }

    [Theory]
    [InlineData(Lorenz, "{'name':'denkf','members':15}", "prior.filter.name", "takes no settings")]
    [InlineData(Lorenz, "{'name':'ukf','alpha':1}", "prior.filter.name", "takes no settings")]
    [InlineData(Lorenz, "{'name':'mine'}", "prior.filter.name", "Nor is there a keyed IFilter")]
    [InlineData("{'name':'decay','size':3}", "{'name':'denkf'}", "prior.model.name", "takes no settings")]
    [InlineData("{'name':'denkf'}", "{'name':'denkf'}", "prior.model.name", "Nor is there a keyed StateSpaceModel")]
    public void Load_WhatNoPartWouldHeed_IsRefusedAtItsPlace(string model, string filter, string place, string cause) =>
        Refused(() => Load(model, filter), $"own.json, {place}", cause);

    private static EnsembleTransformFilter Sized(JsonElement settings) => new(new() { Members = settings.GetProperty("size").GetInt32() });

    private ProblemFile Load(string model, string filter)
    {
        var prior = $"{{'kind':'model','model':{model},'filter':{filter},'mean':[1,2,25],'covariance':1}}";
        var text = $"{{'prior':{prior},'bound':{{'variance':0.5}}}}".Replace('\'', '"');
        return ProblemFile.Load(services, folder.Write("own.json", text));
    }
}
