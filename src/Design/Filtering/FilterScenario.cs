namespace Acuity.Design;

/// <summary>One model under a filter that runs from step to step. It gives that filter's error for any readings.</summary>
internal abstract class FilterScenario(FilterTargets targets, double[] variances)
{
    // A perfect sensor is taken at this signal-to-noise ratio, times the largest factor by which the bound lowers a variance.
    private const double NearlyPerfect = 1e12;

    // Without a steady state, a search is guided by a filter that also reads every other sensor at this signal-to-noise ratio.
    private const double Faint = 1e-6;

    // A search comes back to the same sensors again and again, and the direct check repeats the designer's. So the last few are kept.
    private const double MostKeptValues = 2e6;
    private const int MostKept = 4096;

    private readonly Dictionary<Selection, FilterPosterior> kept = [];
    private readonly double perfect = NearlyPerfect * Math.Max(1, targets.Whitened.SquaredColumnNorms().Max());

    public FilterTargets Targets => targets;

    /// <summary>A typical variance of what each sensor reads. Times a precision, it is a signal-to-noise ratio.</summary>
    public double[] Variances => variances;

    /// <summary>About the number of values that a posterior holds.</summary>
    protected virtual double PosteriorSize => 2.0 * targets.Whitened.Rows * targets.Whitened.Rows;

    public FilterPosterior Given(Selection read)
    {
        lock (kept)
        {
            if (kept.Count >= Math.Clamp(MostKeptValues / PosteriorSize, 1, MostKept))
            {
                kept.Clear();
            }

            kept.TryAdd(read, Unevaluated(read));
            return kept[read];
        }
    }

    /// <summary>A precision itself or, for an infinite one, a finite one that is as good.</summary>
    public double Finite(int sensor, double precision)
    {
        if (double.IsFinite(precision))
        {
            return precision;
        }

        return variances[sensor] > 0 ? perfect / variances[sensor] : 0;
    }

    /// <summary>A finite precision for every sensor.</summary>
    public double[] Finite(Selection read) => Lists.Of(variances.Length, sensor => Finite(sensor, read.PrecisionOf(sensor)));

    public Selection WithFaintSensors(Selection read)
    {
        var precisions = Finite(read);
        return Selection.Of(Lists.Of(variances.Length, i => variances[i] > 0 ? Math.Max(precisions[i], Faint / variances[i]) : 0));
    }

    /// <summary>A posterior that works out its figures when they are first asked for.</summary>
    protected abstract FilterPosterior Unevaluated(Selection read);
}

/// <summary>The error of one scenario's filter under some readings: in the steady state, or at the worst step.</summary>
internal abstract class FilterPosterior(FilterScenario scenario, Selection read) : IEffects
{
    /// <summary>The covariance of the error; null if there is no steady state.</summary>
    public abstract Dense? Covariance { get; }

    /// <summary>How far rounding may have moved the ratio.</summary>
    public abstract double RoundingError { get; }

    /// <summary>Whether the covariance is worked out, and not just measured, so that a proof may rest on it.</summary>
    public abstract bool IsExact { get; }

    /// <summary>The states whose error is proven to grow without limit.</summary>
    public virtual int[] GrowingStates => [];

    /// <summary>The step, from 1, whose covariance this is. Null where all are alike.</summary>
    public virtual int? WorstStep => null;

    public double Ratio => KeptRatio.Value;

    private Boxed<double> KeptRatio =>
        field ??= new(Covariance is { } covariance ? scenario.Targets.Ratio(covariance) : double.PositiveInfinity);

    public abstract double ExcessOver(double level);

    public abstract double[] Excesses(double[] rises, double level);

    public abstract Cut Separating();

    public double[] Ratios(double[] rises) =>
        Lists.Of(rises.Length, sensor => rises[sensor] > 0 ? With(sensor, rises[sensor]).Ratio : Ratio);

    /// <summary>The user's targets that carry most of the excess over the bound, worst first.</summary>
    public int[] Uncovered() =>
        Covariance is { } covariance ? scenario.Targets.Uncovered(covariance) : scenario.Targets.Involving(GrowingStates);

    /// <summary>The covariance of the user's targets, in the user's units.</summary>
    public Dense OfTargets()
    {
        var given = scenario.Targets.Given;
        return Covariance is { } covariance
            ? Product.Sandwich(given.T, covariance)
            : Dense.Filled(given.Columns, given.Columns, double.PositiveInfinity);
    }

    /// <summary>The variance of each of those targets.</summary>
    public virtual double[] TargetVariances() => OfTargets().Diagonal();

    protected FilterPosterior With(int sensor, double rise) => scenario.Given(read.With(sensor, read.PrecisionOf(sensor) + rise));
}
