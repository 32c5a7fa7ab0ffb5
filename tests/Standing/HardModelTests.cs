using Acuity.Numerics;
using MathNet.Numerics;

namespace Acuity.Tests.Standing;

/// <summary>Linear models at the edge of what double precision holds: unlike units, slow walks and chains of integrators.</summary>
public class HardModelTests
{
    private const double Memory = 0.9;
    private const double Limit = 0.2;

    /// <summary>The precision that the signal alone takes, from the scalar Riccati equation.</summary>
    private const double OfTheSignal = (1 / Limit) - (1 / ((Memory * Memory * Limit) + 1));

    [Fact]
    public void Design_OneSensorOnAChainOfIntegrators_IsProvenAtThePrecisionThatGivesTheBound() => ForAll(40, random =>
    {
        var states = random.Next(2, 5);
        var step = Math.Pow(10, -random.NextDouble());
        double Entry(int i, int j) => j < i ? 0 : Math.Pow(step, j - i) / SpecialFunctions.Factorial(j - i);
        var transition = Matrix<double>.Build.Dense(states, states, Entry);
        var system = new Kalman(transition, step * Identity(states), Identity(states).SubMatrix(0, 1, 0, states));
        var precision = Math.Pow(10, (2 * random.NextDouble()) - 1);
        var target = random.Next(states);
        var limit = Posterior.Variances(system.ToPrior(), [precision])[target];
        var bound = Bound.Variance(Lists.Of(states, state => state == target ? limit : double.PositiveInfinity));

        var design = Exact.Design(InAnyUnits(system, bound, random));

        Assert.True(design.Status == DesignStatus.Optimal, design.Reason);
        Near(precision, design.Cost, 1e-5);
    });

    [Fact]
    public void Design_ABiasThatHardlyWalks_CostsWhatTheSignalAloneDoes() => ForAll(40, random =>
    {
        Matrix<double>[] layouts = [Rows([1, 1]), Identity(2), Rows([1, 1], [1, 0])];
        var noise = Rows([1, 0], [0, Math.Pow(10, -random.Next(16, 61))]);
        var system = new Kalman(Rows([Memory, 0], [0, 1]), noise, layouts[random.Next(3)]);

        var design = Exact.Design(InAnyUnits(system, Bound.Variance(Limit, 0.01), random));

        Near(OfTheSignal, design.Cost, 1e-5);
        Assert.InRange(design.LowerBound, 0.9999 * OfTheSignal, design.Cost);
    });

    [Theory]
    [InlineData(1e-10)]
    [InlineData(1e-60)]
    public void Variances_OfASlowWalkWithItsOwnSensor_AreTheClosedForm(double noise)
    {
        var prior = Prior.Standing(Rows([Memory, 0], [0, 1]), Rows([1, 0], [0, noise]), Identity(2));

        Near((Math.Sqrt((noise * noise) + (4 * noise)) - noise) / 2, Posterior.Variances(prior, [1, 1])[1], 1e-10);
    }

    [Fact]
    public void Design_SparseModelsInAnyUnits_HaveTheSameVerdictAndCost() => ForAll(150, random =>
    {
        // Many of these have states without noise, states that are cut off, and modes that no sensor sees.
        double Sparse(double chance) => random.NextDouble() < chance ? 0.5 + random.NextDouble() : 0;
        var couplings = Lists.Of(16, entry => entry % 4 < entry / 4 ? Sparse(0.2) : 0);
        var own = Lists.Of(4, state => random.Next(3) == 0 ? 1.03 + (0.02 * state) : 0.3 + (0.2 * state));
        var transition = Matrix<double>.Build.Dense(4, 4, couplings) + Matrix<double>.Build.DenseOfDiagonalArray(own);
        var noise = Matrix<double>.Build.DenseOfDiagonalArray(Lists.Of(4, state => state == 0 ? 1 : Sparse(0.5)));
        var system = new Kalman(transition, noise, Matrix<double>.Build.Dense(2, 4, Lists.Of(8, _ => Sparse(0.5))));
        var bound = Bound.Variance(30, 30, 30, 30);
        var plain = Exact.Design(new(system.ToPrior(), bound));

        var design = Exact.Design(InAnyUnits(system, bound, random));

        Assert.NotEqual(DesignStatus.Failed, plain.Status);
        Assert.Equal(plain.MeetsBound, design.MeetsBound);
        Assert.Equal(plain.Status == DesignStatus.Infeasible, design.Status == DesignStatus.Infeasible);
        Near(plain.Cost, design.Cost, 1e-4);
    });

    [Fact]
    public void Unseen_AModeThatASensorReadsEverSoFaintly_IsNotCalledSo()
    {
        static LinearSystem System(double faint) => new Kalman(Rows([Memory, 0], [0, 1]), Identity(2), Rows([1, faint])).System;

        Assert.Empty(Modes.Unseen(System(1e-40), [0]));
        Assert.Equal([1], Modes.Unseen(System(0), [0]));
    }

    [Fact]
    public void Design_TwoWalksOfWhichOnlyTheSumIsRead_IsInfeasibleHoweverSlowTheyAre()
    {
        var prior = Prior.Standing(Identity(2), Rows([1e-20, 0], [0, 3e-24]), Rows([1, 0.7]));

        var design = Exact.Design(new(prior, Bound.Variance(1)));

        Assert.Equal(DesignStatus.Infeasible, design.Status);
    }

    private static DesignProblem InAnyUnits(Kalman system, Bound bound, Random random)
    {
        var units = Lists.Of(system.F.RowCount, _ => Math.Pow(10, (30 * random.NextDouble()) - 15));
        var prior = Prior.Standing(
            system.F.MapIndexed((i, j, entry) => entry * (units[i] / units[j])),
            system.Q.MapIndexed((i, j, entry) => entry * (units[i] * units[j])),
            system.H.MapIndexed((_, j, entry) => entry / units[j]));
        return new DesignProblem(prior, Bound.Variance(units.Select((unit, state) => bound.Values[state] * unit * unit)));
    }
}
