namespace Acuity.Backends.InteriorPoint;

/// <summary>A limit of 1 on each steady-state variance of a block's targets, or on their sum.</summary>
internal sealed class SteadyStateVariances(RiccatiState state) : ILimits
{
    // A variance that is 0, or next to it, is taken as this. It is then far inside its limit, and one over it is finite.
    private const double LeastVariance = 1e-12;

    private readonly double[] variances = new double[state.Block.MultiplierCount];

    public int LimitCount => variances.Length;

    public void Evaluate(double[] precisions, Span<double> values, Dense gradients)
    {
        if (!state.TryMoveTo(precisions))
        {
            values.Fill(double.NaN);
            return;
        }

        Array.Fill(variances, LeastVariance);
        foreach (var (target, variance) in state.Covariance.Diagonal().Index())
        {
            variances[LimitOf(target)] += variance;
        }

        var gains = state.Gradients.Along(state.Block.Targets).Diagonals().Transpose();
        gradients.Clear();
        for (var target = 0; target < gains.Columns; target++)
        {
            Vectors.Add(Slope(LimitOf(target)), gains.Column(target), gradients.Column(LimitOf(target)));
        }

        for (var limit = 0; limit < LimitCount; limit++)
        {
            values[limit] = (1 / variances[limit]) - 1;
        }
    }

    public void AddCurvature(ReadOnlySpan<double> multipliers, Dense hessian)
    {
        var weighted = state.Block.Targets.Clone();
        for (var target = 0; target < weighted.Columns; target++)
        {
            Vectors.Scale(Math.Sqrt(multipliers[LimitOf(target)] * Slope(LimitOf(target))), weighted.Column(target));
        }

        state.AddCurvature(Product.Outer(weighted), hessian);
    }

    public double Slope(int limit) => 1 / variances[limit] / variances[limit];

    private int LimitOf(int target) => LimitCount == 1 ? 0 : target;
}
