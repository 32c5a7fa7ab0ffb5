using Acuity.Backends.Admm;
using Acuity.Backends.InteriorPoint;

namespace Acuity;

internal static class BuiltInBackends
{
    /// <summary>The back ends by name, the default first. A setting that is null keeps each one's own default.</summary>
    public static Registry<ISdpBackend> Registry(IServiceProvider? services, double? tolerance = null, int? maxIterations = null)
    {
        var interior = new InteriorPointOptions();
        var admm = new AdmmOptions();
        interior.Tolerance = tolerance ?? interior.Tolerance;
        interior.MaxIterations = maxIterations ?? interior.MaxIterations;
        admm.Tolerance = tolerance ?? admm.Tolerance;
        admm.MaxIterations = maxIterations ?? admm.MaxIterations;
        return new(services)
        {
            BuiltIn = { ["interior-point"] = () => new InteriorPointBackend(interior), ["admm"] = () => new AdmmBackend(admm) },
        };
    }
}
