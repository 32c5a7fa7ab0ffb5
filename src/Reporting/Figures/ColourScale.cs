using ScottPlot;

namespace Acuity.Reporting;

/// <summary>Errors from 0 up as colours. They grow lighter with the error, so they keep their order in grey.</summary>
/// <param name="largest">The error at the top.</param>
/// <param name="label">What the bar is called.</param>
internal sealed class ColourScale(double largest, string label) : IHasColorAxis
{
    public IColormap Colormap { get; set; } = new ScottPlot.Colormaps.Viridis();

    public ScottPlot.Range GetRange() => new(0, largest > 0 ? largest : 1);

    /// <summary>Where an error lies on the scale, from 0 to 1.</summary>
    public double Share(double error) => Math.Min(1, error / GetRange().Max);

    public void AddBar(Canvas canvas) => canvas.ColourBar(this, label);
}
