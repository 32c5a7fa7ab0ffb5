namespace Acuity;

/// <summary>What a chosen site is worth, and what to do if it cannot be had.</summary>
/// <param name="Site">The device's index.</param>
/// <param name="Without">The multiple of the bound that the other sensors meet. Infinite if their error has no bound.</param>
/// <param name="Substitute">The best other place for its sensor; null if the rules allow none that helps.</param>
internal sealed record SiteWorth(int Site, double Without, Substitute? Substitute);

/// <summary>Another place for a chosen site's sensor, with the multiple of the bound and the cost after that move.</summary>
internal sealed record Substitute(int Site, double Scale, double Cost);

/// <summary>Takes each chosen site's sensor away, and tries it at every unused place that the caps and the rules allow.</summary>
internal sealed class Substitutes
{
    // Where a figure for all places at once is only an estimate, so many of the best are evaluated directly.
    private const int Shortlist = 4;

    // Past so many pairs of a candidate and a target, the candidates are ranked on a sample of the targets.
    private const double MostPairs = 4e6;

    // A substitute must lower the error by more than this share, which is rounding.
    private const double Rounding = 1e-9;

    private readonly DesignProblem problem;
    private readonly JointPrior prior;
    private readonly Grouping devices;
    private readonly SensorDesign design;
    private readonly SensorNetwork network;
    private readonly int[] unused;

    public Substitutes(DesignProblem asked, SensorDesign design)
    {
        this.design = design;

        // A count of all sites bars none. Without any count, the bound would become a limit, and could change the prior's vague level.
        problem = asked with { Count = asked.SeeksAccuracy ? asked.Layout.DeviceCount : null, Budget = null };
        prior = problem.Prior;
        devices = problem.Layout.Devices;
        network = SensorNetwork.Of(ErrorModel.Of(problem).ForSearch(problem, design.UsedSensors)).With(design.Precisions);
        unused = [.. network.Candidates.Select(devices.Of).Except(design.UsedSensors.Select(devices.Of))];
    }

    /// <summary>The multiple of the bound over which the excess ranks the places. That of a mean is the mean itself.</summary>
    private double Level => problem.Bound.Kind == BoundKind.MeanVariance ? 0 : network.Ratio;

    /// <summary>Whether the places are ranked by an estimate, so that a substitute is only the best that was found.</summary>
    public static bool AreEstimated(DesignProblem problem) => !ErrorModel.Of(problem).Has(Ability.OneUpdate) || IsLarge(problem);

    public SiteWorth For(int site)
    {
        double[] precisions = [.. design.Precisions];
        foreach (var sensor in devices.SensorsOf(site))
        {
            precisions[sensor] = problem.InstalledPrecision(sensor);
        }

        var rest = network.With(precisions);
        var without = problem.LeavesTheMeanUnread(problem.Layout.Firsts(rest.Sensors).Length) ? double.PositiveInfinity : rest.Ratio;
        var best = MostPromising(rest, site).Select(other => Try(precisions, site, other)).OfType<Substitute>().MinBy(each => each.Scale);
        return new SiteWorth(site, without, best?.Scale < without * (1 - Rounding) ? best : null);
    }

    private static bool IsLarge(DesignProblem problem) =>
        problem.Bound.Kind == BoundKind.Variance && (double)problem.Prior.SensorCount * problem.TargetCount > MostPairs;

    private IEnumerable<int> MostPromising(SensorNetwork rest, int site)
    {
        var rules = SiteRules.Around(rest);
        var barred = rules.Barred([]);
        var wanting = rules.Wanting([]);
        var instrument = design.Instruments.ElementAtOrDefault(site);
        bool IsOpen(int other) => !barred[other] && wanting.All(quota => quota.Has[other]) && instrument?.Fits(other) != false;
        var open = Array.FindAll(unused, IsOpen);
        if (prior.Steps > 1)
        {
            // The readings of a device at several steps are no single update, so each device is evaluated.
            return open;
        }

        var offered = new double[prior.SensorCount];
        foreach (var sensor in open.SelectMany(devices.SensorsOf))
        {
            offered[sensor] = PrecisionAt(sensor, devices.FirstOf(site));
        }

        var scores = IsLarge(problem) ? rest.ExcessesAfterRises(offered, Level) : rest.RatiosAfterRises(offered);
        return open.OrderBy(other => scores[devices.FirstOf(other)]).Take(AreEstimated(problem) ? Shortlist : 1);
    }

    /// <summary>The precision that a sensor gets from what was chosen for another one.</summary>
    private double PrecisionAt(int sensor, int chosen)
    {
        if (design.Instruments.ElementAtOrDefault(devices.Of(chosen)) is { } instrument)
        {
            return problem.PrecisionWith(instrument, sensor);
        }

        return Math.Min(problem.MaxPrecision(sensor), design.Precisions[chosen] - problem.InstalledPrecision(chosen));
    }

    /// <summary>What one move gives. Null if it breaks a rule.</summary>
    private Substitute? Try(double[] rest, int site, int other)
    {
        double[] precisions = [.. rest];
        var chosenByStep = problem.Layout.Firsts(devices.SensorsOf(site));
        foreach (var sensor in devices.SensorsOf(other))
        {
            precisions[sensor] = PrecisionAt(sensor, chosenByStep[prior.SensorStep(sensor) - 1]);
        }

        if (DesignCheck.BrokenRule(problem, precisions) is not null)
        {
            return null;
        }

        var cost = design.Instruments.ElementAtOrDefault(site) is { } instrument
            ? design.Cost - problem.Sites.PriceOf(instrument, site) + problem.Sites.PriceOf(instrument, other)
            : problem.CostOf(precisions);

        // Only the direct check can say that the bound is met, or give any figure where the network is an approximation.
        var scale = network.With(precisions).Ratio;
        var needsTheCheck = !ReferenceEquals(network.Problem, problem) || scale <= (design.Scale ?? 1);
        return new Substitute(other, needsTheCheck ? Posterior.Ratio(problem, precisions) : scale, cost);
    }
}
