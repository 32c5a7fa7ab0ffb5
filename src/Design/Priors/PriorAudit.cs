namespace Acuity.Design;

/// <summary>What a user should know of a problem's priors, whatever is asked of them.</summary>
internal static class PriorAudit
{
    public static IEnumerable<string> Warnings(DesignProblem problem) =>
        FieldAudit.Warnings(problem).Concat(problem.Scenarios.Select(Localization.TooFewMembersWarning).OfType<string>());
}
