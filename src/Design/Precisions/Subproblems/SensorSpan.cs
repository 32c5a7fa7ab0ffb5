namespace Acuity.Design;

/// <summary>
/// One scenario seen from some of its sensors. With V an orthonormal basis of their span, some of its targets split into the part
/// W₁ = VᵀW that these sensors can see and the part W₂ that they cannot.
/// </summary>
internal sealed class SensorSpan
{
    // Up to this, inverting the sensors' coordinates costs few enough digits to be worth a diagonal LMI.
    private const double MaxInverseNorm = 3e3;

    // Far below the tolerance on perfect sensors, so that the solver sees whatever the test of feasibility saw.
    private const double RankTolerance = 1e-13;

    // A pivot above this share of its variance leaves coordinates from the covariance twelve digits.
    private const double LeastPivot = 1e-4;

    // Up to this trace, the information matrix may be formed, which is several times faster than a QR.
    private const double LargestFormedTrace = 1e5;

    private Qr? basis;

    /// <summary>Sensors are in ascending order, as are all precisions given later. An SDP needs the basis, to map its dual back.</summary>
    public SensorSpan(WhitenedScenario scenario, int[] sensors, int[] targets, bool needsBasis)
    {
        Scenario = scenario;
        Sensors = sensors;
        Targets = targets;
        Owners = scenario.Observables.OwnersAmong(sensors);
        if (needsBasis || !scenario.SuitsCovariance || !TrySplitCovariances())
        {
            // A floor that no target shares is only noise. Written out, each would add an entry to z.
            if (!needsBasis && scenario.Observables.Links is null && Owners.Length > 0)
            {
                Floors = Array.ConvertAll(sensors, scenario.Sensors.OwnVariance);
                Owners = [];
            }

            SplitFactors();
        }

        HasBasis = needsBasis && scenario.Observables.Links is null;
        if (!HasBasis && scenario.Criterion == Criterion.Total && Seen.Columns > Rank && Rank > 0)
        {
            // A trace depends on the targets only through W₁W₁ᵀ.
            Seen = Qr.CompressColumns(Seen);
            UnseenVariances = [UnseenVariances.Sum(), .. new double[Seen.Columns - 1]];
        }
    }

    public WhitenedScenario Scenario { get; }

    public int[] Sensors { get; }

    public int[] Targets { get; }

    /// <summary>The sensors whose own parts are entries of z here.</summary>
    public int[] Owners { get; }

    /// <summary>Where the own parts are kept out of z: their variances p, with which a precision λ counts as 1/(1/λ + p).</summary>
    public double[]? Floors { get; }

    /// <summary>Whether <see cref="Join"/> and <see cref="Project"/> may be used.</summary>
    public bool HasBasis { get; }

    public int Rank => Coordinates.Rows;

    /// <summary>vᵢ = Vᵀbᵢ, as columns.</summary>
    public Dense Coordinates { get; private set; }

    /// <summary>The inverse of <see cref="Coordinates"/>, where the sensors are clearly independent.</summary>
    public Dense? InverseCoordinates { get; private set; }

    /// <summary>W₁.</summary>
    public Dense Seen { get; private set; }

    /// <summary>W₂, in a basis of the rest of the space.</summary>
    public Dense Unseen { get; private set; }

    /// <summary>W₂ᵀW₂, for a spectral criterion.</summary>
    public Dense UnseenGram { get; private set; }

    /// <summary>The diagonal of W₂ᵀW₂.</summary>
    public double[] UnseenVariances { get; private set; } = [];

    /// <summary>L with L Lᵀ = I + Σ λᵢvᵢvᵢᵀ.</summary>
    public Dense InformationRoot(double[] precisions)
    {
        var weighted = Coordinates.Clone().ScaleColumns(k => Math.Sqrt(precisions[k] / (1 + (precisions[k] * (Floors?[k] ?? 0)))));
        if (Vectors.SquaredNorm(weighted.Values) >= LargestFormedTrace)
        {
            return Conditioning.InformationRoot(weighted);
        }

        var information = new Dense(Rank, Rank);
        Product.MultiplyLower(1, weighted, weighted.T, 0, information);
        information.AddToDiagonal(1);
        Cholesky.TryFactor(information);
        information.ClearUpper();
        return information;
    }

