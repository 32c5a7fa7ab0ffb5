namespace Acuity.Design;

/// <summary>A linear inequality Σ aᵢλᵢ ≥ β, with the gains a and the demand β, that every design within the bound obeys.</summary>
internal sealed record Cut(double[] Gains, double Demand)
{
    /// <summary>The tangent plane of a weighted sum of variances, which is convex in the precisions, and so lies above the plane.</summary>
    /// <param name="update">The point of contact.</param>
    /// <param name="gains">The sum's gradient there, negated.</param>
    /// <param name="excess">The sum there, less the most that the bound allows it.</param>
    public static Cut Tangent(Update update, double[] gains, double excess)
    {
        var finite = update.Read.Finite();
        return new Cut(gains, excess + Vectors.Dot(gains.Pick(finite.Sensors), finite.Precisions));
    }

    /// <summary>The tangent where the posterior is worst, which rules out precisions that miss the bound.</summary>
    public static Cut Separating(FactorUpdate update)
    {
        var gains = update.Scenario.Criterion switch
        {
            Criterion.Spectral => update.GainsOf(update.Spectrum.Directions.ColumnsFrom(update.Spectrum.Values.Length - 1)),
            Criterion.Worst => update.Gains([Vectors.IndexOfMax(update.TargetVariances)], [1]),
            _ => update.TotalGains,
        };
        return Tangent(update, gains, update.Ratio - 1);
    }

    /// <summary>The same inequality on tied precisions, with equal gains for tied sensors, so that they are priced together.</summary>
    public Cut Tied(SensorLayout layout) => layout.HasTies ? this with { Gains = layout.Averaged([.. Gains]) } : this;

    public Cut Plus(Cut other)
    {
        double[] gains = [.. Gains];
        Vectors.Add(1, other.Gains, gains);
        return new Cut(gains, Demand + other.Demand);
    }

    /// <summary>
    /// The least cost of obeying this inequality with the given sensors, by filling the best value first. The price is what
    /// the last unit of β cost: a sensor whose own price cᵢ/aᵢ is lower is worth having.
    /// </summary>
    public (double Cost, double Price) Cheapest(PosedProblem problem, int[] sensors) => Cheapest(problem.Costs, problem.Caps, sensors);

    /// <summary>The same for any variables, given their costs and caps.</summary>
    public (double Cost, double Price) Cheapest(double[] costs, double[] caps, int[] sensors)
    {
        var order = Array.FindAll(sensors, sensor => Gains[sensor] > 0);
        var prices = Array.ConvertAll(order, sensor => costs[sensor] / Gains[sensor]);
        Array.Sort(prices, order);
        var cost = 0.0;
        var price = 0.0;
        var left = Demand;
        for (var k = 0; k < order.Length && left > 0 && double.IsFinite(prices[k]); k++)
        {
            var supplied = Math.Min(left, Gains[order[k]] * caps[order[k]]);
            price = prices[k];
            cost += supplied * price;
            left -= supplied;
        }

        return (cost, price);
    }

    /// <summary>The same cost over all sensors. Only those that beat the price among <paramref name="some"/> need be looked at.</summary>
    public double LowerBound(PosedProblem problem, int[] some)
    {
        var price = Cheapest(problem, some).Price;
        var rivals = Lists.Where(Gains.Length, sensor => problem.Caps[sensor] > 0 && problem.Costs[sensor] / Gains[sensor] <= price);
        return Cheapest(problem, rivals).Cost;
    }
}
