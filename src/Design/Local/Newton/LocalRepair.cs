namespace Acuity.Design;

/// <summary>
/// Raises precisions until every limit is met. Each limit that is missed takes a Newton step, in which it scales up those of its own
/// variables that give most for their cost. A higher precision harms no other limit.
/// </summary>
/// <param name="program">The program.</param>
/// <param name="highest">The most that each variable is raised to.</param>
/// <param name="leastValue">A variable is raised if it gives more than this share of what the best one gives for its cost.</param>
internal sealed class LocalRepair(LocalProgram program, double[] highest, double leastValue)
{
    private const int MostRounds = 60;

    // Newton's steps on a concave h fall short. After so many, each is doubled once more than the last.
    private const int PlainRounds = 4;

    // A limit is done once it has this share of the margin that its steps aim at.
    private const double ShareOfTheMargin = 0.1;

    private readonly LocalLimits limits = program.Limits;

    /// <summary>Changes some precisions, aiming at h = 1 + margin for each limit. False if a limit is still missed.</summary>
    public bool TryRaise(double[] added, Func<int, double> margin)
    {
        for (var round = 0; ; round++)
        {
            limits.Evaluate(added);
            double[] before = [.. added];
            foreach (var limit in Lists.Where(limits.Count, limit => limits.Values[limit] < 1 + (ShareOfTheMargin * margin(limit))))
            {
                var wanted = 1 + margin(limit) - limits.Values[limit];
                Raise(limit, round < MostRounds ? Math.ScaleB(wanted, Math.Max(0, round - PlainRounds)) : 0, before, added);
            }

            if (before.AsSpan().SequenceEqual(added))
            {
                return limits.Values.All(value => value >= 1 - Ratios.Rounding);
            }
        }
    }

    /// <summary>Where none of the variables that are worth raising is in use, the best one is taken up.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Raise(int limit, double wanted, double[] before, double[] added)
    {
        var variables = limits.Pattern[limit];
        var slopes = limits.Slopes.AsSpan(limits.Pattern.EntriesOf(limit));
        var values = new double[variables.Length];
        for (var k = 0; k < values.Length; k++)
        {
            values[k] = before[variables[k]] < highest[variables[k]] ? slopes[k] / program.Costs[variables[k]] : 0;
        }

        var best = Vectors.IndexOfMax(values);
        if (values.Length == 0 || !(values[best] > 0))
        {
            return;
        }

        var direction = new double[values.Length];
        for (var k = 0; k < values.Length; k++)
        {
            direction[k] = values[k] > leastValue * values[best] ? before[variables[k]] : 0;
        }

        if (!(Vectors.Dot(slopes, direction) > 0))
        {
            direction[best] = 1;
        }

        var length = Math.Min(double.MaxValue, wanted / Vectors.Dot(slopes, direction));
        for (var k = 0; k < values.Length; k++)
        {
            var variable = variables[k];
            var raised = Math.Min(Limits.Magnitude, before[variable] + (length * direction[k]));
            added[variable] = Math.Max(added[variable], Math.Min(highest[variable], raised));
        }
    }
}
