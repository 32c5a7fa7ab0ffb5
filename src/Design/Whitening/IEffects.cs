namespace Acuity.Design;

/// <summary>One scenario's posterior under some readings, and what a rise in any one sensor's precision would make of it.</summary>
internal interface IEffects
{
    double Ratio { get; }

    /// <summary>The sum of all by which variances, or eigenvalues, exceed a level.</summary>
    double ExcessOver(double level);

    /// <summary>For each sensor, the excess after its rise. It guides a search, and may be an estimate.</summary>
    double[] Excesses(double[] rises, double level);

    /// <summary>For each sensor, the ratio after its rise.</summary>
    double[] Ratios(double[] rises);

    /// <summary>The tangent where the posterior is worst. It demands nothing where it could not be trusted.</summary>
    Cut Separating();
}