    /// <summary>L⁻¹W₁, whose Gram matrix plus that of W₂ is the whitened posterior.</summary>
    public Dense SeenResidual(double[] precisions)
    {
        var residual = Seen.Clone();
        Triangular.SolveLeft(InformationRoot(precisions), residual);
        return residual;
    }

    /// <summary>The ratio of these targets at finite precisions. It guides the search; the direct check has the last word.</summary>
    public double Ratio(double[] precisions)
    {
        var residual = SeenResidual(precisions);
        if (Scenario.Criterion == Criterion.Spectral)
        {
            var posterior = UnseenGram.Clone();
            Product.MultiplyLower(1, residual.T, residual, 1, posterior);
            return Ratios.LargestEigenvalue(posterior);
        }

        var variances = residual.SquaredColumnNorms();
        Vectors.Add(1, UnseenVariances, variances);
        return Scenario.Criterion == Criterion.Total ? variances.Sum() : variances.DefaultIfEmpty().Max();
    }

    /// <summary>Directions given in the two parts, over z and the own parts of <see cref="Owners"/>.</summary>
    public Dense Join(Dense seen, Dense unseen) => basis!.Apply(seen.Over(unseen));

    /// <summary>VᵀG.</summary>
    public Dense Project(Dense directions) => basis!.ApplyTransposed(directions.Clone()).RowRange(0, Rank);

    private bool TrySplitCovariances()
    {
        // A sensor that reads nothing in this scenario has no direction.
        var live = Lists.Where(Sensors.Length, k => Scenario.Sensors.Variance(Sensors[k]) > 0);
        var sensors = Sensors.Pick(live);
        var covariances = Scenario.Observables.SensorsWithSensors(sensors);
        var root = covariances.PickRows(sensors);
        if (!Cholesky.TryFactorClearly(root, LeastPivot))
        {
            return false;
        }

        root.ClearUpper();
        Coordinates = root.SpreadRows(live, Sensors.Length).Transpose();

        var seen = Scenario.Observables.TargetsWithSensors(sensors).PickRows(Targets);
        Triangular.SolveRightTransposed(root, seen);
        var explained = seen.SquaredRowNorms();
        UnseenVariances = Lists.Of(Targets.Length, k => Math.Max(0, Scenario.Targets.Variance(Targets[k]) - explained[k]));
        Seen = seen.Transpose();
        return true;
    }

    private void SplitFactors()
    {
        var observables = Scenario.Observables;
        var directions = observables.SensorVectors(Sensors, Owners);
        var lengths = directions.NormalizeColumns();
        var isGraded = observables.Grades is not null && Scenario.NeedsReplicas(Selection.Empty);
        if (Sensors.Length <= directions.Rows && !isGraded)
        {
            basis = Qr.Of(directions.Clone());
            var inverse = new Dense(Sensors.Length, Sensors.Length);
            Triangular.InvertTransposed(basis.Coordinates().Transpose(), inverse);
            var isIndependent = inverse.SquaredColumnNorms().All(norm => norm < MaxInverseNorm * MaxInverseNorm);
            InverseCoordinates = isIndependent ? inverse.ScaleRows(Array.ConvertAll(lengths, length => 1 / length)) : null;
        }

        if (isGraded)
        {
            basis = Qr.OfSpan(directions, RankTolerance, [.. observables.Grades!, .. Owners.Select(_ => 1.0)]);
            Coordinates = basis.ApplyTransposed(directions).RowRange(0, basis.Rank).Clone();
        }
        else
        {
            basis = InverseCoordinates is null ? Qr.Pivoted(directions, RankTolerance) : basis!;
            Coordinates = basis.Coordinates();
        }

        Coordinates.ScaleColumns(k => lengths[k]);
        var rotated = basis.ApplyTransposed(observables.TargetVectors(Targets, Owners));
        Seen = rotated.RowRange(0, Rank);
        Unseen = rotated.RowsFrom(Rank);
        UnseenGram = Scenario.Criterion == Criterion.Spectral ? Product.Gram(Unseen) : default;
        var inside = Unseen.SquaredColumnNorms();
        UnseenVariances = Lists.Of(Targets.Length, k => inside[k] + observables.VarianceOutside(Targets[k], Owners));
    }
}
