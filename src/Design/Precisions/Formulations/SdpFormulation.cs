namespace Acuity.Design;

/// <summary>A subproblem written as an SDP whose first variables are xᵢ = λᵢ/unitᵢ, and the way back from its solution.</summary>
internal sealed class SdpFormulation(Subproblem subproblem, LmiForm form)
{
    // The optimum is at least about this fraction of a share, and a back end's gap is relative only for objectives above 1.
    private const double CostUnit = 1.0 / 16;

    // In a warm start, a variable this near to 0, or to its cap, is taken to rest there.
    private const double Resting = 1e-3;

    private readonly double[] units = subproblem.Inside.Precisions;
    private readonly double costScale = subproblem.Inside.Share * CostUnit;

    // Null for a scenario that these sensors cannot affect.
    private readonly ScenarioLmi?[] parts = Array.ConvertAll(
        subproblem.Spans, span => ScenarioLmi.Of(form, span, subproblem.Inside.Precisions, subproblem.Inside.Share * CostUnit));

    /// <summary>An x well inside the constraints.</summary>
    public Vector<double> InteriorPoint => Complete(Array.ConvertAll(units, _ => 1.0), inside: true);

    private IEnumerable<ScenarioLmi> Parts => parts.OfType<ScenarioLmi>();

    /// <summary>The SDP. For export, its objective can be the user's cost instead of a well-scaled multiple.</summary>
    public SdpProblem ToSdp(bool userCost = false)
    {
        List<SdpBlock> blocks = [];
        var variables = units.Length;
        foreach (var part in Parts)
        {
            blocks.AddRange(part.Blocks(variables));
            variables += part.ExtraVariables;
        }

        var divisor = userCost ? 1 : costScale;
        var cost = Vector<double>.Build.Dense(variables, k => k < units.Length ? subproblem.Costs[k] * units[k] / divisor : 0);
        return new SdpProblem(cost, [.. blocks, Box(units, subproblem.Caps)]);
    }

    /// <summary>Null where there is no primal solution. A dual that is missing, all zero or malformed is passed over.</summary>
    public Proposal? Read(SdpProblem sdp, SdpPoint point, double accuracy)
    {
        if (point.Primal.Count != sdp.Cost.Count || Require.FirstUnusable(point.Primal.ToArray()) >= 0)
        {
            return null;
        }

        var precisions = Lists.Of(units.Length, k => Math.Clamp(point.Primal[k] * units[k], 0, subproblem.Caps[k]));
        var selection = Selection.Paired(subproblem.Sensors, precisions);
        if (!IsWellFormed(sdp, point.Dual))
        {
            return new Proposal(selection, []);
        }

        var certificates = new Certificate?[parts.Length];
        var first = 0;
        for (var scenario = 0; scenario < parts.Length; scenario++)
        {
            certificates[scenario] = parts[scenario]?.Certify([.. point.Dual.Skip(first).Select(Dense.Of)], accuracy);
            first += parts[scenario]?.BlockCount ?? 0;
        }

        return new Proposal(selection, certificates, point.Hint);
    }

    /// <summary>A starting point: a weighted sum of the solutions of similar problems, the nearest last.</summary>
    public SdpPoint? WarmStart(IEnumerable<(double Weight, Proposal Proposal)> similar)
    {
        SdpPoint? sum = null;
        foreach (var (weight, proposal) in similar)
        {
            if (PointOf(proposal) is not { } point)
            {
                return null;
            }

            var before = sum;
            sum = point with
            {
                Primal = before is null ? weight * point.Primal : (weight * point.Primal) + before.Primal,
                Dual = [.. point.Dual.Select((block, b) => before is null ? weight * block : (weight * block) + before.Dual[b])],
            };
        }

        return sum;
    }

    public static bool IsWellFormed(SdpProblem sdp, IReadOnlyList<Matrix<double>>? dual)
    {
        static bool Fits(Matrix<double>? matrix, SdpBlock block) => matrix?.RowCount == block.Size
            && matrix.ColumnCount == (block.Kind == BlockKind.Linear ? 1 : block.Size)
            && Require.FirstUnusable(Dense.Of(matrix).Values) < 0;
        return dual?.Count == sdp.Blocks.Count
            && dual.Zip(sdp.Blocks, Fits).All(fits => fits)
            && dual.Any(matrix => Dense.Of(matrix).Values.ContainsAnyExcept(0));
    }

    /// <summary>The solution of a similar problem, which may have had other sensors or targets, in this SDP's variables.</summary>
    private SdpPoint? PointOf(Proposal proposal)
    {
        List<Dense> blocks = [];
        double[] reducedCosts = [.. subproblem.Costs];
        foreach (var scenario in Lists.Where(parts.Length, scenario => parts[scenario] is not null))
        {
            var span = subproblem.Spans[scenario];
            if (proposal.CertificateOf(scenario) is not { Directions: not null } certificate || !span.HasBasis)
            {
                return null;
            }

            var directions = span.Project(certificate.DirectionsOver(span.Owners));
            if (parts[scenario]!.DualBlocks(certificate, directions) is not { } own)
            {
                return null;
            }

            blocks.AddRange(own);
            Vectors.Add(-1, Product.Of(span.Coordinates.T, directions).SquaredRowNorms(), reducedCosts);
        }

        var precisions = proposal.On(subproblem);
        blocks.Add(BoxDual(precisions, reducedCosts));
        var primal = Complete(Lists.Of(units.Length, k => precisions[k] / units[k]), inside: false);
        return new SdpPoint(primal, [.. blocks.Select(block => block.ToMatrix())]) { Hint = proposal.Hint };
    }

    private Dense BoxDual(double[] precisions, double[] reducedCosts)
    {
        List<double> floors = [];
        List<double> ceilings = [];
        for (var k = 0; k < units.Length; k++)
        {
            var cap = subproblem.Caps[k];
            floors.Add(precisions[k] < Resting * units[k] ? Math.Max(0, reducedCosts[k]) * units[k] / costScale : 0);
            if (double.IsFinite(cap))
            {
                ceilings.Add(precisions[k] > (1 - Resting) * cap ? Math.Max(0, -reducedCosts[k]) * cap / costScale : 0);
            }
        }

        return new Dense([.. floors, .. ceilings], floors.Count + ceilings.Count, 1);
    }

    private Vector<double> Complete(double[] x, bool inside)
    {
        var precisions = Lists.Of(x.Length, k => x[k] * units[k]);
        return Vector<double>.Build.Dense([.. x, .. Parts.SelectMany(part => part.Extras(precisions, inside))]);
    }

    /// <summary>xᵢ ≥ 0, then 1 − λᵢ/capᵢ ≥ 0, in which form a cap far away has no weight.</summary>
    public static SdpBlock Box(double[] units, double[] caps)
    {
        var terms = new SdpTerm[units.Length];
        List<MatrixEntry> constant = [];
        for (var k = 0; k < units.Length; k++)
        {
            List<MatrixEntry> entries = [new(k, k, 1)];
            if (double.IsFinite(caps[k]))
            {
                var row = units.Length + constant.Count;
                entries.Add(new(row, row, -units[k] / caps[k]));
                constant.Add(new(row, row, -1));
            }

            terms[k] = new(k, new SparseCoefficient(entries));
        }

        return new SdpBlock(BlockKind.Linear, units.Length + constant.Count, new SparseCoefficient(constant), terms);
    }
}
