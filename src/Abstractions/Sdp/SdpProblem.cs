namespace Acuity.Abstractions;

/// <summary>The cone in which a block must lie.</summary>
public enum BlockKind
{
    /// <summary>A symmetric matrix with no negative eigenvalue.</summary>
    Semidefinite,

    /// <summary>A diagonal matrix with no negative entry: one linear inequality a row.</summary>
    Linear,
}

/// <summary>The term xᵢFᵢ of a block.</summary>
/// <param name="Variable">i, from 0.</param>
/// <param name="Coefficient">Fᵢ.</param>
public readonly record struct SdpTerm(int Variable, Coefficient Coefficient);

/// <summary>One constraint Σ xᵢFᵢ ⪰ F₀.</summary>
/// <param name="Kind">The cone.</param>
/// <param name="Size">The number of rows.</param>
/// <param name="Constant">F₀.</param>
/// <param name="Terms">The variables that appear, each at most once.</param>
public sealed record SdpBlock(BlockKind Kind, int Size, Coefficient Constant, IReadOnlyList<SdpTerm> Terms);

/// <summary>
/// Minimise cᵀx with Σ xᵢFᵢ ⪰ F₀ in every block. Its dual: maximise ⟨F₀, X⟩ with ⟨Fᵢ, X⟩ = cᵢ and X ⪰ 0. These are SDPA's signs.
/// </summary>
public sealed class SdpProblem
{
    /// <summary>Creates a problem and checks that its parts fit together.</summary>
    /// <param name="cost">c.</param>
    /// <param name="blocks">The constraints.</param>
    public SdpProblem(Vector<double> cost, IReadOnlyList<SdpBlock> blocks)
    {
        Cost = Require.Finite(cost, "cost");
        Blocks = Require.NotNull(blocks);
        Require.Between(cost.Count, 1, Limits.SdpVariables, "the number of SDP variables");
        Require.Between(blocks.Count, 1, Limits.SdpBlocks, "the number of SDP blocks");
        for (var i = 0; i < blocks.Count; i++)
        {
            Check(blocks[i], Invariant($"block {i + 1}"));
        }
    }

    /// <summary>c.</summary>
    public Vector<double> Cost { get; }

    /// <summary>The constraints.</summary>
    public IReadOnlyList<SdpBlock> Blocks { get; }

    private void Check(SdpBlock block, string place)
    {
        var linear = block.Kind == BlockKind.Linear;
        Require.Between(block.Size, 1, linear ? Limits.SdpLinearRows : Limits.SdpBlockSize, $"the size of {place}");
        var seen = new HashSet<int>();
        CheckCoefficient(block.Constant);
        foreach (var (variable, coefficient) in block.Terms)
        {
            if ((uint)variable >= Cost.Count || !seen.Add(variable))
            {
                throw new InputException(place, Invariant($"variable {variable} is repeated, or not one of the {Cost.Count}"));
            }

            CheckCoefficient(coefficient);
        }

        void CheckCoefficient(Coefficient coefficient)
        {
            if (!coefficient.Fits(block.Size) || (linear && coefficient.Entries.Any(entry => entry.Row != entry.Column)))
            {
                throw new InputException(place, "a coefficient is not finite, or has entries outside the block");
            }
        }
    }
}
