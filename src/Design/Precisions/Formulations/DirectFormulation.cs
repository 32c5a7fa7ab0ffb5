namespace Acuity.Design;

/// <summary>A subproblem with limits on variances, written for an <see cref="IVarianceBackend"/>, and the way back.</summary>
internal sealed class DirectFormulation(Subproblem subproblem)
{
    /// <summary>The room left to a target that sits on its limit already, where no sensor sees it.</summary>
    public const double LeastRoom = 1e-14;

    // A start without a dual is taken to be this far from the optimum, however good its precisions are.
    private const double DistanceWithoutDual = 0.3;

    // For each scenario, the places of the targets that these sensors can see at all.
    private readonly int[][] visible = Array.ConvertAll(subproblem.Spans, Visible);

    public VarianceProblem ToProblem(IVarianceBackend backend)
    {
        var blocks = Scenarios().Select(scenario => Block(subproblem.Spans[scenario], visible[scenario]));
        if (!backend.HeedsFloors)
        {
            blocks = blocks.Select(WithoutFloors);
        }

        return new VarianceProblem(subproblem.Costs, subproblem.Caps, [.. blocks]);
    }

    /// <summary>Starts from the answer to a similar problem, or else from equal spending.</summary>
    public VarianceRequest Request(Proposal? similar, double distance, double accuracy)
    {
        var precisions = similar?.On(subproblem);
        if (precisions is null || !(subproblem.CostOf(precisions) > 0))
        {
            return new VarianceRequest(new VariancePoint(subproblem.Inside.Precisions, []), 1, accuracy);
        }

        if (similar!.Certificates.Length == 0)
        {
            return new VarianceRequest(new VariancePoint(precisions, []), Math.Max(distance, DistanceWithoutDual), accuracy);
        }

        var multipliers = Scenarios().SelectMany(
            scenario => Limited(scenario).Select(target => similar.CertificateOf(scenario)?.MultiplierOf(target) ?? 0));
        return new VarianceRequest(new VariancePoint(precisions, [.. multipliers]), distance, accuracy);
    }

    /// <summary>Null where the point is malformed.</summary>
    public Proposal? Read(VariancePoint point)
    {
        double[] multipliers = [.. point.Multipliers.Select(multiplier => Math.Max(0, multiplier))];
        if (point.Precisions.Count != subproblem.Sensors.Length || !point.Precisions.All(double.IsFinite))
        {
            return null;
        }

        double[] precisions = [.. point.Precisions.Select((precision, k) => Math.Clamp(precision, 0, subproblem.Caps[k]))];
        var selection = Selection.Paired(subproblem.Sensors, precisions);
        if (multipliers.Length != Scenarios().Sum(scenario => Limited(scenario).Length) || !multipliers.All(double.IsFinite))
        {
            return new Proposal(selection, []);
        }

        var certificates = new Certificate?[visible.Length];
        var first = 0;
        foreach (var scenario in Scenarios())
        {
            var targets = Limited(scenario);
            certificates[scenario] = new Certificate(targets, multipliers[first..(first + targets.Length)]);
            first += targets.Length;
        }

        return new Proposal(selection, certificates);
    }

    private static int[] Visible(SensorSpan span)
    {
        var seen = span.Seen.SquaredColumnNorms();
        var isOpen = span.Scenario.Criterion == Criterion.Worst || seen.Sum() + span.UnseenVariances.Sum() > 1;
        return Lists.Where(seen.Length, k => isOpen && seen[k] > 0);
    }

    private static VarianceBlock Block(SensorSpan span, int[] places)
    {
        double[] unseen = span.Scenario.Criterion == Criterion.Total ? [span.UnseenVariances.Sum()] : span.UnseenVariances.Pick(places);
        var limits = Array.ConvertAll(unseen, variance => Math.Max(LeastRoom, 1 - variance));
        return new VarianceBlock(span.Coordinates.ToMatrix(), span.Seen.PickColumns(places).ToMatrix(), limits) { Floors = span.Floors };
    }

    /// <summary>The same limits, with each floor as one more entry of z that its sensor reads and no target has.</summary>
    private static VarianceBlock WithoutFloors(VarianceBlock block)
    {
        if (block.Floors is not { } floors)
        {
            return block;
        }

        var ownParts = Dense.Identity(floors.Count).ScaleColumns(k => Math.Sqrt(floors[k]));
        var targets = Dense.Of(block.Targets).Over(new Dense(floors.Count, block.Targets.ColumnCount));
        return new VarianceBlock(Dense.Of(block.Sensors).Over(ownParts).ToMatrix(), targets.ToMatrix(), block.Limits);
    }

    private int[] Scenarios() => Lists.Where(visible.Length, scenario => visible[scenario].Length > 0);

    /// <summary>The target behind each limit of a scenario. The first stands for a sum.</summary>
    private int[] Limited(int scenario) =>
        subproblem.Problem.Criterion == Criterion.Total ? [0] : subproblem.Spans[scenario].Targets.Pick(visible[scenario]);
}
