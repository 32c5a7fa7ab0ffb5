namespace Acuity.Backends.Admm;

/// <summary>
/// Anderson acceleration of v ← v + f(v), type II: the next point is the combination of recent ones whose steps cancel best.
/// A point whose step turns out much longer than that of the point before is given up for the plain step.
/// </summary>
internal sealed class Anderson(int length, int memory)
{
    // Successive steps are nearly parallel, so their Gram matrix is always shifted a little.
    private const double Regularization = 1e-10;

    private const double Tolerated = 2;
    private const double Damping = 1e-8;

    private readonly Dense stepChanges = new(length, memory);
    private readonly Dense imageChanges = new(length, memory);
    private readonly Dense gram = new(memory, memory);
    private readonly Dense factor = new(memory, memory);
    private readonly double[] mixture = new double[memory];
    private readonly double[] lastStep = new double[length];
    private readonly double[] lastImage = new double[length];
    private double lastNorm;
    private int stored = -1;

    public void Reset() => stored = -1;

    /// <summary>Whether the step at an extrapolated point shows it to be worse than the plain one.</summary>
    public bool Rejects(ReadOnlySpan<double> step) => stored > 0 && !(Vectors.Norm(step) <= Tolerated * lastNorm);

    public void Retreat(Span<double> state)
    {
        lastImage.CopyTo(state);
        Reset();
    }

    /// <summary>Moves the state to the next point.</summary>
    public void Advance(Span<double> state, ReadOnlySpan<double> step)
    {
        Vectors.Add(1, step, state);
        if (memory == 0)
        {
            return;
        }

        if (stored >= 0)
        {
            Record(stored % memory, state, step);
        }

        stored++;
        step.CopyTo(lastStep);
        state.CopyTo(lastImage);
        lastNorm = Vectors.Norm(step);
        if (stored > 0)
        {
            Extrapolate(Math.Min(stored, memory), state, step);
        }
    }

    private void Record(int slot, ReadOnlySpan<double> image, ReadOnlySpan<double> step)
    {
        step.CopyTo(stepChanges.Column(slot));
        image.CopyTo(imageChanges.Column(slot));
        Vectors.Add(-1, lastStep, stepChanges.Column(slot));
        Vectors.Add(-1, lastImage, imageChanges.Column(slot));
        var count = Math.Min(stored + 1, memory);
        Product.DotColumns(stepChanges.ColumnRange(0, count), stepChanges.Column(slot), gram.Column(slot)[..count]);
        for (var j = 0; j < count; j++)
        {
            gram[slot, j] = gram[j, slot];
        }

        // Where the steps barely change, as on an infeasible problem, this keeps the extrapolation short.
        gram[slot, slot] += Damping * Vectors.SquaredNorm(imageChanges.Column(slot));
    }

    private void Extrapolate(int count, Span<double> state, ReadOnlySpan<double> step)
    {
        var root = factor.Block(0, 0, count, count);
        var weights = mixture.AsSpan(0, count);
        if (Cholesky.TryFactorShifted(gram.Block(0, 0, count, count), root, firstShift: Regularization))
        {
            Product.DotColumns(stepChanges.ColumnRange(0, count), step, weights);
            Cholesky.Solve(root, weights);
            Product.AddTo(-1, imageChanges.ColumnRange(0, count), weights, state);
        }
    }
}
