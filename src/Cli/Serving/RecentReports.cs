using System.Diagnostics;

namespace Acuity.Cli;

/// <summary>A report, with the files that it must not replace and the warnings that its page shows.</summary>
internal sealed record KeptReport(string Handle, Report Report, Origin Origin, string[] Inputs, string[] Warnings);

/// <summary>The last few reports, kept in case the caller wants one saved. Drawing one takes far longer than most answers.</summary>
internal sealed class RecentReports
{
    private const int MostReports = 8;

    // A report holds its whole problem. Past this much memory, none is kept while the next is made.
    private const long MostBytes = 200_000_000;

    private readonly Queue<KeptReport> reports = [];

    public void MakeRoom()
    {
        if (GC.GetTotalMemory(forceFullCollection: false) > MostBytes)
        {
            reports.Clear();
        }
    }

    /// <summary>Gives the report's handle, which no other worker gives.</summary>
    public string Keep(Report report, Invocation call)
    {
        if (reports.Count == MostReports)
        {
            reports.Dequeue();
        }

        var handle = Invariant($"{Environment.ProcessId}-{Stopwatch.GetTimestamp()}");
        reports.Enqueue(new KeptReport(handle, report, call.Origin, [.. call.Inputs.Select(Path.GetFullPath)], [.. call.Warnings]));
        return handle;
    }

    public KeptReport? Find(string handle) => reports.FirstOrDefault(kept => kept.Handle == handle);
}
