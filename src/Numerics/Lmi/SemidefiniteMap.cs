namespace Acuity.Numerics;

/// <summary>A semidefinite block, with each coefficient held as rank-one where it is that, and as sparse otherwise.</summary>
internal sealed class SemidefiniteMap : BlockMap
{
    private readonly List<(int Variable, double Value)> squaredNorms = [];

    public SemidefiniteMap(SdpBlock block)
    {
        List<(int, MatrixEntry[])> sparseTerms = [];
        List<(int, double, double[])> rankOneTerms = [];
        foreach (var (variable, coefficient) in block.Terms)
        {
            var given = coefficient as RankOneCoefficient;
            var entries = given is null ? Canonical(coefficient) : [];
            var rankOne = given is null ? RankOneTerms.Detect(entries, block.Size) : (given.Weight, given.Vector.ToArray());
            if (rankOne is not null)
            {
                var (weight, vector) = rankOne.Value;
                rankOneTerms.Add((variable, weight, vector));
                squaredNorms.Add((variable, Math.Pow(weight * Vectors.SquaredNorm(vector), 2)));
            }
            else if (entries.Length > 0)
            {
                sparseTerms.Add((variable, entries));
                squaredNorms.Add((variable, entries.Sum(entry => entry.Value * entry.Value * (entry.Row == entry.Column ? 1 : 2))));
            }
        }

        Sparse = new SparseTerms(block.Size, sparseTerms);
        RankOne = new RankOneTerms(block.Size, rankOneTerms);
        Constant = Expand(block.Constant, block.Size);
    }

    public override Dense Constant { get; }

    public SparseTerms Sparse { get; }

    public RankOneTerms RankOne { get; }

    public override void Combine(ReadOnlySpan<double> x, Dense target)
    {
        if (RankOne.Count > 0)
        {
            RankOne.Combine(x, target);
        }
        else
        {
            target.Values.Clear();
        }

        Sparse.AddTo(x, target);
    }

    public override void AddInnerProducts(Dense x, Span<double> target)
    {
        Sparse.AddInnerProducts(x, target);
        if (RankOne.Count > 0)
        {
            RankOne.AddInnerProducts(x, target);
        }
    }

    public override void AddSchur(Dense x, Dense y, Dense schur)
    {
        Sparse.AddSchur(x, y, schur);
        if (RankOne.Count > 0)
        {
            RankOne.AddSchur(x, y, Sparse, schur);
        }
    }

    public override void AddSquaredNorms(Span<double> target)
    {
        foreach (var (variable, value) in squaredNorms)
        {
            target[variable] += value;
        }
    }

    public override Dense Identity(double factor) => Dense.Identity(Size).Scale(factor);

    private static Dense Expand(Coefficient coefficient, int size)
    {
        var matrix = new Dense(size, size);
        if (coefficient is DenseCoefficient dense)
        {
            Dense.Of(dense.Matrix).CopyTo(matrix);
        }
        else
        {
            foreach (var (row, column, value) in coefficient.Entries)
            {
                matrix[Math.Max(row, column), Math.Min(row, column)] += value;
            }
        }

        matrix.MirrorLower();
        return matrix;
    }
}
