namespace Acuity.Design;

/// <summary>The figures that a bound limits, each with the directions whose variances add up to it.</summary>
/// <param name="Values">One for each target or eigenvalue, or one for their sum.</param>
/// <param name="Directions">One column for each value, or all columns for the one.</param>
internal sealed record LimitedValues(double[] Values, Dense Directions)
{
    public double Ratio => Ratios.Snap(Math.Max(0, Values.Max()));

    public double ExcessOver(double level) => Values.Sum(value => Math.Max(0, value - level));

    /// <summary>The directions whose variances add up to the largest value.</summary>
    public Dense Worst() => Values.Length == 1 ? Directions : Directions.ColumnRange(Vectors.IndexOfMax(Values), 1);

    /// <summary>The directions of the values that reach a level, or of the worst.</summary>
    public Dense DirectionsAbove(double level)
    {
        var least = Math.Min(level, Values.Max());
        return Directions.PickColumns(Lists.Where(Directions.Columns, direction => Values[direction % Values.Length] >= least));
    }
}

/// <summary>A problem's targets as weights on the states, one column each.</summary>
/// <param name="Whitened">Over the bound, so that the criterion of their covariance is to be at most 1.</param>
/// <param name="Named">The user's own, each over the deviation that the bound allows it.</param>
/// <param name="Given">The user's own, in the user's units.</param>
/// <param name="Criterion">How the whitened ones are judged.</param>
internal sealed record FilterTargets(Dense Whitened, Dense Named, Dense Given, Criterion Criterion)
{
    /// <summary>For states that are held in the given units, and followed by some added states that are no targets.</summary>
    public static FilterTargets Of(DesignProblem problem, double[] units, int addedStates)
    {
        // Whitening is linear in the states' factor, so whitening a diagonal one gives the weights.
        var factor = Matrix<double>.Build.DenseOfDiagonalArray(units);
        var frame = new JointPrior(factor, factor);
        var scenario = Whitening.Whiten(problem with { NoiseFloor = null }, frame);
        Dense Weights(Quantities targets) => targets.Pick(Lists.Indices(targets.Count)).Over(new Dense(addedStates, targets.Count));
        var whitened = Weights(scenario.Targets);
        var sizes = whitened.SquaredColumnNorms();
        int[] limited = [.. Lists.Where(sizes.Length, target => sizes[target] > 0).DefaultIfEmpty(0)];
        var given = Weights(Whitening.Observe(frame, problem.Targets).Targets);
        return new FilterTargets(whitened.PickColumns(limited), Weights(scenario.Named.Targets), given, scenario.Criterion);
    }

    /// <summary>What the bound limits of a covariance of the states.</summary>
    public LimitedValues Limited(Dense covariance)
    {
        if (Criterion == Criterion.Spectral)
        {
            var (values, vectors) = SymmetricEigen.Decompose(Product.Sandwich(Whitened.T, covariance));
            return new LimitedValues(values, Product.Of(Whitened, vectors));
        }

        var variances = Variances(Whitened, covariance);
        return new LimitedValues(Criterion == Criterion.Total ? [variances.Sum()] : variances, Whitened);
    }

    /// <summary>The same figure as <see cref="LimitedValues.Ratio"/>, without the eigenvectors.</summary>
    public double Ratio(Dense covariance) => Criterion == Criterion.Spectral
        ? Ratios.Snap(Ratios.LargestEigenvalue(Product.Sandwich(Whitened.T, covariance)))
        : Limited(covariance).Ratio;

    /// <summary>The user's targets that carry most of the excess over the bound, worst first.</summary>
    public int[] Uncovered(Dense covariance)
    {
        var blame = Criterion == Criterion.Spectral
            ? Product.Of(Named.T, Product.Of(covariance, Limited(covariance).DirectionsAbove(1))).SquaredRowNorms()
            : Variances(Named, covariance);
        return Feasibility.MostBlamed(blame, Criterion);
    }

    /// <summary>The user's targets that weigh any of some states.</summary>
    public int[] Involving(int[] states) => Lists.Where(Given.Columns, target => states.Any(state => Given[state, target] != 0));

    /// <summary>wᵀP w for each column w.</summary>
    public static double[] Variances(Dense weights, Dense covariance)
    {
        var cross = Product.Of(covariance, weights);
        return Lists.Of(weights.Columns, k => Math.Max(0, Vectors.Dot(weights.Column(k), cross.Column(k))));
    }
}
