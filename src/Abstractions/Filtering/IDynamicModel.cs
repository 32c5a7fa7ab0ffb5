namespace Acuity.Abstractions;

/// <summary>x(k+1) = f(k, x(k), w(k)) with w(k) ~ N(0, Q(k)). It is called from several threads at once.</summary>
public interface IDynamicModel
{
    /// <summary>The number of states.</summary>
    int StateSize { get; }

    /// <summary>The indices of the states that are angles, in radians. Default: none.</summary>
    IReadOnlyList<int> Angles => [];

    /// <summary>A name for each state. Default: none.</summary>
    IReadOnlyList<string>? Names => null;

    /// <summary>Q(k), of any size, since the noise need not be additive. Default: null, for none.</summary>
    Matrix<double>? ProcessNoise(int step) => null;

    /// <summary>∂f/∂x without noise, for the extended Kalman filter. Default: null, and finite differences are taken.</summary>
    Matrix<double>? Jacobian(int step, ReadOnlySpan<double> state) => null;

    /// <summary>Advances one state by one step.</summary>
    /// <param name="step">k, from 0.</param>
    /// <param name="state">x(k).</param>
    /// <param name="noise">w(k): as long as Q(k) is wide, or empty.</param>
    /// <param name="result">Receives x(k+1).</param>
    void Propagate(int step, ReadOnlySpan<double> state, ReadOnlySpan<double> noise, Span<double> result);
}
