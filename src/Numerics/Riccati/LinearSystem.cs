namespace Acuity.Numerics;

/// <summary>
/// x′ = F x + G w with w ~ N(0, I), where sensor i reads hᵢᵀx at every step. F is the transition, G the noise's root, and hᵢ a column of
/// the sensors. The states should be of like sizes.
/// </summary>
internal sealed record LinearSystem(Dense Transition, Dense NoiseRoot, Dense Sensors)
{
    /// <summary>Q = G Gᵀ.</summary>
    public Dense Noise { get; } = Product.Outer(NoiseRoot);

    /// <summary>I − F.</summary>
    public Dense OwnDecay { get; } = Transition.SubtractedFromIdentity();

    public int StateCount => Transition.Rows;

    /// <summary>F P Fᵀ + Q.</summary>
    public Dense Forecast(Dense posterior)
    {
        var forecast = Noise.Clone();
        Product.AddSandwich(Transition, posterior, forecast);
        return forecast;
    }

    /// <summary>B with B Bᵀ = Σ λᵢhᵢhᵢᵀ, and no more columns than there are states.</summary>
    public Dense InformationRoot(IReadOnlyList<double> precisions)
    {
        var used = Lists.Where(Sensors.Columns, sensor => precisions[sensor] > 0);
        var weighted = Sensors.PickColumns(used).ScaleColumns(k => Math.Sqrt(precisions[used[k]]));
        return used.Length > StateCount ? Qr.CompressColumns(weighted) : weighted;
    }
}
