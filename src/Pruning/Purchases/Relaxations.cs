namespace Acuity.Pruning;

/// <summary>Continuous relaxations, in which any fraction of a pick may be bought. Their costs are lower bounds on a purchase.</summary>
internal sealed class Relaxations(Catalogue offers, IDesigner designer, SolveContext context)
{
    // The relaxation with failures has a scenario for each site, which is worth its time up to so many.
    private const int MostSitesForFailures = 60;

    // Splitting a covariance inverts it, which is worth its time up to so many sites.
    private const int MostSitesToSplit = 2000;

    // The lower bound from a split covariance gives up this share, for the rounding of the split.
    private const double Safety = 1e-6;

    private readonly DesignProblem problem = offers.Bare.Problem;

    /// <summary>The design in which each sensor's precision is sold at its best price. Null if it was stopped.</summary>
    public SensorDesign? Plain()
    {
        var unruled = problem with { Instruments = [], Sites = new(), Budget = null, Count = null };
        var failures = offers.SiteCount <= MostSitesForFailures ? problem.Failures : 0;
        return Design(unruled with { Failures = failures }, (_, precision) => precision);
    }

    /// <summary>
    /// A better bound for limits on the variances of the sites themselves; otherwise null. The plain design buys a sliver of the best
    /// instrument at many sites, as if all of its precision told of the other sites. But a part δ of each site's variance is its own,
    /// and is noise to the others. So here only the shared part is estimated, from readings with the precision 1/(1/λ + δ).
    /// </summary>
    public SensorDesign? OfTheSharedPart()
    {
        var prior = problem.Prior;
        var areSitesTheTargets = ReferenceEquals(prior.StateFactor, prior.MeasurementFactor) && problem.Targets?.Weights is null;
        var isOneUpdate = ErrorModel.Of(problem).Has(Ability.OneUpdate);
        var applies = areSitesTheTargets && problem.Bound.Kind == BoundKind.Variance && prior.Steps == 1 && isOneUpdate;
        if (!applies || prior.SensorCount > MostSitesToSplit || SharedPart.Of(prior) is not { } shared)
        {
            return null;
        }

        var own = shared.OwnVariances;
        var sites = problem.Targets?.States ?? Lists.Indices(prior.StateCount);
        var limits = Lists.Of(sites.Count, target => SharedLimit(sites[target], problem.Bound.ScaledValue(target), own[sites[target]]));
        if (limits.Min() <= 0)
        {
            return null;
        }

        var factor = shared.Factor.ToMatrix();
        var relaxed = new DesignProblem(new JointPrior(factor, factor), Bound.Variance(limits)) { Targets = problem.Targets };
        var design = Design(relaxed, (site, precision) => 1 / ((1 / precision) + own[site]));
        return design is null ? null : design with { LowerBound = (1 - Safety) * design.LowerBound };
    }

    /// <summary>
    /// The most that the variance v of a site's shared part can be while its whole variance meets a limit, whatever is bought there.
    /// A reading with the noise r leaves the share u = r/(r + δ) of the own part unknown. The whole is then u²v + uδ, and v ≤ r + δ.
    /// </summary>
    private double SharedLimit(int site, double limit, double own)
    {
        double Allowed(double precision)
        {
            var unknown = 1 / (1 + (precision * own));
            return Math.Min((limit - (unknown * own)) / (unknown * unknown), (1 / precision) + own);
        }

        var onOffer = offers.Offers.Where(offer => double.IsFinite(offer.Prices[offers.Rules.SiteOf(site)]))
            .Select(offer => offer.Precisions[site]);
        return onOffer.Append(problem.InstalledPrecision(site)).Max(Allowed);
    }

    /// <summary>Gives a problem the costs and caps of the offers, and designs for it. The function maps each precision into it.</summary>
    private SensorDesign? Design(DesignProblem relaxed, Func<int, double, double> counted)
    {
        var installed = Lists.Of(problem.Prior.SensorCount, sensor => counted(sensor, problem.InstalledPrecision(sensor)));
        double[] caps = [.. installed];
        var costs = Lists.Of(caps.Length, _ => Limits.Magnitude);
        foreach (var pick in offers.Picks)
        {
            var sensors = offers.SensorsOf(pick.Site);
            foreach (var sensor in sensors)
            {
                var precision = counted(sensor, offers.Offers[pick.Offer].Precisions[sensor]);
                var added = precision - installed[sensor];
                caps[sensor] = Math.Max(caps[sensor], precision);
                if (added > 0)
                {
                    var share = offers.PriceOf(pick) * relaxed.Layout.WidthOf(sensor) / sensors.Length;
                    costs[sensor] = Math.Min(costs[sensor], share / added);
                }
            }
        }

        try
        {
            return designer.Design(relaxed with { Costs = costs, MaxPrecisions = caps, Installed = installed }, null, context.Stop);
        }
        catch (OperationCanceledException) when (context.IsStopped)
        {
            return null;
        }
    }
}
