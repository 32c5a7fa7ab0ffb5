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

    // A worker rehearses on less, and first under a limit that needs no sensor.
    private const int FewRows = 40;
    private const int FewSensors = 20;
    private const double LooseLimit = 99;

    public static void Begin(string[] args)
    {
        if (Environment.ProcessorCount > 1 && args is ["design" or "sweep" or "worker", ..])
        {
            new Thread(args[0] == "worker" ? RehearseReplies : () => Rehearse(args)) { IsBackground = true }.Start();
        }
    }

    private static Matrix<double> ToyRows(int rows, int sensors) => Matrix<double>.Build.Dense(
        rows, sensors, (row, sensor) => Math.Sin(1 + (row * row * (sensor + 1))) + Math.Sin(row + (sensor / 9.0)));

    private static Report ReportOf(DesignProblem problem) => DesignReport.Build(new Planner().Answer(problem));

    /// <summary>A worker's first request may reach the solver at once. So what follows the solver is compiled here first.</summary>
    private static void RehearseReplies()
    {
        var members = ToyRows(FewRows, FewSensors);
        foreach (var limit in (double[])[LooseLimit, Limit])
        {
            var problem = new DesignProblem(Prior.FromEnsemble(members, members), Bound.Variance(limit)) { MaxPrecisions = [Cap] };
            Reply.Of(ReportOf(problem), [], "").WriteTo(Stream.Null);
        }
    }

    private static void Rehearse(string[] args)
    {
        var rows = ToyRows(Rows, Sensors);
        var problem = args.Contains("--readings")
            ? new DesignProblem(Prior.FromReadings(rows), Bound.Variance(2 * Limit))
            : new DesignProblem(Prior.FromEnsemble(rows.SubMatrix(0, Rows, 0, States), rows), Bound.Covariance(2 * Limit));
        var report = ReportOf(problem with { MaxPrecisions = [Cap] });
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
