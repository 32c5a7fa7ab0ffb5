namespace Acuity;

/// <summary>One instrument to buy.</summary>
public sealed class OrderLine
{
    internal OrderLine(string site, Instrument instrument, double price)
    {
        Site = site;
        Instrument = instrument;
        Price = price;
    }

    /// <summary>The name of its site.</summary>
    public string Site { get; }

    /// <summary>The instrument.</summary>
    public Instrument Instrument { get; }

    /// <summary>Its price, with that of the site.</summary>
    public double Price { get; }

    /// <summary>The line as in "Alder: basic, 700".</summary>
    public override string ToString() => $"{Site}: {Instrument.Name}, {new Money(Price)}";
}

/// <summary>A purchase as a list to order from.</summary>
internal sealed class OrderForm(DesignProblem problem, SensorDesign design)
{
    public Money Total => new(design.Cost);

    public IEnumerable<OrderLine> Lines => Lists.Indices(design.Instruments.Count).Select(LineAt).OfType<OrderLine>();

    /// <summary>What is bought for a site; null for nothing.</summary>
    public OrderLine? LineAt(int site) => design.Instruments[site] is { } instrument
        ? new OrderLine(problem.DeviceName(site), instrument, problem.Sites.PriceOf(instrument, site))
        : null;

    public Sheet Sheet(params string[] headings)
    {
        static object?[] Row(OrderLine line) => [line.Site, line.Instrument.Name, line.Instrument.NoiseDeviation, new Money(line.Price)];
        return new Sheet("What to order", headings, Lines.Select(Row)) { Total = ["Total", null, null, Total] };
    }
}
