namespace Acuity.Numerics;

/// <summary>
/// The steady-state posterior of a Kalman filter, by Newton's method on the Riccati equation: take the gain for a forecast, sum the
/// error that this gain leaves over all time, and forecast from that. Each iterate is the true error of a filter with some fixed gain.
/// None is better than the Kalman filter, so a result that is cut short errs on the safe side.
/// </summary>
internal sealed class SteadyState(LinearSystem system, ClosedLoop loop, Dense posterior, Dense innovations)
{
    // From far above, an iteration only halves the error of a slow mode.
    private const int MostIterations = 300;

    // The method converges quadratically, so after a step of this relative size the error is rounding.
    private const double LastStep = 1e-7;

    // A variance below this share of the largest is on its way to 0, and would never change by a small share of itself.
    private const double Negligible = 1e-9;

    // The share of an error that a sum over time may leave out: in an exact solution, and in a rough one.
    private const double ExactTail = 1e-20;
    private const double RoughTail = 1e-10;

    // The variance that the first guess adds to every state's noise.
    private const double FaintNoise = 1e-9;

    public ClosedLoop Loop => loop;

    /// <summary>P.</summary>
    public Dense Posterior { get; } = posterior;

    /// <summary>X = F P Fᵀ + Q.</summary>
    public Dense Forecast { get; } = system.Forecast(posterior);

    /// <summary>N, with which Nᵀe are the whitened innovations that an error e in the forecast causes.</summary>
    public Dense Innovations => innovations;

    /// <summary>The largest share by which a variance of the forecast differs from the first guess.</summary>
    public double Distance { get; private set; }

    /// <summary>Null if the filter has no steady state.</summary>
    public static SteadyState? Of(LinearSystem system, IReadOnlyList<double> precisions, SteadyState? near = null, double roughness = 0)
    {
        var information = system.InformationRoot(precisions);
        return Guesses(system, information, near)
            .Select(guess => guess is { } forecast ? Converge(system, information, forecast, roughness) : null)
            .FirstOrDefault(steady => steady is not null);
    }

    private static IEnumerable<Dense?> Guesses(LinearSystem system, Dense information, SteadyState? near)
    {
        yield return near?.Forecast;
        yield return RiccatiDoubling.Forecast(system, information, Lists.Of(system.StateCount, _ => FaintNoise));

        // Where a mode that lasts has next to no noise, the readings set the size of its error.
        if (information.Columns > 0)
        {
            var visibilities = StateSizes.Of(system.Transition.Transpose(), information);
            var noises = Array.ConvertAll(visibilities, visibility => visibility > 0 ? 1 / visibility / visibility : 1);
            yield return RiccatiDoubling.Forecast(system, information, noises);
        }
    }

    private static SteadyState? Converge(LinearSystem system, Dense information, Dense guess, double roughness)
    {
        var tail = roughness > 0 ? RoughTail : ExactTail;
        if (UnderTheGainFor(guess, system, information, tail) is not { } best)
        {
            return null;
        }

        // After the first, each iterate lies below the last, until rounding has the upper hand.
        var distance = Math.Max(LargestFall(guess, best.Forecast), LargestFall(best.Forecast, guess));
        var lastStep = Math.Max(LastStep, roughness * Math.Min(1, distance));
        var step = distance;
        for (var iteration = 0; iteration < MostIterations && step > lastStep; iteration++)
        {
            var next = UnderTheGainFor(best.Forecast, system, information, tail);
            if (next is null || LargestFall(next.Forecast, best.Forecast) > 1)
            {
                break;
            }

            step = LargestFall(best.Forecast, next.Forecast);
            best = next;
        }

        best.Distance = distance;
        return best;
    }

    /// <summary>With the gain K = X B (I + BᵀX B)⁻¹ and L = I − K Bᵀ, the error obeys P = A P Aᵀ + L Q Lᵀ + K Kᵀ, where A = L F.</summary>
    private static SteadyState? UnderTheGainFor(Dense forecast, LinearSystem system, Dense information, double tail)
    {
        var gain = Product.Of(forecast, information);
        var covariance = Product.Of(information.T, gain);
        covariance.AddToDiagonal(1);
        var root = new Dense(covariance.Rows, covariance.Rows);
        if (!Cholesky.TryFactorShifted(covariance, root))
        {
            return null;
        }

        Triangular.SolveRightTransposed(root, gain);
        Triangular.SolveRight(root, gain);
        if (LoopOf(system, gain, information, tail) is not { } loop)
        {
            return null;
        }

        var keptNoise = system.NoiseRoot.Clone();
        Product.Multiply(-1, gain, Product.Of(information.T, system.NoiseRoot), 1, keptNoise);
        var fresh = Product.Outer(keptNoise.Beside(gain));
        var innovations = information.Clone();
        Triangular.SolveRightTransposed(root, innovations);
        return new SteadyState(system, loop, loop.Accumulated(fresh), innovations);
    }

    /// <summary>I − A is formed as (I − F) + K BᵀF, in which nothing of a small gain is lost.</summary>
    private static ClosedLoop? LoopOf(LinearSystem system, Dense gain, Dense information, double tail)
    {
        Dense TermSizes()
        {
            var sizes = system.OwnDecay.Magnitudes();
            Product.Multiply(1, gain.Magnitudes(), Product.Of(information.Magnitudes().T, system.Transition.Magnitudes()), 1, sizes);
            return sizes;
        }

        var decay = system.OwnDecay.Clone();
        Product.Multiply(1, gain, Product.Of(information.T, system.Transition), 1, decay);
        return ClosedLoop.Of(decay, new Lazy<Dense>(TermSizes, LazyThreadSafetyMode.None), tail);
    }

    /// <summary>The most by which any variance fell, as a share of what is left of it.</summary>
    private static double LargestFall(Dense before, Dense after)
    {
        var floor = (Negligible * Math.Min(1, after.Diagonal().Max())) + double.Epsilon;
        return Enumerable.Range(0, after.Rows).Max(i => (before[i, i] - after[i, i]) / (after[i, i] + floor));
    }
}
