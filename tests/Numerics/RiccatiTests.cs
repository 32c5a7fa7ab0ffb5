using Acuity.Numerics;

namespace Acuity.Tests.Numerics;

public class RiccatiTests
{
    [Fact]
    public void Settled_AnySystem_IsWhereTheRecursionEnds() => ForAll(60, random =>
    {
        var states = random.Next(1, 8);
        var kalman = Kalman.Draw(random, states, random.Next(1, 12), 0.3 + random.NextDouble(), random.Next(1, states + 1));
        double Precision(int sensor) => sensor > 0 && random.Next(3) == 0 ? 0 : Math.Exp((8 * random.NextDouble()) - 3);
        var precisions = Lists.Of(kalman.H.RowCount, Precision);

        var cold = SteadyState.Of(kalman.System, precisions)!;
        var near = SteadyState.Of(kalman.System, Array.ConvertAll(precisions, each => 3 * each));
        var warm = SteadyState.Of(kalman.System, precisions, near)!;

        Near(kalman.SteadyStateAt(precisions)!, cold.Posterior.ToMatrix(), 1e-9);
        Near(cold.Posterior.ToMatrix(), warm.Posterior.ToMatrix(), 1e-10);
    });

    /// <summary>One state has the forecast X = f²X/(1 + λX) + q.</summary>
    [Theory]
    [InlineData(1.14, 0, 0.19)]
    [InlineData(1.14, 0, 1e-25)]
    [InlineData(1.14, 1e-20, 1)]
    [InlineData(1, 1, 1e-14)]
    [InlineData(0.999999, 1, 1e-12)]
    [InlineData(0.5, 1, 1e12)]
    [InlineData(0, 1, 3)]
    [InlineData(50, 1, 1)]
    public void Settled_OneState_IsTheRootOfItsQuadratic(double transition, double noise, double precision)
    {
        var half = ((transition * transition) - 1 + (noise * precision)) / 2;
        var forecast = (half + Math.Sqrt((half * half) + (noise * precision))) / precision;

        var settled = SteadyState.Of(new Kalman(Rows([transition]), Rows([noise]), Rows([1])).System, [precision]);

        Near(1 / ((1 / forecast) + precision), settled?.Posterior[0, 0], 1e-8);
    }

    [Theory]
    [InlineData(1.05)]
    [InlineData(1)]
    [InlineData(-1)]
    public void Settled_AModeThatLastsUnseen_NeverSettlesInAnyCoordinates(double growth) => ForAll(10, random =>
    {
        var kalman = new Kalman(Rows([0.5, 0.1, 0], [0, 0.9, 0], [0.3, 0.2, growth]), random.Definite(3), Rows([1, 0, 0], [1, 1, 0]));
        var turn = random.Noise(3, 3).QR().Q;
        var turned = new Kalman(turn * kalman.F * turn.Transpose(), kalman.Q, kalman.H * turn.Transpose());

        Assert.Null(SteadyState.Of(kalman.System, [5, 5]));
        Assert.Null(SteadyState.Of(turned.System, [5, 5]));
        Assert.Equal([2], Modes.Unseen(kalman.System, [0, 1]));
        Assert.NotEmpty(Modes.Unseen(turned.System, [0, 1]));
    });

    [Fact]
    public void Modes_ABiasWithoutNoise_IsConstantAndSeenThroughTheState()
    {
        var system = new Kalman(Rows([0.9, 1], [0, 1]), Rows([1, 0], [0, 0]), Rows([1, 0])).System;

        Assert.Equal([1], Modes.Constant(system));
        Assert.Empty(Modes.Unseen(system, [0]));
        Assert.Empty(Modes.Constant(new Kalman(Rows([1, 1], [0, 1]), Rows([0, 0], [0, 1]), Rows([1, 0])).System));
    }

    [Fact]
    public void Derivatives_AnySystem_MatchFiniteDifferences() => ForAll(20, random =>
    {
        const double Nudge = 1e-4;
        var system = Kalman.Draw(random, 5, 4, random.Next(2) == 0 ? 0.999 : 1.1).System;
        var precisions = Lists.Of(4, _ => Math.Exp(-6 * random.NextDouble()));
        var weight = Dense.Of(random.Definite(5));
        (double Value, double[] Gains) At(int sensor, double factor)
        {
            var settled = SteadyState.Of(system, Lists.Of(4, i => precisions[i] * (i == sensor ? factor : 1)))!;
            var gradients = SensorGradients.Of(settled, system.Sensors, 1e-13);
            return (Vectors.Dot(weight.Values, settled.Posterior.Values), gradients.Traces(weight));
        }

        var state = new RiccatiState(new RiccatiBlock(system, Dense.Identity(5), Criterion.Total), 4);
        var hessian = new Dense(4, 4);
        // The second move is a step of length 0, after which all is as exact as it gets.
        Assert.True(state.TryMoveTo(precisions) && state.TryMoveTo(precisions));
        state.AddCurvature(weight, hessian);

        for (var i = 0; i < 4; i++)
        {
            var (above, below, width) = (At(i, 1 + Nudge), At(i, 1 - Nudge), 2 * Nudge * precisions[i]);
            Near((below.Value - above.Value) / width, At(i, 1).Gains[i], 1e-5);
            for (var j = i; j < 4; j++)
            {
                var size = Math.Sqrt(hessian[i, i] * hessian[j, j]);
                Assert.Equal((below.Gains[j] - above.Gains[j]) / width / size, hessian[j, i] / size, 1e-3);
            }
        }
    });
}
