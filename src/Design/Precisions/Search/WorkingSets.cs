namespace Acuity.Design;

/// <summary>The working set of sensors, and that of each scenario's targets.</summary>
internal sealed class WorkingSets
{
    private const int SensorBatch = 32;

    // In an SDP each target adds to a block as large as the sensors' rank, so few come at a time.
    private const int TargetBatch = 12;

    // In the direct form a target adds only one row. The first set has this many for each sensor, and half as many come at a time.
    private const double DirectTargetsPerSensor = 1.5;

    // Under a prior of low rank there are fewer, since the time of a Newton step then grows mostly with the number of targets.
    private const double TargetsPerSensorAtALowRank = 1;

    // Idle members go from sets of more than so many batches. The direct form starts warm, so its set of sensors is kept lean.
    private const int CrowdOfAnSdp = 6;
    private const int DirectCrowd = 2;

    // A large set grows by this share in a round. In the direct form of a low rank, further sensors cost less than further rounds.
    private const double Growth = 0.5;
    private const double GrowthAtALowRank = 1;

    // At this share of the signal-to-noise ratio that the bound asks for, the targets that depend on one sensor stand out too.
    private const double LeanShare = 0.1;

    // Beyond so many targets, a pass over them all is not worth adding to those that mattered to a similar problem.
    private const int MostTargetsToRank = 50_000;

    // A set that leaves out so many for each member is likely to need several rounds.
    private const int SampleRatio = 3;

    private readonly WhitenedProblem problem;
    private readonly FeasibleSetSearch coverage;
    private readonly BackendCalls calls;
    private readonly WorkingSet sensors;
    private readonly WorkingSet[] targets;
    private Subproblem? last;

    public WorkingSets(WhitenedProblem problem, int[] firstSensors, FeasibleSetSearch coverage, BackendCalls calls)
    {
        this.problem = problem;
        this.coverage = coverage;
        this.calls = calls;
        var crowd = calls.IsDirect(problem) ? DirectCrowd : CrowdOfAnSdp;
        var growth = calls.IsDirect(problem) && HasLowRank ? GrowthAtALowRank : Growth;
        sensors = new WorkingSet(firstSensors, problem.Scenarios[0].Sensors, SensorBatch, crowd * SensorBatch, growth);
        targets = Lists.Of(
            problem.Scenarios.Length,
            k => new WorkingSet(FirstTargets(k), problem.Scenarios[k].Targets, TargetBatch, CrowdOfAnSdp * TargetBatch, growth));
    }

    /// <summary>Whether so much is left out that the first solves need only be rough.</summary>
    public bool IsSample => problem.Allowed().Length > (calls.IsDirect(problem) ? 1 : SampleRatio) * sensors.Members.Length
        || targets.Where((set, k) => set.Members.Length < Limited(problem.Scenarios[k]).Length).Any();

    private bool HasLowRank => !problem.Scenarios[0].Sensors.SuitsCovariance;

    private double TargetsPerSensor => HasLowRank ? TargetsPerSensorAtALowRank : DirectTargetsPerSensor;

    private int DirectTargets => (int)(TargetsPerSensor * Math.Max(Math.Min(sensors.Members.Length, Directions), SensorBatch));

    /// <summary>However many sensors there are, seldom do more limits bind than there are directions in which the targets vary.</summary>
    private int Directions =>
        problem.Scenarios.Max(scenario => scenario.Targets.Own is null ? scenario.Observables.Dimension : scenario.Targets.Count);

    /// <summary>The problem on these sets. If new limits, or sensors that were dropped, put it out of reach, more sensors join.</summary>
    public Subproblem Restrict()
    {
        var isFirst = last is null;
        last = Build();
        return isFirst || last.BestRatio() < (1 + FeasibleSetSearch.Comfortable) / 2 ? last : Cover();
    }

    /// <summary>The problem on these sets, with enough sensors to serve every target.</summary>
    public Subproblem Cover()
    {
        sensors.Members = coverage.Extend(sensors.Members) ?? problem.Allowed();
        if (!last!.Sensors.AsSpan().SequenceEqual(sensors.Members))
        {
            last = Build();
        }

        return last;
    }

