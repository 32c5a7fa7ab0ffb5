namespace Acuity.Design;

/// <summary>
/// The factored Newton system [K Cᵀ; C −e/z] of a schedule. K is over the working variables, and then the offset if that is sought. It is a
/// band, with full rows at its end for whatever comes back at many steps. C has the spending limits, with slacks e and multipliers z.
/// </summary>
internal sealed class ScheduleNewtonMatrix
{
    // K's diagonal is raised by the least of these shares that makes it positive definite.
    private static readonly double[] Shifts = [1e-14, 1e-11, 1e-8, 1e-5, 1e-2];

    private readonly int[] unknowns;
    private readonly EnvelopeCholesky factor;
    private readonly double[] softness;
    private readonly Dense spending;
    private readonly Dense schur;

    private ScheduleNewtonMatrix(ScheduleSubproblem problem, LinearLimits linear, int[] unknowns, int[] places, EnvelopeCholesky factor)
    {
        this.unknowns = unknowns;
        this.factor = factor;
        var limits = problem.SpendingLimits;
        softness = Lists.Of(limits.Length, k => linear.Slacks[linear.FirstSpending + k] / linear.Multipliers[linear.FirstSpending + k]);
        spending = new Dense(limits.Length, unknowns.Length);
        schur = new Dense(limits.Length, limits.Length);
        if (limits.Length == 0)
        {
            return;
        }

        foreach (var (k, limit) in limits.Index())
        {
            foreach (var variable in limit.Variables.Where(variable => linear.IsWorking[variable]))
            {
                spending[k, places[variable]] = problem.Costs[variable];
            }
        }

        factor.SolveRightTransposed(spending);
        var complement = Product.Outer(spending);
        Array.ForEach(Lists.Indices(limits.Length), k => complement[k, k] += softness[k]);
        Cholesky.TryFactorShifted(complement, schur);
    }

    /// <summary>Null if K cannot be factored.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="linear">The linear limits.</param>
    /// <param name="panels">The parts of K from the bound.</param>
    /// <param name="ofTheOffset">K's last row, with an entry for each variable and then for the offset; or null if that is fixed.</param>
    public static ScheduleNewtonMatrix? Of(ScheduleSubproblem problem, LinearLimits linear, List<NewtonPanel> panels, double[]? ofTheOffset)
    {
        var working = Lists.Where(problem.Count, variable => linear.IsWorking[variable]);
        int[] unknowns = ofTheOffset is null ? working : [.. working, problem.Count];
        var places = new int[problem.Count];
        Array.ForEach(Lists.Indices(working.Length), place => places[working[place]] = place);
        var firstColumns = FirstColumns(unknowns.Length, panels, places);
        if (ofTheOffset is not null)
        {
            firstColumns[^1] = 0;
        }

        foreach (var shift in Shifts)
        {
            var matrix = new EnvelopeCholesky(firstColumns);
            panels.ForEach(panel => Add(panel.Columns, places.Pick(panel.Variables), matrix));
            foreach (var (place, unknown) in unknowns.Index())
            {
                if (ofTheOffset is not null)
                {
                    matrix[unknowns.Length - 1, place] = ofTheOffset[unknown];
                }

                matrix[place, place] = (matrix[place, place] * (1 + shift)) + (unknown < problem.Count ? linear.Barrier(unknown) : 0);
            }

            if (matrix.TryFactor())
            {
                return new ScheduleNewtonMatrix(problem, linear, unknowns, places, matrix);
            }
        }

        return null;
    }

    /// <summary>Solves K d + Cᵀz = r and C d − (e/z)(z − aims) = 0, for the change d and the spending limits' multipliers z.</summary>
    /// <param name="right">r, for each variable and then the offset.</param>
    /// <param name="aims">What each of those multipliers would be if its slack stayed.</param>
    public (double[] Change, double[] Multipliers) Solve(double[] right, ReadOnlySpan<double> aims)
    {
        var half = right.Pick(unknowns);
        factor.Solve(half);
        var multipliers = aims.ToArray();
        if (multipliers.Length > 0)
        {
            Vectors.Multiply(softness, multipliers);
            Product.AddTo(1, spending, half, multipliers);
            Cholesky.Solve(schur, multipliers);
            var pull = new double[half.Length];
            Product.DotColumns(spending, multipliers, pull);
            Vectors.Add(-1, pull, half);
        }

        factor.SolveTransposed(half);
        return (new Selection(unknowns, half).Spread(right.Length), multipliers);
    }

    private static int[] FirstColumns(int size, List<NewtonPanel> panels, int[] places)
    {
        var firstColumns = Lists.Indices(size);
        foreach (var (variables, columns) in panels)
        {
            var own = places.Pick(variables);
            var ofColumns = own[..columns.Columns];
            var least = ofColumns.DefaultIfEmpty().Min();
            var leastOfAll = own.DefaultIfEmpty().Min();
            Array.ForEach(own, row => firstColumns[row] = Math.Min(firstColumns[row], least));
            Array.ForEach(ofColumns, row => firstColumns[row] = Math.Min(firstColumns[row], leastOfAll));
        }

        return firstColumns;
    }

    /// <summary>An entry for two readings of one variable counts twice, since the upper triangle has it too.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Add(Dense columns, int[] places, EnvelopeCholesky matrix)
    {
        for (var j = 0; j < columns.Columns; j++)
        {
            var column = columns.Column(j);
            matrix[places[j], places[j]] += column[j];
            for (var i = j + 1; i < column.Length; i++)
            {
                var copies = places[i] == places[j] ? 2 : 1;
                matrix[Math.Max(places[i], places[j]), Math.Min(places[i], places[j])] += copies * column[i];
            }
        }
    }
}
