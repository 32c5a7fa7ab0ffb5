namespace Acuity.Design;

/// <summary>
/// A linear standing network as an SDP. With M = [F G], a matrix Y is at most the inverse of the steady-state posterior if
/// Mᵀ(Σ λᵢhᵢhᵢᵀ − Y) M + diag(Y, I) ⪰ 0. Then [Y, T; Tᵀ, S] ⪰ 0 makes S a bound on the targets' covariance. The variables are each
/// λᵢ over its unit and, block after block, the entries of Y and the free ones of S.
/// </summary>
internal sealed class SteadyStateLmi
{
    /// <summary>Each of the n²/2 entries of Y has a dense coefficient of 4n² entries, so the SDP is for small models.</summary>
    public const int MostStates = 40;

    // A direction in which the posterior has less than this share of its largest variance is known exactly, and is left out.
    private const double RankTolerance = 1e-13;

    // The optimum is at least about this share of what equal spending costs, and a back end's gap is relative only above 1.
    private const double LeastShare = 0.1;

    private readonly SteadyStateSubproblem subproblem;
    private readonly double[] units;
    private readonly List<SdpBlock> blocks = [];

    // For each block of the subproblem, the place of the block that holds its S.
    private readonly List<int> targetBlocks = [];
    private int variables;

    public SteadyStateLmi(SteadyStateSubproblem subproblem, LmiForm form)
    {
        var states = subproblem.Blocks.Max(block => block.System.StateCount);
        Require.That(form == LmiForm.Reduced, "form", $"the paper's theorem is about one update, not a standing network");
        Require.That(
            Fits(subproblem),
            "standing",
            $"is written as an SDP for up to {MostStates} states, not {states}. The interior-point back end solves it without one");
        this.subproblem = subproblem;
        units = subproblem.InsidePrecisions;
        variables = units.Length;
        foreach (var (index, block) in subproblem.Blocks.Index())
        {
            var steady = subproblem.SteadyStateAt(index, units);
            Require.That(steady is not null, "standing", $"has no SDP, since no precisions were found under which the filter settles");
            Add(InUnitsOf(steady!.Posterior, block));
        }
    }

    /// <summary>A unit of cost in which the optimum is a little above 1.</summary>
    public double CostUnit => LeastShare * subproblem.CostOf(units);

    public static bool Fits(SteadyStateSubproblem subproblem) => subproblem.Blocks.All(block => block.System.StateCount <= MostStates);

    public SdpProblem ToSdp(double costUnit)
    {
        var cost = Vector<double>.Build.Dense(variables, k => k < units.Length ? subproblem.Costs[k] * units[k] / costUnit : 0);
        return new SdpProblem(cost, [.. blocks, SdpFormulation.Box(units, subproblem.Caps)]);
    }

    /// <summary>Null where there is no primal solution. Without a sound dual, it has no multipliers.</summary>
    public VariancePoint? Read(SdpProblem sdp, SdpPoint point)
    {
        if (point.Primal.Count != variables || Require.FirstUnusable(point.Primal.ToArray()) >= 0)
        {
            return null;
        }

        var precisions = Lists.Of(units.Length, k => Math.Clamp(point.Primal[k] * units[k], 0, subproblem.Caps[k]));
        var multipliers = subproblem.Blocks.Zip(targetBlocks).SelectMany(pair => Multipliers(pair.First, point.Dual[pair.Second]));
        return new VariancePoint(precisions, SdpFormulation.IsWellFormed(sdp, point.Dual) ? [.. multipliers] : []);
    }

    /// <summary>The corner of the dual that belongs to S holds the multipliers of the limits.</summary>
    private static double[] Multipliers(RiccatiBlock block, Matrix<double> dual)
    {
        var corner = Dense.Of(dual).Corner(dual.RowCount - block.Targets.Columns).Clone();
        return block.Criterion switch
        {
            Criterion.Spectral => corner.Values.ToArray(),
            Criterion.Worst => corner.Diagonal(),
            _ => [corner.Diagonal().Average()],
        };
    }

