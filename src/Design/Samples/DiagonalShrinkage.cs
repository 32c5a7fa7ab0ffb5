namespace Acuity.Design;

/// <summary>Moves a sample covariance S to (1 − w)·S + w·diag(S). That keeps each variance, and weakens chance correlations.</summary>
internal static class DiagonalShrinkage
{
    /// <summary>The weight of least expected squared error in the correlations, after Ledoit and Wolf (2004).</summary>
    /// <param name="rows">One column a quantity, with NaN for a gap.</param>
    public static double BestWeight(Dense rows)
    {
        // With unit columns Z, the correlations are R = ZᵀZ, and each row z adds z zᵀ to them.
        var standard = rows.Clone();
        Anomalies.Centre(standard);
        var varying = standard.NormalizeColumns().Count(length => length > 0);
        var gram = standard.Rows < standard.Columns ? Product.Outer(standard) : Product.Gram(standard);
        var correlations = Vectors.SquaredNorm(gram.Values) - varying;
        var ofRows = Vectors.SquaredNorm(standard.SquaredRowNorms());
        Vectors.Multiply(standard.Values, standard.Values);
        var scatter = ofRows - Vectors.SquaredNorm(standard.Values) - (correlations / standard.Rows);
        return correlations > 0 ? Math.Clamp(scatter / correlations, 0, 1) : 0;
    }

    /// <summary>The prior that its rows would have given with this weight. The given one must be unshrunk, and stays so.</summary>
    public static JointPrior ShrunkCopy(JointPrior prior, double weight)
    {
        var states = prior.StateFactor.Clone();
        var sensors = ReferenceEquals(prior.StateFactor, prior.MeasurementFactor) ? states : prior.MeasurementFactor.Clone();
        var copy = prior.WithFactors(states, sensors);
        return Apply(copy with { StateMeans = prior.StateMeans, MeasurementMeans = prior.MeasurementMeans, Source = prior.Source }, weight);
    }

    /// <summary>Takes over the prior's factors.</summary>
    public static JointPrior Apply(JointPrior prior, double weight)
    {
        if (weight == 0)
        {
            return prior;
        }

        var states = Dense.Of(prior.StateFactor);
        var sensors = Dense.Of(prior.MeasurementFactor);
        var isHistory = states.IsSameView(sensors);
        double[] Own(Dense factor) => Array.ConvertAll(factor.SquaredRowNorms(), variance => weight * variance);
        var own = new OwnVariances(Own(states), Own(sensors), isHistory ? Lists.Indices(states.Rows) : Readers(states, sensors));
        states.Scale(Math.Sqrt(1 - weight));
        sensors.Scale(isHistory ? 1 : Math.Sqrt(1 - weight));
        return prior with { Shrinkage = weight, OwnVariances = own, Hints = new() };
    }

    /// <summary>For each state, a sensor whose anomalies are exactly its own, and which so reads that state; or −1.</summary>
    private static int[] Readers(Dense states, Dense sensors)
    {
        var unclaimed = sensors.SquaredRowNorms().Index().GroupBy(sensor => (float)sensor.Item, sensor => sensor.Index)
            .ToDictionary(alike => alike.Key, alike => alike.ToList());
        var readers = new int[states.Rows];
        foreach (var (state, variance) in states.SquaredRowNorms().Index())
        {
            var alike = unclaimed.GetValueOrDefault((float)variance) ?? [];
            var place = alike.FindIndex(sensor => Enumerable.Range(0, states.Columns).All(j => sensors[sensor, j] == states[state, j]));
            readers[state] = place < 0 ? -1 : alike[place];
            alike.Remove(readers[state]);
        }

        return readers;
    }
}
