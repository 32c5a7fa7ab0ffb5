namespace Acuity.Cli;

/// <summary>A purchase as a list to order from.</summary>
internal sealed class Order(DesignProblem problem, SensorDesign design)
{
    public double Total => design.Cost;

    /// <summary>The price of a site's instrument, with that of the site; 0 where nothing is bought.</summary>
    public double PriceAt(int site) =>
        design.Instruments[site] is { } instrument ? instrument.Price + problem.Sites.Prices[site % problem.Sites.Prices.Count] : 0;

    public Instrument? InstrumentAt(int site) => design.Instruments[site];

    public Sheet Sheet(params string[] headings)
    {
        var lines = design.Instruments.Index()
            .Where(line => line.Item is not null)
            .Select(
                line => (object?[])[problem.Prior.SensorName(line.Index), line.Item!.Name, line.Item.NoiseDeviation, PriceAt(line.Index)]);
        return new Sheet("What to order", headings, lines.Append(["Total", null, null, Total]));
    }
}
