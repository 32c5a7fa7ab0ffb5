namespace Acuity.Design;

/// <summary>
/// The update on the factors, which keeps its accuracy where priors are vague or sensors nearly parallel. A sensor's own part,
/// of variance p, acts on z as further noise. Its reading leaves the share 1/(1 + λp) of that part unknown.
/// </summary>
internal sealed class FactorUpdate : Update
{
    // With more quantities than this many for each entry of z, the map to their residuals is formed, and they are streamed through it.
    private const int MostRowsPerColumn = 4;

    private readonly Observables observables;
    private readonly Conditioning conditioning;

    public FactorUpdate(WhitenedScenario scenario, Selection read)
        : base(scenario, read)
    {
        observables = scenario.Observables;
        var sensors = observables.Sensors;
        var precisions = Lists.Of(read.Sensors.Length, k => Effective(read.Precisions[k], sensors.OwnVariance(read.Sensors[k])));
        conditioning = IsMany(read.Sensors.Length - Quantities.BlockRows)
            ? ConditionOnMany(precisions)
            : new Conditioning(sensors.Pick(read.Sensors), precisions, observables.Grades);
    }

    /// <summary>The eigenvalues of the targets' posterior in ascending order, and the residual of each eigenvector.</summary>
    public (double[] Values, Dense Directions) Spectrum => KeptSpectrum.Value;

    private Boxed<(double[] Values, Dense Directions)> KeptSpectrum => field ??= new(Decompose());

    private Boxed<Dense> ResidualMap => field ??= new(conditioning.Residual(Dense.Identity(observables.Dimension)).Transpose());

    /// <summary>Columns whose Gram matrix is the targets' posterior, apart from their own parts.</summary>
    public Dense Residual(int[] targets)
    {
        var vectors = observables.Targets.Pick(targets);
        for (var k = 0; k < targets.Length && observables.Links is not null; k++)
        {
            // The reading of a target's own sensor tells of its own part, and brings in the error of the rest of that reading.
            var share = OwnGain(targets[k]);
            if (share > 0)
            {
                Vectors.Add(-share, observables.Sensors.Pick([observables.LinkOf(targets[k])]).Values, vectors.Column(k));
            }
        }

        return conditioning.Residual(vectors);
    }

    /// <summary>M⁻¹w for the quantities w that have these residuals.</summary>
    public Dense Lift(Dense residuals) => conditioning.Lift(residuals.Clone());

    /// <summary>The posterior covariance of every sensor with the quantities that have these residuals.</summary>
    public Dense CrossOf(Dense residuals)
    {
        var cross = observables.Sensors.Project(Lift(residuals));
        foreach (var sensor in observables.OwnersAmong(Read.Sensors))
        {
            cross.RowRange(sensor, 1).Scale(UnknownShare(sensor));
        }

        return cross;
    }

    public override Dense Cross(int[] targets)
    {
        var cross = CrossOf(Residual(targets));
        foreach (var k in Lists.Where(targets.Length, k => observables.LinkOf(targets[k]) >= 0))
        {
            var sensor = observables.LinkOf(targets[k]);
            cross[sensor, k] += observables.LinkCovariance(targets[k]) * UnknownShare(sensor);
        }

        return cross;
    }

    public override double[] Gains(int[] targets, double[] weights)
    {
        var residuals = Residual(targets).ScaleColumns(k => Math.Sqrt(weights[k]));
        var gains = GainsOf(residuals);
        if (observables.Links is null)
        {
            return gains;
        }

        // Each link adds a term c to one entry t of P, and so 2tc + c² to a gain.
        var linked = Lists.Where(targets.Length, k => observables.LinkOf(targets[k]) >= 0);
        var sensors = Array.ConvertAll(linked, k => observables.LinkOf(targets[k]));
        var vectors = observables.Sensors.Pick(sensors);
        conditioning.Lift(residuals);
        foreach (var (place, k) in linked.Index())
        {
            var unknown = UnknownShare(sensors[place]);
            var shared = unknown * Vectors.Dot(vectors.Column(place), residuals.Column(k));
            var own = unknown * Math.Sqrt(weights[k]) * observables.LinkCovariance(targets[k]);
            gains[sensors[place]] = Math.Max(0, gains[sensors[place]] + (own * ((2 * shared) + own)));
        }

        return gains;
    }

    /// <summary>The summed squares of <see cref="CrossOf"/> along each row, without forming it.</summary>
    public double[] GainsOf(Dense residuals)
    {
        var narrow = residuals.Columns > residuals.Rows ? Qr.CompressColumns(residuals) : residuals.Clone();
        var gains = observables.Sensors.SquaredProjections(conditioning.Lift(narrow));
        foreach (var sensor in observables.OwnersAmong(Read.Sensors))
        {
            gains[sensor] *= UnknownShare(sensor) * UnknownShare(sensor);
        }

        return gains;
    }

