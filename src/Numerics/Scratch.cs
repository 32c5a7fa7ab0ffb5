using System.Buffers;

namespace Acuity.Numerics;

/// <summary>A pooled matrix with arbitrary contents, so that kernels allocate nothing once warm.</summary>
internal readonly ref struct Scratch
{
    private readonly double[] rented;

    public Scratch(int rows, int columns = 1)
    {
        rented = ArrayPool<double>.Shared.Rent(checked(rows * columns));
        Matrix = new Dense(rented, rows, columns);
    }

    public Dense Matrix { get; }

    public Span<double> Values => Matrix.Values;

    public void Dispose() => ArrayPool<double>.Shared.Return(rented);
}
