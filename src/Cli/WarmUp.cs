namespace Acuity.Cli;

/// <summary>
/// Most of a short run is spent compiling. So while one thread parses arguments and reads files, another takes a toy problem
/// through the solver and the report, and the real one finds that code ready.
/// </summary>
internal static class WarmUp
{
    public static void Begin(string[] args)
    {
        if (Environment.ProcessorCount > 1 && args is ["design" or "sweep", ..])
        {
            new Thread(() => Rehearse(args.Contains("--json"))) { IsBackground = true }.Start();
        }
    }

    private static void Rehearse(bool asJson)
    {
        // Enough sensors for a working set, and enough states for the blocked kernels.
        var members = Matrix<double>.Build.Dense(50, 45, (member, sensor) => Math.Sin(1 + (member * member * (sensor + 1))));
        var problem =
            new DesignProblem(Prior.FromEnsemble(members.SubMatrix(0, 50, 0, 12), members), Bound.Covariance(0.4)) { MaxPrecisions = [99] };
        var design = new Designer(SolverOptions.Create(null, null)[0]).Design(problem);
        var report = new DesignReport(problem, design, null, null, null).Build(new Convergence(), null);
        if (asJson)
        {
            JsonText.Of(report.Json);
        }
        else
        {
            new Terminal(TextWriter.Null, TextWriter.Null).Show(report);
        }
    }
}
