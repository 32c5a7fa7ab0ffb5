namespace Acuity.Design;

/// <summary>
/// Makes one case's part of the Newton matrix exactly, from Dᵢ = −∂P/∂xᵢ for each variable. That obeys Dᵢ ← A DᵢAᵀ + UᵢUᵢᵀ, where U = P H
/// for the variable's readings. It takes no longer for a long memory, and so suits few variables that come back at many steps.
/// </summary>
internal sealed class ForwardSensitivities(CaseState state, bool[] isWorking)
{
    // A cycle is worth this many multiplications, even if it has many variables. The sensitivities may take so many values.
    private const double MostWorkForACycle = 1e8;
    private const double MostValues = 5e7;

    // A step takes about so many products of matrices for each variable.
    private const int ProductsPerVariable = 8;

    private readonly KalmanPass pass = state.Pass;
    private readonly int[] working = Lists.Where(isWorking.Length, variable => isWorking[variable]);

    /// <summary>Whether this is the better way for so many variables.</summary>
    public static bool Suit(TimeVaryingSystem system, int variables)
    {
        var values = (double)variables * system.StateCount * system.StateCount;
        var work = system.Steps.Length * values * ((ProductsPerVariable * system.StateCount) + variables);
        return values <= MostValues && (variables <= system.Channels || (system.Schedule.IsPeriodic && work <= MostWorkForACycle));
    }

    public List<NewtonPanel> Run()
    {
        var states = pass.System.StateCount;
        var sensitivities = Array.ConvertAll(working, _ => new Dense(states, states));
        if (pass.Cycle is { } cycle)
        {
            for (var step = 0; step < pass.Steps.Length; step++)
            {
                sensitivities = Advanced(sensitivities, step);
            }

            sensitivities = Array.ConvertAll(sensitivities, cycle.Accumulated);
        }

        var newton = new Dense(working.Length, working.Length);
        for (var step = 0; step < pass.Steps.Length; step++)
        {
            SolveContext.ThrowIfAbandoned((double)pass.Steps.Length * working.Length * states * states);
            var before = sensitivities;
            sensitivities = Advanced(before, step);
            AddHessian(step, before, sensitivities, newton);
            if (state.LimitAt[step] is { } limit)
            {
                limit.Linearize(working, Array.ConvertAll(sensitivities, each => Product.Sandwich(limit.Targets.T, each)), newton);
            }
        }

        return [new NewtonPanel(working, newton)];
    }

    /// <summary>The step's H and U = P H for the readings of working variables, with the place of each one's variable.</summary>
    private (Dense Sensors, Dense Cross, int[] Places) ReadingsAt(int step)
    {
        var (channels, variables) = state.WorkingAt(step, isWorking);
        var sensors = pass.System.Steps[step].Sensors.PickColumns(channels);
        var places = Array.ConvertAll(variables, variable => Array.BinarySearch(working, variable));
        return (sensors, Product.Of(pass.Steps[step].Posterior, sensors), places);
    }

    private Dense[] Advanced(Dense[] sensitivities, int step)
    {
        var advanced = Array.ConvertAll(sensitivities, each => Product.Sandwich(pass.Steps[step].ClosedLoop, each));
        var (_, cross, places) = ReadingsAt(step);
        foreach (var (reading, place) in places.Index())
        {
            Product.Multiply(1, cross.ColumnRange(reading, 1), cross.ColumnRange(reading, 1).T, 1, advanced[place]);
        }

        return advanced;
    }

    /// <summary>
    /// What a step adds to the Hessian of the weighted variances, whose adjoint is Z. With Eᵢ = A DᵢN from before the step, that is
    /// M + Mᵀ − 2⟨Eᵢ, Z Eⱼ⟩. Here Mᵢⱼ sums uᵀZ (2Dᵢ − UᵢUᵢᵀ) h over the readings of variable j, with Dᵢ from after the step.
    /// </summary>
    private void AddHessian(int step, Dense[] before, Dense[] after, Dense newton)
    {
        var (_, closedLoop, innovations, _) = pass.Steps[step];
        if (innovations.Columns == 0)
        {
            return;
        }

        var adjoint = state.Adjoints[step];
        var lost = new Dense(innovations.Rows, innovations.Columns * working.Length);
        var (sensors, cross, places) = ReadingsAt(step);
        var weighted = Product.Of(adjoint, cross);
        var mixed = new Dense(working.Length, working.Length);
        for (var i = 0; i < working.Length; i++)
        {
            var own = lost.ColumnRange(i * innovations.Columns, innovations.Columns);
            Product.Multiply(1, closedLoop, Product.Of(before[i], innovations), 0, own);
            var moved = Product.Of(after[i], sensors);
            foreach (var (reading, j) in places.Index())
            {
                mixed[i, j] += 2 * Vectors.Dot(weighted.Column(reading), moved.Column(reading));
            }
        }

        var ofPairs = Product.Of(cross.T, weighted);
        Vectors.Multiply(Product.Of(cross.T, sensors).Values, ofPairs.Values);
        foreach (var (a, i) in places.Index())
        {
            foreach (var (b, j) in places.Index())
            {
                mixed[i, j] -= ofPairs[a, b];
            }
        }

        mixed.Symmetrize();
        Vectors.Add(2, mixed.Values, newton.Values);
        Dense ByVariable(Dense all) => all.Reshape(0, innovations.Rows * innovations.Columns, working.Length);
        Product.MultiplyLower(-2, ByVariable(lost).T, ByVariable(Product.Of(adjoint, lost)), 1, newton);
    }
}
