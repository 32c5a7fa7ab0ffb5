namespace Acuity.Design;

/// <summary>
/// Finds the shape of a standing network along twin runs. Each round moves precision towards the devices that are worth most for their
/// cost, and weight towards the limits that the filter is nearest to. Precisions here are those added to the installed ones.
/// </summary>
internal sealed class TwinTuning
{
    private const int Rounds = 14;

    // One round changes a precision by at most this factor for its worth, and as much again for the size of the whole.
    private const double LargestStep = 2;

    // At this ratio the filter is taken to have lost track, so that its gradients say nothing. Such rounds only raise all precisions.
    private const double LostRatio = 4;
    private const int MostLostRounds = 8;

    // The first precisions have this many times the signal-to-noise ratio that would meet the bound in one update.
    private const double FirstGenerosity = 2;

    // How fast weight moves to the limits that are nearest to binding.
    private const double Reweighting = 3;

    // A free sensor is priced at this share of the cheapest signal, so that it grows in every round.
    private const double FreeShare = 1e-4;

    // A device ends up idle if it has less than this share of the mean spend, and is not gaining.
    private const double IdleShare = 0.05;

    // Evening out gives each device this share of the mean signal-to-noise ratio, for at most this multiple of the spend so far.
    private const double EvenShare = 0.5;
    private const double MostSpendOnEvening = 2;

    private readonly DesignProblem problem;
    private readonly TwinRunModel model;
    private readonly TwinScenario scenario;
    private readonly double[] variances;
    private readonly double[] costs;
    private readonly double[] room;
    private readonly Dense emphasis;
    private double[] values;

    public TwinTuning(DesignProblem problem, TwinRunModel model)
    {
        this.problem = problem;
        this.model = model;
        scenario = new TwinScenario(problem, model);
        var layout = problem.Layout;
        variances = Lists.Of(layout.Channels, device => layout.LargestTied(device, each => scenario.Variances[each]));
        double Highest(int device) => layout.LargestTied(device, each => scenario.Finite(each, problem.MaxPrecision(each)));
        double Room(int device) => Highest(device) - problem.InstalledPrecision(device);
        room = Lists.Of(variances.Length, device => variances[device] > 0 ? Room(device) : 0);
        var paid = Lists.Where(room.Length, device => room[device] > 0 && problem.Cost(device) > 0);
        var cheapest = paid.Select(device => problem.Cost(device) / variances[device]).DefaultIfEmpty(1).Min();
        costs = Lists.Of(room.Length, device => problem.Cost(device) > 0 ? problem.Cost(device) : FreeShare * cheapest * variances[device]);
        emphasis = new Dense(Targets.Whitened.Columns, Targets.Whitened.Columns);
        values = Lists.Of(room.Length, _ => 1.0);
    }

    private FilterTargets Targets => scenario.Targets;

    /// <summary>Some added precisions times a factor, held to the caps.</summary>
    public double[] Times(double[] added, double factor) =>
        Lists.Of(added.Length, device => Math.Min(room[device], factor * added[device]));

    public double[] Added(IReadOnlyList<double> totals) =>
        problem.Layout.Averaged(Lists.Of(totals.Count, device => Math.Max(0, totals[device] - problem.InstalledPrecision(device))));

    public double[] Totals(double[] added) =>
        Lists.Of(added.Length, device => Math.Min(problem.MaxPrecision(device), problem.InstalledPrecision(device) + added[device]));

    /// <summary>
    /// Some precisions plus an even share for every device. A filter loses track where it is hardly read, which the gradients do not show.
    /// This cures that more cheaply than scaling all precisions up does.
    /// </summary>
    public double[] Evened(IReadOnlyList<double> totals)
    {
        var added = Added(totals);
        var even = Lists.Of(room.Length, device => room[device] > 0 ? 1 / variances[device] : 0);
        var meanSignalToNoise = Vectors.Dot(added, variances) / room.Count(each => each > 0);
        var affordable = MostSpendOnEvening * Vectors.Dot(costs, added) / Vectors.Dot(costs, even);
        Vectors.Add(Math.Min(EvenShare * meanSignalToNoise, affordable), even, added);
        return Totals(added);
    }

