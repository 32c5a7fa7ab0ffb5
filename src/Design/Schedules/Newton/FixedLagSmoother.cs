namespace Acuity.Design;

/// <summary>
/// Makes one case's part of the Newton matrix as a band. A smoother carries the covariance V of the state with the recent readings, and
/// their own covariance S. Given those, each step is a design for one update. A reading leaves the window once its influence has faded.
/// That only slows the Newton steps, since their residuals are exact, and each step adds a semidefinite block.
/// </summary>
/// <param name="state">The case.</param>
/// <param name="isWorking">Whether each variable is in the working set.</param>
/// <param name="faded">The share of a reading's influence that may be left when it leaves.</param>
internal sealed class FixedLagSmoother(CaseState state, bool[] isWorking, double faded)
{
    // The window holds no more readings than this, nor than keep what all steps store of them within so many values.
    private const int MostReadings = 1500;
    private const double MostValues = 6e7;

    // A window of so few takes no time, so none leaves it.
    private const int FewestReadings = 48;

    // A cycle runs for at most so many steps to fill the window.
    private const int LongestRunIn = 20_000;

    // The oldest readings are tested so many at a time.
    private const int Batch = 24;

    private readonly KalmanPass pass = state.Pass;
    private readonly List<NewtonPanel> panels = [];
    private readonly List<int> variables = [];
    private readonly List<double> influences = [];
    private Dense cross = new(state.Pass.System.StateCount, 0);

    // S and the Newton matrix of the window are blocks on the diagonals of these. They slide down as readings leave.
    private Dense covariances = new(0, 0);
    private Dense newtons = new(0, 0);
    private int first;
    private bool isFull;

    private int Widest
    {
        get
        {
            var perReading = (double)pass.Steps.Length * (state.Limits[0].Targets.Columns + pass.System.Channels);
            return Math.Max(2 * pass.System.Channels, (int)Math.Min(MostReadings, MostValues / perReading));
        }
    }

    public List<NewtonPanel> Run()
    {
        var adjoints = pass.Adjoints(step => state.LimitAt[step]?.Targets);
        var steps = pass.Steps.Length;
        for (var taken = 0; pass.Cycle is not null && (taken % steps > 0 || (!isFull && taken < LongestRunIn)); taken++)
        {
            Advance(taken % steps, adjoints[taken % steps]);
        }

        panels.Clear();
        for (var step = 0; step < steps; step++)
        {
            Advance(step, adjoints[step]);
            if (state.LimitAt[step] is { } limit)
            {
                limit.Linearize([.. variables], Product.Of(limit.Targets.T, cross), Window(covariances), Window(newtons));
            }
        }

        Release(variables.Count);
        return panels;
    }

    private Dense Window(Dense matrix) => matrix.Block(first, first, variables.Count, variables.Count);

    /// <summary>V ← [A V, P H] and S ← [S − VᵀN NᵀV, ·; Hᵀ A V, HᵀP H], without the readings that have faded.</summary>
    private void Advance(int step, Dense adjoint)
    {
        SolveContext.ThrowIfAbandoned((double)pass.Steps.Length * cross.Columns * cross.Columns);
        var (posterior, closedLoop, innovations, _) = pass.Steps[step];
        var (channels, newcomers) = state.WorkingAt(step, isWorking);
        var sensors = pass.System.Steps[step].Sensors.PickColumns(channels);
        var grown = Dense.Uninitialized(cross.Rows, cross.Columns + channels.Length);
        Product.Multiply(1, closedLoop, cross, 0, grown.ColumnRange(0, cross.Columns));
        Product.Multiply(1, posterior, sensors, 0, grown.ColumnsFrom(cross.Columns));
        var leaving = Math.Max(CountFaded(grown, adjoint, grown.Columns - FewestReadings), grown.Columns - Widest);
        Release(leaving);
        if (innovations.Columns > 0)
        {
            var learnt = Product.Of(innovations.T, cross.ColumnsFrom(leaving));
            Product.MultiplyLower(-1, learnt.T, learnt, 1, Window(covariances));
        }

        var kept = variables.Count;
        cross = grown.ColumnsFrom(leaving);
        MakeRoom(cross.Columns);
        variables.AddRange(newcomers);
        influences.AddRange(FilterTargets.Variances(cross.ColumnsFrom(kept), adjoint));
        Product.Multiply(1, sensors.T, cross, 0, Window(covariances).RowsFrom(kept));
        Window(newtons).RowsFrom(kept).Clear();
    }

    /// <summary>The number of oldest readings whose influence vᵀZ v has faded, up to some.</summary>
    private int CountFaded(Dense moved, Dense adjoint, int most)
    {
        var count = Math.Clamp(most, 0, variables.Count);
        for (var start = 0; start < count; start += Batch)
        {
            var left = FilterTargets.Variances(moved.ColumnRange(start, Math.Min(Batch, count - start)), adjoint);
            for (var k = 0; k < left.Length; k++)
            {
                if (left[k] > faded * influences[start + k])
                {
                    return start + k;
                }
            }
        }

        return count;
    }

    /// <summary>No later step adds to the columns of readings that leave, so those are final.</summary>
    private void Release(int leaving)
    {
        if (leaving == 0)
        {
            return;
        }

        panels.Add(new NewtonPanel([.. variables], Window(newtons).ColumnRange(0, leaving).Clone()));
        variables.RemoveRange(0, leaving);
        influences.RemoveRange(0, leaving);
        first += leaving;
        isFull = true;
    }

    private void MakeRoom(int readings)
    {
        if (first + readings <= covariances.Rows)
        {
            return;
        }

        Dense MovedUp(Dense matrix)
        {
            var roomy = 3 * readings <= 2 * matrix.Rows ? matrix : new Dense((2 * readings) + 1, (2 * readings) + 1);
            Window(matrix).CopyTo(roomy.Block(0, 0, variables.Count, variables.Count));
            return roomy;
        }

        covariances = MovedUp(covariances);
        newtons = MovedUp(newtons);
        first = 0;
    }
}
