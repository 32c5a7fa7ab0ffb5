namespace Acuity.Cli;

internal static class SdpReport
{
    public static Report Build(SdpSolution solution, string backend, TimeSpan elapsed)
    {
        var quality = solution.Quality;
        var (name, status, verdict) = solution.Status switch
        {
            SdpStatus.Optimal => ("optimal", ExitCode.Success, Invariant($"Optimal: the objective is {quality.PrimalObjective:G8}.")),
            SdpStatus.Inaccurate =>
                ("inaccurate", ExitCode.Success, Invariant($"Inaccurate: the objective is about {quality.PrimalObjective:G8}.")),
            SdpStatus.PrimalInfeasible => ("primalInfeasible", ExitCode.Infeasible, "Primal infeasible: no point meets the constraints."),
            SdpStatus.DualInfeasible => (
                "dualInfeasible",
                ExitCode.Infeasible,
                "Dual infeasible: the objective has no lower bound, or no point meets the constraints."),
            _ => ("failed", ExitCode.NoCheckedAnswer, $"Failed: the solver ended as {solution.Status}.{Suspicion(solution, backend)}"),
        };
        var hasPoint = status != ExitCode.Infeasible && quality.Error < double.MaxValue;
        var json = new JsonObject
        {
            ["status"] = name,
            ["objective"] = hasPoint ? quality.PrimalObjective : null,
            ["dualObjective"] = hasPoint ? quality.DualObjective : null,
            ["error"] = hasPoint ? quality.Error : null,
            ["backend"] = backend,
            ["iterations"] = solution.Iterations,
            ["seconds"] = elapsed.TotalSeconds,
        };
        if (status == ExitCode.NoCheckedAnswer)
        {
            json["reason"] = verdict;
        }

        var accuracy = hasPoint
            ? Invariant(
                $" The relative residuals are {quality.PrimalResidual:G2} and {quality.DualResidual:G2}, and the gap is {quality.Gap:G2}.")
            : "";
        return new Report("sdp", status, verdict, json)
        {
            IsQualified = solution.Status == SdpStatus.Inaccurate,
            Notes = [Invariant($"{backend} took {solution.Iterations} iterations and {elapsed.TotalSeconds:G3} s.{accuracy}")],
        };
    }

    /// <summary>A first-order method nears a certificate very slowly. What it shows is a primal residual that will not fall.</summary>
    private static string Suspicion(SdpSolution solution, string backend)
    {
        const double Stubborn = 1e-4;
        var isSuspect = backend == "admm" && solution.Status == SdpStatus.IterationLimit && solution.Quality.PrimalResidual > Stubborn;
        return isSuspect ? " It never met the constraints, so the problem looks infeasible. --backend interior-point will tell." : "";
    }
}
