namespace Acuity.Design;

/// <summary>Sensors that cost nothing would leave the SDP without a finite optimum, so they are settled before it.</summary>
internal static class FreeSensors
{
    // A free sensor without a cap should be perfect. A finite strength is as good while it is far above every paid one.
    private const double Lead = 1e7;
    private static readonly double[] NearlyPerfect = [1e12, 1e18, 1e24];

    public static Optimum Around(WhitenedProblem problem, Func<WhitenedProblem, Optimum> optimize)
    {
        var candidates = problem.Candidates;
        var free = Array.FindAll(candidates.Allowed(), sensor => candidates.Costs[sensor] == 0);
        if (free.Length == 0)
        {
            return optimize(problem);
        }

        var caps = candidates.CapsOn(free);
        for (var level = 0; ; level++)
        {
            var most = NearlyPerfect[level];
            var optimum = Given(Array.ConvertAll(caps, cap => Math.Min(cap, most)), problem, optimize);
            var leads = optimum.Strengths?.Where((_, sensor) => caps[sensor] == 0).All(paid => Lead * paid <= most) == true;
            if (leads || caps.Max() <= most || level == NearlyPerfect.Length - 1)
            {
                return optimum;
            }
        }
    }

    private static Optimum Given(double[] strengths, WhitenedProblem problem, Func<WhitenedProblem, Optimum> optimize)
    {
        var candidates = problem.Candidates;
        if (problem.Ratio(strengths) < 1)
        {
            // They are enough by themselves, so ask no more precision of them than is needed.
            var alone = candidates with { Costs = [.. strengths.Select(_ => 1.0)], Caps = strengths };
            return optimize(problem with { Candidates = alone }) with { LowerBound = 0, Anchor = null };
        }

        var given = problem.Given(strengths);
        var rest =
            Candidates.Of(given.Residual(candidates.Directions), i => candidates.Costs[i], i => strengths[i] > 0 ? 0 : candidates.Caps[i]);
        var optimum = optimize(problem with { Candidates = rest, Targets = given.Residual(problem.Targets) });
        if (optimum.Strengths is { } paid)
        {
            Vectors.Add(1, rest.ToPrecisions(paid), strengths);
        }

        return optimum with { Strengths = optimum.Strengths is null ? null : strengths, Anchor = null };
    }
}
