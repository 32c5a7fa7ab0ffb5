namespace Acuity.Benchmarks;

/// <summary>The interior-point solver against the peers, on a folder of SDPA files.</summary>
internal static class SdplibComparison
{
    private const double Slow = 0.1;

    /// <summary>False if no peer confirmed one of the optima.</summary>
    public static bool Run(string folder)
    {
        var backend = new InteriorPointBackend();
        List<(double Ours, double[] Peers)> rows = [];
        Clock.Head(["Problem", .. Peer.All.Select(peer => $"{peer.Name}, ms"), "Acuity, ms", "Speed-up over the fastest"]);
        foreach (var file in Directory.GetFiles(folder, "*.dat-s").Order())
        {
            var problem = SdpaFile.Read(file);
            if (backend.Solve(problem) is { Status: SdpStatus.Optimal or SdpStatus.Inaccurate } solution)
            {
                var tolerance = solution.Status == SdpStatus.Optimal ? 1e-5 : 1e-3;
                var ours = Clock.Warm(() => backend.Solve(problem), 1.5);
                var peers = Array.ConvertAll(Peer.All, peer => peer.Time(file, solution.Quality.PrimalObjective, tolerance));
                rows.Add((ours, peers));
                var name = Path.GetFileNameWithoutExtension(file);
                Clock.Row([name, .. peers.Append(ours).Select(Clock.Milliseconds), $"{peers.Min() / ours:G3}"]);
            }
        }

        Clock.Head(["Geometric mean of the speed-up", .. Peer.All.Select(peer => $"over {peer.Name}")]);
        var slow = rows.FindAll(row => row.Peers.Min() > Slow);
        foreach (var (title, some) in new[] { ($"Those that take every peer over {Slow} s", slow), ("All", rows) })
        {
            double Mean(int peer) =>
                MathNet.Numerics.Statistics.Statistics.GeometricMean(some.Select(row => row.Peers[peer] / row.Ours).Where(double.IsFinite));
            Clock.Row([$"{title} ({some.Count})", .. Peer.All.Select((_, peer) => $"{Mean(peer):G3}")]);
        }

        return rows.TrueForAll(row => double.IsFinite(row.Peers.Min()));
    }
}
