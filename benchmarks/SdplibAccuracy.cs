namespace Acuity.Benchmarks;

/// <summary>What each back end makes of a folder of SDPA files, beside the optima in its optima.csv.</summary>
internal static class SdplibAccuracy
{
    public static void Run(string folder)
    {
        ISdpBackend[] backends = [new InteriorPointBackend(), new AdmmBackend(new() { TimeLimit = TimeSpan.FromMinutes(1) })];
        Clock.Head("Problem", "Published", "Interior point", "Objective", "Iterations", "ADMM", "Objective", "Iterations");
        foreach (var cells in File.ReadLines(Path.Combine(folder, "optima.csv")).Skip(1).Select(line => line.Split(',')))
        {
            var problem = SdpaFile.Read(Path.Combine(folder, cells[0] + ".dat-s"));
            Clock.Row([.. cells, .. backends.Select(backend => backend.Solve(problem)).SelectMany(solution => (string[])
            [
                $"{solution.Status}",
                solution.Status is SdpStatus.PrimalInfeasible or SdpStatus.DualInfeasible ? "" : $"{solution.Quality.PrimalObjective:G7}",
                $"{solution.Iterations}",
            ])]);
        }
    }
}
