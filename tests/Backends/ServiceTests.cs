using Acuity.Pruning;
using Acuity.Pruning.Exact;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace Acuity.Tests.Backends;

public class ServiceTests
{
    [Fact]
    public void Services_AllAdded_ResolveByKey()
    {
        using var services = new ServiceCollection()
            .AddAcuity().AddInteriorPoint().AddAdmm(options => options.Tolerance = 1e-3).AddFilters().AddPruning().AddExactPruning()
            .BuildServiceProvider();
        var problem = Problems.Any(new Random(1));
        Assert.Equal(1e-3, services.GetRequiredKeyedService<ISdpBackend>("admm").Tolerance);
        Assert.Equal("admm", services.GetRequiredKeyedService<IDesigner>("admm").Design(problem).Backend);
        Assert.Equal("interior-point", services.GetRequiredService<IDesigner>().Design(problem).Backend);
        Assert.IsType<EnsembleTransformFilter>(services.GetRequiredKeyedService<IFilter>("etkf"));
        Assert.IsType<SearchPruning>(services.GetRequiredKeyedService<IPruningStrategy>("search"));
        Assert.IsType<ExactPruning>(services.GetRequiredKeyedService<IPruningStrategy>("exact"));
    }

    [Fact]
    public void Options_OutOfRange_AreRefusedByNewAndByTheContainer()
    {
        using var services = new ServiceCollection().AddAdmm(options => options.Relaxation = 2.5).BuildServiceProvider();
        Assert.Contains(
            "Relaxation", Assert.Throws<OptionsValidationException>(() => services.GetRequiredKeyedService<ISdpBackend>("admm")).Message);
        Refused(() => new InteriorPointBackend(new() { Tolerance = 0 }), "Tolerance");
    }
}
