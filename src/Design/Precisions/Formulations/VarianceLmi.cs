namespace Acuity.Design;

/// <summary>
/// Limits on variances. With M = I + Σ λᵢvᵢvᵢᵀ, the block [M, W; Wᵀ, T] ⪰ 0 says T ⪰ WᵀM⁻¹W, so T's diagonal bounds the
/// targets' variances when its other entries are left free. One target a block would repeat M for each, and one block for
/// all would need a variable for every pair, so targets share blocks in small groups.
/// </summary>
internal sealed class VarianceLmi : ScenarioLmi
{
    // A group of about the root of the rank balances the work on M against that on T.
    private const double GroupPerRootOfRank = 1.2;
    private const int LargestGroup = 12;

    // Under a mean, no target is scaled as if it had less than this share of an equal part of the room.
    private const double LeastPart = 0.01;

    private readonly Congruence congruence;
    private readonly (int First, int Count)[] groups;
    private readonly (int Group, int Row, int Column)[] freeEntries;

    // Each target is divided by the root of this, which brings its entry of T near 1.
    private readonly double[] variances;

    // For a mean, T's diagonal holds variables whose weighted sum is limited to this; otherwise the diagonal is 1.
    private readonly double? totalRoom;

    public VarianceLmi(SensorSpan span, double[] units, double costScale)
        : base(span, units, costScale)
    {
        congruence = new Congruence(span, units);
        var targets = span.Seen.Columns;
        var size = Math.Clamp((int)(GroupPerRootOfRank * Math.Sqrt(span.Rank)), 1, LargestGroup);
        var count = (targets + size - 1) / size;
        groups = Lists.Of(count, group => (group * targets / count, ((group + 1) * targets / count) - (group * targets / count)));
        if (span.Scenario.Criterion == Criterion.Total)
        {
            var room = Math.Max(DirectFormulation.LeastRoom, 1 - span.UnseenVariances.Sum());
            variances = Array.ConvertAll(span.SeenResidual(units).SquaredColumnNorms(), seen => Math.Max(seen, LeastPart * room / targets));
            totalRoom = room;
        }
        else
        {
            variances = Array.ConvertAll(span.UnseenVariances, unseen => Math.Max(DirectFormulation.LeastRoom, 1 - unseen));
        }

        freeEntries = [.. FreeEntries()];
    }

    public override int ExtraVariables => freeEntries.Length;

    public override int BlockCount => groups.Length + (totalRoom is null ? 0 : 1);

    public override IEnumerable<SdpBlock> Blocks(int firstExtraVariable)
    {
        var rank = Span.Rank;
        var prior = Product.Outer(congruence.Forward);
        var scaled = Product.Of(congruence.Forward, Span.Seen).ScaleColumns(j => 1 / Math.Sqrt(variances[j]));
        SdpTerm Term(int entry, int row, int column, double value) =>
            new(firstExtraVariable + entry, new SparseCoefficient(new MatrixEntry(row, column, value)));

        foreach (var (group, (first, count)) in groups.Index())
        {
            var coupling = scaled.ColumnRange(first, count);
            var corner = totalRoom is null ? Dense.Identity(count) : new Dense(count, count);
            var constant = prior.Beside(coupling).Over(coupling.Transpose().Beside(corner)).Scale(-1);
            var terms = congruence.Terms(rank + count);
            foreach (var entry in Lists.Where(freeEntries.Length, entry => freeEntries[entry].Group == group))
            {
                terms.Add(Term(entry, rank + freeEntries[entry].Row - first, rank + freeEntries[entry].Column - first, 1));
            }

            yield return new SdpBlock(BlockKind.Semidefinite, rank + count, new DenseCoefficient(constant.ToMatrix()), terms);
        }

        if (totalRoom is { } room)
        {
            var diagonal = Lists.Where(freeEntries.Length, entry => freeEntries[entry].Row == freeEntries[entry].Column);
            var terms = Array.ConvertAll(diagonal, entry => Term(entry, 0, 0, -variances[freeEntries[entry].Row] / room));
            yield return new SdpBlock(BlockKind.Linear, 1, new SparseCoefficient(new MatrixEntry(0, 0, -1)), terms);
        }
    }

    public override Certificate Certify(Dense[] dual, double accuracy)
    {
        // A block's dual is [G Gᵀ, −G·Y½; ·, Y] with Y diagonal, so G can be read from the corner.
        var seen = new Dense(Span.Rank, variances.Length);
        var weights = new double[variances.Length];
        double? shared = totalRoom is { } room ? Math.Sqrt(Math.Max(0, dual[groups.Length][0, 0]) * CostScale / room) : null;
        foreach (var (group, (first, count)) in groups.Index())
        {
            for (var j = first; j < first + count; j++)
            {
                var at = Span.Rank + j - first;
                var column = dual[group].Column(at);
                weights[j] = shared ?? Math.Sqrt(Math.Max(0, column[at]) * CostScale / variances[j]);

                // In an inexact dual a slack target's column is a tiny multiple of another's, which Y's row gives away.
                var purity = shared is null ? column[at] / column[Span.Rank..].ToArray().Sum(Math.Abs) : 1;
                var factor = weights[j] > 0 ? -purity * CostScale / (weights[j] * Math.Sqrt(variances[j])) : 0;
                Vectors.Add(factor, column[..Span.Rank], seen.Column(j));
            }
        }

        var multipliers = Array.ConvertAll(shared is null ? weights : weights[..1], weight => weight * weight);
        return Span.HasBasis
            ? Along(congruence.ToSpan(seen), Span.Unseen.Clone().ScaleColumns(j => weights[j]), multipliers)
            : new Certificate(Span.Targets, multipliers);
    }

    public override IEnumerable<Dense> DualBlocks(Certificate certificate, Dense directions)
    {
        var known = congruence.FromSpan(directions);
        foreach (var (first, count) in groups)
        {
            var root = new Dense(Span.Rank + count, count);
            for (var j = 0; j < count; j++)
            {
                var target = Span.Targets[first + j];
                var at = Array.BinarySearch(certificate.Targets, target);
                if (at >= 0)
                {
                    known.Column(at).CopyTo(root.Column(j));
                    root[Span.Rank + j, j] = -Math.Sqrt(certificate.MultiplierOf(target) * variances[first + j]);
                }
            }

            yield return Product.Outer(root).Scale(1 / CostScale);
        }

        if (totalRoom is { } room)
        {
            yield return new Dense([certificate.Multipliers[0] * room / CostScale], 1, 1);
        }
    }

    public override IEnumerable<double> Extras(double[] precisions, bool inside)
    {
        var residual = Span.SeenResidual(precisions);
        var spare = inside && totalRoom is { } room ? (room - Vectors.SquaredNorm(residual.Values)) / (2 * variances.Sum()) : 0;
        residual.ScaleColumns(j => 1 / Math.Sqrt(variances[j]));
        return freeEntries.Select(
            entry => Vectors.Dot(residual.Column(entry.Row), residual.Column(entry.Column)) + (entry.Row == entry.Column ? spare : 0));
    }

    /// <summary>The entries of T that are variables, in the variables' order.</summary>
    private IEnumerable<(int Group, int Row, int Column)> FreeEntries()
    {
        foreach (var (group, (first, count)) in groups.Index())
        {
            for (var column = first; column < first + count; column++)
            {
                for (var row = totalRoom is null ? column + 1 : column; row < first + count; row++)
                {
                    yield return (group, row, column);
                }
            }
        }
    }
}
