using Acuity.Numerics;

namespace Acuity.Tests.Fields;

/// <summary>Fields with too many places for a whole covariance. Whatever is chosen on the sketch, its error must be exact.</summary>
public class SketchTests
{
    private const int Side = 55;
    private const double Cap = 25;

    private static readonly Kernel Rough = new(KernelShape.Exponential, 1, 0.3, 0.05);

    private static readonly Coordinates Places = new(
        Lists.Of(Side * Side, place => 0.02 * (place % Side)), Lists.Of(Side * Side, place => 0.02 * (place / Side)), IsGeographic: false);

    private static readonly DesignProblem Problem = new(Prior.FromKernel(Rough, Places), Bound.MeanVariance(1)) { MaxPrecisions = [Cap] };

    [Fact]
    public void Answer_ACount_HasItsExactErrorAndClaimsNoProof()
    {
        var answer = new Planner().Answer(Problem with { Count = 2 });
        Near(Variances([.. answer.Design.UsedSensors]).Average(), answer.Design.Scale, 2e-5);
        Assert.Equal((DesignStatus.Feasible, 2, 0), (answer.Design.Status, answer.Design.UsedSensors.Count, answer.Design.LowerBound));
        Assert.Contains("sketch of the covariance. Its error is exact", answer.Notes[0]);

        // No pair on a coarse lattice does much better.
        int[] lattice = [.. from row in (int[])[14, 27, 41] from column in (int[])[14, 27, 41] select (row * Side) + column];
        var pairs = from first in lattice from second in lattice where first < second select (int[])[first, second];
        Assert.InRange(answer.Design.Scale!.Value, 0, 1.01 * pairs.Min(pair => Variances(pair).Average()));
    }

    [Fact]
    public void Answer_APurchase_MeetsTheBoundAndSolvesForNoLowerBound()
    {
        var shop = Problem with { Bound = Bound.MeanVariance(1.2), Instruments = [new("only", 0.2, 10)] };
        var design = new Planner(new NotToBeAsked()).Answer(shop).Design;
        Assert.Equal((DesignStatus.Feasible, 10.0 * design.UsedSensors.Count, 0), (design.Status, design.Cost, design.LowerBound));
        Assert.InRange(Variances([.. design.UsedSensors]).Average(), 0, 1.2);
    }

    [Fact]
    public void Answer_ABoundPruned_MeetsItOnTheKernelItself()
    {
        int[] targets = [100, 1500, 1530, 2900];
        var problem = Problem with { Bound = Bound.Variance(0.5), Targets = Targets.Of(targets), Costs = Lists.Of(Side * Side, Cost) };
        var answer = new Planner().Answer(problem, new() { Prune = PruningMethod.Smallest });
        var read = answer.Design.UsedSensors.ToArray();
        var whole = Prior.FromKernel(Rough, Places.Pick([.. targets.Union(read)]));
        var variances = Posterior.Variances(whole, answer.Design.Precisions.Pick([.. targets.Union(read)]));
        Near(variances.Take(4).Max() / 0.5, answer.Design.Ratio, 1e-8);
        Assert.InRange(answer.Design.Ratio, 0.8, 1);
        Assert.False(answer.Pruning!.ProvenFewest);

        double Cost(int place) => targets.Contains(place) ? 100 : 1;
    }

    [Fact]
    public void Answer_OutOfReachOnTheSketch_IsNoProofOfInfeasibility()
    {
        var answer = new Planner().Answer(Problem.RestrictedTo([7]) with { Bound = Bound.Variance(0.2) });
        Assert.Equal(DesignStatus.Failed, answer.Design.Status);
        Assert.Contains("not proven of the field itself", answer.Design.Reason);
    }

