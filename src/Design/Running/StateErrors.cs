namespace Acuity.Design;

/// <summary>Each state's true error in one window, beside the variance that the filter takes it to have.</summary>
internal sealed record StateErrors(double[] Errors, double[] Variances, double Nees)
{
    // A covariance counts as singular where a state has less than this share of its variance to itself.
    private const double LeastOwnShare = 1e-10;

    // A standard deviation below this share of the state is rounding.
    private const double Rounding = 1e-12;

    /// <summary>
    /// The NEES is eᵀP⁻¹e over the number of states, with e the errors of the estimate's last states. Where P is singular, as with fewer
    /// members than states, only its diagonal is used, without the states that are known exactly. Either averages 1 for a sound filter.
    /// </summary>
    public static StateErrors Of(double[] errors, StateEstimate estimate)
    {
        var first = estimate.Mean.Count - errors.Length;
        var factor = Dense.Of(estimate.Factor).RowsFrom(first);
        var variances = factor.SquaredRowNorms();
        bool IsUncertain(int state) => Math.Sqrt(variances[state]) > Rounding * Math.Abs(estimate.Mean[first + state]);
        var uncertain = Lists.Where(errors.Length, IsUncertain);
        var normalized = Array.ConvertAll(uncertain, state => errors[state] / Math.Sqrt(variances[state]));
        var covariance = factor.Columns >= uncertain.Length ? Product.Outer(factor.PickRows(uncertain)) : (Dense?)null;
        if (covariance is { } root && Cholesky.TryFactorClearly(root, LeastOwnShare))
        {
            normalized = errors.Pick(uncertain);
            Triangular.Solve(root, normalized);
        }

        return new StateErrors(errors, variances, Vectors.SquaredNorm(normalized) / Math.Max(1, uncertain.Length));
    }

    public bool Equals(StateErrors? other) =>
        other?.Nees == Nees && Errors.SequenceEqual(other.Errors) && Variances.SequenceEqual(other.Variances);

    public override int GetHashCode() => Nees.GetHashCode();
}
