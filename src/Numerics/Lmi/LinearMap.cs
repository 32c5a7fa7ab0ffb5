namespace Acuity.Numerics;

/// <summary>A linear block: sparse rows aᵀx ≥ b.</summary>
internal sealed class LinearMap : BlockMap
{
    // Row is the inequality and Column the variable; sorted by row, then by variable.
    private readonly MatrixEntry[] entries;

    public LinearMap(SdpBlock block)
    {
        var all = new List<MatrixEntry>();
        foreach (var (variable, coefficient) in block.Terms)
        {
            foreach (var entry in Canonical(coefficient))
            {
                all.Add(entry with { Column = variable });
            }
        }

        entries = [.. all];
        Array.Sort(entries, (a, b) => a.Row != b.Row ? a.Row - b.Row : a.Column - b.Column);
        Constant = new Dense(block.Size, 1);
        foreach (var entry in block.Constant.Entries)
        {
            Constant[entry.Row, 0] += entry.Value;
        }
    }

    public override Dense Constant { get; }

    [MethodImpl(AggressiveOptimization)]
    public override void Combine(ReadOnlySpan<double> x, Dense target)
    {
        var values = target.Values;
        values.Clear();
        foreach (var (row, variable, value) in entries)
        {
            values[row] += value * x[variable];
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public override void AddInnerProducts(Dense x, Span<double> target)
    {
        foreach (var (row, variable, value) in entries)
        {
            target[variable] += value * x[row, 0];
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public override void AddSchur(Dense x, Dense y, Dense schur)
    {
        for (var first = 0; first < entries.Length; first++)
        {
            var (row, variable, value) = entries[first];
            var weight = x[row, 0] * y[row, 0] * value;
            var column = schur.Column(variable);
            for (var k = first; k < entries.Length && entries[k].Row == row; k++)
            {
                column[entries[k].Column] += weight * entries[k].Value;
            }
        }
    }

    public override void AddSquaredNorms(Span<double> target)
    {
        foreach (var (_, variable, value) in entries)
        {
            target[variable] += value * value;
        }
    }

    public override Dense Identity(double factor) => Dense.Filled(Size, 1, factor);
}
