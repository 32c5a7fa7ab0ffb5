namespace Acuity.Design;

/// <summary>A station's leave-one-out mean squared error, and the kriging variance that the kernel promises for it.</summary>
internal sealed record LeaveOneOut(double Real, double Promised)
{
    public double Ratio => Real / Promised;

    /// <summary>
    /// Every station in turn, from one inverse. With A = K⁻¹ − K⁻¹11ᵀK⁻¹ / 1ᵀK⁻¹1, the error at station i is (A y)ᵢ / Aᵢᵢ, and its promised
    /// variance is 1 / Aᵢᵢ. The scatter is that of <see cref="KernelFit"/>.
    /// </summary>
    public static LeaveOneOut[] Each(Kernel kernel, Coordinates places, Dense scatter)
    {
        var count = scatter.Rows;
        var precision = new Dense(count, count);
        Cholesky.Invert(KernelMatrix.Factor(KernelMatrix.OfStations(kernel, places)), new Dense(count, count), precision);
        var sums = new Dense(precision.RowSums(), count, 1);
        Product.Multiply(-1 / sums.RowSums().Sum(), sums, sums.T, 1, precision);

        var squares = Product.Of(precision, scatter).SquaredRowNorms();
        var promised = Array.ConvertAll(precision.Diagonal(), entry => 1 / entry);
        return Lists.Of(count, station => new LeaveOneOut(squares[station] * promised[station] * promised[station], promised[station]));
    }
}