    /// <summary>The residuals of the eigenvectors whose eigenvalues reach a level, or of the worst.</summary>
    public Dense DirectionsAbove(double level)
    {
        var (values, directions) = Spectrum;
        return directions.ColumnsFrom(values.Count(value => value < Math.Min(level, values[^1])));
    }

    public override double[] GainsAbove(double level) =>
        Scenario.Criterion == Criterion.Spectral ? GainsOf(DirectionsAbove(level)) : base.GainsAbove(level);

    protected override double FindRatio() =>
        Scenario.Criterion == Criterion.Spectral ? Ratios.LargestEigenvalue(Product.Gram(Residual(Scenario.AllTargets))) : base.FindRatio();

    protected override double[] FindTotalGains() =>
        observables.Links is null ? GainsOf(conditioning.Residual(Scenario.NarrowTargets)) : base.FindTotalGains();

    protected override double[] FindTargetVariances()
    {
        var targets = observables.Targets;
        var variances = SharedVariances(targets);
        if (targets.Own is null)
        {
            return variances;
        }

        foreach (var chunk in Lists.Where(targets.Count, target => OwnGain(target) > 0).Chunk(Quantities.BlockRows))
        {
            foreach (var (k, variance) in Residual(chunk).SquaredColumnNorms().Index())
            {
                variances[chunk[k]] = variance;
            }
        }

        for (var target = 0; target < targets.Count; target++)
        {
            variances[target] += Math.Max(0, targets.OwnVariance(target) - (OwnGain(target) * observables.LinkCovariance(target)));
        }

        return variances;
    }

    protected override double[] FindSensorVariances()
    {
        var variances = SharedVariances(observables.Sensors);
        for (var sensor = 0; sensor < variances.Length && observables.Sensors.Own is not null; sensor++)
        {
            var unknown = UnknownShare(sensor);
            variances[sensor] = unknown * ((unknown * variances[sensor]) + observables.Sensors.OwnVariance(sensor));
        }

        return variances;
    }

    private static double Effective(double precision, double ownVariance) =>
        ownVariance > 0 ? 1 / (ownVariance + (1 / precision)) : precision;

    private bool IsMany(int count) => count > MostRowsPerColumn * observables.Dimension;

    private double UnknownShare(int sensor)
    {
        var own = observables.Sensors.OwnVariance(sensor);
        return own > 0 ? 1 / (1 + (Read.PrecisionOf(sensor) * own)) : 1;
    }

    /// <summary>The regression of a target's own part on the reading of its sensor, given z.</summary>
    private double OwnGain(int target)
    {
        var covariance = observables.LinkCovariance(target);
        var sensor = observables.LinkOf(target);
        return covariance == 0 ? 0 : covariance * Effective(Read.PrecisionOf(sensor), observables.Sensors.OwnVariance(sensor));
    }

    private double[] SharedVariances(Quantities quantities) => IsMany(quantities.Count)
        ? quantities.SquaredProjections(ResidualMap.Value)
        : conditioning.Residual(quantities.Pick(Lists.Indices(quantities.Count))).SquaredColumnNorms();

    private (double[] Values, Dense Directions) Decompose()
    {
        var residual = Residual(Scenario.AllTargets);
        var (values, vectors) = SymmetricEigen.Decompose(Product.Gram(residual));
        return (values, Product.Of(residual, vectors));
    }

    /// <summary>Very many readings are first merged into as few as z has entries, the perfect ones apart from the others.</summary>
    private Conditioning ConditionOnMany(double[] precisions)
    {
        var sensors = observables.Sensors;
        var all = new Selection(Read.Sensors, precisions).Spread(sensors.Count);
        var exact = Array.FindAll(Read.Sensors, sensor => double.IsInfinity(all[sensor]) && sensors.Variance(sensor) > 0);
        var merged = sensors.Narrow(exact, sensor => 1 / Math.Sqrt(sensors.Variance(sensor)));
        var tolerance = Conditioning.RankTolerance * Math.Sqrt(Math.Max(1, (double)exact.Length / observables.Dimension));
        var perfect = Qr.Pivoted(merged, tolerance).Basis();
        var noisy = sensors.Narrow(Array.FindAll(Read.Sensors, sensor => double.IsFinite(all[sensor])), sensor => Math.Sqrt(all[sensor]));
        var vectors = perfect.Beside(noisy);
        return new Conditioning(vectors, Lists.Of(vectors.Columns, k => k < perfect.Columns ? double.PositiveInfinity : 1));
    }
}
