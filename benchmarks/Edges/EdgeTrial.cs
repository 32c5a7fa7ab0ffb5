namespace Acuity.Benchmarks;

/// <summary>Degenerate problems, each checked in exact arithmetic.</summary>
internal static class EdgeTrial
{
    /// <summary>False if any claim was false.</summary>
    public static bool Run(int count, bool showsFailures)
    {
        var statuses = new int[Enum.GetValues<DesignStatus>().Length];
        var faults = 0;
        Parallel.For(0, count, seed =>
        {
            var random = new Random(seed);
            var problem = DegenerateProblem.Draw(random);
            var (status, fault) = Try(problem, random);
            Interlocked.Increment(ref statuses[(int)status]);
            Interlocked.Add(ref faults, fault is null ? 0 : 1);
            if (fault is not null || (showsFailures && status is DesignStatus.Failed or DesignStatus.Feasible))
            {
                Console.WriteLine($"Seed {seed}, {status}, {fault ?? "no false claim"}: {problem}");
            }
        });
        Clock.Head("Problems", "Optimal", "Feasible", "Infeasible", "Failed", "False claims or crashes");
        Clock.Row([$"{count:N0}", .. statuses.Select(each => $"{each:N0}"), $"{faults}"]);
        return faults == 0;
    }

    private static (DesignStatus Status, string? Fault) Try(DegenerateProblem problem, Random random)
    {
        try
        {
            return problem.Try(random);
        }
        catch (Exception fault)
        {
            return (DesignStatus.Failed, string.Join(' ', fault.ToString().Split('\n').Take(4)));
        }
    }
}
