namespace Acuity.Design;

/// <summary>
/// One forecast and analysis of a Kalman filter's covariance. With the forecast X, the weighted sensors B and I + BᵀX B = C Cᵀ, it takes
/// the covariance v of the state with any earlier reading to A v, and lowers that reading's own variance by |Nᵀv|².
/// </summary>
/// <param name="Posterior">P = X − K Kᵀ, with K = X B C⁻ᵀ.</param>
/// <param name="ClosedLoop">A = F − K Nᵀ.</param>
/// <param name="Innovations">N = FᵀB C⁻ᵀ.</param>
/// <param name="Root">A root of P, which only the square-root form has.</param>
internal sealed record KalmanStep(Dense Posterior, Dense ClosedLoop, Dense Innovations, Dense? Root)
{
    /// <summary>What stands for the step before the first.</summary>
    public static KalmanStep Start(Dense root) => new(Product.Outer(root), default, default, root);

    /// <summary>The next step in covariance form. It is the faster, but loses as many digits as a reading lowers a variance by.</summary>
    public KalmanStep Next(LinearSystem system, Dense information)
    {
        var covariance = system.Forecast(Posterior);
        if (information.Columns == 0)
        {
            return new KalmanStep(covariance, system.Transition, information, null);
        }

        var gain = Product.Of(covariance, information);
        var ofReadings = Product.Of(information.T, gain);
        ofReadings.AddToDiagonal(1);
        if (!Cholesky.TryFactor(ofReadings))
        {
            return new KalmanStep(covariance.Scale(double.NaN), system.Transition, information, null);
        }

        Triangular.SolveRightTransposed(ofReadings, gain);
        Product.MultiplyLower(-1, gain, gain.T, 1, covariance);
        covariance.MirrorLower();
        return Analysed(covariance, null, system, information, ofReadings, gain);
    }

    /// <summary>The next step in square-root form. With G Gᵀ = X, it triangularises [I BᵀG; 0 G] to [C 0; K R].</summary>
    public KalmanStep NextByRoots(LinearSystem system, Dense information)
    {
        var readings = information.Columns;
        var forecast = Product.Of(system.Transition, Root!.Value).Beside(system.NoiseRoot);
        var array = new Dense(readings + forecast.Rows, readings + forecast.Columns);
        array.Block(0, 0, readings, readings).AddToDiagonal(1);
        Product.Multiply(1, information.T, forecast, 0, array.Block(0, readings, readings, forecast.Columns));
        forecast.CopyTo(array.Corner(readings));
        var triangle = Qr.CompressColumns(array);
        var root = triangle.Corner(readings).Clone();
        var gain = triangle.Block(readings, 0, forecast.Rows, readings);
        return Analysed(Product.Outer(root), root, system, information, triangle.Block(0, 0, readings, readings), gain);
    }

    private static KalmanStep Analysed(Dense posterior, Dense? root, LinearSystem system, Dense information, Dense ofReadings, Dense gain)
    {
        if (information.Columns == 0)
        {
            return new KalmanStep(posterior, system.Transition, information, root);
        }

        var innovations = Product.Of(system.Transition.T, information);
        Triangular.SolveRightTransposed(ofReadings, innovations);
        var closedLoop = system.Transition.Clone();
        Product.Multiply(-1, gain, innovations.T, 1, closedLoop);
        return new KalmanStep(posterior, closedLoop, innovations, root);
    }
}
