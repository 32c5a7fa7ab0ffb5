namespace Acuity.Design;

/// <summary>
/// The update on covariances: with L Lᵀ = C_SS + Λ⁻¹ and Z = C·S L⁻ᵀ, the posterior is C − Z Zᵀ. Its cost does not depend on the
/// length of z, but it subtracts, so it serves only to guide a search on a problem of modest range. A vague level with the
/// coefficients ℓ is no part of C. With c = L⁻¹ℓ_S, it adds u uᵀ to the posterior, where u = (ℓ − Z c)/√(1 + cᵀc).
/// </summary>
internal sealed class CovarianceUpdate : Update
{
    /// <summary>A pivot or a noise below this share of a sensor's variance would leave the differences too few digits.</summary>
    public const double LeastShare = 1e-6;

    // With so many targets for each reading, summing the squares of P is cheaper without forming it.
    private const int LeastTargetsPerReading = 8;

    // That subtracts squares, so it keeps only half of the digits where the posterior is this share of the prior.
    private const double LeastShareOfThePrior = 1e-4;

    // The values of P that are formed at once.
    private const int BlockValues = 1 << 17;

    private readonly Dense root;
    private readonly Lazy<Dense> ofSensors;

    private CovarianceUpdate(WhitenedScenario scenario, Selection read, Dense root, Dense withSensors)
        : base(scenario, read)
    {
        this.root = root;

        // The covariances are whitened in place, so only one thread may do it.
        ofSensors = new(() => Whiten(withSensors));
    }

    public override double[] RoughTotalGains => field ??=
        HasManyTargets && Ratio > LeastShareOfThePrior * Scenario.LargestPriorRatio ? SumSquaresWithoutForming() : TotalGains;

    private bool HasManyTargets => Scenario.Targets.Count >= LeastTargetsPerReading * (root.Rows + 1);

    private Dense OfSensors => ofSensors.Value;

    private Dense OfTargets => KeptOfTargets.Value;

    private Dense LevelOfSensors => KeptLevelOfSensors.Value;

    private Dense LevelOfTargets => KeptLevelOfTargets.Value;

    private Boxed<Dense> KeptOfTargets => field ??= new(WhitenTargets());

    private Boxed<Dense> KeptLevelOfSensors => field ??= new(OpenLevel(Scenario.Sensors, OfSensors));

    private Boxed<Dense> KeptLevelOfTargets => field ??= new(OpenLevel(Scenario.Targets, OfTargets));

    /// <summary>Null where the readings are too precise or too much alike for this representation.</summary>
    public static CovarianceUpdate? TryCreate(WhitenedScenario scenario, Selection read, double leastNoise)
    {
        var withSensors = scenario.Observables.SensorsWithSensors(read.Sensors);
        var root = withSensors.PickRows(read.Sensors);
        for (var k = 0; k < root.Rows; k++)
        {
            var noise = 1 / read.Precisions[k];
            if (noise > 0 && noise < leastNoise * root[k, k])
            {
                return null;
            }

            root[k, k] += noise;
        }

        return Cholesky.TryFactorClearly(root, LeastShare) ? new CovarianceUpdate(scenario, read, root, withSensors) : null;
    }

    public override Dense Cross(int[] targets) => Cross(targets, Dense.Uninitialized(Scenario.Sensors.Count, targets.Length));

    public override double[] Gains(int[] targets, double[] weights)
    {
        const int LeastBlock = 96;
        var gains = new double[Scenario.Sensors.Count];
        var block = Math.Max(LeastBlock, BlockValues / gains.Length);
        using var scratch = new Scratch(gains.Length, Math.Min(block, targets.Length));
        for (var first = 0; first < targets.Length; first += block)
        {
            var some = targets[first..Math.Min(first + block, targets.Length)];
            var cross = Cross(some, scratch.Matrix.ColumnRange(0, some.Length));
            for (var k = 0; k < cross.Columns; k++)
            {
                Vectors.AddProduct(weights[first + k], cross.Column(k), cross.Column(k), gains);
            }
        }

        return gains;
    }

    protected override double[] FindTotalGains() =>
        Scenario.Observables.SuitsColumns && HasManyTargets ? SumSquaresWithoutForming() : base.FindTotalGains();

    protected override double[] FindTargetVariances()
    {
        if (Scenario.TargetsOverSensors is not { } scales)
        {
            return Remainder(Scenario.Targets, OfTargets, LevelOfTargets);
        }

        double[] variances = [.. SensorVariances];
        Vectors.Multiply(scales, variances);
        Vectors.Multiply(scales, variances);
        return variances;
    }

    protected override double[] FindSensorVariances() => Remainder(Scenario.Sensors, OfSensors, LevelOfSensors);

    [MethodImpl(AggressiveOptimization)]
    private static double[] Remainder(Quantities quantities, Dense explained, Dense level)
    {
        var variances = explained.SquaredRowNorms();
        for (var i = 0; i < variances.Length; i++)
        {
            variances[i] = double.MaxNative(quantities.VarianceBesideTheLevel(i) - variances[i], 0);
        }

        if (level.Columns > 0)
        {
            Vectors.AddProduct(1, level.Values, level.Values, variances);
        }

        return variances;
    }

    private double[] SumSquaresWithoutForming()
    {
        var squares = Scenario.SquaredCross;
        var image = Whiten(squares.TimesRows(Read.Sensors));
        return Scenario.Sensors.HasLevel
            ? squares.Sums(
                OfSensors.Beside(LevelOfSensors.Clone().Scale(-1)),
                OfTargets.Beside(LevelOfTargets),
                image.Beside(squares.Times(LevelOfTargets)))
            : squares.Sums(OfSensors, OfTargets, image);
    }

    /// <summary>u as one column, or no column where there is no level.</summary>
    private Dense OpenLevel(Quantities quantities, Dense explained)
    {
        if (!quantities.HasLevel)
        {
            return default;
        }

        var seen = Scenario.Sensors.Levels().Pick(Read.Sensors);
        Triangular.Solve(root, seen);
        var open = quantities.Levels();
        Product.AddTo(-1, explained, seen, open);
        return new Dense(open, open.Length, 1).Scale(1 / Math.Sqrt(1 + Vectors.SquaredNorm(seen)));
    }

    private Dense Cross(int[] targets, Dense cross)
    {
        Scenario.Observables.SensorsWithTargets(targets, cross);
        if (root.Rows > 0)
        {
            var ofThese = Scenario.TargetsOverSensors is { } scales
                ? OfSensors.PickRows(targets).ScaleRows(scales.Pick(targets))
                : OfTargets.PickRows(targets);
            Product.Multiply(-1, OfSensors, ofThese.T, 1, cross);
        }

        if (Scenario.Sensors.HasLevel)
        {
            Product.Multiply(1, LevelOfSensors, LevelOfTargets.PickRows(targets).T, 1, cross);
        }

        return cross;
    }

    // In a history the targets are the sensors, but for their scales.
    private Dense WhitenTargets() => Scenario.TargetsOverSensors is { } scales
        ? OfSensors.Clone().ScaleRows(scales)
        : Whiten(Scenario.Observables.TargetsWithSensors(Read.Sensors));

    private Dense Whiten(Dense covariances)
    {
        Triangular.SolveRightTransposed(root, covariances);
        return covariances;
    }
}
