using System.Text.Json.Nodes;

namespace Acuity.Tests.Schedules;

/// <summary>The reference schedules, each checked by a plain Kalman filter.</summary>
public class CaseTests
{
    public static TheoryData<string> Names =>
    [
        "availability", "blackout", "budget", "energy", "matrix", "mean-variance", "mixed-rates-field", "mixed-rates-navigation", "on-off",
        "on-off-periodic", "per-step-best", "periodic", "rod", "targets-from", "tariff", "telescope", "variance",
    ];

    [SharedTheory]
    [MemberData(nameof(Names))]
    public void Answer_AReferenceCase_IsAsExpected(string name)
    {
        var file = ProblemFile.Load(Shared.Path($"schedules/{name}/problem.json"));
        var expected = JsonNode.Parse(File.ReadAllText(Shared.Path($"schedules/{name}/expected.json")))!;
        var status = Enum.Parse<DesignStatus>((string)expected["status"]!, ignoreCase: true);
        var tolerance = file.Problem.OnOff is null ? 1e-5 : 1e-9;

        var design = new Planner().Answer(file).Design;

        Assert.Contains(design.Status, (DesignStatus[])[status, status == DesignStatus.Feasible ? DesignStatus.Optimal : status]);
        if (status == DesignStatus.Infeasible)
        {
            return;
        }

        var found = design.Scale ?? design.Cost;
        Near(design.Ratio, Scheduled.PlainRatio(file, design.Precisions) / (design.Scale ?? 1), 1e-9);
        if ((double?)(expected["cost"] ?? expected["scale"]) is { } exact)
        {
            Assert.Equal(DesignStatus.Optimal, design.Status);
            Near(exact, found, tolerance);
        }
        else
        {
            Assert.InRange(found, 0, (double)(expected["costAtMost"] ?? expected["scaleAtMost"])!);
        }
    }
}
