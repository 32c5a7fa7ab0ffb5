namespace Acuity.Tests.Design;

public class CaseTests
{
    public static TheoryData<string> Names => [.. Shared.CaseNames];

    [SharedTheory]
    [MemberData(nameof(Names))]
    public void Design_InteriorPoint_MatchesTheReference(string name) => Check(name, new InteriorPointBackend(), 1e-5);

    [SharedTheory]
    [MemberData(nameof(Names))]
    public void Design_Admm_MatchesTheReference(string name) => Check(name, new AdmmBackend(), 1e-3);

    [SharedTheory]
    [MemberData(nameof(Names))]
    public void Design_SloppyBackEnd_NeverBreaksTheBoundOrCallsItInfeasible(string name)
    {
        var (problem, expected) = (Shared.Case(name).Problem, Shared.Expected(name));
        foreach (var options in new AdmmOptions[] { new() { Tolerance = 0.1 }, new() { MaxIterations = 3 } })
        {
            var design = new Designer(new AdmmBackend(options)).Design(problem);
            Assert.Equal(expected["cost"] is null, design.Status == DesignStatus.Infeasible);
            Assert.True(!design.MeetsBound || Posterior.Ratio(problem, design.Precisions) <= 1);
            Assert.True(design.LowerBound <= ((double?)expected["cost"] ?? 0) * (1 + 1e-5));
        }
    }

    private static void Check(string name, ISdpBackend backend, double relative)
    {
        var (problem, expected) = (Shared.Case(name).Problem, Shared.Expected(name));
        var design = new Designer(backend).Design(problem);
        Assert.Equal((string)expected["status"]!, design.Status.ToString(), ignoreCase: true);
        if (design.Infeasibility is { } why)
        {
            Near((double)expected["bestRatio"]!, why.BestRatio, 1e-4);
            return;
        }

        Near((double)expected["cost"]!, design.Cost, relative);
        Assert.InRange(design.Ratio, 0, 1);
        Assert.Equal(design.Ratio, Posterior.Ratio(problem, design.Precisions));
        Assert.All(design.Precisions.Index(), sensor => Assert.InRange(sensor.Item, 0, problem.MaxPrecision(sensor.Index)));
    }
}
