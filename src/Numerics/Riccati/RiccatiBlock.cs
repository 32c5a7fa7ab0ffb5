namespace Acuity.Numerics;

/// <summary>A <see cref="SteadyStateBlock"/> in the matrices of the kernels.</summary>
internal sealed record RiccatiBlock(LinearSystem System, Dense Targets, Criterion Criterion)
{
    public int MultiplierCount => Criterion switch
    {
        Criterion.Total => 1,
        Criterion.Worst => Targets.Columns,
        _ => Targets.Columns * Targets.Columns,
    };

    public static RiccatiBlock Of(SteadyStateBlock block)
    {
        var states = block.Transition.RowCount;
        Dense Checked(Matrix<double> matrix, string name) => Dense.Of(Require.Shape(matrix, states, matrix.ColumnCount, name));
        var transition = Dense.Of(Require.Shape(block.Transition, states, states, "a block's transition"));
        var system = new LinearSystem(transition, Checked(block.NoiseRoot, "a block's noise"), Checked(block.Sensors, "a block's sensors"));
        return new RiccatiBlock(system, Checked(block.Targets, "a block's targets"), block.Criterion);
    }

    public SteadyStateBlock ToBlock() =>
        new(System.Transition.ToMatrix(), System.NoiseRoot.ToMatrix(), System.Sensors.ToMatrix(), Targets.ToMatrix(), Criterion);

    /// <summary>See <see cref="SteadyState.Of"/>.</summary>
    public SteadyState? SteadyStateAt(double[] precisions, SteadyState? near, double roughness)
    {
        var all = Lists.Of(System.Sensors.Columns, sensor => sensor < precisions.Length ? precisions[sensor] : 1);
        return SteadyState.Of(System, all, near, roughness);
    }
}
