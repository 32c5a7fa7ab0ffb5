namespace Acuity.Benchmarks;

/// <summary>Every table of the performance page, in its order.</summary>
internal static class AllTables
{
    private const int WorldSeed = 7;
    private const int CalibratedWorlds = 40;
    private const int LorenzSeeds = 3;

    private static readonly string[] Readings =
        ["irish-wind/readings.csv", "molene-temperature/complete.csv", "midwest-ozone/complete.csv", "ostia-sst/readings.npy"];

    private static readonly string[] Examples = ["examples/valley/problem.json", "examples/paper/enkf-q3.json"];
    private static readonly string[] Cases = ["wind-variance", "molene-variance", "ozone-variance"];

    /// <param name="tool">The tool's executable.</param>
    /// <param name="reference">The folder of real readings, SDPLIB and a prototype. Without it, what needs them is left out.</param>
    /// <returns>Whether every baseline confirmed the answers.</returns>
    public static bool Run(string tool, string? reference)
    {
        string[] In(Func<string, string> path, string[] names) =>
            reference is null ? [] : [.. names.Select(name => Path.Combine(reference, path(name)))];

        using var processes = new ProcessTrial(tool);
        processes.BesideTheScript();
        var agreed = VarianceComparison.Run();
        using (var hard = new HardQuestions(tool, null))
        {
            hard.Run(WorldSeed);
            hard.CountKeptPromises(CalibratedWorlds);
        }

        using (var reports = new ReportTrial(tool))
        {
            reports.Run();
        }

        processes.AtScale();
        DeadlineTrial.Run(tool);
        LoopTrial.Run();
        GapTrial.Run();
        using (var reading = new ReadingComparison(tool))
        {
            agreed &= reading.Run();
        }

        agreed &= ChoiceComparison.Run(In(name => $"data/{name}", Readings));
        PruningTrial.Run([.. Examples, .. In(name => $"cases/{name}/problem.json", Cases)]);
        agreed &= PythonCalls.Run();
        PivotingComparison.Run(In(name => $"data/{name}", Readings));
        using (var models = new OwnModels(tool))
        {
            agreed &= models.Run();
        }

        agreed &= GridTrial.Run(tool);
        KernelRecovery.Run();
        agreed &= LinearTrial.AgainstTheScript();
        LinearTrial.AgainstEnumeration();
        LorenzTrial.Run(LorenzSeeds);
        agreed &= new ScheduleTrial(tool, reference).Run();
        agreed &= new LocalTrial(tool, reference).Run();
        agreed &= FamilyComparison.Run();
        agreed &= In(name => name, ["sdplib"]).All(SdplibComparison.Run);
        BlasComparison.Run();
        return agreed;
    }
}