    [Fact]
    public void Decide_AChoiceThatMissesOnTheKernel_IsMadeAgainTighterOrFails()
    {
        var (missing, meeting) = (Design(1500), Design(800, 1500, 2200));
        var problem = Problem.AtScale((Variances([1500]).Average() + Variances([800, 1500, 2200]).Average()) / 2);
        List<double> scales = [];
        Decision Choose(DesignProblem posed)
        {
            scales.Add(posed.Bound.Scale);
            return new Decision(scales.Count == 1 ? missing : meeting);
        }

        using var unlimited = Unlimited();
        Assert.Equal(meeting.Precisions, Calibrator.Choose(problem, Choose, unlimited).Design.Precisions);
        Near(scales[0] * scales[0] / Variances([1500]).Average(), scales[1], 1e-4);

        using var stopped = Stopped();
        var failed = Calibrator.Choose(problem, _ => new Decision(missing), stopped).Design;
        Assert.Equal(DesignStatus.Failed, failed.Status);
        Assert.EndsWith("met the bound on the field itself. The work was stopped early.", failed.Reason);
        Assert.EndsWith("stopped early.", Calibrator.Choose(problem, _ => new Decision(meeting), stopped).Design.Reason);

        static SensorDesign Design(params int[] read) =>
            new() { Status = DesignStatus.Optimal, Ratio = 1, Precisions = Lists.Of(Side * Side, place => read.Contains(place) ? Cap : 0) };
    }

    [Fact]
    public void AssessAndEstimate_SensorsThatAreNoAnchors_AreExact()
    {
        var inducingPoints = ((NystromModel)ErrorModel.Of(Problem)).InducingPoints;
        int[] read = [.. Lists.Indices(Side * Side).Except(inducingPoints).Where(place => place % 700 < 2)];
        var precisions = Lists.Of(Side * Side, place => read.Contains(place) ? Cap : 0);
        var (weights, variances) = Kriging.Ordinary(Rough, Places, read, 1 / Cap);
        var assessment = new Planner().Assess(Problem with { Installed = precisions });
        Near(Values(variances).PointwiseSqrt(), Values([.. assessment.Deviations]), 1e-5);
        Near(variances.Average(), assessment.Ratio, 1e-5);
        Assert.Contains(assessment.Text.Notes(), note => note.EndsWith("is an estimate.", StringComparison.Ordinal));

        var readings = Lists.Of(Side * Side, place => Math.Sin(place));
        Near(weights * Values(readings.Pick(read)), Values([.. new Estimator(Problem, precisions).Estimate(readings).Values]), 1e-5);
    }

    [Fact]
    public void Given_ASketch_AgreesWithItsFactors() => PriorTests.AssertAgreement(
        WhitenedProblem.Of(ErrorModel.Of(Problem).ForSearch(Problem, [])).Scenarios[0], new Selection([0, 1, 7, 1500], [1, 2, 3, 4]));

    [Fact]
    public void Sketch_WhereAWholeCovarianceIsNeeded_IsRefused()
    {
        Refused(() => Exact.Design(Problem), "places", "over 3,000", "The Planner");
        Refused(() => Posterior.Covariance(Problem.Prior, new double[Side * Side]), "over 3,000");
        Refused(() => new Planner().Answer(Problem with { Bound = Bound.Covariance(1) }), "bound.covariance", "up to 3,000 places");
        var mean = Targets.Weighted(Matrix<double>.Build.Dense(1, Side * Side, 1));
        Refused(() => new Planner().Answer(Problem with { Targets = mean }), "targets.weights", "up to 3,000 places");
    }

    private static double[] Variances(int[] read) => Kriging.Ordinary(Rough, Places, read, 1 / Cap).Variances;

    private sealed class NotToBeAsked : ISdpBackend
    {
        public string Name => "not to be asked";

        public double Tolerance => 1e-7;

        public bool UsesWarmStart => false;

        public SdpSolution Solve(SdpProblem problem, SdpRequest? request = null, CancellationToken cancellation = default) =>
            throw new InvalidOperationException("A relaxation on a sketch is no lower bound, and can take minutes.");
    }
}
