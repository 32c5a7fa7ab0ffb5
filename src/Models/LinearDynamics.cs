namespace Acuity.Models;

/// <summary>x′ = F x + w. Known inputs only shift the means, so whoever knows them adds them to a forecast.</summary>
internal sealed class LinearDynamics : IDynamicModel, IMaybeLinear
{
    private readonly RowMajor map;
    private readonly Matrix<double>? processNoise;

    public LinearDynamics(Matrix<double> transition, Matrix<double>? processNoise)
    {
        StateSize = Require.Between(transition.RowCount, 1, int.MaxValue, "size");
        map = new RowMajor(Require.Shape(transition, StateSize, StateSize, "transition"));
        this.processNoise = processNoise is null ? null : Require.Shape(processNoise, StateSize, StateSize, "processNoise");
        Matrix = transition.Clone();
    }

    public int StateSize { get; }

    public Matrix<double> Matrix { get; }

    public KnownInputs? Inputs { get; init; }

    public IReadOnlyList<string>? Names { get; init; }

    public Matrix<double>? ProcessNoise(int step) => processNoise;

    public Matrix<double> Jacobian(int step, ReadOnlySpan<double> state) => Matrix;

    public void Propagate(int step, ReadOnlySpan<double> state, ReadOnlySpan<double> noise, Span<double> result)
    {
        map.Apply(state, result);
        RungeKuttaModel.Add(noise, result);
    }
}
