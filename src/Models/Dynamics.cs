namespace Acuity.Models;

/// <summary>Ready-made dynamics. A differential equation is integrated by the classical Runge-Kutta method.</summary>
public static class Dynamics
{
    /// <summary>Lorenz-96: dxᵢ/dt = (xᵢ₊₁ − xᵢ₋₂)·xᵢ₋₁ − xᵢ + F, on a ring.</summary>
    /// <param name="size">The number of states, at least 4.</param>
    /// <param name="forcing">F.</param>
    /// <param name="timeStep">The length of one integration step.</param>
    /// <param name="substeps">The number of integration steps in one step of the model.</param>
    /// <param name="processNoise">The covariance of noise added to the state after each step, or null for none.</param>
    public static IDynamicModel Lorenz96(
        int size, double forcing = 8, double timeStep = 0.05, int substeps = 1, Matrix<double>? processNoise = null) =>
        new Lorenz96(size, forcing, timeStep, substeps, processNoise);

    /// <summary>Lorenz-63, with the classical σ = 10, ρ = 28 and β = 8/3.</summary>
    /// <inheritdoc cref="Lorenz96" path="/param"/>
    public static IDynamicModel Lorenz63(double timeStep = 0.01, int substeps = 1, Matrix<double>? processNoise = null) =>
        new Lorenz63(timeStep, substeps, processNoise);

    /// <summary>
    /// A satellite around a point-mass Earth. The state is its position in km and velocity in km/s, in an inertial frame.
    /// </summary>
    /// <param name="timeStep">The length of one integration step, in seconds.</param>
    /// <param name="substeps">The number of integration steps in one step of the model.</param>
    /// <param name="processNoise">The 3 × 3 covariance of an unknown acceleration, in km/s², that lasts one step; or null for none.</param>
    public static IDynamicModel Orbit(double timeStep = 10, int substeps = 1, Matrix<double>? processNoise = null) =>
        new TwoBodyOrbit(timeStep, substeps, processNoise);

    /// <summary>x(k+1) = F x(k) + w(k).</summary>
    /// <param name="transition">F.</param>
    /// <param name="processNoise">The covariance of w, or null for none.</param>
    public static IDynamicModel Linear(Matrix<double> transition, Matrix<double>? processNoise = null) =>
        new LinearDynamics(Require.NotNull(transition), processNoise);

    /// <summary>Dynamics from a lambda that maps a state to the next.</summary>
    public static IDynamicModel From(int size, Func<double[], double[]> propagate)
    {
        ArgumentNullException.ThrowIfNull(propagate);
        return From(size, (_, state, _) => propagate(state), null);
    }

    /// <summary>Dynamics from a lambda that maps the step, the state and the noise to the next state.</summary>
    /// <param name="size">The number of states.</param>
    /// <param name="propagate">f(k, x, w). It is called from several threads at once.</param>
    /// <param name="processNoise">The covariance of w, of any size, or null for none.</param>
    /// <param name="angles">The indices of the states that are angles, in radians.</param>
    public static IDynamicModel From(
        int size, Func<int, double[], double[], double[]> propagate, Matrix<double>? processNoise, IReadOnlyList<int>? angles = null)
    {
        ArgumentNullException.ThrowIfNull(propagate);
        void Propagate(int step, ReadOnlySpan<double> state, ReadOnlySpan<double> noise, Span<double> result) =>
            Lambdas.Deliver(propagate(step, [.. state], [.. noise]), result);
        return new DelegateDynamics(size, processNoise, Propagate) { Angles = Lambdas.Indices(angles, size) };
    }
}