    /// <summary>Takes in the targets that exceed their limits. Returns the largest excess if there are any, and otherwise 0.</summary>
    public double WidenTargets(Proposal proposal, Func<int, Update> posterior)
    {
        var excess = 0.0;
        foreach (var (k, set) in targets.Index())
        {
            if (set.Members.Length < problem.Scenarios[k].Targets.Count)
            {
                var variances = posterior(k).TargetVariances;
                var level = variances.Pick(set.Members).Append(1).Max();
                var violation = Array.ConvertAll(variances, variance => variance / level);
                var multipliers = Array.ConvertAll(set.Members, target => proposal.CertificateOf(k)?.MultiplierOf(target) ?? 0);
                var isWider = calls.IsDirect(problem)
                    ? set.Grow(violation, multipliers, DirectTargets / 2)
                    : set.Widen(violation, multipliers, 0);
                if (isWider)
                {
                    excess = Math.Max(excess, variances.Max() - 1);
                }
            }
        }

        return excess;
    }

    /// <summary>Takes in the sensors that a cut shows to be worth more than they cost by a margin. False if there are none.</summary>
    public bool WidenSensors(Subproblem subproblem, Proposal proposal, Cut cut, double margin, double gap)
    {
        var price = cut.Cheapest(problem, subproblem.Sensors).Price / (1 + margin);
        var values = Lists.Of(
            problem.SensorCount, sensor => problem.Caps[sensor] > 0 ? cut.Gains[sensor] * price / problem.Costs[sensor] : 0);
        var spends = proposal.On(subproblem);
        Vectors.Multiply(subproblem.Costs, spends);
        return sensors.Widen(values, spends, calls.IsDirect(problem) ? gap : 0);
    }

    /// <summary>Without a dual no sensor can be priced, so all must be offered. False if they are already.</summary>
    public bool TakeAllSensors()
    {
        var allowed = problem.Allowed();
        var isWider = sensors.Members.Length < allowed.Length && allowed.Length <= Limits.SdpVariables / 2;
        if (isWider)
        {
            sensors.Members = allowed;
        }

        return isWider;
    }

    /// <summary>The targets that have a limit still to be met.</summary>
    public static int[] Limited(WhitenedScenario scenario) => scenario.Criterion == Criterion.Worst
        ? Lists.Where(scenario.Targets.Count, target => scenario.Targets.Scales[target] > 0)
        : scenario.AllTargets;

    /// <summary>A device joins with all its channels.</summary>
    private Subproblem Build()
    {
        sensors.Members = problem.Layout.WithTied(sensors.Members);
        return new(problem, sensors.Members, Array.ConvertAll(targets, set => set.Members), !calls.IsDirect(problem), last);
    }

    /// <summary>Those that the first sensors serve worst, and those that mattered to a similar problem.</summary>
    private int[] FirstTargets(int scenario)
    {
        var batch = calls.IsDirect(problem) ? DirectTargets : TargetBatch;
        var limited = Limited(problem.Scenarios[scenario]);
        if (problem.Criterion != Criterion.Worst || limited.Length <= batch)
        {
            return limited;
        }

        var known = calls.Latest?.CertificateOf(scenario)?.Targets.Where(target => Array.BinarySearch(limited, target) >= 0) ?? [];
        if (limited.Length > MostTargetsToRank && known.Any())
        {
            return [.. known];
        }

        var signalToNoise = LeanShare * problem.Scenarios[scenario].LargestVariance;
        var typical = Array.ConvertAll(sensors.Members, sensor => Math.Min(problem.Caps[sensor], signalToNoise / problem.Variance(sensor)));
        var read = calls.Latest?.Precisions ?? new Selection(sensors.Members, typical);
        var variances = problem.Scenarios[scenario].Given(read).TargetVariances;
        return [.. DiversePicks.Pick(problem.Scenarios[scenario].Targets, limited, variances, batch).Union(known).Order()];
    }
}
