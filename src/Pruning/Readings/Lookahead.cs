namespace Acuity.Pruning;

/// <summary>
/// What a covariance at one step means for the targets: then, and a few steps on if nothing more is read. The figures that a bound limits
/// there are its <em>levels</em>, listed horizon by horizon and case by case. A matrix bound has its diagonal stand for it.
/// </summary>
internal sealed class Lookahead
{
    // The steps ahead at which the targets are forecast. The first must be 0.
    private static readonly int[] Horizons = [0, 1, 4];

    private readonly double[][] noises;
    private readonly int targets;
    private readonly int limits;

    public Lookahead(OnOffProblem problem, int step, double scale)
    {
        Step = step;
        Scale = scale;
        var first = problem.Cases[0].Scenario.Targets;
        targets = first.Whitened.Columns;
        limits = first.Criterion == Criterion.Total ? 1 : targets;
        LevelsNow = limits * problem.Cases.Length;
        var forecasts = Array.ConvertAll(problem.Cases, each => Array.ConvertAll(Horizons, ahead => Forecast(each.Scenario, ahead)));
        Weights = Array.ConvertAll(forecasts, own => own.Select(each => each.Weights).Aggregate((left, right) => left.Beside(right)));
        noises = Array.ConvertAll(forecasts, own => own.SelectMany(each => each.Noise).ToArray());
    }

    /// <summary>From 0.</summary>
    public int Step { get; }

    /// <summary>The multiple of the bound that the levels refer to.</summary>
    public double Scale { get; }

    /// <summary>The number of levels at the step itself, which come first.</summary>
    public int LevelsNow { get; }

    public int LevelCount => LevelsNow * Horizons.Length;

    /// <summary>For each case: the weights on the state, one column for each target at each horizon.</summary>
    public Dense[] Weights { get; }

    /// <summary>The levels of a covariance for each case.</summary>
    public double[] Levels(Dense[] covariances)
    {
        var levels = new double[LevelCount];
        foreach (var (index, covariance) in covariances.Index())
        {
            var variances = FilterTargets.Variances(Weights[index], covariance);
            for (var column = 0; column < variances.Length; column++)
            {
                levels[(column / targets * LevelsNow) + (index * limits) + (column % limits)] += variances[column] + noises[index][column];
            }
        }

        return levels;
    }

    /// <summary>Lowers the levels of one case by a rank-one update, given as its products with that case's weights.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Lower(int index, ReadOnlySpan<double> projected, Span<double> levels)
    {
        if (limits == targets && Weights.Length == 1)
        {
            Vectors.AddProduct(-1, projected, projected, levels);
            return;
        }

        for (var horizon = 0; horizon < Horizons.Length; horizon++)
        {
            var own = projected.Slice(horizon * targets, targets);
            var lowered = levels.Slice((horizon * LevelsNow) + (index * limits), limits);
            if (limits == targets)
            {
                Vectors.AddProduct(-1, own, own, lowered);
            }
            else
            {
                lowered[0] -= Vectors.SquaredNorm(own);
            }
        }
    }

    /// <summary>Past its end, a schedule that does not repeat is taken to go on as in its last step.</summary>
    private (Dense Weights, double[] Noise) Forecast(ScheduleScenario scenario, int ahead)
    {
        var steps = scenario.System.Steps;
        var weights = scenario.Targets.Whitened.Clone().Scale(1 / Math.Sqrt(Scale));
        var noise = new double[targets];
        for (var later = Step + ahead; later > Step; later--)
        {
            var system = steps[scenario.System.Schedule.IsPeriodic ? later % steps.Length : Math.Min(later, steps.Length - 1)];
            Vectors.Add(1, FilterTargets.Variances(weights, system.Noise), noise);
            weights = Product.Of(system.Transition.T, weights);
        }

        return (weights, noise);
    }
}