    /// <summary>The block in the coordinates in which a posterior is I, so that Y is near I.</summary>
    private static RiccatiBlock InUnitsOf(Dense posterior, RiccatiBlock block)
    {
        var root = Cholesky.Pivoted(posterior, RankTolerance * posterior.Diagonal().Max());
        var factored = Qr.Of(root.Clone());
        Dense Coordinates(Dense vectors)
        {
            var coordinates = factored.ApplyTransposed(vectors.Clone()).RowRange(0, root.Columns).Clone();
            Triangular.SolveLeftTransposed(factored.Coordinates().Transpose(), coordinates);
            return coordinates;
        }

        var system = new LinearSystem(
            Coordinates(Product.Of(block.System.Transition, root)),
            Coordinates(block.System.NoiseRoot),
            Product.Of(root.T, block.System.Sensors));
        return block with { System = system, Targets = Product.Of(root.T, block.Targets) };
    }

    private static IEnumerable<(int Row, int Column)> LowerEntries(int size) =>
        from column in Enumerable.Range(0, size) from row in Enumerable.Range(column, size - column) select (row, column);

    private static SparseCoefficient Entry(int row, int column, double value) => new(new MatrixEntry(row, column, value));

    /// <summary>The coefficient of one entry of Y in diag(Y, 0) − MᵀY M, given Mᵀ.</summary>
    private static DenseCoefficient Carried(Dense transposedStep, int row, int column)
    {
        var coefficient = Product.Of(transposedStep.ColumnRange(row, 1), transposedStep.ColumnRange(column, 1).T).Scale(-1);
        coefficient[row, column] += 1;
        coefficient.Symmetrize();
        return new DenseCoefficient(coefficient.Scale(row == column ? 1 : 2).ToMatrix());
    }

    private void Add(RiccatiBlock block)
    {
        var entries = LowerEntries(block.System.StateCount);
        var ofInformation = entries.Select((entry, k) => (Variable: variables + k, entry.Row, entry.Column)).ToArray();
        variables += ofInformation.Length;
        blocks.Add(Recursion(block.System, ofInformation));
        targetBlocks.Add(blocks.Count);
        AddLimits(block, [.. ofInformation.Select(entry => new SdpTerm(entry.Variable, Entry(entry.Row, entry.Column, 1)))]);
    }

    private SdpBlock Recursion(LinearSystem system, (int Variable, int Row, int Column)[] ofInformation)
    {
        var transposedStep = system.Transition.Beside(system.NoiseRoot).Transpose();
        var readings = Product.Of(transposedStep, system.Sensors);
        var constant = Product.Outer(readings.ColumnsFrom(units.Length));
        constant.Corner(system.StateCount).AddToDiagonal(1);
        SdpTerm Reading(int k) => new(k, new RankOneCoefficient(Vector<double>.Build.Dense(readings.Column(k).ToArray()), units[k]));
        var seen = Lists.Where(units.Length, k => Vectors.SquaredNorm(readings.Column(k)) > 0);
        var carried = ofInformation.Select(entry => new SdpTerm(entry.Variable, Carried(transposedStep, entry.Row, entry.Column)));
        SdpTerm[] terms = [.. seen.Select(Reading), .. carried];
        return new SdpBlock(BlockKind.Semidefinite, constant.Rows, new DenseCoefficient(constant.Scale(-1).ToMatrix()), terms);
    }

    /// <summary>S is I under a matrix bound. It has a unit diagonal under variances, and a trace of at most 1 under a mean.</summary>
    private void AddLimits(RiccatiBlock block, List<SdpTerm> terms)
    {
        var states = block.System.StateCount;
        var targets = block.Targets.Columns;
        var isMean = block.Criterion == Criterion.Total;
        var constant = new Dense(states + targets, states + targets);
        block.Targets.TransposeTo(constant.Block(states, 0, targets, states));
        constant.Corner(states).AddToDiagonal(isMean ? 0 : 1);
        constant.MirrorLower();
        List<SdpTerm> trace = [];
        var free = block.Criterion == Criterion.Spectral ? [] : LowerEntries(targets).Where(entry => isMean || entry.Row != entry.Column);
        foreach (var (row, column) in free)
        {
            terms.Add(new SdpTerm(variables, Entry(states + row, states + column, 1)));
            if (row == column)
            {
                trace.Add(new SdpTerm(variables, Entry(0, 0, -1)));
            }

            variables++;
        }

        blocks.Add(new SdpBlock(BlockKind.Semidefinite, constant.Rows, new DenseCoefficient(constant.Scale(-1).ToMatrix()), terms));
        if (isMean)
        {
            blocks.Add(new SdpBlock(BlockKind.Linear, 1, Entry(0, 0, -1), trace));
        }
    }
}
