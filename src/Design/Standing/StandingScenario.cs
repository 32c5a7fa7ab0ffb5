namespace Acuity.Design;

/// <summary>One model under a standing network, which gives its filter's steady-state error for any readings.</summary>
internal abstract class StandingScenario(StandingTargets targets, double[] variances)
{
    // A perfect sensor is taken at this signal-to-noise ratio, times the largest factor by which the bound lowers a variance.
    private const double NearlyPerfect = 1e12;

    private readonly double perfect = NearlyPerfect * Math.Max(1, targets.Whitened.SquaredColumnNorms().Max());

    public StandingTargets Targets => targets;

    /// <summary>A typical variance of what each sensor reads. Times a precision, it is a signal-to-noise ratio.</summary>
    public double[] Variances => variances;

    public abstract StandingPosterior Given(Selection read);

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
}

/// <summary>The steady-state error of one scenario's filter, under some readings.</summary>
internal abstract class StandingPosterior(StandingScenario scenario, Selection read) : IEffects
{
    /// <summary>The covariance of the error; null if there is no steady state.</summary>
    public abstract Dense? Covariance { get; }

    /// <summary>How far rounding may have moved the ratio.</summary>
    public abstract double RoundingError { get; }

    /// <summary>Whether the covariance is worked out, and not just measured, so that a proof may rest on it.</summary>
    public abstract bool IsExact { get; }

    /// <summary>The states whose error is proven to grow without limit.</summary>
    public virtual int[] GrowingStates => [];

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

    private StandingPosterior With(int sensor, double rise) => scenario.Given(read.With(sensor, read.PrecisionOf(sensor) + rise));
}
