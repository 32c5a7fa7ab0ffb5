using System.Globalization;

namespace Acuity.Tests.Backends;

public class SdplibTests
{
    public static TheoryData<string> Names => [.. Optima.Keys];

    private static Dictionary<string, string> Optima =>
        File.ReadLines(Shared.Path("sdplib/optima.csv"))
            .Skip(1)
            .Select(line => line.Split(','))
            .ToDictionary(cells => cells[0], cells => cells[1]);

    [SharedTheory]
    [MemberData(nameof(Names))]
    public void InteriorPoint_EveryProblem_MatchesThePublishedOptimum(string name) =>
        Check(
            name,
            new InteriorPointBackend(),
            1e-5,
            mayBeInaccurate: name.StartsWith("hinf", StringComparison.Ordinal) || name.StartsWith("qap", StringComparison.Ordinal));

    [SharedTheory]
    [InlineData("mcp100")]
    [InlineData("theta1")]
    [InlineData("theta2")]
    [InlineData("truss1")]
    [InlineData("truss4")]
    [InlineData("infp1")]
    [InlineData("infd1")]
    public void Admm_WellConditionedProblem_MatchesThePublishedOptimum(string name) =>
        Check(name, new AdmmBackend(), 1e-3, mayBeInaccurate: false);

    [SharedFact]
    public void InteriorPoint_IllConditionedProblemInAnyOrder_ReachesTheTolerance()
    {
        var problem = SdpaFile.Read(Shared.Path("sdplib/control3.dat-s"));
        ForAll(6, random =>
        {
            int[] order = [.. Enumerable.Range(0, problem.Cost.Count).OrderBy(_ => random.Next())];
            SdpTerm Renumbered(SdpTerm term) => term with { Variable = Array.IndexOf(order, term.Variable) };
            var shuffled = new SdpProblem(
                Values([.. order.Select(variable => problem.Cost[variable])]),
                [.. problem.Blocks.Select(block => block with { Terms = [.. block.Terms.Select(Renumbered)] })]);
            Assert.Equal(SdpStatus.Optimal, new InteriorPointBackend().Solve(shuffled).Status);
        });
    }

    private static void Check(string name, ISdpBackend backend, double relative, bool mayBeInaccurate)
    {
        var (solution, published) = (backend.Solve(SdpaFile.Read(Shared.Path($"sdplib/{name}.dat-s"))), Optima[name]);
        if (published.EndsWith("infeasible", StringComparison.Ordinal))
        {
            Assert.Equal(published[0] == 'p' ? SdpStatus.PrimalInfeasible : SdpStatus.DualInfeasible, solution.Status);
            return;
        }

        var (optimum, parts) = (double.Parse(published, CultureInfo.InvariantCulture), published.Split('.', 'e'));
        var lastDigit = Math.Pow(10, int.Parse(parts[2], CultureInfo.InvariantCulture) - parts[1].Length);
        Assert.Contains(solution.Status, (SdpStatus[])[SdpStatus.Optimal, mayBeInaccurate ? SdpStatus.Inaccurate : SdpStatus.Optimal]);
        Assert.Equal(optimum, solution.Quality.PrimalObjective, Math.Max(relative * Math.Abs(optimum), lastDigit));
    }
}
