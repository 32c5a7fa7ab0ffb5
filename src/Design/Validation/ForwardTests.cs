namespace Acuity.Design;

/// <summary>What one forward test found: the ratio that its design claimed, and the one that it had on the rows that followed.</summary>
/// <param name="Claimed">By the covariance of the earlier rows.</param>
/// <param name="Real">In the scenario, and after the loss, where it was worst.</param>
/// <param name="Worst">The rows of that scenario.</param>
internal sealed record ForwardResult(double Claimed, double Real, LaterRows Worst)
{
    // A claim of no error at all counts as one of this share of the real error.
    private const double LeastShare = 1e-12;

    public double Optimism => Real > 0 ? Real / Math.Max(Claimed, LeastShare * Real) : 1;
}

/// <summary>What all the tests found, with the <see cref="Adaptation.Widening"/> that their intervals called for.</summary>
internal sealed record ForwardOutcome(ForwardResult[] Results, double Widening);

/// <summary>
/// Rolling-origin evaluation of a whole way of designing. At each origin, the covariance is estimated and the sensors are chosen again
/// from the earlier rows alone. That network is then run on the rows that followed.
/// </summary>
internal sealed class ForwardTests(ValidationRequest request, ForwardPlan plan)
{
    private readonly DesignProblem problem = request.Problem;
    private readonly SolveContext context = request.Context;
    private readonly IReadOnlyList<double>?[] starts = new IReadOnlyList<double>?[plan.Tests.Length];

    /// <summary>Chooses as each test does: with less effort, and no proof.</summary>
    public Decision Quickly(DesignProblem posed) =>
        new(ExtensionChecks.Design(request.Options.Redesign!(posed), posed, request.Options.Redesign));

    /// <summary>Tests the way in which a design was found for a tightened bound.</summary>
    public ForwardOutcome OfTheChoice(TighteningPath path, double factor, SensorDesign found) => Run((test, earlier) =>
    {
        var bound = factor < 1 ? Invariant($", with the bound tightened to {path.OfTheBound(factor):G3} of itself") : "";
        context.Progress?.Report(Invariant($"testing forwards from origin {test + 1} of {starts.Length}{bound}"));
        var design = Redesign(test, path.Apply(earlier, factor), found);
        var limits = request.Calibrates
            ? OwnSensors.LimitsFor(earlier, design.Precisions, design.Scale ?? 1)
            : Adaptation.Unlimited(design.Precisions.Count).Limits;
        return (design.Precisions, limits);
    });

    /// <summary>Tests a network whose choice owes nothing to the rows.</summary>
    public ForwardOutcome OfTheNetwork(IReadOnlyList<double> precisions, IReadOnlyList<double> limits) =>
        Run((_, _) => (precisions, limits));

    private ForwardOutcome Run(Func<int, DesignProblem, (IReadOnlyList<double> Precisions, IReadOnlyList<double> Limits)> network)
    {
        List<ForwardResult> results = [];
        List<Replay> replays = [];
        foreach (var (test, rows) in plan.Tests.Index())
        {
            context.ThrowIfStopped();
            JointPrior[] priors = [.. rows.Zip(problem.Scenarios, (later, like) => later.EarlierPrior(like))];
            var earlier = problem with { Prior = priors[0], OtherScenarios = priors[1..] };
            var (precisions, limits) = network(test, earlier);
            var each = Array.ConvertAll(priors, prior => new Replay(earlier with { Prior = prior }, Selection.Of(precisions), limits));
            var reals = Lists.Of(priors.Length, k => RealRatio(each[k], rows[k], problem.Scenarios[k]));
            results.Add(new ForwardResult(Posterior.Ratio(earlier, precisions), reals.Max(), rows[Vectors.IndexOfMax(reals)]));
            replays.AddRange(each);
        }

        return new ForwardOutcome([.. results], Replay.Widening(replays));
    }

    /// <summary>Where the earlier rows allow no design, the last one that they did allow stands in, or else that of all rows.</summary>
    private SensorDesign Redesign(int test, DesignProblem earlier, SensorDesign found)
    {
        var posed = earlier with { WarmStart = starts[test] ?? found.Precisions };
        var design = Quickly(posed).Design;
        context.ThrowIfStopped();
        starts[test] = design.MeetsBound ? design.Precisions : starts[test];
        return design.MeetsBound ? design : found with { Precisions = posed.WarmStart! };
    }

    private double RealRatio(Replay replay, LaterRows rows, JointPrior prior)
    {
        var ratio = new ErrorRatio(problem, prior);
        var readings = replay.Readings(rows.History, rows.Split, context.Seed);
        return replay.Errors(rows.Truth, readings, ratio.IsMatrix).Max(ratio.RatioOfThoseSeen);
    }
}
