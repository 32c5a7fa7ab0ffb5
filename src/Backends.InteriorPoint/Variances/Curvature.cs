namespace Acuity.Backends.InteriorPoint;

/// <summary>The matrix (A Aᵀ) ∘ (B Bᵀ) + diag(d), one row a sensor, with A the weighted rows, B the sensors and d the diagonal.</summary>
internal sealed record Curvature(Dense Weighted, Dense Sensors, double[] Diagonal)
{
    /// <summary>The diagonal of the entrywise product.</summary>
    public double[] ProductDiagonal()
    {
        var diagonal = Weighted.SquaredRowNorms();
        Vectors.Multiply(Sensors.SquaredRowNorms(), diagonal);
        return diagonal;
    }

    /// <summary>The same matrix on some sensors.</summary>
    public Curvature On(int[] sensors) => new(Weighted.PickRows(sensors), Sensors.PickRows(sensors), Diagonal.Pick(sensors));

    /// <summary>Adds the columns of the entrywise product that belong to the sensors of <paramref name="part"/>.</summary>
    public void AddProductColumns(Curvature part, Dense columns)
    {
        using var outer = new Scratch(columns.Rows, columns.Columns);
        using var covariance = new Scratch(columns.Rows, columns.Columns);
        Product.Multiply(1, Weighted, part.Weighted.T, 0, outer.Matrix);
        Product.Multiply(1, Sensors, part.Sensors.T, 0, covariance.Matrix);
        Vectors.AddProduct(1, outer.Values, covariance.Values, columns.Values);
    }
}
