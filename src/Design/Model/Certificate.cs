namespace Acuity.Design;

/// <summary>
/// A linear inequality Σ aᵢμᵢ ≥ β that every design within the bound obeys, with aᵢ = ‖Gᵀbᵢ‖². It holds for any G and is
/// evaluated on the problem's own data, so a poor answer from a back end gives a weak inequality, never a false one.
/// </summary>
/// <param name="Directions">G.</param>
/// <param name="Weights">For variance bounds, the root of the multiplier of the target behind each column of G.</param>
/// <param name="Targets">For variance bounds, the target behind each column of G.</param>
internal sealed record Certificate(Dense Directions, double[]? Weights = null, int[]? Targets = null)
{
    /// <summary>The inequality that rules out these strengths, when they miss the bound: G = M⁻¹W E at its worst direction E.</summary>
    public static Cut Separate(WhitenedProblem problem, IReadOnlyList<double> strengths)
    {
        var given = problem.Given(strengths);
        var residual = given.Residual(problem.Targets);
        var directions = given.Lift(problem.Criterion.Excess(residual, double.PositiveInfinity));
        if (problem.Criterion == Criterion.Spectral)
        {
            return new Certificate(directions).ToCut(problem);
        }

        var sizes = residual.SquaredColumnNorms();
        var worst = sizes.Max();
        int[] targets = [.. Enumerable.Range(0, sizes.Length).Where(j => problem.Criterion == Criterion.Total || sizes[j] == worst)];
        return new Certificate(directions, [.. targets.Select(_ => 1.0)], targets).ToCut(problem);
    }

    /// <summary>‖Gᵀbᵢ‖² for every sensor, a chunk at a time so that memory stays linear.</summary>
    public static double[] Sensitivities(Dense directions, Dense sensors)
    {
        const int Chunk = 4096;
        var narrow = directions.Columns > directions.Rows ? Qr.CompressColumns(directions) : directions;
        var sensitivities = new double[sensors.Columns];
        for (var first = 0; first < sensors.Columns; first += Chunk)
        {
            var columns = sensors.ColumnRange(first, Math.Min(Chunk, sensors.Columns - first));
            using var product = new Scratch(narrow.Columns, columns.Columns);
            Product.Multiply(1, narrow.T, columns, 0, product.Matrix);
            product.Matrix.SquaredColumnNorms().CopyTo(sensitivities, first);
        }

        return sensitivities;
    }

    public Cut ToCut(WhitenedProblem problem) => new(Sensitivities(Directions, problem.Candidates.Directions), Demand(problem));

    private double Demand(WhitenedProblem problem)
    {
        var own = Directions.SquaredColumnNorms().Sum();
        if (Weights is null || Targets is null)
        {
            // The bound is I + Σ μᵢbᵢbᵢᵀ ⪰ W Wᵀ; take its inner product with G Gᵀ.
            return Vectors.SquaredNorm(Product.Of(problem.Targets.T, Directions).Values) - own;
        }

        // y·wᵀM⁻¹w ≥ 2√y·gᵀw − gᵀM g for any g, and the bound limits Σ yⱼ·wⱼᵀM⁻¹wⱼ.
        var overlap = 0.0;
        for (var j = 0; j < Targets.Length; j++)
        {
            overlap += Weights[j] * Vectors.Dot(Directions.Column(j), problem.Targets.Column(Targets[j]));
        }

        var allowed = problem.Criterion == Criterion.Worst ? Vectors.SquaredNorm(Weights) : Weights.Max(weight => weight * weight);
        return (2 * overlap) - own - allowed;
    }
}

/// <summary>Σ aᵢμᵢ ≥ β.</summary>
/// <param name="Sensitivities">aᵢ.</param>
/// <param name="Demand">β.</param>
internal sealed record Cut(double[] Sensitivities, double Demand)
{
    /// <summary>
    /// The least cost of obeying this inequality with the given sensors, by filling the best value first. The price is what
    /// the last unit of β cost: a sensor whose own price cᵢ/aᵢ is lower is worth having.
    /// </summary>
    public (double Cost, double Price) Cheapest(Candidates candidates, IReadOnlyList<int> sensors)
    {
        int[] order = [.. sensors];
        var prices = Array.ConvertAll(order, i => candidates.Costs[i] / Sensitivities[i]);
        Array.Sort(prices, order);
        double cost = 0, price = 0, left = Demand;
        for (var k = 0; k < order.Length && left > 0 && double.IsFinite(prices[k]); k++)
        {
            var supplied = Math.Min(left, Sensitivities[order[k]] * candidates.Caps[order[k]]);
            (cost, price, left) = (cost + (supplied * prices[k]), prices[k], left - supplied);
        }

        return (cost, price);
    }
}
