namespace Acuity;

/// <summary>Turns a multiple of a problem's bound into an error that a person knows: a standard deviation, in the readings' unit.</summary>
internal sealed class Accuracy(DesignProblem problem)
{
    /// <summary>Why the error of an unread field is infinite.</summary>
    public const string UnknownMean = "with no reading, the field's mean is unknown and the error has no bound";

    private const int Digits = 4;

    // Weights that sum to 1 within this share make a mean, which has the unit of its readings.
    private const double Rounding = 1e-3;

    private readonly Bound bound = problem.Bound;

    /// <summary>Whether the bound is one variance. Any other has no one standard deviation, and errors stay multiples of it.</summary>
    public bool IsOneNumber => bound is { Kind: BoundKind.MeanVariance } or { Kind: BoundKind.Variance, Values.Count: 1 };

    /// <summary>The unit of the readings, where every scenario gives the same.</summary>
    public string? UnitOfReadings => problem.Scenarios.Select(prior => prior.Source.Unit).Distinct().ToList() is [var unit] ? unit : null;

    /// <summary>The unit of the targets. A weighted sum that is no mean may have any other.</summary>
    public string? Unit => problem.Targets?.Weights?.RowSums().Exists(sum => Math.Abs(sum - 1) > Rounding) == true ? null : UnitOfReadings;

    /// <summary>What a column or an axis of errors is called.</summary>
    public string Heading => bound.Kind switch
    {
        _ when !IsOneNumber => "Multiple of the bound",
        BoundKind.MeanVariance => Labelled("RMS error", Unit),
        _ => Labelled("Worst error", Unit),
    };

    public static string Labelled(string heading, string? unit) => unit is null ? heading : $"{heading} ({unit})";

    /// <summary>A standard deviation with its unit, as in "1.119 °C".</summary>
    public static string WithUnit(double deviation, string? unit) => $"{Wording.Rounded(deviation, Digits)} {unit}".TrimEnd();

    /// <summary>The number that stands under <see cref="Heading"/>.</summary>
    public double Error(double scale) => IsOneNumber ? Math.Sqrt(scale * bound.ScaledValue(0)) : scale;

    /// <summary>The same, with no more digits than a person wants.</summary>
    public double Rounded(double scale) => Wording.ToDigits(Error(scale), Digits);

    /// <summary>As in "1.119 °C", or "0.87 times the bound".</summary>
    public string Figure(double scale) => IsOneNumber ? WithUnit(Error(scale), Unit) : $"{Wording.Rounded(scale, Digits)} times the bound";

    /// <summary>As in "an RMS error of 1.119 °C".</summary>
    public string Phrase(double scale) => bound.Kind switch
    {
        _ when !IsOneNumber => Figure(scale),
        BoundKind.MeanVariance => $"an RMS error of {Figure(scale)}",
        _ => $"a worst standard deviation of {Figure(scale)}",
    };
}
