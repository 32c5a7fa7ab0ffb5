using ScottPlot;
using ScottPlot.TickGenerators;

namespace Acuity.Reporting;

/// <summary>A linear scale, or a logarithmic one where the values span many decades.</summary>
internal sealed record Scale(bool IsLog, double Low, double High)
{
    /// <summary>A standard deviation below this share of the one that it is set against would stretch an axis for nothing.</summary>
    public const double Invisible = 1e-3;

    // The shares of an axis that are left free for markers, below and above.
    private const double RoomBelow = 0.03;
    private const double RoomAbove = 0.05;

    // Values below this share of the highest are rounding. Between these sizes a label needs no exponent.
    private const double LeastShare = 1e-16;
    private const double LeastPlain = 1e-3;
    private const double LargestPlain = 1e8;

    public static Scale For(IEnumerable<double> values, double widestLinear = 300)
    {
        var all = values.DefaultIfEmpty(1).ToArray();
        var low = all.Where(value => value > 0).DefaultIfEmpty(1).Min();
        var high = all.Max();
        return high > widestLinear * low
            ? new(true, Math.Floor(Math.Log10(Math.Max(low, LeastShare * high))), Math.Log10(high))
            : new(false, 0, high > 0 ? high : 1);
    }

    /// <summary>The limits of an axis, with room for markers.</summary>
    public (double Low, double High) Padded => (Low - (RoomBelow * (High - Low)), High + (RoomAbove * (High - Low)));

    public double Place(double value) => IsLog ? Math.Max(Low, Math.Log10(value)) : value;

    public ITickGenerator Ticks()
    {
        if (!IsLog)
        {
            return new NumericAutomatic { LabelFormatter = Format, MinimumTickSpacing = 30 };
        }

        var ticks = new NumericManual();
        var stride = Math.Ceiling((High - Low) / 6);
        for (var decade = Low; decade <= High + 1; decade += stride)
        {
            ticks.AddMajor(decade, Format(Math.Pow(10, decade)));
        }

        return ticks;
    }

    public static string Format(double value) =>
        value.ToString(
            value == 0 || Math.Abs(value) is >= LeastPlain and < LargestPlain ? "0.#####" : "0.##e0", CultureInfo.InvariantCulture);
}
