namespace Acuity.Numerics;

/// <summary>
/// A first guess at the forecast covariance of a Kalman filter's steady state. Any number of its steps maps a forecast X to
/// Q + A X (I + G X)⁻¹ Aᵀ, and two such maps make one of the same form, so each round doubles the number of steps.
/// </summary>
internal static class RiccatiDoubling
{
    private const int MostDoublings = 44;

    // The squared norms at which A has no more say, and at which a matrix grows without limit.
    private const double Vanished = 1e-10;
    private const double Exploded = 1e250;

    // G is updated by a difference, which loses its digits if a reading's signal-to-noise ratio is far above this.
    private const double MostSignalToNoise = 1e6;

    /// <summary>Null if the covariance grows without limit.</summary>
    /// <param name="system">The system.</param>
    /// <param name="informationRoot">B, with G = B Bᵀ.</param>
    /// <param name="addedNoise">Variances added to Q. Without them, a growing mode that no noise drives would stay at 0.</param>
    public static Dense? Forecast(LinearSystem system, Dense informationRoot, double[] addedNoise)
    {
        var strengths = informationRoot.SquaredColumnNorms();
        var tempered = informationRoot.Clone().ScaleColumns(k => Math.Sqrt(Math.Min(1, MostSignalToNoise / strengths[k])));
        var information = Product.Outer(tempered);
        var transition = system.Transition;
        var forecast = system.Noise.Clone();
        for (var state = 0; state < addedNoise.Length; state++)
        {
            forecast[state, state] += addedNoise[state];
        }

        for (var doubling = 0; doubling < MostDoublings; doubling++)
        {
            if (Vectors.SquaredNorm(transition.Values) < Vanished)
            {
                return forecast;
            }

            if (!(Vectors.SquaredNorm(forecast.Values) < Exploded) || PosteriorRoot(forecast, information) is not { } root)
            {
                return null;
            }

            transition = Double(transition, root, forecast, information);
        }

        return null;
    }

    /// <summary>M with M Mᵀ = (Q⁻¹ + G)⁻¹.</summary>
    private static Dense? PosteriorRoot(Dense forecast, Dense information)
    {
        var root = new Dense(forecast.Rows, forecast.Rows);
        if (!Cholesky.TryFactorShifted(forecast, root))
        {
            return null;
        }

        root.ClearUpper();
        var whitened = Dense.Identity(root.Rows);
        Product.AddSandwich(root.T, information, whitened);
        if (!Cholesky.TryFactor(whitened))
        {
            return null;
        }

        Triangular.SolveRightTransposed(whitened, root);
        return root;
    }

    /// <summary>With W = (I − M Mᵀ G) A: adds (A M)(A M)ᵀ to Q and AᵀG W to G, and returns the next A, which is A W.</summary>
    private static Dense Double(Dense transition, Dense root, Dense forecast, Dense information)
    {
        var informed = Product.Of(information, transition);
        var corrected = transition.Clone();
        Product.Multiply(-1, root, Product.Of(root.T, informed), 1, corrected);
        var carried = Product.Of(transition, root);
        Product.MultiplyLower(1, carried, carried.T, 1, forecast);
        forecast.MirrorLower();
        Product.MultiplyLower(1, informed.T, corrected, 1, information);
        information.MirrorLower();
        return Product.Of(transition, corrected);
    }
}
