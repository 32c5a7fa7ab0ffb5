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
        if (Environment.ProcessorCount > 1 && args is ["design" or "sweep" or "worker", ..])
        {
            new Thread(() => Rehearse(args)) { IsBackground = true }.Start();
        }
    }

    private static void Rehearse(string[] args)
    {
        var rows = Matrix<double>.Build.Dense(
            Rows, Sensors, (row, sensor) => Math.Sin(1 + (row * row * (sensor + 1))) + Math.Sin(row + (sensor / 9.0)));
        var problem = args.Contains("--readings")
            ? new DesignProblem(Prior.FromReadings(rows), Bound.Variance(2 * Limit))
            : new DesignProblem(Prior.FromEnsemble(rows.SubMatrix(0, Rows, 0, States), rows), Bound.Covariance(2 * Limit));
        var answer = new Planner().Answer(problem with { MaxPrecisions = [Cap] });
        var report = DesignReport.Build(answer, null);
        if (args.Contains("--json"))
        {
            JsonText.Write(report.Json, TextWriter.Null);
        }
        else
        {
            new Terminal(TextWriter.Null, TextWriter.Null).Show(report);
        }
    }
}
