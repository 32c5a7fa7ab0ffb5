using Acuity.Backends.Admm;
using Acuity.Backends.InteriorPoint;
using Acuity.Design;
using Acuity.Formats;
using Microsoft.Extensions.DependencyInjection;

namespace Acuity.Samples;

/// <summary>Gives ADMM a short try, and falls back on the interior-point method.</summary>
internal sealed class FallbackBackend : ISdpBackend
{
    private readonly AdmmBackend quick = new(new() { MaxIterations = 200 });
    private readonly InteriorPointBackend sure = new();

    public string Name => "fallback";

    public double Tolerance => quick.Tolerance;

    public T? Capability<T>()
        where T : class => sure as T;

    public SdpSolution Solve(SdpProblem problem, SdpRequest? request = null, CancellationToken cancellation = default) =>
        quick.Solve(problem, request, cancellation) is { Status: SdpStatus.Optimal or SdpStatus.Cancelled } solution
            ? solution
            : sure.Solve(problem, request, cancellation);
}

internal static class CustomBackend
{
    public static SensorDesign Run(string path)
    {
        using var services = new ServiceCollection()
            .AddAcuity()
            .AddInteriorPoint(options => options.Tolerance = 1e-8)
            .AddAdmm()
            .AddKeyedSingleton<ISdpBackend, FallbackBackend>("fallback")
            .BuildServiceProvider();
        return services.GetRequiredKeyedService<IDesigner>("fallback").Design(ProblemFile.Load(path).Problem);
    }
}
