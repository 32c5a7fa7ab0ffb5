namespace Acuity.Backends.InteriorPoint;

/// <summary>A copy of the best iterate so far, since the last ones before a stall are often worse.</summary>
internal sealed class BestIterate(Iterate iterate)
{
    private readonly double[] primal = new double[iterate.Primal.Length];
    private readonly Dense[] dual = Array.ConvertAll(iterate.Cones, cone => cone.Map.NewMatrix());

    public SdpProgress Quality { get; private set; } = new(0, 0, 0, double.MaxValue, double.MaxValue, double.MaxValue);

    public void Offer(SdpProgress quality)
    {
        if (quality.Error < Quality.Error)
        {
            Keep(quality);
        }
    }

    public void Keep(SdpProgress quality)
    {
        Quality = quality;
        iterate.Primal.CopyTo(primal, 0);
        for (var i = 0; i < dual.Length; i++)
        {
            iterate.Cones[i].Dual.Value.Values.CopyTo(dual[i].Values);
        }
    }

    public SdpSolution ToSolution(SdpStatus status, int iterations) => Answers.Of(status, primal, dual, Quality, iterations);
}
