namespace Acuity.Benchmarks;

/// <summary>A whole checked design against the peers, given the same problem in each form.</summary>
internal static class FamilyComparison
{
    /// <summary>False if, in some row, no peer or back end confirmed the cost.</summary>
    public static bool Run()
    {
        var (agreed, file) = (true, Path.GetTempFileName());
        Designer interior = new(new InteriorPointBackend()), admm = new(new AdmmBackend());
        var peerNames = Peer.All.Select(peer => $"{peer.Name}, ms");
        Clock.Head(["m", "LMI given to the peers", .. peerNames, "Interior point, ms", "Speed-up", "ADMM, ms", "Speed-up"]);
        foreach (var sensors in (int[])[60, 180, 360])
        {
            var problem = Workloads.Lorenz(sensors);
            var (design, rough) = (interior.Design(problem), admm.Design(problem));
            double[] ours = [Clock.Warm(() => interior.Design(problem.Afresh()), 4), Clock.Warm(() => admm.Design(problem.Afresh()), 4)];
            agreed &= design.Status == DesignStatus.Optimal && rough.MeetsBound && rough.Cost <= 1.001 * design.Cost;
            foreach (var form in (LmiForm[])[LmiForm.Paper, LmiForm.Reduced])
            {
                using (var writer = File.CreateText(file))
                {
                    SdpaFile.Write(Designer.Export(problem, form), writer);
                }

                var peers = Array.ConvertAll(Peer.All, peer => peer.Time(file, design.Cost));
                agreed &= double.IsFinite(peers.Min());
                Clock.Row([
                    $"{sensors}",
                    form == LmiForm.Paper ? "as printed" : "reduced",
                    .. peers.Select(Clock.Milliseconds),
                    .. ours.SelectMany(time => (string[])[Clock.Milliseconds(time), $"{peers.Min() / time:G3}"])]);
            }
        }

        File.Delete(file);
        return agreed;
    }
}
