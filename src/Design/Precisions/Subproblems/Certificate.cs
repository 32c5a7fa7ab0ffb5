namespace Acuity.Design;

/// <summary>
/// One scenario's part of a dual solution. Whatever it holds, the cut that it gives is true, since that is evaluated on the
/// problem's own data. A poor answer from a back end therefore gives a weak lower bound, and never a false one.
/// </summary>
/// <param name="Targets">For variance bounds, the targets whose limits were in the subproblem.</param>
/// <param name="Multipliers">yⱼ for each of them; or one for their sum.</param>
internal sealed record Certificate(int[] Targets, double[] Multipliers)
{
    private const double RoundingsInACut = 4;

    /// <summary>From an SDP: G, with which a sensor's gain is ‖Gᵀbᵢ‖². Without it, the cut is a tangent plane.</summary>
    public Dense? Directions { get; init; }

    /// <summary>The sensors whose own parts are the last rows of G.</summary>
    public int[] Owners { get; init; } = [];

    public double MultiplierOf(int target)
    {
        var place = Array.BinarySearch(Targets, target);
        return place >= 0 ? Multiplier(place) : 0;
    }

    /// <summary>The cut of this certificate. The posterior at the primal solution is worked out only if the cut needs it.</summary>
    public Cut ToCut(WhitenedScenario scenario, Func<Update> posterior)
    {
        var cut = Directions is { } directions ? Along(directions, scenario) : Tangent(posterior());
        if (!double.IsFinite(cut.Demand) || !cut.Gains.All(double.IsFinite))
        {
            return new Cut(new double[cut.Gains.Length], 0);
        }

        // The demand is a difference of terms of about this size, so their rounding is taken off it.
        var size = Math.Abs(cut.Demand) + Multipliers.Sum() + (Directions?.SquaredColumnNorms().Sum() ?? 0);
        var loss = Directions is null && scenario.SuitsCovariance ? scenario.LargestVariance : 0;
        return cut with { Demand = cut.Demand - (Ratios.Rounding * (RoundingsInACut + loss) * size) };
    }

    /// <summary>G over the own parts of other sensors. It is 0 on those that it did not know.</summary>
    public Dense DirectionsOver(int[] owners)
    {
        var directions = Directions!.Value;
        var dimension = directions.Rows - Owners.Length;
        var own = new Dense(owners.Length, directions.Columns);
        for (var k = 0; k < owners.Length; k++)
        {
            var place = Array.BinarySearch(Owners, owners[k]);
            if (place >= 0)
            {
                directions.RowRange(dimension + place, 1).CopyTo(own.RowRange(k, 1));
            }
        }

        return directions.RowRange(0, dimension).Over(own);
    }

    private double Multiplier(int place) => Multipliers[Multipliers.Length == 1 ? 0 : place];

    private Cut Tangent(Update update)
    {
        if (update.Scenario.Criterion == Criterion.Total)
        {
            var gains = Array.ConvertAll(update.TotalGains, gain => Multipliers[0] * gain);
            return Cut.Tangent(update, gains, Multipliers[0] * (update.Ratio - 1));
        }

        var excess = Targets.Select((target, k) => Multipliers[k] * (update.TargetVariances[target] - 1)).Sum();
        return Cut.Tangent(update, update.Gains(Targets, Multipliers), excess);
    }

    private Cut Along(Dense directions, WhitenedScenario scenario)
    {
        var observables = scenario.Observables;
        var gains = observables.Sensors.SquaredProjections(directions.RowRange(0, observables.Dimension));
        var ofOwners = Product.Of(observables.SensorVectors(Owners, Owners).T, directions).SquaredRowNorms();
        for (var k = 0; k < Owners.Length; k++)
        {
            gains[Owners[k]] = ofOwners[k];
        }

        var targets = observables.TargetVectors(Targets, Owners);
        var own = directions.SquaredColumnNorms().Sum();
        if (scenario.Criterion == Criterion.Spectral)
        {
            // The bound is I + Σ λᵢbᵢbᵢᵀ ⪰ W Wᵀ; take its inner product with G Gᵀ.
            return new Cut(gains, Vectors.SquaredNorm(Product.Of(targets.T, directions).Values) - own);
        }

        // y·wᵀM⁻¹w ≥ 2√y·gᵀw − gᵀM g for any g, and the bound limits Σ yⱼ·wⱼᵀM⁻¹wⱼ.
        var overlap = 0.0;
        for (var k = 0; k < Targets.Length; k++)
        {
            overlap += Math.Sqrt(Multiplier(k)) * Vectors.Dot(directions.Column(k), targets.Column(k));
        }

        return new Cut(gains, (2 * overlap) - own - Multipliers.Sum());
    }
}

/// <summary>A back end's answer, in terms that outlive one subproblem. It is also the warm start for the next.</summary>
/// <param name="Precisions">The precisions.</param>
/// <param name="Certificates">One for each scenario, or null where that had no part in the dual. Empty without a dual.</param>
/// <param name="Hint">See <see cref="SdpPoint.Hint"/>.</param>
internal sealed record Proposal(Selection Precisions, Certificate?[] Certificates, double? Hint = null)
{
    public Certificate? CertificateOf(int scenario) => Certificates.ElementAtOrDefault(scenario);

    public double[] On(Subproblem subproblem) => Array.ConvertAll(subproblem.Sensors, Precisions.PrecisionOf);

    /// <summary>The sum of the scenarios' cuts; null without a dual.</summary>
    public Cut? ToCut(WhitenedProblem problem, Func<int, Update> posterior) => problem.Scenarios
        .Select((scenario, k) => CertificateOf(k)?.ToCut(scenario, () => posterior(k)))
        .Aggregate((sum, cut) => cut is null ? sum : sum?.Plus(cut) ?? cut);
}
