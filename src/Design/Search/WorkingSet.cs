namespace Acuity.Design;

/// <summary>
/// The sensors, and for variance bounds the targets, that the SDP is told about. Few sensors end up used and few limits bind,
/// so both start small and grow by whatever the last solution shows to be missing.
/// </summary>
internal sealed class WorkingSet(WhitenedProblem problem, int[] allowed)
{
    // Up to these counts, one solve with everything is faster than several smaller ones.
    private const int FewSensors = 80;
    private const int FewTargets = 12;

    private readonly HashSet<int> droppedSensors = [];
    private readonly HashSet<int> droppedTargets = [];

    public int[] Sensors { get => field ?? allowed; private set; }

    public int[] Targets { get; private set; } = [];

    /// <summary>Whether no sensor and no target is left out.</summary>
    public bool IsComplete =>
        Sensors.Length == allowed.Length && (problem.Criterion != Criterion.Worst || Targets.Length == problem.Targets.Columns);

    /// <summary>Chooses sensors that can meet the bound with some room, or returns false if all of them together cannot.</summary>
    public bool TrySeed(IEnumerable<int> suggested, CancellationToken cancellation)
    {
        if (allowed.Length <= FewSensors)
        {
            return problem.Ratio(problem.Candidates.Caps) <= 1;
        }

        // The best ratio is costly for a large dictionary, and not needed where a few sensors clearly do.
        var (chosen, enough) = (suggested.ToHashSet(), 0.9);
        for (var round = 0; chosen.Count < allowed.Length; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (round == 3)
            {
                var best = problem.Ratio(problem.Candidates.Caps);
                if (best > 1)
                {
                    return false;
                }

                enough = Math.Max(enough, (best + 3) / 4);
            }

            var given = problem.Given(problem.Candidates.CapsOn(chosen));
            var residual = given.Residual(problem.Targets);
            if (problem.Criterion.Ratio(residual) <= enough && chosen.Count > 0)
            {
                Sensors = [.. chosen.Order()];
                return true;
            }

            chosen.UnionWith(MostHelpful(given, residual, chosen));
        }

        return problem.Ratio(problem.Candidates.Caps) <= 1;
    }

    /// <summary>Chooses the first targets, from their variances under a rough design.</summary>
    public void SeedTargets(SensorSpan span, double[] strengths, IEnumerable<int> suggested)
    {
        var all = Enumerable.Range(0, problem.Targets.Columns);
        if (problem.Criterion != Criterion.Worst || problem.Targets.Columns <= FewTargets)
        {
            Targets = [.. all];
            return;
        }

        var variances = span.Variances(strengths);
        Targets = [.. suggested.Union(Diverse.Pick(problem.Targets, all, target => variances[target], FewTargets)).Order()];
    }

    /// <summary>Adds the sensors that the cut prices as worth having, and drops idle ones from a crowded set. False if none is missing.</summary>
    public bool UpdateSensors(Cut cut, double price, double[] strengths, double tolerance)
    {
        double Value(int sensor) => cut.Sensitivities[sensor] * price / problem.Candidates.Costs[sensor];
        var outside = allowed.Except(Sensors).ToArray();
        if (!outside.Any(sensor => Value(sensor) > 1 + tolerance))
        {
            return false;
        }

        // Those nearly worth having come along, since they are likely to be so after the next solve.
        var added = Diverse.Pick(problem.Candidates.Directions, outside.Where(sensor => Value(sensor) > 0.9), Value, Math.Clamp(Sensors.Length / 2, 32, 128));
        var spend = Sensors.Select((sensor, k) => strengths[k] * problem.Candidates.Costs[sensor]).ToArray();
        var negligible = 1e-2 * spend.Average();

        // Each is dropped once at most, so the rounds must end.
        var idle = Sensors.Where((sensor, k) => spend[k] < negligible && Value(sensor) < 0.9).OrderBy(Value).ToArray();
        var surplus = Sensors.Length + added.Count - FewSensors;
        Sensors = [.. Sensors.Except(idle.Where(droppedSensors.Add).Take(surplus)).Concat(added).Order()];
        return true;
    }

    /// <summary>Adds the targets that exceed their limit, and drops slack ones. False if none is missing.</summary>
    public bool UpdateTargets(SensorSpan span, double[] strengths)
    {
        if (Targets.Length == problem.Targets.Columns)
        {
            return false;
        }

        var variances = span.Variances(strengths);
        var level = Math.Max(1, Targets.Max(target => variances[target]));
        var outside = Enumerable.Range(0, variances.Length).Except(Targets).ToArray();
        if (!outside.Any(target => variances[target] > level))
        {
            return false;
        }

        var near = outside.Where(target => variances[target] > 0.98);
        var added = Diverse.Pick(problem.Targets, near, target => variances[target], Math.Clamp(Targets.Length / 2, FewTargets, 48));
        Targets = [.. Targets.Where(target => variances[target] > 0.9 || !droppedTargets.Add(target)).Concat(added).Order()];
        return true;
    }

    /// <summary>Gives up on a small set of sensors. False if it was all of them already.</summary>
    public bool Restore()
    {
        var before = Sensors.Length;
        Sensors = [.. Sensors.Union(droppedSensors).Order()];
        return Sensors.Length > before;
    }

    private List<int> MostHelpful(Conditioning given, Dense residual, HashSet<int> chosen)
    {
        var candidates = problem.Candidates;
        var excess = problem.Criterion.Excess(residual, 0.9);
        var count = Math.Max(Math.Clamp(Math.Min(excess.Columns, problem.Dimension), 32, 128), chosen.Count / 3);
        var gains = Certificate.Sensitivities(given.Lift(excess), candidates.Directions);

        // What one sensor removes at its cap, or at a typical spend if that is less.
        var typical = 10 * allowed.Select(sensor => candidates.Costs[sensor]).Order().ElementAt(allowed.Length / 2);
        double Gain(int sensor) => gains[sensor] / (1 + (1 / candidates.Caps[sensor]) + (candidates.Costs[sensor] / typical));
        return Diverse.Pick(candidates.Directions, allowed.Where(sensor => !chosen.Contains(sensor)), Gain, count);
    }
}
