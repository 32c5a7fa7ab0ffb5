namespace Acuity.Numerics;

/// <summary>Where a matrix may have nonzero entries.</summary>
internal enum Structure
{
    Full,
    Lower,
    Upper,
}

/// <summary>A factor of a product. A triangular <paramref name="Structure"/> only saves work: the zeros must be stored.</summary>
/// <param name="Source">The stored matrix.</param>
/// <param name="Transposed">Whether the factor is its transpose.</param>
/// <param name="Structure">The structure of the factor, after any transposition.</param>
internal readonly record struct Operand(Dense Source, bool Transposed = false, Structure Structure = Structure.Full)
{
    public int Rows => Transposed ? Source.Columns : Source.Rows;

    public int Columns => Transposed ? Source.Rows : Source.Columns;

    public static implicit operator Operand(Dense source) => new(source);
}

/// <summary>C ← α·A B + β·C, on the given rows and columns of C.</summary>
internal readonly record struct ProductPart(
    double Alpha, Operand A, Operand B, double Beta, Dense C, bool LowerOnly, int FirstRow, int EndRow, int FirstColumn, int EndColumn);
