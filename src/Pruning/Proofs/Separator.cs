namespace Acuity.Pruning;

/// <summary>Turns a choice that misses the bound into cuts for the master problem. The function caps each sensor's precision.</summary>
internal sealed class Separator(Catalogue catalogue, MasterProblem master, Effort effort, Func<int, double> highest)
{
    // Cuts count as proof, so they keep clear of rounding.
    private const double Safety = 1e-7;

    // Neighbours are ruled out in batches that start at this size, and grow with the cuts, as the solves get dearer.
    private const int FirstBatch = 20;

    /// <summary>Rules out the choice, and then as many of its neighbours as can be found without the solver.</summary>
    public void RuleOut(Choice choice)
    {
        var next = choice;
        for (var left = FirstBatch + (master.CutCount / 2); left > 0 && next?.Network.SurelyMissesBound == true && effort.IsLeft; left--)
        {
            RequireMoreThan(Grow(next));
            AddTangent(next);
            next = master.Neighbour(next.Picks, effort) is { } picks ? catalogue.Choose(picks) : null;
        }
    }

    /// <summary>Some site must get a better offer than it has in this choice.</summary>
    public void RequireMoreThan(Choice choice)
    {
        var held = choice.Picks.ToDictionary(pick => pick.Site, pick => pick.Offer);
        master.Require(pick => pick.Offer > held.GetValueOrDefault(pick.Site, -1) ? 1 : 0);
    }

    /// <summary>Adds the least helpful picks for as long as the bound stays out of reach, whatever the rules and prices.</summary>
    private Choice Grow(Choice choice)
    {
        while (effort.IsLeft)
        {
            var harmless = Harmless(choice);
            var grown = choice;
            var failing = 0;
            for (var passing = harmless.Length + 1; passing - failing > 1;)
            {
                var count = (failing + passing) / 2;
                var best = harmless[..count].GroupBy(pick => pick.Site).Select(atSite => atSite.MaxBy(pick => pick.Offer));
                var trial = best.Aggregate(choice, catalogue.Add);
                effort.Evaluate(trial.Network.Sensors.Count);
                if (trial.Network.Ratio > 1 + Safety && trial.Network.SurelyMissesBound)
                {
                    grown = trial;
                    failing = count;
                }
                else
                {
                    passing = count;
                }
            }

            if (failing == 0)
            {
                break;
            }

            choice = grown;
        }

        return choice;
    }

    /// <summary>The picks of which none by itself would bring a choice within the bound, the least helpful first.</summary>
    private Pick[] Harmless(Choice choice)
    {
        var held = choice.Picks.ToDictionary(pick => pick.Site, pick => pick.Offer);
        var excesses = Lists.Of(catalogue.Offers.Length, offer => catalogue.ExcessesWith(choice, offer, 1));
        effort.Evaluate(choice.Network.Sensors.Count);
        return
        [
            .. master.Picks.Where(pick => pick.Offer > held.GetValueOrDefault(pick.Site, -1) && excesses[pick.Offer][pick.Site] > Safety)
                .OrderByDescending(pick => excesses[pick.Offer][pick.Site]),
        ];
    }

    private void AddTangent(Choice choice)
    {
        var (gains, demand) = choice.Network.Requirement();
        double Supply(int sensor, double precision) => gains[sensor] > 0 ? gains[sensor] * Math.Min(precision, highest(sensor)) : 0;
        var bare = catalogue.Bare;
        var left = (demand * (1 - Safety)) - bare.Sensors.Sum(sensor => Supply(sensor, bare.PrecisionOf(sensor)));
        double Added(int sensor, Offer offer) => Supply(sensor, offer.Precisions[sensor]) - Supply(sensor, bare.PrecisionOf(sensor));
        double Share(Pick pick) => catalogue.SensorsOf(pick.Site).Sum(sensor => Added(sensor, catalogue.Offers[pick.Offer])) / left;
        if (demand > 0 && left > Safety * demand && choice.Picks.Sum(Share) < 1)
        {
            master.Require(Share);
        }
    }
}
