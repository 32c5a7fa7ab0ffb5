namespace Acuity.Design;

/// <summary>An SDP with each group of tied variables as one, whose coefficient is the sum of theirs. The dual stays as it is.</summary>
internal static class TiedSdp
{
    public static SdpProblem Of(SdpProblem sdp, TiedVariables? ties)
    {
        if (ties is null)
        {
            return sdp;
        }

        SdpBlock Merged(SdpBlock block) => block with
        {
            Terms = [.. block.Terms.GroupBy(term => ties.GroupOf(term.Variable), (group, terms) => new SdpTerm(group, Sum(terms, block)))],
        };
        return new SdpProblem(Vector<double>.Build.Dense(ties.Sums(sdp.Cost.ToArray())), [.. sdp.Blocks.Select(Merged)]);
    }

    public static SdpRequest Of(SdpRequest request, TiedVariables? ties)
    {
        Vector<double> Means(Vector<double> primal) => Vector<double>.Build.Dense(ties.Means(primal.ToArray()));
        return ties is null ? request : request with
        {
            InteriorPoint = request.InteriorPoint is { } inside ? Means(inside) : null,
            WarmStart = request.WarmStart is { } start ? start with { Primal = Means(start.Primal) } : null,
        };
    }

    /// <summary>A back end's point in the variables of the SDP as it was. One of another size stays wrong.</summary>
    public static SdpPoint Untied(SdpPoint point, TiedVariables? ties) => ties is null || point.Primal.Count < ties.Count
        ? point
        : point with { Primal = Vector<double>.Build.Dense(ties.Spread(point.Primal.ToArray())) };

    private static Coefficient Sum(IEnumerable<SdpTerm> terms, SdpBlock block)
    {
        Coefficient[] parts = [.. terms.Select(term => term.Coefficient)];
        if (parts.Length == 1 || Array.TrueForAll(parts, part => part is SparseCoefficient))
        {
            return parts.Length == 1 ? parts[0] : new SparseCoefficient([.. parts.SelectMany(part => part.Entries)]);
        }

        var sum = Matrix<double>.Build.Dense(block.Size, block.Size);
        foreach (var (row, column, value) in parts.SelectMany(part => part.Entries))
        {
            sum[Math.Max(row, column), Math.Min(row, column)] += value;
        }

        Dense.Of(sum).MirrorLower();
        return new DenseCoefficient(sum);
    }
}
