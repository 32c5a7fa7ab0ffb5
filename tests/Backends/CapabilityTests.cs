using Acuity.Numerics;

namespace Acuity.Tests.Backends;

public sealed class CapabilityTests
{
    // More states than the SDP of a standing network takes.
    private static readonly DesignProblem Standing =
        new(Prior.Standing(0.9 * Identity(41), Identity(41), Identity(41)), Bound.Variance(0.5));

    [Fact]
    public void Wrapper_PassingCapabilitiesOn_SolvesAStandingNetworkDirectly()
    {
        var design = new Designer(new Samples.FallbackBackend(), new() { Tolerance = 1e-6 }).Design(Standing);

        // Each state has the forecast variance 0.81 × 0.5 + 1, and 1/0.5 = 1/forecast + λ.
        Assert.Equal((DesignStatus.Optimal, "fallback", "direct"), (design.Status, design.Backend, design.Form));
        Near(41 * (2 - (1 / 1.405)), design.Cost, 1e-5);
    }

    [Fact]
    public void SolveSteadyState_CalledFromOutside_GivesThePrecisionOfTheRiccatiEquation()
    {
        var block = new SteadyStateBlock(Rows([0.9]), Rows([1]), Rows([1]), Rows([Math.Sqrt(2)]), Criterion.Worst);
        var request = new VarianceRequest(new VariancePoint([3], []), Distance: 1, Tolerance: 1e-9);
        var backend = new InteriorPointBackend();

        var solution = backend.SolveSteadyState(new([1], [double.PositiveInfinity], [block]), request);

        Near(2 - (1 / 1.405), solution.Point.Precisions[0], 1e-7);
        Refused(() => backend.SolveSteadyState(new([1], [1], [block with { Targets = Identity(2) }]), request), "a block's targets");
        Refused(() => backend.SolveSteadyState(new([1], [1], []), request), "blocks");
    }

    [Theory]
    [InlineData(double.NaN, 1, 1)]
    [InlineData(-1, 1, 1)]
    [InlineData(2, 3, 1)]
    [InlineData(2, 1, 7)]
    public void SteadyStateBackend_ReturningNonsense_GivesNoFalseClaim(double precision, int precisions, int multipliers)
    {
        var problem = new DesignProblem(Prior.Standing(Rows([0.9]), Rows([1]), Rows([1])), Bound.Variance(0.5));
        var point = new VariancePoint(Lists.Of(precisions, _ => precision), Lists.Of(multipliers, _ => 1.0));

        var design = new Designer(new Fixed(point)).Design(problem);

        Assert.InRange(Posterior.Ratio(problem, design.Precisions), 0, 1);
        Assert.InRange(design.LowerBound, 0, (2 - (1 / 1.405)) * (1 + 1e-9));
    }

    private sealed class Fixed(VariancePoint point) : ISdpBackend, ISteadyStateBackend
    {
        public string Name => "fixed";

        public double Tolerance => 1e-7;

        public SdpSolution Solve(SdpProblem problem, SdpRequest? request, CancellationToken cancellation) =>
            new InteriorPointBackend().Solve(problem, request, cancellation);

        public VarianceSolution SolveSteadyState(SteadyStateProblem problem, VarianceRequest request, CancellationToken cancellation) =>
            new(SdpStatus.Optimal, point, default, 1);
    }
}
