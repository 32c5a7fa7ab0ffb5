using ScottPlot;

namespace Acuity.Reporting;

/// <summary>Colours for errors from 0 up to the largest. They grow lighter with the error, so they keep their order in grey.</summary>
internal sealed class ColourScale(double largest, string label) : IHasColorAxis
{
    public IColormap Colormap { get; set; } = new ScottPlot.Colormaps.Viridis();

    public ScottPlot.Range GetRange() => new(0, largest > 0 ? largest : 1);

    /// <summary>Where an error lies on the scale, from 0 to 1.</summary>
    public double Share(double error) => Math.Min(1, error / GetRange().Max);

    public void AddBar(Canvas canvas) => canvas.ColourBar(this, label);
}
