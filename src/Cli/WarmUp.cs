namespace Acuity.Cli;

/// <summary>
/// Most of a short run is spent compiling. So while one thread parses arguments and reads files, another takes a toy problem
/// through the solver and the report, and the real one finds that code ready.
/// </summary>
internal static class WarmUp
{
    // Enough sensors for a working set, and enough states for the blocked kernels.
    private const int Rows = 120;
    private const int Sensors = 100;
    private const int States = 12;
    private const double Limit = 0.4;
    private const double Cap = 99;

    public static void Begin(string[] args)
    {
        if (Environment.ProcessorCount > 1 && args is ["design" or "sweep", ..])
        {
            new Thread(() => Rehearse(args.Contains("--readings"), args.Contains("--json"))) { IsBackground = true }.Start();
        }
    }

    private static void Rehearse(bool isHistory, bool asJson)
    {
        var rows = Matrix<double>.Build.Dense(
            Rows, Sensors, (row, sensor) => Math.Sin(1 + (row * row * (sensor + 1))) + Math.Sin(row + (sensor / 9.0)));
        var problem = isHistory
            ? new DesignProblem(Prior.FromReadings(rows), Bound.Variance(2 * Limit))
            : new DesignProblem(Prior.FromEnsemble(rows.SubMatrix(0, Rows, 0, States), rows), Bound.Covariance(2 * Limit));
        problem = problem with { MaxPrecisions = [Cap] };
        var design = new Designer(SolverOptions.Create(null, null)[0]).Design(problem);
        var report = new DesignReport(problem, new DesignStory(design, null, new Convergence()), null, null).Build(isGrid: false);
        if (asJson)
        {
            JsonText.Write(report.Json, TextWriter.Null);
        }
        else
        {
            new Terminal(TextWriter.Null, TextWriter.Null).Show(report);
        }
    }
}