    /// <param name="resize">Gives precisions of the right size, from some others and the ratio that those had.</param>
    /// <param name="context">Once it is stopped, the tuning ends with the shape so far.</param>
    public double[] Run(Func<double[], double, double[]> resize, SolveContext context)
    {
        var added = resize(First(), 1);
        var lostRounds = 0;
        for (var round = 0; round - lostRounds < Rounds && lostRounds < MostLostRounds && !context.IsStopped; round++)
        {
            var runs = model with { Purpose = TwinPurpose.Tuning, Series = round };
            var gradients = TwinGradients.Of(new TwinRun(problem, runs, Totals(added)), Weight());
            var ratio = gradients is null ? double.PositiveInfinity : Targets.Ratio(gradients.Errors);
            if (gradients is null || ratio > LostRatio * Math.Max(1, Targets.Ratio(gradients.Posterior)))
            {
                lostRounds++;
                added = resize(added, LostRatio);
                continue;
            }

            Emphasize(gradients.Posterior);
            added = resize(Reshaped(added, problem.Layout.Averaged(gradients.Gains)), Math.Clamp(ratio, 1 / LargestStep, LargestStep));
        }

        return WithoutIdle(added);
    }

    private double[] First()
    {
        var ratio = Targets.Ratio(Product.Outer(Dense.Of(problem.Prior.StateFactor)));
        var signalToNoise = FirstGenerosity * (ratio > 0 ? ratio : 1);
        return Lists.Of(room.Length, device => room[device] > 0 ? Math.Min(room[device], signalToNoise / variances[device]) : 0);
    }

    /// <summary>W = T exp(E) Tᵀ, where E sums the targets' past covariances, or those of their variances that the bound limits.</summary>
    private Dense Weight()
    {
        var (exponents, vectors) = SymmetricEigen.Decompose(emphasis);
        vectors.ScaleColumns(k => Math.Exp((exponents[k] - exponents[^1]) / 2));
        return Product.Outer(Product.Of(Targets.Whitened, vectors));
    }

    private void Emphasize(Dense posterior)
    {
        var covariance = Product.Sandwich(Targets.Whitened.T, posterior);
        var ratio = Targets.Ratio(posterior);
        if (Targets.Criterion == Criterion.Total || ratio == 0)
        {
            return;
        }

        var limited = Targets.Criterion == Criterion.Worst
            ? Dense.Identity(covariance.Rows).ScaleRows(covariance.Diagonal())
            : covariance;
        Vectors.Add(Reweighting / ratio, limited.Values, emphasis.Values);
    }

    /// <summary>Each precision times its value for money, over that of all which can still move. The spend stays the same.</summary>
    private double[] Reshaped(double[] added, double[] gains)
    {
        var belowTheCap = Lists.Where(added.Length, device => added[device] < room[device]);
        var movable = belowTheCap.Length > 0 ? belowTheCap : Lists.Indices(added.Length);
        var meanValue = movable.Sum(device => gains[device] * added[device]) / movable.Sum(device => costs[device] * added[device]);
        if (!(meanValue > 0))
        {
            return added;
        }

        values = Lists.Of(added.Length, device => added[device] > 0 ? gains[device] / costs[device] / meanValue : 0);
        var moved = Times(Lists.Of(added.Length, device => added[device] * Math.Clamp(values[device], 1 / LargestStep, LargestStep)), 1);
        return Times(moved, Vectors.Dot(costs, added) / Vectors.Dot(costs, moved));
    }

    private double[] WithoutIdle(double[] added)
    {
        var least = IdleShare * Vectors.Dot(costs, added) / added.Length;
        bool IsIdle(int device) => costs[device] * added[device] < least && values[device] < 1;
        return Lists.Of(added.Length, device => IsIdle(device) ? 0 : added[device]);
    }
}
