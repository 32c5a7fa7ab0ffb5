namespace Acuity.Numerics;

/// <summary>One block of an <see cref="SdpProblem"/> as a linear map from x to Σ xᵢFᵢ, laid out for speed.</summary>
internal abstract class BlockMap
{
    /// <summary>F₀: a symmetric matrix, or one column for a linear block. Every matrix passed to the map has this shape.</summary>
    public abstract Dense Constant { get; }

    public int Size => Constant.Rows;

    /// <summary>Z ← Σ xᵢFᵢ.</summary>
    public abstract void Combine(ReadOnlySpan<double> x, Dense target);

    /// <summary>yᵢ ← yᵢ + ⟨Fᵢ, X⟩.</summary>
    public abstract void AddInnerProducts(Dense x, Span<double> target);

    /// <summary>Mᵢⱼ ← Mᵢⱼ + ⟨Fᵢ, X Fⱼ Y⟩ on the lower triangle, for symmetric X and Y.</summary>
    public abstract void AddSchur(Dense x, Dense y, Dense schur);

    /// <summary>yᵢ ← yᵢ + ‖Fᵢ‖².</summary>
    public abstract void AddSquaredNorms(Span<double> target);

    /// <summary>The identity of this block's cone, times a factor.</summary>
    public abstract Dense Identity(double factor);

    public Dense NewMatrix() => new(Constant.Rows, Constant.Columns);

    /// <summary>The nonzero entries of the lower triangle, each once.</summary>
    public static MatrixEntry[] Canonical(Coefficient coefficient)
    {
        var entries = coefficient.Entries.ToArray();
        foreach (ref var entry in entries.AsSpan())
        {
            if (entry.Row < entry.Column)
            {
                entry = new(entry.Column, entry.Row, entry.Value);
            }
        }

        Array.Sort(entries, (a, b) => a.Column != b.Column ? a.Column - b.Column : a.Row - b.Row);
        var count = 0;
        foreach (var entry in entries)
        {
            var repeated = count > 0 && entries[count - 1].Row == entry.Row && entries[count - 1].Column == entry.Column;
            var sum = repeated ? entry.Value + entries[--count].Value : entry.Value;
            if (sum != 0)
            {
                entries[count++] = entry with { Value = sum };
            }
        }

        return count == entries.Length ? entries : entries[..count];
    }
}
