using Acuity.Benchmarks;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

switch (args)
{
    case ["peers", .. var folder] when folder.Length <= 1:
        var agreed = FamilyComparison.Run() & folder.All(SdplibComparison.Run);
        BlasComparison.Run();
        return agreed ? 0 : 1;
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
    case ["variance", .. var folder] when folder.Length <= 1:
        return VarianceComparison.Run(folder.Length > 0 ? new Script(folder[0]) : null) ? 0 : 1;
    case ["process", var folder, var tool]:
        using (var trial = new ProcessTrial(tool))
        {
            trial.Run(new Script(folder));
        }

        return 0;
    case ["reading", var tool]:
        using (var comparison = new ReadingComparison(tool))
        {
            return comparison.Run() ? 0 : 1;
        }

    case ["choice", var folder, .. var files]:
        return ChoiceComparison.Run(new Script(folder), files) ? 0 : 1;
    case ["calibration", var seeds]:
        CalibrationTrial.OnTheWorld(int.Parse(seeds, CultureInfo.InvariantCulture));
        return 0;
    case ["enough", var histories]:
        CalibrationTrial.AtTheEdge(int.Parse(histories, CultureInfo.InvariantCulture));
        return 0;
    case ["later", .. var files]:
        CalibrationTrial.OnLaterRows(files);
        return 0;
    case ["edges", var count, .. var flags]:
        return EdgeTrial.Run(int.Parse(count, CultureInfo.InvariantCulture), flags is ["--all"]) ? 0 : 1;
    case ["standing", .. var folder] when folder.Length <= 1:
        return LinearTrial.AgainstTheScript(folder.Length > 0 ? new Script(folder[0], "standing_baseline.py") : null) ? 0 : 1;
    case ["picks"]:
        LinearTrial.AgainstEnumeration();
        return 0;
    case ["lorenz", var seeds]:
        LorenzTrial.Run(int.Parse(seeds, CultureInfo.InvariantCulture));
        return 0;
    case ["hidden", var folder, var stretches, .. var sets]:
        return HiddenStations.Run(folder, int.Parse(stretches, CultureInfo.InvariantCulture), sets) ? 0 : 1;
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
            "Usage: variance [BASELINES] | process BASELINES TOOL | choice BASELINES FILES... | calibration SEEDS | later FILES... | "
            + "enough HISTORIES | edges COUNT [--all] | loop | gaps | peers [SDPLIB] | family | sdplib SDPLIB | blas | accuracy SDPLIB | "
            + "standing [BASELINES] | picks | lorenz SEEDS | hidden BASELINES STRETCHES SETS... | kernel | grid TOOL | "
            + "reading TOOL | scale [POINTS...] | suites [OPTIONS]");
        return 2;
}
