using Acuity.Benchmarks;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

switch (args)
{
    case ["all", var tool, .. var reference] when reference.Length <= 1:
        return AllTables.Run(tool, reference.FirstOrDefault()) ? 0 : 1;
    case ["family"]:
        return FamilyComparison.Run() ? 0 : 1;
    case ["sdplib", var folder]:
        return SdplibComparison.Run(folder) ? 0 : 1;
    case ["accuracy", var folder]:
        SdplibAccuracy.Run(folder);
        return 0;
    case ["blas"]:
        BlasComparison.Run();
        return 0;
    case ["variance"]:
        return VarianceComparison.Run() ? 0 : 1;
    case ["process", var tool]:
        using (var trial = new ProcessTrial(tool))
        {
            trial.BesideTheScript();
            trial.AtScale();
        }

        return 0;
    case ["hard", var tool, var seed, .. var other] when other.Length <= 1:
        using (var hard = new HardQuestions(tool, other.FirstOrDefault()))
        {
            hard.Run(int.Parse(seed, CultureInfo.InvariantCulture));
        }

        return 0;
    case ["promises", var tool, var worlds]:
        using (var hard = new HardQuestions(tool, null))
        {
            hard.CountKeptPromises(int.Parse(worlds, CultureInfo.InvariantCulture));
        }

        return 0;
    case ["deadlines", var tool]:
        DeadlineTrial.Run(tool);
        return 0;
    case ["report", var tool]:
        using (var reports = new ReportTrial(tool))
        {
            reports.Run();
        }

        return 0;
    case ["pruning", .. var files]:
        PruningTrial.Run(files);
        return 0;
    case ["reading", var tool]:
        using (var comparison = new ReadingComparison(tool))
        {
            return comparison.Run() ? 0 : 1;
        }

    case ["choice", .. var files]:
        return ChoiceComparison.Run(files) ? 0 : 1;
    case ["python"]:
        return PythonCalls.Run() ? 0 : 1;
    case ["models", var tool]:
        using (var models = new OwnModels(tool))
        {
            return models.Run() ? 0 : 1;
        }

    case ["pivoting", .. var files]:
        PivotingComparison.Run(files);
        return 0;
    case ["calibration", var seeds]:
        CalibrationTrial.OnTheWorld(int.Parse(seeds, CultureInfo.InvariantCulture));
        return 0;
    case ["periods", var seeds]:
        PeriodTrial.Run(int.Parse(seeds, CultureInfo.InvariantCulture));
        return 0;
    case ["enough", var histories]:
        CalibrationTrial.AtTheEdge(int.Parse(histories, CultureInfo.InvariantCulture));
        return 0;
    case ["forward", var seeds]:
        ForwardTrial.Run(int.Parse(seeds, CultureInfo.InvariantCulture));
        return 0;
    case ["edges", var count, .. var flags]:
        return EdgeTrial.Run(int.Parse(count, CultureInfo.InvariantCulture), flags is ["--all"]) ? 0 : 1;
    case ["standing"]:
        return LinearTrial.AgainstTheScript() ? 0 : 1;
    case ["schedules", var tool, .. var reference] when reference.Length <= 1:
        return new ScheduleTrial(tool, reference.FirstOrDefault()).Run() ? 0 : 1;
    case ["local", var tool, .. var reference] when reference.Length <= 1:
        return new LocalTrial(tool, reference.FirstOrDefault()).Run() ? 0 : 1;
    case ["filters", var seeds]:
        FilterStudy.Run(int.Parse(seeds, CultureInfo.InvariantCulture));
        return 0;
    case ["picks"]:
        LinearTrial.AgainstEnumeration();
        return 0;
    case ["lorenz", var seeds]:
        LorenzTrial.Run(int.Parse(seeds, CultureInfo.InvariantCulture));
        return 0;
    case ["hidden", var stretches, .. var sets]:
        return HiddenStations.Run(int.Parse(stretches, CultureInfo.InvariantCulture), sets) ? 0 : 1;
    case ["grid", var tool]:
        return GridTrial.Run(tool) ? 0 : 1;
    case ["kernel"]:
        KernelRecovery.Run();
        return 0;
    case ["loop"]:
        LoopTrial.Run();
        return 0;
    case ["gaps"]:
        GapTrial.Run();
        return 0;
    case ["scale", .. var sizes]:
        return ScaleTrial.Run(sizes.Length > 0 ? [.. sizes.Select(int.Parse)] : [10_000, 100_000]) ? 0 : 1;
    case ["suites", .. var rest]:
        var settings = DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))
            .AddDiagnoser(MemoryDiagnoser.Default);
        BenchmarkSwitcher.FromAssembly(typeof(Workloads).Assembly).Run(rest.Length > 0 ? rest : ["--filter", "*"], settings);
        return 0;
    default:
        Console.Error.WriteLine(
            "Usage: all TOOL [REFERENCE] | process TOOL | variance | hard TOOL SEED [OTHER_TOOL] | promises TOOL WORLDS | loop | gaps | "
            + "reading TOOL | choice FILES... | pruning FILES... | grid TOOL | kernel | standing | picks | lorenz SEEDS | family | "
            + "sdplib SDPLIB | blas | accuracy SDPLIB | calibration SEEDS | forward SEEDS | enough HISTORIES | edges COUNT [--all] | "
            + "periods SEEDS | report TOOL | python | pivoting FILES... | hidden STRETCHES SETS... | scale [POINTS...] | "
            + "deadlines TOOL | models TOOL | schedules TOOL [REFERENCE] | local TOOL [REFERENCE] | filters SEEDS | suites [OPTIONS]");
        return 2;
}
