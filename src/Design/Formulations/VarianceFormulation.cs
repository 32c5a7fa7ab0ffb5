namespace Acuity.Design;

/// <summary>
/// Limits on variances. With M = I + Σ μᵢvᵢvᵢᵀ, the block [M, W; Wᵀ, T] ⪰ 0 says T ⪰ WᵀM⁻¹W, so T's diagonal bounds the
/// targets' variances when its other entries are left free. One target a block would repeat M for each, and one block for
/// all would need a variable for every pair, so targets share blocks in small groups.
/// </summary>
internal sealed class VarianceFormulation : Formulation
{
    private readonly Congruence congruence;
    private readonly int[] targets;
    private readonly (int First, int Count)[] groups;

    // Each target is divided by the root of this, which brings its entry of T near 1.
    private readonly double[] variances;

    // For a mean, T's diagonal holds variables whose weighted sum is limited to this; otherwise the diagonal is 1.
    private readonly double? budget;

    public VarianceFormulation(SensorSpan span, EqualSpend scale, int[] targets)
        : base(span, scale)
    {
        const double Least = 1e-14;
        this.targets = targets;
        congruence = new Congruence(span, Units);
        var size = Math.Clamp((int)(1.2 * Math.Sqrt(span.Rank)), 1, 12);
        var count = (targets.Length + size - 1) / size;
        groups = new (int, int)[count];
        for (var group = 0; group < count; group++)
        {
            var first = group * targets.Length / count;
            groups[group] = (first, ((group + 1) * targets.Length / count) - first);
        }

        if (span.Problem.Criterion == Criterion.Total)
        {
            budget = Math.Max(Least, 1 - span.UnseenVariances.Sum());
            variances = Array.ConvertAll(
                span.SeenResidual(Units).SquaredColumnNorms(), seen => Math.Max(seen, 0.01 * budget.Value / targets.Length));
        }
        else
        {
            variances = Array.ConvertAll(targets, target => Math.Max(Least, 1 - span.UnseenVariances[target]));
        }
    }

    protected override int ExtraVariables => FreeEntries().Count();

    public override Certificate Certify(SdpPoint point, double accuracy)
    {
        // A block's dual is [G Gᵀ, −G·Y½; ·, Y] with Y diagonal, so G can be read from the corner.
        var (seen, weights) = (new Dense(Span.Rank, targets.Length), new double[targets.Length]);
        var shared = budget is { } total ? Math.Sqrt(Math.Max(0, point.Dual[groups.Length][0, 0]) * CostScale / total) : (double?)null;
        foreach (var (group, (first, count)) in groups.Index())
        {
            var dual = Dense.Of(point.Dual[group]);
            for (var j = first; j < first + count; j++)
            {
                var at = Span.Rank + j - first;
                weights[j] = shared ?? Math.Sqrt(Math.Max(0, dual[at, at]) * CostScale / variances[j]);

                // In an inexact dual a slack target's column is a tiny multiple of another's, which Y's row gives away.
                var purity = shared is null ? dual[at, at] / dual.Column(at)[Span.Rank..].ToArray().Sum(Math.Abs) : 1;
                var factor = weights[j] > 0 ? -purity * CostScale / (weights[j] * Math.Sqrt(variances[j])) : 0;
                Vectors.Add(factor, dual.Column(at)[..Span.Rank], seen.Column(j));
            }
        }

        return new Certificate(
            Span.Join(congruence.ToSpan(seen), Span.Unseen.PickColumns(targets).ScaleColumns(j => weights[j])), weights, targets);
    }

    protected override IEnumerable<SdpBlock> Blocks()
    {
        var (rank, prior) = (Span.Rank, Product.Outer(congruence.Forward));
        var scaled = Product.Of(congruence.Forward, Span.Seen.PickColumns(targets)).ScaleColumns(j => 1 / Math.Sqrt(variances[j]));
        var free = FreeEntries().Select((entry, k) => (entry.Group, entry.Row, entry.Column, Variable: Units.Length + k)).ToArray();
        foreach (var (group, (first, count)) in groups.Index())
        {
            var (coupling, corner) = (scaled.ColumnRange(first, count), budget is null ? Dense.Identity(count) : new Dense(count, count));
            var constant = prior.Beside(coupling).Over(coupling.Transpose().Beside(corner)).Scale(-1);
            var terms = congruence.Terms(rank + count);
            terms.AddRange(free.Where(entry => entry.Group == group).Select(entry =>
                new SdpTerm(
                    entry.Variable, new SparseCoefficient(new MatrixEntry(rank + entry.Row - first, rank + entry.Column - first, 1)))));
            yield return new SdpBlock(BlockKind.Semidefinite, rank + count, new DenseCoefficient(constant.ToMatrix()), terms);
        }

        if (budget is { } total)
        {
            var terms = free.Where(entry => entry.Row == entry.Column)
                .Select(entry => new SdpTerm(entry.Variable, new SparseCoefficient(new MatrixEntry(0, 0, -variances[entry.Row] / total))));
            yield return new SdpBlock(BlockKind.Linear, 1, new SparseCoefficient(new MatrixEntry(0, 0, -1)), [.. terms]);
        }
    }

    protected override IEnumerable<Dense> DualBlocks(Certificate certificate)
    {
        var known = congruence.FromSpan(Span.Project(certificate.Directions));
        foreach (var (first, count) in groups)
        {
            var root = new Dense(Span.Rank + count, count);
            for (var j = 0; j < count; j++)
            {
                if (Array.IndexOf(certificate.Targets!, targets[first + j]) is >= 0 and var at)
                {
                    known.Column(at).CopyTo(root.Column(j));
                    root[Span.Rank + j, j] = -certificate.Weights![at] * Math.Sqrt(variances[first + j]);
                }
            }

            yield return Product.Outer(root).Scale(1 / CostScale);
        }

        if (budget is { } total)
        {
            yield return new Dense([certificate.Weights![0] * certificate.Weights[0] * total / CostScale], 1, 1);
        }
    }

    protected override double[] Complete(double[] x, bool inside)
    {
        var residual = Span.SeenResidual([.. x.Select((value, k) => value * Units[k])]).PickColumns(targets);
        var spare = inside && budget is { } total ? (total - Vectors.SquaredNorm(residual.Values)) / (2 * variances.Sum()) : 0;
        residual.ScaleColumns(j => 1 / Math.Sqrt(variances[j]));
        var extras = FreeEntries()
            .Select(
                entry => Vectors.Dot(residual.Column(entry.Row), residual.Column(entry.Column)) + (entry.Row == entry.Column ? spare : 0));
        return [.. x, .. extras];
    }

    /// <summary>The entries of T that are variables, in the variables' order.</summary>
    private IEnumerable<(int Group, int Row, int Column)> FreeEntries()
    {
        foreach (var (group, (first, count)) in groups.Index())
        {
            for (var column = first; column < first + count; column++)
            {
                for (var row = budget is null ? column + 1 : column; row < first + count; row++)
                {
                    yield return (group, row, column);
                }
            }
        }
    }
}
