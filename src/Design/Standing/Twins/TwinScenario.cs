namespace Acuity.Design;

/// <summary>A model whose error is measured: it is the true error of the user's filter on twin runs, as a mean over time.</summary>
internal sealed class TwinScenario(DesignProblem problem, TwinRunModel model) : FilterScenario(
    FilterTargets.Of(problem, Lists.Of(problem.Prior.StateCount, _ => 1.0), 0),
    Dense.Of(problem.Prior.MeasurementFactor).SquaredRowNorms())
{
    /// <summary>The ratio at some precisions, with its scatter between the runs.</summary>
    public MeasuredRatio Measure(IReadOnlyList<double> precisions) => TwinErrors.Of(problem, model, [.. precisions]).Measure(Targets);

    protected override FilterPosterior Unevaluated(Selection read) => new Measured(this, problem, model, read);

    private sealed class Measured(TwinScenario scenario, DesignProblem problem, TwinRunModel model, Selection read)
        : FilterPosterior(scenario, read)
    {
        private readonly FilterTargets targets = scenario.Targets;
        private readonly double[] precisions = scenario.Finite(read);
        private GradientsAbove? latest;

        public override Dense? Covariance => Errors.Covariance;

        public override bool IsExact => false;

        public override double RoundingError => 0;

        private TwinErrors Errors => field ??= TwinErrors.Of(problem, model, precisions);

        public override double ExcessOver(double level) =>
            Covariance is { } covariance ? targets.Limited(covariance).ExcessOver(level) : Limits.Magnitude;

        /// <summary>The excess is taken to fall as the reciprocal of a line, whose slope is that of the filter's own variance.</summary>
        public override double[] Excesses(double[] rises, double level)
        {
            var excess = ExcessOver(level);
            if (excess == 0 || Covariance is not { } covariance)
            {
                return Lists.Of(rises.Length, _ => excess);
            }

            var directions = targets.Limited(covariance).DirectionsAbove(level);

            // Another thread may replace the cached gradients with those for a different level, so they are read only once.
            var known = latest;
            if (known is null || known.Level != level)
            {
                var tuning = new TwinRun(problem, model with { Purpose = TwinPurpose.Tuning }, precisions);
                known = new GradientsAbove(level, TwinGradients.Of(tuning, Product.Outer(directions)));
                latest = known;
            }

            if (known.Gradients is not { } gradients)
            {
                return Lists.Of(rises.Length, _ => excess);
            }

            var own = FilterTargets.Variances(directions, gradients.Posterior).Sum();
            var gains = gradients.Gains;
            double Fall(int sensor) => gains[sensor] > 0 ? gains[sensor] / ((1 / rises[sensor]) + gradients.Variances[sensor]) : 0;
            return Lists.Of(rises.Length, sensor => own > 0 ? excess / (1 + (Fall(sensor) / own)) : excess);
        }

        public override Cut Separating() => new(new double[precisions.Length], 0);
    }

    private sealed record GradientsAbove(double Level, TwinGradients? Gradients);
}
