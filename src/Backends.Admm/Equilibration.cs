namespace Acuity.Backends.Admm;

/// <summary>
/// Ruiz's method: scale rows and variables in turn until the largest entry of each is near 1. Only the rows' scales are kept,
/// since ADMM's step in x is an exact least-squares solve, which no scaling of x changes.
/// </summary>
internal static class Equilibration
{
    private const int Passes = 8;
    private const double Limit = 1e8;

    /// <summary>eᵢ² for each row of each block.</summary>
    public static double[][] SquaredRowScales(SdpProblem problem)
    {
        var entries = problem.Blocks
            .Select(block => block.Terms.Select(term => (term.Variable, Entries: Largest(term.Coefficient))).ToArray())
            .ToArray();
        var rows = problem.Blocks.Select(block => Enumerable.Repeat(1.0, block.Size).ToArray()).ToArray();
        var variables = Enumerable.Repeat(1.0, problem.Cost.Count).ToArray();
        for (var pass = 0; pass < Passes; pass++)
        {
            var ofVariables = new double[variables.Length];
            foreach (var (terms, scales) in entries.Zip(rows))
            {
                var ofRows = new double[scales.Length];
                foreach (var (variable, own) in terms)
                {
                    foreach (var (row, column, value) in own)
                    {
                        var size = Math.Abs(value) * variables[variable] * Math.Sqrt(scales[row] * scales[column]);
                        ofRows[row] = Math.Max(ofRows[row], size);
                        ofRows[column] = Math.Max(ofRows[column], size);
                        ofVariables[variable] = Math.Max(ofVariables[variable], size);
                    }
                }

                Shrink(scales, ofRows);
            }

            Shrink(variables, ofVariables);
        }

        return rows;
    }

    private static void Shrink(double[] scales, double[] sizes)
    {
        for (var i = 0; i < scales.Length; i++)
        {
            if (sizes[i] > 0)
            {
                scales[i] = Math.Clamp(scales[i] / Math.Sqrt(sizes[i]), 1 / Limit, Limit);
            }
        }
    }

    /// <summary>The entries that matter to a maximum. A rank-one coefficient counts by its norm, in every row alike.</summary>
    private static MatrixEntry[] Largest(Coefficient coefficient)
    {
        if (coefficient is not RankOneCoefficient { Vector: var vector, Weight: var weight })
        {
            return [.. coefficient.Entries];
        }

        var norm = weight * vector.DotProduct(vector);
        return [.. Enumerable.Range(0, vector.Count).Select(row => new MatrixEntry(row, row, norm))];
    }
}
