namespace Acuity;

/// <summary>What adding or removing one sensor would make of a network.</summary>
public sealed class SensorChange
{
    internal SensorChange(int sensor, string name, double ratio)
    {
        Sensor = sensor;
        Name = name;
        Ratio = ratio;
    }

    /// <summary>The sensor's index. For a device with several channels, that of the first.</summary>
    public int Sensor { get; }

    /// <summary>Its name, with its step where there are several, as in Oak@2.</summary>
    public string Name { get; }

    /// <summary>The posterior over the bound after the change.</summary>
    public double Ratio { get; }
}

/// <summary>A network's score, and what adding or removing each sensor would make of it. It prints as its verdict.</summary>
public sealed class Assessment
{
    internal Assessment(Deployment deployment)
    {
        var problem = deployment.Problem;
        var unlimited = problem with { Count = null, Budget = null };
        var model = ErrorModel.Of(problem);
        Network = SensorNetwork.Of(model.ExactAt(unlimited, deployment.Precisions)).With(deployment.Precisions);
        var searched = model.ForSearch(unlimited, Network.Sensors);
        var open = ReferenceEquals(searched, unlimited) ? Network : SensorNetwork.Of(searched).With(deployment.Precisions);
        BrokenRule = DesignCheck.BrokenRule(problem, deployment.Precisions);
        Additions = model.Has(Ability.Ranking) ? RankAdditions(open) : [];
        Removals = model.Has(Ability.Ranking) ? RankRemovals(Network) : [];

        RatioByStep = model.ScheduleOf(problem) is null ? [] : ScheduleProblem.RatioByStep(problem, deployment.Precisions);
        IsUnbounded = problem.LeavesTheMeanUnread(Count(Network));
        var isUnread = IsUnbounded && Network.Sensors.Count == 0;
        double[] deviations = [.. Network.Variances.Select(variance => isUnread ? double.PositiveInfinity : Math.Sqrt(variance))];
        var unknown = problem.Targets is null ? problem.Scenarios.SelectMany(prior => prior.UnknownStates) : [];
        foreach (var state in unknown)
        {
            deviations[state] = double.NaN;
        }

        Deviations = deviations;
        const string Idle = "A budget or a count has no say in an assessment, which scores the network as it is.";
        string?[] warnings = [.. deployment.Warnings, deployment.OneUpdateWarning, (problem.Budget ?? problem.Count) is null ? null : Idle];
        Warnings = [.. warnings.OfType<string>()];
        Text = new AssessmentText(this, model);
    }

    /// <summary>The posterior over the bound, in the worst scenario and after the worst failure. Infinite if it has no bound.</summary>
    public double Ratio => IsUnbounded ? double.PositiveInfinity : Network.Ratio;

    /// <summary>For a schedule or mixed rates: the ratio at each step, also at those before the bound begins. Otherwise empty.</summary>
    public IReadOnlyList<double> RatioByStep { get; }

    /// <summary>Whether the posterior is within the bound.</summary>
    public bool MeetsBound => !IsUnbounded && Network.MeetsBound;

    /// <summary>A cap, or a rule on sites or steps, that the network breaks, as a sentence; null if it breaks none.</summary>
    public string? BrokenRule { get; }

    /// <summary>The standard deviation of each target's error. NaN for a state of which nothing is known.</summary>
    public IReadOnlyList<double> Deviations { get; }

    /// <summary>Each sensor that the rules allow to be added or improved, at its best precision. The most helpful first.</summary>
    public IReadOnlyList<SensorChange> Additions { get; }

    /// <summary>Each sensor in use. The one that would be missed least first.</summary>
    public IReadOnlyList<SensorChange> Removals { get; }

    /// <summary>What the user should know about the files and the design.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal SensorNetwork Network { get; }

    /// <summary>Whether no sensor is left to tell the unknown mean of a field.</summary>
    internal bool IsUnbounded { get; }

    internal AssessmentText Text { get; }

    /// <summary>The verdict, in a sentence or two.</summary>
    public override string ToString() => Text.Verdict();

    /// <summary>The JSON that <c>acuity assess</c> prints.</summary>
    public string ToJson() => JsonText.ToText(Text.Json());

    /// <summary>The number of a network's sensors, as a user counts them.</summary>
    internal static int Count(SensorNetwork network) => network.Problem.Layout.Firsts(network.Sensors).Length;

    private static SensorChange[] RankAdditions(SensorNetwork network)
    {
        var problem = network.Problem;
        var best = Lists.Of(problem.Prior.SensorCount, sensor => Math.Max(network.PrecisionOf(sensor), problem.BestPrecision(sensor)));
        var barred = SiteRules.Around(network).Barred([]);
        var open = problem.Layout.Firsts(network.Candidates)
            .Where(sensor => best[sensor] > network.PrecisionOf(sensor) && !barred[problem.Layout.DeviceOf(sensor)]);
        open = ScheduleRules.Allowing(problem, network.Precisions, open, best);
        var ratios = network.RatiosWith(best);

        // Under the worst of many limits, several sensors leave the same ratio but for rounding. The summed error tells them apart.
        var summed = network.ExcessesWith(best, 0);
        var ranked = open.OrderBy(sensor => (float)ratios[sensor]).ThenBy(sensor => summed[sensor]);
        return Changes(problem, ranked, ratios, Count(network) + 1);
    }

    private static SensorChange[] RankRemovals(SensorNetwork network)
    {
        var ratios = network.RatiosWith(new double[network.Problem.Prior.SensorCount]);
        var ranked = network.Problem.Layout.Firsts(network.Sensors).OrderBy(sensor => ratios[sensor]);
        return Changes(network.Problem, ranked, ratios, Count(network) - 1);
    }

    private static SensorChange[] Changes(DesignProblem problem, IEnumerable<int> sensors, IReadOnlyList<double> ratios, int countAfter)
    {
        var isUnbounded = problem.LeavesTheMeanUnread(countAfter);
        double RatioAfter(int sensor) => isUnbounded ? double.PositiveInfinity : ratios[sensor];
        return [.. sensors.Select(sensor => new SensorChange(sensor, problem.LabelOf(sensor), RatioAfter(sensor)))];
    }
}
