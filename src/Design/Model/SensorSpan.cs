namespace Acuity.Design;

/// <summary>
/// A problem seen from some of its sensors. With V an orthonormal basis of their span, the targets split into the part
/// W₁ = VᵀW that these sensors can see and the part W₂ that they cannot.
/// </summary>
internal sealed class SensorSpan
{
    // Up to this, inverting the sensors' coordinates costs few enough digits to be worth a diagonal LMI.
    private const double MaxInverseNorm = 3e3;

    // Far below the tolerance on perfect sensors, so that the LMI sees whatever the feasibility test saw.
    private const double RankTolerance = 1e-13;

    private readonly Qr basis;
    private readonly Dense rotatedTargets;
    private readonly Dense unseenGram;
    private readonly double[] unseenVariances;

    public SensorSpan(WhitenedProblem problem, int[] sensors)
    {
        (Problem, Sensors) = (problem, sensors);
        if (sensors.Length <= problem.Dimension)
        {
            basis = Qr.Of(problem.Candidates.Directions.PickColumns(sensors));
            var inverse = new Dense(sensors.Length, sensors.Length);
            Triangular.InvertTransposed(basis.Coordinates().Transpose(), inverse);
            InverseCoordinates = inverse.SquaredColumnNorms().All(norm => norm < MaxInverseNorm * MaxInverseNorm) ? inverse : null;
        }

        if (basis is null || InverseCoordinates is null)
        {
            basis = Qr.Pivoted(problem.Candidates.Directions.PickColumns(sensors), RankTolerance);
        }

        Coordinates = basis.Coordinates();
        rotatedTargets = basis.ApplyTransposed(problem.Targets.Clone());
        unseenGram = problem.Criterion == Criterion.Spectral ? Product.Gram(Unseen) : default;
        unseenVariances = Unseen.SquaredColumnNorms();
    }

    public WhitenedProblem Problem { get; }

    /// <summary>The sensors' indices in the problem. Strengths given to this class are in this order.</summary>
    public int[] Sensors { get; }

    public int Rank => basis.Rank;

    /// <summary>vᵢ = Vᵀbᵢ, as columns.</summary>
    public Dense Coordinates { get; }

    /// <summary>The inverse of <see cref="Coordinates"/>, where the sensors are clearly independent.</summary>
    public Dense? InverseCoordinates { get; }

    /// <summary>W₁.</summary>
    public Dense Seen => rotatedTargets.RowRange(0, Rank);

    /// <summary>W₂, in a basis of the rest of the space.</summary>
    public Dense Unseen => rotatedTargets.RowsFrom(Rank);

    /// <summary>W₂ᵀW₂, for a spectral criterion.</summary>
    public Dense UnseenGram => unseenGram;

    /// <summary>The diagonal of W₂ᵀW₂.</summary>
    public double[] UnseenVariances => unseenVariances;

    public double Cost(int k) => Problem.Candidates.Costs[Sensors[k]];

    public double Cap(int k) => Problem.Candidates.Caps[Sensors[k]];

    public double CostOf(double[] strengths) => strengths.Select((strength, k) => strength * Cost(k)).Sum();

    /// <summary>A strength for every sensor of the problem: these for the span's, and 0 for the others.</summary>
    public double[] Spread(double[] strengths)
    {
        var all = new double[Problem.Candidates.Count];
        for (var k = 0; k < strengths.Length; k++)
        {
            all[Sensors[k]] = strengths[k];
        }

        return all;
    }

    /// <summary>The ratio with each sensor at its cap, or all but perfect.</summary>
    public double BestRatio() => Ratio([.. Sensors.Select((_, k) => Math.Min(Cap(k), 1e16))]);

    /// <summary>L with L Lᵀ = I + Σ μᵢvᵢvᵢᵀ.</summary>
    public Dense InformationRoot(double[] strengths)
    {
        var weighted = Coordinates.Clone().ScaleColumns(k => Math.Sqrt(strengths[k]));
        if (strengths.Sum() < 1e5)
        {
            // The condition number is at most that sum, so squaring it is harmless, and several times faster than a QR.
            var information = new Dense(Rank, Rank);
            Product.MultiplyLower(1, weighted, weighted.T, 0, information);
            information.AddToDiagonal(1);
            Cholesky.TryFactor(information);
            information.ClearUpper();
            return information;
        }

        return Conditioning.InformationRoot(weighted);
    }

    /// <summary>L⁻¹W₁, whose Gram matrix plus that of W₂ is the whitened posterior.</summary>
    public Dense SeenResidual(double[] strengths)
    {
        var residual = Seen.Clone();
        Triangular.SolveLeft(InformationRoot(strengths), residual);
        return residual;
    }

    /// <summary>The posterior variance of each target.</summary>
    public double[] Variances(double[] strengths)
    {
        // With many targets, one product with L⁻¹ needs no copy of them.
        var inverse = new Dense(Rank, Rank);
        Triangular.InvertTransposed(InformationRoot(strengths), inverse);
        var variances = Certificate.Sensitivities(inverse, Seen);
        Vectors.Add(1, unseenVariances, variances);
        return variances;
    }

    /// <summary>The ratio at finite strengths. It guides the search; the direct check has the last word.</summary>
    public double Ratio(double[] strengths)
    {
        if (Problem.Criterion != Criterion.Spectral)
        {
            return Problem.Criterion == Criterion.Worst ? Variances(strengths).Max() : Variances(strengths).Sum();
        }

        var (residual, posterior) = (SeenResidual(strengths), unseenGram.Clone());
        Product.MultiplyLower(1, residual.T, residual, 1, posterior);
        return Criteria.LargestEigenvalue(posterior);
    }

    /// <summary>Directions given in the two parts, in the problem's own coordinates.</summary>
    public Dense Join(Dense seen, Dense unseen) => basis.Apply(seen.Over(unseen));

    /// <summary>VᵀG.</summary>
    public Dense Project(Dense directions) => basis.ApplyTransposed(directions.Clone()).RowRange(0, Rank);
}
